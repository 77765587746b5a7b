"""Open the app's pages without a browser, through Streamlit's AppTest."""

from streamlit.testing.v1 import AppTest

from sss_app.locations import site_folder


def opened(page, /, **query):
    """Open `page` as a new visitor whose link holds `query`, and check that it raised nothing."""
    app = AppTest.from_file(site_folder() / "app.py", default_timeout=120).switch_page(f"pages/{page}.py")
    app.query_params.update(query)
    assert not app.run().exception
    return app
