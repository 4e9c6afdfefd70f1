"""The decoder that calibration uses, as a sinter decoder. relay.py and beam.py have its method."""

from typing import Any

import numpy as np
import sinter
import stim
from scipy import sparse

from . import beam, relay
from .graph import Bits, Part, parities, parts
from .relay import Stage

USUAL = "relay-beam"
# Only a shot that a stage leaves unexplained sees the next, which is slower and more thorough.
STAGES = (
    Stage(0.85, 0.3, -0.15, 0.6, 12, 10, 42, beam_detectors=200, beam_width=64),
    Stage(1.0, 0.15, -0.24, 0.66, 20, 20, 160, beam_detectors=200, beam_width=128),
    Stage(0.75, 0.2, -0.3, 0.8, 20, 20, 160, beam_detectors=100, beam_width=500),
)


class Corrector:
    """Finds likely faults for one part's syndromes."""

    def __init__(self, part: Part) -> None:
        self.graph = part.graph()

    def __call__(self, syndromes: Any, erased: Any = None) -> Any:
        """All three are sparse matrices with a row for each shot.

        `erased` marks the faults that a lost atom has made as likely as not.
        """
        shape = syndromes.shape[0], len(self.graph.costs)
        erased = sparse.csr_matrix(shape if erased is None else erased)
        beliefs = relay.beliefs_for(self.graph)
        waiting = np.flatnonzero(syndromes.getnnz(axis=1))
        found = []
        for stage in STAGES:
            events, erasures = (
                (own.indptr.astype(np.uint32), own.indices.astype(np.uint32))
                for own in (syndromes[waiting], erased[waiting])
            )
            space = beam.workspace(self.graph, stage.beam_width)
            pairs, solved = relay.decode(self.graph, beliefs, stage, space, events, erasures)
            shots, faults = pairs[solved[pairs[:, 0]] | (stage is STAGES[-1])].T
            found.append([waiting[shots], faults])
            waiting = waiting[~solved]
        shots, faults = np.hstack(found)
        return sparse.csr_matrix((np.ones(len(shots), np.uint8), (shots, faults)), shape)


class Compiled(sinter.CompiledDecoder):  # type: ignore[misc]
    def __init__(self, dem: stim.DetectorErrorModel) -> None:
        self.detectors, self.observables = dem.num_detectors, dem.num_observables
        self.parts = [(part, Corrector(part)) for part in parts(dem)]

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: Bits) -> Bits:
        events = np.unpackbits(
            bit_packed_detection_event_data, axis=1, count=self.detectors, bitorder="little"
        )
        flips = np.zeros((len(events), self.observables), np.uint8)
        for part, correct in self.parts:
            faults = correct(sparse.csr_matrix(events[:, part.rows]))
            flips ^= parities(faults, part.observables).toarray()
        return np.packbits(flips, axis=1, bitorder="little")


class Decoder(sinter.Decoder):  # type: ignore[misc]
    def compile_decoder_for_dem(self, *, dem: stim.DetectorErrorModel) -> Compiled:
        return Compiled(dem)
