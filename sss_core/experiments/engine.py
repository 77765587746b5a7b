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
    """Yield each trial's rows as it finishes, in no fixed order.

    Only `in_flight` trials are submitted at a time, so sweeps that share an executor take turns,
    and closing the generator, or just no longer reading it, leaves little running. With `patience`,
    an empty list is yielded whenever that many seconds pass with no trial finishing.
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
