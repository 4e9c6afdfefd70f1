"""Samples a code's failure spectrum: how often it fails with exactly w faults.

The method is that of Beverland et al., arXiv:2511.15177. At the error rate p the number of faults
is Poisson with a mean proportional to p, so one spectrum gives the failure rate at every p.
"""

import json
import math
import time
from collections import Counter
from collections.abc import Callable
from functools import lru_cache

import numpy as np
import sinter
import stim

from . import decoding, noise
from .curves import WEIGHTS
from .tasks import Task

# A task holds the memory circuit of each basis, with this line between them.
BASES = "# next basis\n"
# From one weight to the next, an ideal decoder's failures fall by this factor.
STEP = 1.8
# No heavier weight is sampled than the first at which this share of so many shots fails.
SATURATED, PROBES = 0.65, 6
STRIDE = 4
FIRST_RATE = 4e-3


class Faults:
    """One circuit's faults, each drawn in proportion to its probability, and their decoder."""

    def __init__(self, circuit: stim.Circuit, decoder: str) -> None:
        self.parts = decoding.parts(noise.split_error_model(circuit))
        self.correctors = [decoding.corrector(part, decoder) for part in self.parts]
        self.cumulative = np.cumsum(np.concatenate([part.priors for part in self.parts]))
        self.mean = float(self.cumulative[-1])

    def draw(self, weight: int, rng: np.random.Generator) -> list[int]:
        return list(np.searchsorted(self.cumulative, rng.random(weight) * self.mean))

    def fails(self, faults: list[int]) -> bool:
        every = (np.bincount(faults, minlength=len(self.cumulative)) & 1).astype(np.uint8)
        for part, correct in zip(self.parts, self.correctors, strict=True):
            errors, every = every[: len(part.priors)], every[len(part.priors) :]
            if (part.observables @ (errors ^ correct(part.checks @ errors & 1)) & 1).any():
                return True
        return False


@lru_cache(maxsize=32)
def prepared(circuits: str, decoder: str) -> list[Faults]:
    return [Faults(stim.Circuit(text), decoder) for text in circuits.split(BASES)]


def sample(task: Task, shots: int, seconds: float) -> sinter.TaskStats:
    """Takes shots in a random basis until the time is used."""
    bases, facts = prepared(task.circuit, task.decoder), json.loads(task.facts)
    rng = np.random.default_rng()
    start = time.thread_time()
    taken = errors = 0
    while taken == 0 or (taken < shots and errors < 100 and time.thread_time() - start < seconds):
        faults = bases[rng.integers(len(bases))]
        errors += faults.fails(faults.draw(facts["faults"], rng))
        taken += 1
    per_rate = sum(faults.mean for faults in bases) / len(bases) / facts["p"]
    return sinter.TaskStats(
        strong_id=task.strong_id,
        decoder=task.decoder,
        json_metadata={**facts, "faultsPerRate": round(per_rate, 1)},
        shots=taken,
        errors=errors,
        seconds=time.thread_time() - start,
        custom_counts=Counter({"flips": errors}),
    )


class Ladder:
    """The weights of one code: up until many of the shots fail, and then down in turn."""

    def __init__(self, task: Task) -> None:
        facts = json.loads(task.facts)
        lightest = math.ceil(facts["d"] / 2)
        first = FIRST_RATE * facts["n"] * facts["rounds"] * min(5, facts["checkWeight"])
        # Near its threshold a high-rate store's failures fall far faster, so it takes half steps.
        steps = np.arange(-40, 24, 0.5 if "family" in facts else 1).tolist()
        weights = {max(lightest, round(first * STEP ** (i / lightest))) for i in steps}
        self.tasks = [
            Task(task.circuit, json.dumps({**facts, "faults": w}, sort_keys=True), task.decoder)
            for w in sorted(weights)
        ]
        self.start = sorted(weights).index(max(lightest, round(first)))

    def next(
        self, so_far: Callable[[Task], sinter.AnonTaskStats], is_done: Callable[[Task], bool]
    ) -> Task | None:
        def saturated(place: int, share: float) -> bool:
            stats = so_far(self.tasks[place])
            return bool(stats.shots >= PROBES and stats.errors >= share * stats.shots)

        top = self.start
        while top + 1 < len(self.tasks) and not saturated(top, SATURATED):
            if so_far(self.tasks[top]).shots < PROBES and not is_done(self.tasks[top]):
                return self.tasks[top]
            top += 1
        # A weight at which nearly every shot fails is slow to decode, and says little.
        rungs = [self.tasks[i] for i in range(top, -1, -1) if not saturated(i, 0.9)]
        # A small code has few weights, and six failures in a row may be chance.
        rungs += [task for task in self.tasks if task not in rungs][: max(0, WEIGHTS - len(rungs))]
        # Once the code counts as sampled, longer strides reach low error rates sooner.
        wanted = rungs[:WEIGHTS] + rungs[WEIGHTS + STRIDE - 1 :: STRIDE] + rungs
        return next((task for task in wanted if not is_done(task)), None)
