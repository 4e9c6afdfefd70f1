"""BP-LSD and Relay-BP as sinter decoders that are built once for many batches."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import sinter
import stim
from ldpc import BpLsdDecoder
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .relay import Relay

SETTINGS: dict[str, dict[str, Any]] = {
    # BP is run twice, and the likelier correction wins. Weak damping suits large codes, and strong
    # damping those with short cycles; together they fail half as often as either. The second run
    # is slow where many detectors fire, and gains little there.
    "bplsd": {
        "both": {
            "bp_method": "minimum_sum",
            "schedule": "parallel",
            "lsd_method": "LSD_CS",
            "lsd_order": 6,
        },
        "first": {"ms_scaling_factor": 0.8, "max_iter": 5},
        "second": {"ms_scaling_factor": 0.4, "max_iter": 8},
        "most_events_for_second": 300,
    },
    # A shot on which no leg of the relay converges goes to BP-LSD.
    "relay": {
        "gamma0": 0.35,
        "pre_iter": 40,
        "num_sets": 30,
        "set_max_iter": 30,
        "gamma_dist_interval": (-0.24, 0.66),
        "stop_nconv": 1,
    },
}

# On the high-rate stores LSD takes many seconds a shot. There a short relay is started again on
# the few detectors that it leaves unexplained, and then all that is tried with a longer memory.
SETTINGS["relay-restarts"] = {
    "both": {**SETTINGS["relay"], "num_sets": 2},
    "first": {"gamma0": 0.15, "gamma_dist_interval": (-0.15, 0.5)},
    "second": {},
    "starts": 4,
}
USUAL, FOR_STORES = "bplsd", "relay-restarts"

Bits = npt.NDArray[np.uint8]


class Part(NamedTuple):
    """A connected part of an error model. `rows` are its detectors' numbers in the whole."""

    rows: npt.NDArray[np.intp]
    checks: Any
    observables: Any
    priors: npt.NDArray[np.float64]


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


def parts(dem: stim.DetectorErrorModel) -> list[Part]:
    """Those that an observable depends on."""
    checks, observables, priors = matrices(dem)
    _, labels = connected_components(
        sparse.bmat([[None, checks], [checks.T, None]]), directed=False
    )
    of_detector, of_error = labels[: dem.num_detectors], labels[dem.num_detectors :]
    found = []
    for label in np.unique(of_error[observables.indices]):
        rows, columns = np.flatnonzero(of_detector == label), np.flatnonzero(of_error == label)
        if len(rows):
            found.append(
                Part(rows, checks[rows][:, columns], observables[:, columns], priors[columns])
            )
    return found


def bp_lsd(part: Part) -> Callable[[Bits], Bits]:
    settings = SETTINGS["bplsd"]
    first, second = (
        BpLsdDecoder(
            part.checks, error_channel=list(part.priors), **settings["both"], **settings[run]
        )
        for run in ("first", "second")
    )
    costs = np.log1p(-part.priors) - np.log(part.priors)

    def correct(syndrome: Bits) -> Bits:
        found: list[Bits] = [first.decode(syndrome.copy())]
        events = np.count_nonzero(syndrome)
        # On the smallest patches BP can settle on many errors where one would do.
        sure = first.converge and np.count_nonzero(found[0]) <= events
        if not sure and events <= settings["most_events_for_second"]:
            found.append(second.decode(syndrome.copy()))
        return min(found, key=lambda errors: float(costs @ errors))

    return correct


def restarting_relay(part: Part) -> Callable[[Bits], Bits]:
    settings = SETTINGS[FOR_STORES]
    relays = [
        Relay(part.checks, part.priors, settings["both"] | settings[run])
        for run in ("first", "second")
    ]

    def correct(syndrome: Bits) -> Bits:
        for relay in relays:
            errors, left = np.zeros(len(part.priors), np.uint8), syndrome
            for _ in range(settings["starts"]):
                errors ^= relay.decode(left)[0]
                left = (syndrome ^ part.checks @ errors & 1).astype(np.uint8)
                if not left.any():
                    return errors
        return errors

    return correct


def corrector(part: Part, name: str) -> Callable[[Bits], Bits]:
    """Gives the errors that explain a syndrome."""
    if name == FOR_STORES:
        return restarting_relay(part)
    lsd = bp_lsd(part)
    if name == "bplsd":
        return lsd
    relay = Relay(part.checks, part.priors, SETTINGS["relay"])

    def correct(syndrome: Bits) -> Bits:
        errors, converged = relay.decode(syndrome)
        return errors if converged else np.asarray(lsd(syndrome), np.uint8)

    return correct


class Compiled(sinter.CompiledDecoder):  # type: ignore[misc]
    def __init__(self, dem: stim.DetectorErrorModel, name: str) -> None:
        self.detectors, self.observables = dem.num_detectors, dem.num_observables
        self.parts = [(part, corrector(part, name)) for part in parts(dem)]

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: Bits) -> Bits:
        events = np.unpackbits(
            bit_packed_detection_event_data, axis=1, count=self.detectors, bitorder="little"
        )
        flips = np.zeros((len(events), self.observables), np.uint8)
        for part, correct in self.parts:
            for shot, syndrome in enumerate(events[:, part.rows]):
                if syndrome.any():
                    flips[shot] ^= part.observables @ correct(syndrome) & 1
        return np.packbits(flips, axis=1, bitorder="little")


class Decoder(sinter.Decoder):  # type: ignore[misc]
    def __init__(self, name: str) -> None:
        self.name = name

    def compile_decoder_for_dem(self, *, dem: stim.DetectorErrorModel) -> Compiled:
        return Compiled(dem, self.name)
