"""A detector error model as sparse matrices, and as the graph that compiled code walks."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
import numpy.typing as npt
import stim
from scipy import sparse
from scipy.sparse.csgraph import connected_components

Bits = npt.NDArray[np.uint8]
Indices = npt.NDArray[np.uint32]
# For each fault or detector, a bit for each lane.
Masks = npt.NDArray[np.uint16]
Function = TypeVar("Function", bound=Callable[..., Any])

# A cost is ln((1 - p) / p) for a fault of probability p, in units of 1 / UNIT.
UNIT = 64


def compiled(function: Function) -> Function:
    """Numba compiles the function as it is first used, and keeps the result on disk."""
    return cast(Function, numba.njit(cache=True)(function))


def in_place(function: Function) -> Function:
    """The same for a function that makes no array. It need not count references to arrays, which
    would take most of an inner loop's time."""
    return cast(Function, numba.njit(cache=True, _nrt=False)(function))


def inlined(function: Function) -> Function:
    """For a function that gives a view of an array to one that does not count references."""
    return cast(Function, numba.njit(inline="always")(function))


class Graph(NamedTuple):
    """Detector d sees `faults[detector_starts[d] : detector_starts[d + 1]]`, and likewise fault f
    flips `detectors[fault_starts[f] : fault_starts[f + 1]]`."""

    detector_starts: Indices
    faults: Indices
    fault_starts: Indices
    detectors: Indices
    costs: npt.NDArray[np.int16]


@inlined
def detectors_of(graph: Graph, fault: int) -> Indices:
    return graph.detectors[graph.fault_starts[fault] : graph.fault_starts[fault + 1]]


@inlined
def faults_of(graph: Graph, detector: int) -> Indices:
    return graph.faults[graph.detector_starts[detector] : graph.detector_starts[detector + 1]]


class Part(NamedTuple):
    """A connected part of an error model. `rows` are its detectors' numbers in the whole."""

    rows: npt.NDArray[np.intp]
    checks: Any
    observables: Any
    priors: npt.NDArray[np.float64]

    def costs(self) -> npt.NDArray[np.float64]:
        return np.log1p(-self.priors) - np.log(self.priors)

    def graph(self) -> Graph:
        by_detector, by_fault = self.checks.tocsr(), self.checks.tocsc()
        lists = by_detector.indptr, by_detector.indices, by_fault.indptr, by_fault.indices
        a, b, c, d = (own.astype(np.uint32) for own in lists)
        costs = np.rint(UNIT * self.costs().clip(-100, 100)).astype(np.int16)
        return Graph(a, b, c, d, costs)


def odd(matrix: Any) -> Any:
    """Keeps the odd entries of a sparse matrix of counts, as 1."""
    matrix.data &= 1
    matrix.eliminate_zeros()
    return matrix


def parities(sets: Any, matrix: Any) -> Any:
    """For each row of `sets`, a set of faults, the rows of the matrix that they flip together."""
    return odd((sets @ matrix.T).tocsr())


def matrices(dem: stim.DetectorErrorModel) -> tuple[Any, Any, npt.NDArray[np.float64]]:
    """Which detectors and which observables each fault flips, and its probability."""
    entries: dict[str, tuple[list[int], list[int]]] = {"D": ([], []), "L": ([], [])}
    priors: list[float] = []
    for text in str(dem.flattened().without_tags()).splitlines():
        if text.startswith("error("):
            prior, _, targets = text[len("error(") :].partition(")")
            for target in targets.replace("^", "").split():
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
    # The pieces of a decomposed fault may name a detector twice, and then cancel.
    return odd(checks), odd(observables), np.array(priors)


def parts(dem: stim.DetectorErrorModel) -> list[Part]:
    """The parts that an observable depends on."""
    checks, observables, priors = matrices(dem)
    _, labels = connected_components(
        sparse.bmat([[None, checks], [checks.T, None]]), directed=False
    )
    of_detector, of_fault = labels[: dem.num_detectors], labels[dem.num_detectors :]
    found = []
    for label in np.unique(of_fault[observables.indices]):
        rows, columns = np.flatnonzero(of_detector == label), np.flatnonzero(of_fault == label)
        if len(rows):
            found.append(
                Part(
                    rows,
                    checks[rows][:, columns].tocsc(),
                    observables[:, columns].tocsc(),
                    priors[columns],
                )
            )
    return found


def joined(some: list[Part]) -> Part:
    return Part(
        np.concatenate([part.rows for part in some]),
        sparse.block_diag([part.checks for part in some], "csc"),
        sparse.hstack([part.observables for part in some], "csc"),
        np.concatenate([part.priors for part in some]),
    )
