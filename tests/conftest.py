import pytest
from hypothesis import settings
from threadpoolctl import threadpool_limits

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=25)
settings.load_profile("seeded")

# A worker takes a whole file, so one that starts late would leave the other worker idle.
LONGEST_FIRST = ("test_talk", "test_one_owner", "test_every_page", "test_playground", "browser/", "test_trust")


def pytest_configure(config):
    config.option.loadscopereorder = False  # xdist would sort the files by their number of tests


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: [part not in item.nodeid.partition("::")[0] for part in LONGEST_FIRST])


@pytest.fixture(autouse=True, scope="session")
def one_blas_thread():
    """Tests run side by side, and these matrices are too small to gain from threads."""
    import scipy.linalg  # noqa: F401  (it has a BLAS of its own, which must be loaded to be limited)

    with threadpool_limits(1):
        yield
