"""Shares batches out to local processes or to a Dask cluster, and records each result once."""

import json
import multiprocessing
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sinter

from . import loss, spectrum
from .samples import BadInput, Samples
from .tasks import Task, sample

BAR = 30
SMALL_CIRCUIT = 1000
# These experiments draw their own faults. Stim samples the others.
SAMPLERS = {"spectrum": spectrum.sample, "loss": loss.sample}


@dataclass(frozen=True)
class Limits:
    """A task is done at so many shots or errors, and the run after so many seconds."""

    shots: int
    errors: int
    seconds: float


@contextmanager
def executor(scheduler: str | None, workers: int) -> Iterator[tuple[Executor, int]]:
    """An executor, and how many batches keep it busy."""
    if scheduler is None:
        with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
            yield pool, workers
        return
    from distributed import Client

    try:
        client = Client(scheduler, timeout=20)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise BadInput(f"--scheduler: no Dask scheduler answers at {scheduler}") from error
    with client, tempfile.TemporaryDirectory() as folder:
        package = Path(__file__).parent
        client.upload_file(
            shutil.make_archive(f"{folder}/{package.name}", "zip", package.parent, package.name)
        )
        # Dask runs a lost batch again under the same future, so each result arrives once.
        cluster: Any = client
        yield cluster.get_executor(pure=False), max(workers, sum(cluster.nthreads().values()))


def is_spectrum(task: Task) -> bool:
    return bool(json.loads(task.facts)["experiment"] == "spectrum")


class Collector:
    """Samples the task that has had the least time, so that any time limit is used evenly."""

    def __init__(self, tasks: list[Task], samples: Samples, limits: Limits) -> None:
        self.samples, self.limits = samples, limits
        self.direct = [task for task in tasks if not is_spectrum(task)]
        self.ladders = [spectrum.Ladder(task) for task in tasks if is_spectrum(task)]
        self.tasks = self.direct + [task for ladder in self.ladders for task in ladder.tasks]
        self.start = time.monotonic()
        self.running: dict[Future[sinter.TaskStats], tuple[Task, int]] = {}

    def run(self, pool: Executor, width: int) -> None:
        while True:
            while len(self.running) < width and self.submit(pool):
                pass
            self.show()
            if not self.running:
                print(file=sys.stderr)
                return
            for future in wait(self.running, return_when=FIRST_COMPLETED).done:
                del self.running[future]
                self.samples.add(future.result())

    def so_far(self, task: Task) -> sinter.AnonTaskStats:
        stats = self.samples.totals.get(task.strong_id)
        return sinter.AnonTaskStats() if stats is None else stats.to_anon_stats()

    def is_done(self, task: Task) -> bool:
        stats = self.so_far(task)
        return bool(stats.shots >= self.limits.shots or stats.errors >= self.limits.errors)

    def submit(self, pool: Executor) -> bool:
        left = self.limits.seconds - (time.monotonic() - self.start)
        spent = {task: self.so_far(task).seconds for task in self.direct if not self.is_done(task)}
        for ladder in self.ladders:
            if (rung := ladder.next(self.so_far, self.is_done)) is not None:
                # A code gets time in proportion to its circuit, for its shots cost that much more.
                facts = json.loads(rung.facts)
                seconds = sum(self.so_far(task).seconds for task in ladder.tasks)
                spent[rung] = seconds / max(1, facts["n"] * facts["rounds"] / SMALL_CIRCUIT)
        promised = dict.fromkeys(spent, 0)
        for task, shots in self.running.values():
            if task in promised:
                promised[task] += shots
        wanted = {
            task: self.limits.shots - self.so_far(task).shots - shots
            for task, shots in promised.items()
        }
        ready = [task for task, shots in wanted.items() if shots > 0]
        if left <= 0 or not ready:
            return False
        task = min(ready, key=lambda task: (promised[task] > 0, spent[task]))
        stats = self.so_far(task)
        shots = min(wanted[task], max(1000, 20 * stats.shots))
        if stats.errors:
            shots = min(shots, stats.shots * self.limits.errors // stats.errors - stats.shots + 4)
        elif is_spectrum(task) and not stats.shots:
            shots = min(shots, spectrum.PROBES)
        seconds = min(left, 20, 2 + stats.seconds)
        sampler = SAMPLERS.get(json.loads(task.facts)["experiment"], sample)
        self.running[pool.submit(sampler, task, shots, seconds)] = task, shots
        return True

    def show(self) -> None:
        done = sum(map(self.is_done, self.tasks))
        elapsed = time.monotonic() - self.start
        filled = int(
            BAR * min(1, max(done / max(1, len(self.tasks)), elapsed / self.limits.seconds))
        )
        shots = sum(self.so_far(task).shots for task in self.tasks)
        print(
            f"\r[{'#' * filled:{BAR}}] {done} of {len(self.tasks)} tasks done, {shots} shots, "
            f"{elapsed:.0f} s",
            end="",
            file=sys.stderr,
            flush=True,
        )
