"""Which tests run, in what order, and the settings that they all share."""

import pytest
from hypothesis import settings
from threadpoolctl import threadpool_limits

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=25)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the tests that are marked slow")


def wants_slow_tests(config):
    """Whoever chooses tests with -k or -m gets all that match."""
    return config.getoption("all") or config.getoption("keyword") or config.getoption("markexpr")


def pytest_collection_modifyitems(session, config, items):
    if not wants_slow_tests(config):
        # A path is an "init path" when the command line names that file, or a test in it.
        left_out = {item for item in items if item.get_closest_marker("slow") and not session.isinitpath(item.path)}
        config.hook.pytest_deselected(items=list(left_out))
        items[:] = [item for item in items if item not in left_out]

    # An idle worker steals from the end of the other's list, so the first tests stay together in one worker.
    # Those are the browser tests, which share a server, and first of all the talk's, which also share an export.
    items.sort(key=lambda item: (item.path.parent.name != "browser", item.path.name != "test_talk.py"))


def pytest_terminal_summary(terminalreporter, config):
    if not wants_slow_tests(config) and not config.getoption("file_or_dir"):
        terminalreporter.write_line("The slow tests were left out. Add --all to run them too.")


@pytest.fixture(autouse=True, scope="session")
def one_blas_thread():
    """Limit BLAS to one thread. Tests run side by side, and their matrices are too small to gain from more."""
    import scipy.linalg  # noqa: F401  (SciPy has a BLAS of its own, which must be loaded before it can be limited.)

    with threadpool_limits(1):
        yield
