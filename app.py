"""Start with `streamlit run app.py`."""

import streamlit as st

from sss_app.server import hosting

hosting.use_one_thread()

from sss_app.ui import shell  # noqa: E402  (it imports NumPy)

st.set_page_config(page_icon=shell.ICON, layout="wide", initial_sidebar_state="auto")
shell.navigation().run()
