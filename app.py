"""Start with `streamlit run app.py`."""

import streamlit as st

from sss_app import shell

st.set_page_config(page_icon=shell.ICON, layout="wide", initial_sidebar_state="auto")
shell.navigation().run()
