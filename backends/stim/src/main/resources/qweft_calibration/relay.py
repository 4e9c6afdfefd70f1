"""Relay-BP (Müller et al., arXiv:2506.01779), compiled by Numba as it is first used.

Min-sum belief propagation runs in legs. In each iteration a fault's prior is mixed with its last
marginal, by that fault's memory strength. Every leg draws new strengths, and starts from the
marginals that the leg before it left.
"""

from typing import Any

import numba
import numpy as np
import numpy.typing as npt

Bits = npt.NDArray[np.uint8]
Reals = npt.NDArray[np.float32]
Indices = npt.NDArray[np.int32]

# The message of a detector that only one fault flips. It is finite, so that sums stay numbers.
CERTAIN = np.float32(1e20)


class Relay:
    """The settings have the paper's names. The first leg that converges gives the correction."""

    def __init__(self, checks: Any, priors: npt.NDArray[np.float64], settings: dict[str, Any]):
        checks = checks.tocsr()
        self.starts, self.faults = checks.indptr.astype(np.int32), checks.indices.astype(np.int32)
        self.costs = (np.log1p(-priors) - np.log(priors)).astype(np.float32)
        self.settings = settings
        self.random = np.random.default_rng(0)

    def decode(self, syndrome: Bits) -> tuple[Bits, bool]:
        """The faults, and whether they explain the syndrome. If not, they are the first leg's."""
        settings, marginals = self.settings, self.costs.copy()
        graph = self.starts, self.faults, self.costs, np.ascontiguousarray(syndrome)
        strengths = np.full(len(self.costs), settings["gamma0"], np.float32)
        converged = run_leg(*graph, strengths, settings["pre_iter"], marginals)
        found = marginals < 0
        for _ in range(0 if converged else settings["num_sets"]):
            low, high = settings["gamma_dist_interval"]
            strengths[:] = self.random.uniform(low, high, len(strengths))
            if run_leg(*graph, strengths, settings["set_max_iter"], marginals):
                return (marginals < 0).astype(np.uint8), True
        return found.astype(np.uint8), converged


@numba.njit  # type: ignore[untyped-decorator]
def run_leg(
    starts: Indices,
    faults: Indices,
    costs: Reals,
    syndrome: Bits,
    strengths: Reals,
    iterations: int,
    marginals: Reals,
) -> bool:
    """Updates `marginals`, and says whether their signs explain the syndrome.

    The faults of detector d are `faults[starts[d]:starts[d + 1]]`. `messages` has the same layout,
    and holds what each detector last told each of its faults.
    """
    messages = np.zeros(len(faults), np.float32)
    beliefs = costs.copy()
    for _ in range(iterations):
        marginals[:] = costs + strengths * (marginals - costs)
        for detector in range(len(syndrome)):
            edges = range(starts[detector], starts[detector + 1])
            odd, least, second = syndrome[detector] == 1, CERTAIN, CERTAIN
            for edge in edges:
                heard = messages[edge] = beliefs[faults[edge]] - messages[edge]
                odd ^= heard < 0
                second = min(second, max(least, abs(heard)))
                least = min(least, abs(heard))
            for edge in edges:
                heard = messages[edge]
                size = second if abs(heard) == least else least
                messages[edge] = -size if odd != (heard < 0) else size
                marginals[faults[edge]] += messages[edge]
        beliefs[:] = marginals
        if explains(starts, faults, marginals, syndrome):
            return True
    return False


@numba.njit  # type: ignore[untyped-decorator]
def explains(starts: Indices, faults: Indices, marginals: Reals, syndrome: Bits) -> bool:
    for detector in range(len(syndrome)):
        odd = syndrome[detector] == 1
        for edge in range(starts[detector], starts[detector + 1]):
            odd ^= marginals[faults[edge]] < 0
        if odd:
            return False
    return True
