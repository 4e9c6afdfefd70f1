"""Samples a code's failure spectrum: how often it fails with exactly w faults.

The method is that of Beverland et al., arXiv:2511.15177. At the error rate p the number of faults
is Poisson with a mean proportional to p, so one spectrum gives the failure rate at every p.
"""

import json
import math
import time
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import numpy.typing as npt
import sinter
import stim
from scipy import sparse

from . import decoding, graph, noise
from .lanes import LANES
from .tasks import Task

# A task holds the memory circuit of each basis, with this line between them.
BASES = "# next basis\n"
# From one weight to the next, an ideal decoder's failures fall by this factor.
STEP = 1.8
# No heavier weight is sampled than the first at which this share of so many shots fails.
SATURATED, PROBES = 0.25, 2 * LANES
# Near its threshold a large code's shots go through all stages of the decoder, which is slow. So
# neither is a heavier one sampled than the first that fails and takes so many seconds a shot.
SLOW = 0.06
# A ladder has at least so many weights, of which every second is sampled first.
WEIGHTS, STRIDE = 3, 2
# The first weight that is tried is about the mean number of faults at this error rate.
FIRST_RATE = 4e-3
# Near their threshold the failures of larger codes fall far faster, so they take half steps.
STEEP_CODE = 3000
# A batch draws at most so many faults, in at most so many shots.
MOST_FAULTS, MOST_SHOTS = 2_000_000, 20_000

Flags = npt.NDArray[np.bool_]


class Faults:
    """One circuit's faults, each drawn in proportion to its probability, and their decoder."""

    def __init__(self, circuit: stim.Circuit) -> None:
        self.part = graph.joined(graph.parts(noise.split_error_model(circuit)))
        self.correct = decoding.Corrector(self.part)
        self.cumulative = np.cumsum(self.part.priors)
        self.mean = float(self.cumulative[-1])
        # The decoder is compiled as it is first used, which must not count as a task's time.
        self.decode(self.as_sets([[]]))

    def pick(self, shape: int | tuple[int, int], rng: np.random.Generator) -> list[Any]:
        return list(np.searchsorted(self.cumulative, rng.random(shape) * self.mean))

    def as_sets(self, shots: list[Any]) -> Any:
        """A sparse matrix, from each shot's list of faults. A fault listed twice cancels."""
        rows = np.repeat(np.arange(len(shots)), [len(own) for own in shots])
        entries = np.ones(len(rows), np.uint8), (rows, np.concatenate(shots).astype(np.intp))
        return graph.odd(sparse.csr_matrix(entries, (len(shots), len(self.cumulative))))

    def decode(self, faults: Any, erased: Any = None) -> tuple[Flags, Flags]:
        """Which shots fail, and which of those the decoder is to blame for: its correction left
        detectors unexplained, or was less likely than the true faults."""
        part = self.part
        correction = self.correct(graph.parities(faults, part.checks), erased)
        wrong, unexplained = (
            graph.parities(faults + correction, matrix).getnnz(axis=1) > 0
            for matrix in (part.observables, part.checks)
        )
        return wrong, wrong & (unexplained | (correction @ part.costs() > faults @ part.costs()))


@lru_cache(maxsize=32)
def prepared(circuits: str) -> list[Faults]:
    return [Faults(stim.Circuit(text)) for text in circuits.split(BASES)]


def sample(task: Task, shots: int, seconds: float) -> sinter.TaskStats:
    """Takes equal numbers of shots in both bases, in growing steps until the time is used."""
    bases, facts = prepared(task.circuit), json.loads(task.facts)
    rng = np.random.default_rng()
    start = time.thread_time()
    taken = errors = blamed = 0
    while taken == 0 or (taken < shots and errors < 100 and time.thread_time() - start < seconds):
        step = min(
            shots - taken, max(PROBES, 2 * taken), MOST_FAULTS // facts["faults"], MOST_SHOTS
        )
        for faults in bases:
            drawn = faults.pick((math.ceil(step / 2), facts["faults"]), rng)
            wrong, avoidable = faults.decode(faults.as_sets(drawn))
            taken, errors = taken + len(wrong), errors + int(wrong.sum())
            blamed += int(avoidable.sum())
    per_rate = sum(faults.mean for faults in bases) / len(bases) / facts["p"]
    stats = task.stats(taken, errors, time.thread_time() - start, byDecoder=blamed)
    return stats.with_edits(json_metadata={**facts, "faultsPerRate": round(per_rate, 1)})


class Ladder:
    """The weights of one code: up until many of the shots fail, and then down in turn."""

    def __init__(self, task: Task) -> None:
        facts = json.loads(task.facts)
        lightest = math.ceil(facts["d"] / 2)
        first = FIRST_RATE * facts["n"] * facts["rounds"] * min(6.5, facts["checkWeight"])
        is_steep = "family" in facts or facts["n"] > STEEP_CODE
        steps = np.arange(-40, 24, 0.5 if is_steep else 1).tolist()
        weights = {max(lightest, round(first * STEP ** (i / lightest))) for i in steps}
        self.tasks = [
            Task(task.circuit, json.dumps({**facts, "faults": w}, sort_keys=True), task.decoder)
            for w in sorted(weights)
        ]
        self.start = sorted(weights).index(max(lightest, round(first)))

    def next(
        self, so_far: Callable[[Task], sinter.AnonTaskStats], is_done: Callable[[Task], bool]
    ) -> Task | None:
        def share(place: int) -> float:
            stats = so_far(self.tasks[place])
            return float(stats.errors / stats.shots) if stats.shots >= PROBES else 0

        def is_top(place: int) -> bool:
            stats = so_far(self.tasks[place])
            is_slow = stats.seconds > SLOW * stats.shots
            return share(place) >= SATURATED or (is_slow and share(place) > 0)

        top = self.start
        while top + 1 < len(self.tasks) and not is_top(top):
            if so_far(self.tasks[top]).shots < PROBES and not is_done(self.tasks[top]):
                return self.tasks[top]
            top += 1
        # A weight at which nearly every shot fails says little.
        rungs = [self.tasks[i] for i in range(top, -1, -1) if share(i) < 0.8]
        # A small code has few weights, and so many failures in a row may be chance.
        rungs += [task for task in self.tasks if task not in rungs][: max(0, WEIGHTS - len(rungs))]
        return next((task for task in rungs[::STRIDE] + rungs if not is_done(task)), None)
