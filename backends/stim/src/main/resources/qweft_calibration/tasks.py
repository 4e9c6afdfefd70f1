"""One experiment at one error rate, and the sampling of one batch of its shots."""

import hashlib
import json
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sinter
import stim

from . import decoding, noise
from .graph import Bits

SURFACE_DECODER = "pymatching"


@dataclass(frozen=True)
class Task:
    """`facts` is JSON text, so that a task can be a key. A surface-code task has no circuit."""

    circuit: str
    facts: str
    decoder: str

    @staticmethod
    def of(circuit: str, facts: dict[str, Any], decoder: str) -> "Task":
        decoder = SURFACE_DECODER if facts["experiment"] == "surface" else decoder or decoding.USUAL
        if decoder == decoding.USUAL:
            facts = {**facts, "settings": decoding.STAGES}
        return Task(circuit, json.dumps(facts, sort_keys=True), decoder)

    @cached_property
    def strong_id(self) -> str:
        return hashlib.sha256(f"{self.decoder}{self.facts}{self.circuit}".encode()).hexdigest()

    def stats(
        self, shots: int, errors: int, seconds: float, discards: int = 0, **counts: int
    ) -> sinter.TaskStats:
        """`flips` counts the observables that were wrong, and is `errors` unless it is given."""
        return sinter.TaskStats(
            strong_id=self.strong_id,
            decoder=self.decoder,
            json_metadata=json.loads(self.facts),
            shots=shots,
            errors=errors,
            discards=discards,
            seconds=seconds,
            custom_counts=Counter({"flips": errors} | counts),
        )

    def noisy_circuit(self) -> stim.Circuit:
        facts = json.loads(self.facts)
        if not self.circuit:
            return stim.Circuit.generated(
                "surface_code:rotated_memory_" + facts["basis"].lower(),
                distance=facts["d"],
                rounds=facts["rounds"],
                after_clifford_depolarization=facts["p"],
                after_reset_flip_probability=facts["p"],
                before_measure_flip_probability=facts["p"],
            )
        circuit = stim.Circuit(self.circuit)
        if facts.get("idle"):
            rate = facts["idle"] / facts["layers"]
            circuit = noise.with_idle_noise(circuit, rate, facts["experiment"] == "quits")
        return circuit


def decoders() -> dict[str, sinter.Decoder]:
    known = sinter.BUILT_IN_DECODERS | {decoding.USUAL: decoding.Decoder()}
    return {name: item for name, item in known.items() if isinstance(item, sinter.Decoder)}


@lru_cache(maxsize=2)
def prepared(task: Task) -> tuple[Any, Callable[[Bits], Bits]]:
    circuit = task.noisy_circuit()
    if task.decoder == decoding.USUAL:
        dem = noise.split_error_model(circuit)
    else:
        dem = circuit.detector_error_model(
            decompose_errors=True, ignore_decomposition_failures=True
        )
    sampler = circuit.compile_detector_sampler()
    try:
        compiled = decoders()[task.decoder].compile_decoder_for_dem(dem=dem)
    except NotImplementedError:
        return sampler, lambda events: sinter.predict_observables_bit_packed(
            dem=dem, dets_bit_packed=events, decoder=task.decoder
        )
    return sampler, lambda events: compiled.decode_shots_bit_packed(
        bit_packed_detection_event_data=events
    )


def sample(task: Task, shots: int, seconds: float) -> sinter.TaskStats:
    """Takes up to that many shots, in growing steps until the time is used."""
    sampler, decode = prepared(task)
    facts = json.loads(task.facts)
    start = time.thread_time()
    taken = errors = discards = flips = 0
    while taken == 0 or (taken < shots and time.thread_time() - start < seconds):
        step = min(shots - taken, max(32, taken // 2), 20_000)
        events, actual = sampler.sample(step, separate_observables=True, bit_packed=True)
        watched = np.unpackbits(events, axis=1, count=facts.get("postselect", 0), bitorder="little")
        kept = ~watched.any(axis=1)
        if kept.any():
            wrong = np.unpackbits(decode(events[kept]) ^ actual[kept], axis=1)
            errors += int(wrong.any(axis=1).sum())
            flips += int(wrong.sum())
        discards += step - int(kept.sum())
        taken += step
        if errors >= 400:
            break
    return task.stats(taken, errors, time.thread_time() - start, discards, flips=flips)
