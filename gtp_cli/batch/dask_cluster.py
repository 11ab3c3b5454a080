"""Runs tiles on a Dask cluster, through joblib's Dask backend."""

import logging
import queue
import threading
import time
import uuid
import warnings
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from distributed import Client, WorkerPlugin, get_worker
from joblib import Parallel, delayed, parallel_config

from gtp_cli import __version__
from gtp_cli.batch.tiles import Job
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.text.phrases import clipped

_CONNECT_SECONDS = 5
_WORKERLESS_SECONDS = 60
_TILES_PER_TASK = 4  # A task costs the scheduler milliseconds, so it should hold several tiles.
# Tasks are sent in waves. The next wave is already queued while one runs, which keeps the cluster busy.
_WAVES_AT_ONCE = 2
_TASKS_PER_WAVE = 8  # for each worker thread
# Results pile up here if their reader is slow, so a wave's results have a limit however large the cluster is.
_BYTES_PER_WAVE = 128 * 2**20

# The distances of some tiles, by the span of each tile's pairs.
Tiles = dict[range, Floats]


class _JobPlugin(WorkerPlugin):
    """Carries the trees to each worker once, also to one that joins late or replaces one that died."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.version = __version__


def _compute(plugin_name: str, spans: list[range]) -> Tiles:
    """Compute some tiles on a worker, for the job that the named plugin has carried there."""
    try:
        plugin: Any = get_worker().plugins[plugin_name]
    except ValueError:
        # Where the cluster has just one thread, joblib runs the task here in the client.
        tiles: Tiles = Client.current().submit(_compute, plugin_name, spans, pure=False).result()
        return tiles
    if plugin.version != __version__:
        raise GtpError(f"a worker has gtp {__version__}, not {plugin.version}")
    return {span: plugin.job.compute(span) for span in spans}


def compute_on_cluster(job: Job, spans: Iterable[range], address: str) -> Generator[Tiles, None, None]:
    """Compute tiles on the cluster at `address`, and yield them in order, as many at once as have arrived."""
    rest = iter(spans)
    name = f"gtp-{uuid.uuid4().hex}"
    with _connected(address) as client:
        try:
            client.register_plugin(_JobPlugin(job), name=name)
            waves: deque[Iterator[Tiles]] = deque()
            while tasks := next_wave(rest, _wait_for_threads(client, address)):
                waves.append(_start_wave(client, address, name, tasks))
                if len(waves) == _WAVES_AT_ONCE:
                    yield from waves.popleft()
            for wave in waves:
                yield from wave
        except (GtpError, MemoryError):
            raise
        except Exception as error:
            raise _failure(address, error) from None
        finally:
            if client.status == "running":
                with suppress(Exception):
                    client.sync(client.scheduler.unregister_worker_plugin, name=name, callback_timeout=0.5)


def next_wave(spans: Iterator[range], threads: int) -> list[list[range]]:
    """Take the tiles for one wave from `spans`, and return them grouped into tasks."""
    tiles = list(islice(spans, 1))
    if tiles:
        most = min(_TILES_PER_TASK * _TASKS_PER_WAVE * threads, _BYTES_PER_WAVE // (8 * len(tiles[0])))
        tiles += islice(spans, max(0, most - 1))
    # On a large cluster the tasks are made smaller, so that every thread has one.
    size = min(max(1, len(tiles) // threads), _TILES_PER_TASK)
    return [tiles[first : first + size] for first in range(0, len(tiles), size)]


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    # Dask logs tracebacks for what is reported here in a sentence.
    logging.disable(logging.CRITICAL)
    warnings.filterwarnings("ignore", module=r"distributed\.|joblib\.")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        raise GtpError(
            f"cannot reach a Dask scheduler at {address}: {clipped(str(error), 120)}. "
            "Check that `dask scheduler` runs there, and the address that it printed."
        ) from None
    try:
        yield client
    finally:
        with suppress(Exception):
            client.close(timeout=0.5)


def _wait_for_threads(client: Any, address: str) -> int:
    """Wait until the cluster has workers, and return the number of their threads."""
    deadline = time.monotonic() + _WORKERLESS_SECONDS
    while time.monotonic() < deadline:
        try:
            if client.status != "running":
                raise ConnectionError
            threads = sum(client.sync(client.scheduler.ncores, callback_timeout=_WORKERLESS_SECONDS).values())
        except (OSError, AttributeError):
            raise GtpError(
                f"lost the Dask scheduler at {address}. "
                "Start it again; with --checkpoint, finished tiles are kept."
            ) from None
        if threads:
            return int(threads)
        time.sleep(0.2)
    raise GtpError(
        f"the Dask scheduler at {address} has had no workers for {_WORKERLESS_SECONDS} seconds. "
        f"Start some with: dask worker {address}"
    )


def _start_wave(client: Any, address: str, plugin_name: str, wave: list[list[range]]) -> Iterator[Tiles]:
    """Send tasks to the cluster at once, and return an iterator that waits for their tiles, in order.

    joblib would wait for ever on a cluster that is gone, so it runs in a thread while the iterator watches.
    """
    results: queue.SimpleQueue[Tiles | BaseException] = queue.SimpleQueue()

    def run() -> None:
        try:
            with client.as_current(), parallel_config(backend="dask", client=client):
                pool = Parallel(return_as="generator", batch_size=1, pre_dispatch="all")
                for tiles in pool(delayed(_compute)(plugin_name, spans) for spans in wave):
                    results.put(tiles)
        except BaseException as error:
            results.put(error)

    def arrivals() -> Iterator[Tiles]:
        arrived: Tiles = {}
        for remaining in reversed(range(len(wave))):
            arrived |= _next_result(results, client, address)
            if results.empty() or not remaining:
                yield arrived
                arrived = {}
        thread.join()

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    return arrivals()


def _next_result(results: queue.SimpleQueue[Tiles | BaseException], client: Any, address: str) -> Tiles:
    """Wait for the tiles of one task, and raise an error if the task fails or the cluster is lost."""
    while True:
        try:
            result = results.get(timeout=1)
        except queue.Empty:
            _wait_for_threads(client, address)
            continue
        if isinstance(result, BaseException):
            _wait_for_threads(client, address)
            raise _failure(address, result)
        return result


def _failure(address: str, error: BaseException) -> GtpError:
    return GtpError(
        f"the cluster at {address} failed: {type(error).__name__}: {clipped(str(error), 200)}. "
        "Its scheduler and workers need the same Python, gtp and Dask as this machine."
    )
