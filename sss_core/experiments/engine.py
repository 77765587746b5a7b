"""Run trials on any `concurrent.futures.Executor`."""

from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager
from itertools import islice

from ..host.workers import ProcessPool
from .trials import Row, Trial, run_trial


def run_trials(
    trials: Iterable[Trial],
    executor: Executor,
    in_flight: int = 8,
    patience: float | None = None,
) -> Generator[list[Row], None, None]:
    """Run trials on an executor, and yield each trial's rows as it finishes, in no fixed order.

    Parameters
    ----------
    trials : iterable of sss_core.experiments.trials.Trial
        The trials. Each has the arguments of `sss_core.make_problem`, its own number as `trial`, and the `contenders`
        that solve it.
    executor : concurrent.futures.Executor
        Where to run them, such as a pool of processes or a Dask client's executor.
    in_flight : int, default 8
        The most trials that are submitted at a time. So sweeps that share an executor take turns, and little is left
        running if the generator is closed or no longer read.
    patience : float, optional
        Yield an empty list whenever this many seconds pass with no trial finishing.

    Yields
    ------
    list of dict
        A row for each contender, with the trial's settings, the `method`, and scores such as `success`, `error` and
        `seconds`. The keys are the columns of the CSV files that ``sss reproduce`` writes.

    Examples
    --------
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from sss_core.experiments.engine import run_trials
    >>> from sss_core.experiments.trials import Contender, Trial
    >>> trial = Trial(100, 3, 50, 0.0, "gaussian", "sign", trial=0, seed=0, contenders=(Contender("omp"),))
    >>> with ThreadPoolExecutor(1) as executor:
    ...     [(row["method"], row["found"]) for rows in run_trials([trial], executor) for row in rows]
    [('omp', 3)]
    """
    waiting = iter(trials)
    running: set[Future[list[Row]]] = set()
    try:
        while True:
            running |= {executor.submit(run_trial, trial) for trial in islice(waiting, in_flight - len(running))}
            if not running:
                return
            finished, running = wait(running, timeout=patience, return_when=FIRST_COMPLETED)
            for future in finished:
                yield future.result()
            if not finished:
                yield []
    finally:
        for future in running:
            future.cancel()


def process_pool(workers: int) -> Executor:
    """Workers on this machine, with one BLAS thread each."""
    return ProcessPool(workers)


@contextmanager
def dask_pool(address: str) -> Iterator[tuple[Executor, int]]:
    """An executor on the Dask scheduler at `address`, and the number of threads behind it."""
    try:
        from distributed import Client
    except ImportError:
        raise ValueError('A scheduler needs Dask: in the checkout, run pip install ".[dask]".') from None
    try:
        client = Client(address, timeout="10s")
    except (OSError, ValueError) as error:
        raise ValueError(f"No Dask scheduler answered at {address!r}: {error}") from None
    with client:
        yield client.get_executor(pure=False), max(sum(client.nthreads().values()), 1)
