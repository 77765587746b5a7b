import pytest
from streamlit.components.v2.component_manager import BidiComponentManager


@pytest.fixture(autouse=True, scope="session")
def no_search_for_components():
    """Skip the half second in which each new AppTest searches the installed packages for components.

    The app registers its own components and takes none from a package.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BidiComponentManager, "discover_and_register_components", lambda *_, **__: None)
        yield
