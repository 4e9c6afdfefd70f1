"""Samples memory in which atoms are lost, with a decoder that is told which and in what round.

An atom is lost before a random one of its gates in a round, and replaced at the round's end. Its
gates then do nothing, which random Paulis on it before and after each of them cover. The decoder
does not learn the moment, so all of that atom's faults in that round count as erased.
"""

import json
import time
from collections import Counter, defaultdict
from functools import lru_cache
from typing import Any

import numpy as np
import sinter
import stim

from .spectrum import Faults
from .tasks import Task

BATCH = 256


def with_probes(circuit: stim.Circuit) -> stim.Circuit:
    """The circuit without noise, but with each Pauli on each atom before and after each of its
    CNOTs. A probe's tag has the round, the atom, and the number of that atom's earlier gates."""
    lines, gates, rounds, was_read = [], Counter[tuple[int, int]](), 0, False
    for item in circuit.flattened().without_noise():
        probes = []
        if item.name == "CX":
            rounds, was_read = rounds + was_read, False
            for atom in (target.value for target in item.targets_copy()):
                tag = f"{rounds} {atom} {gates[rounds, atom]}"
                probes += [f"{pauli}_ERROR[{tag}](0.01) {atom}" for pauli in "XZ"]
                gates[rounds, atom] += 1
        was_read |= stim.gate_data(item.name).produces_measurements
        lines += [*probes, str(item), *probes]
    return stim.Circuit("\n".join(lines))


class Losses(Faults):
    """`places` has, for each atom in each round, the faults around each of its gates."""

    def __init__(self, circuit: stim.Circuit) -> None:
        super().__init__(circuit)
        checks = self.part.checks.tocsc()
        column = {
            frozenset(self.part.rows[checks.indices[checks.indptr[i] : checks.indptr[i + 1]]]): i
            for i in range(checks.shape[1])
        }
        places: dict[tuple[int, int], dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for error in with_probes(circuit).detector_error_model():
            if error.type == "error":
                round_, atom, gate = map(int, error.tag.split())
                flips = (x.val for x in error.targets_copy() if x.is_relative_detector_id())
                fault = column.get(frozenset(flips))
                places[round_, atom][gate] += [] if fault is None else [fault]
        self.places = [[gates[gate] for gate in sorted(gates)] for gates in places.values()]

    def draw_with_loss(self, shots: int, rate: float, rng: np.random.Generator) -> tuple[Any, Any]:
        """The faults of each shot, and those that the decoder is told are erased."""
        faults, erased = [], []
        for weight in rng.poisson(self.mean, shots):
            own, told = self.pick(weight, rng), set[int]()
            for place in rng.integers(len(self.places), size=rng.binomial(len(self.places), rate)):
                gates = self.places[place]
                told.update(*gates)
                for gate in gates[rng.integers(len(gates)) :]:
                    own += [fault for fault in gate if rng.random() < 0.5]
            faults.append(own)
            erased.append(list(told))
        return self.as_sets(faults), self.as_sets(erased)


@lru_cache(maxsize=6)
def prepared(task: Task) -> Losses:
    return Losses(task.noisy_circuit())


def sample(task: Task, shots: int, seconds: float) -> sinter.TaskStats:
    losses, facts, rng = prepared(task), json.loads(task.facts), np.random.default_rng()
    start = time.thread_time()
    taken = errors = 0
    while taken == 0 or (taken < shots and time.thread_time() - start < seconds):
        wrong, _ = losses.decode(
            *losses.draw_with_loss(min(BATCH, shots - taken), facts["loss"], rng)
        )
        taken, errors = taken + len(wrong), errors + int(wrong.sum())
    return task.stats(taken, errors, time.thread_time() - start)
