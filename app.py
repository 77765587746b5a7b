"""The app's one entry point. Start it with `streamlit run app.py`, which is also what `sss` and run.py do.

Streamlit imports this file once to get the server, `app`. It then runs the file as a script for every page view.
"""

import streamlit as st

from sss_app.server import hosting

hosting.use_one_thread()  # This must come before the imports below, which load NumPy.

if __name__ == "__main__":
    from sss_app.ui import shell

    st.set_page_config(page_icon=shell.ICON, layout="wide", initial_sidebar_state="auto")
    shell.navigation().run()
else:
    from sss_app import application

    hosting.use_one_heap()
    app = st.App(__file__, lifespan=application.lifespan, routes=application.ROUTES, middleware=application.MIDDLEWARE)
