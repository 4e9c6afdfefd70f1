"""BP-LSD from ldpc as a sinter decoder that is built once for many batches."""

from typing import Any

import numpy as np
import numpy.typing as npt
import sinter
import stim
from ldpc import BpLsdDecoder
from scipy import sparse
from scipy.sparse.csgraph import connected_components

NAME = "bplsd"
# With less damping or more iterations, codes whose Tanner graphs have short cycles get an error
# floor. The serial schedule fails a little less often, and takes twice as long.
SETTINGS: dict[str, Any] = {
    "bp_method": "minimum_sum",
    "ms_scaling_factor": 0.4,
    "schedule": "parallel",
    "max_iter": 8,
    "lsd_method": "LSD_CS",
    "lsd_order": 6,
}

Bits = npt.NDArray[np.uint8]


def matrices(dem: stim.DetectorErrorModel) -> tuple[Any, Any, npt.NDArray[np.float64]]:
    """Which detectors and which observables each error flips, and its probability."""
    entries: dict[str, tuple[list[int], list[int]]] = {"D": ([], []), "L": ([], [])}
    priors: list[float] = []
    for text in str(dem.flattened()).splitlines():
        if text.startswith("error("):
            prior, _, targets = text[len("error(") :].partition(")")
            for target in targets.split():
                rows, columns = entries[target[0]]
                rows.append(int(target[1:]))
                columns.append(len(priors))
            priors.append(float(prior))
    checks, observables = (
        sparse.csr_matrix(
            (np.ones(len(entries[kind][0]), np.uint8), entries[kind]), (height, len(priors))
        )
        for kind, height in (("D", dem.num_detectors), ("L", dem.num_observables))
    )
    return checks, observables, np.array(priors)


class CompiledLsd(sinter.CompiledDecoder):  # type: ignore[misc]
    """Decodes each connected part of the model that an observable depends on."""

    def __init__(self, dem: stim.DetectorErrorModel) -> None:
        checks, observables, priors = matrices(dem)
        self.detectors, self.observables = dem.num_detectors, dem.num_observables
        graph = sparse.bmat([[None, checks], [checks.T, None]])
        _, labels = connected_components(graph, directed=False)
        of_detector, of_error = labels[: self.detectors], labels[self.detectors :]
        self.parts = []
        for label in np.unique(of_error[observables.indices]):
            rows, columns = np.flatnonzero(of_detector == label), np.flatnonzero(of_error == label)
            if len(rows):
                decoder = BpLsdDecoder(
                    checks[rows][:, columns],
                    error_channel=list(priors[columns]),
                    **SETTINGS,
                )
                self.parts.append((rows, decoder, observables[:, columns]))

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: Bits) -> Bits:
        events = np.unpackbits(
            bit_packed_detection_event_data, axis=1, count=self.detectors, bitorder="little"
        )
        flips = np.zeros((len(events), self.observables), np.uint8)
        for rows, decoder, observables in self.parts:
            for shot, syndrome in enumerate(events[:, rows]):
                if syndrome.any():
                    flips[shot] ^= observables @ decoder.decode(syndrome.copy()) & 1
        return np.packbits(flips, axis=1, bitorder="little")


class Lsd(sinter.Decoder):  # type: ignore[misc]
    def compile_decoder_for_dem(self, *, dem: stim.DetectorErrorModel) -> CompiledLsd:
        return CompiledLsd(dem)
