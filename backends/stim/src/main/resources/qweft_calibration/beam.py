"""Explains a detector that belief propagation leaves, by a beam search over faults.

A candidate is a set of faults to toggle. It is complete once it explains that detector and leaves
no detector newly fired; other unexplained ones that it meets on its way count as a gain. Each step
takes one of a candidate's open detectors, and tries every fault that flips it. Toggling a fault
that belief propagation chose takes it back, which is a gain too.
"""

from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from .graph import UNIT, Graph, Indices, Masks, compiled, detectors_of, faults_of, in_place

# What an unexplained detector is expected to cost: a little less than a likely fault.
DETECTOR_COST = 5 * UNIT
# The search takes at most so many steps, and so many beyond its first complete candidate.
STEPS, STEPS_AFTER_SOLUTION = 20, 5
# It drops a candidate that is this much dearer than a complete one.
HOPELESS = 16 * UNIT
# A candidate that would flip more detectors is dropped.
MOST_FLIPS = 40
# Many extensions lead to the same detectors, so this many are ranked for each place in the beam.
RANKED = 3
# Extensions are ranked in so many classes of score, each so wide.
RANKS, RANK_WIDTH = 256, UNIT // 8

Numbers = npt.NDArray[np.int64]


class Shot(NamedTuple):
    """One shot's state. `lane` is its bit in the masks, of which the last is by detector."""

    lane: int
    erased: Masks
    chosen: Masks
    unexplained: Masks


class Beam(NamedTuple):
    """A row for each candidate: the first `sizes` of `flips` are the detectors that it flips, and
    `toggles` has the fault of each step so far. `hashes` stand for the sets of detectors."""

    flips: Indices
    sizes: Numbers
    toggles: Indices
    scores: Numbers
    hashes: Numbers


class Workspace(NamedTuple):
    """The tables of a search, which are made once. Two beams take turns to hold this step's
    candidates and the next step's. `is_flipped` is by detector, and is left all 0."""

    beams: tuple[Beam, Beam]
    is_flipped: Numbers
    extensions: Numbers
    scores: Numbers


# The columns of `extensions`: a candidate, one more fault, and the detectors that are then open.
PARENT, FAULT, OPEN = range(3)


@in_place
def toggle_cost(graph: Graph, shot: Shot, fault: int) -> int:
    cost = 0 if shot.erased[fault] & shot.lane else int(graph.costs[fault])
    return -cost if shot.chosen[fault] & shot.lane else cost


@in_place
def holds(indices: Indices, index: int) -> bool:
    found = False
    for i in range(len(indices)):
        found |= indices[i] == index
    return found


@in_place
def score_extensions(graph: Graph, shot: Shot, beam: Beam, count: int, space: Workspace) -> int:
    """Extends each candidate by each fault on its first open detector, and counts the extensions.

    A score is the cost of the toggles, plus that of the open detectors, less that of the others.
    """
    is_flipped, extensions, at = space.is_flipped, space.extensions, 0
    for parent in range(count):
        flips, first, were_open = beam.flips[parent, : beam.sizes[parent]], 0, 0
        for detector in flips[::-1]:
            is_flipped[detector] = 1
            if not shot.unexplained[detector] & shot.lane:
                first, were_open = detector, were_open + 1
        for fault in faults_of(graph, first):
            opened = explained = 0
            for detector in detectors_of(graph, fault):
                change = 1 - 2 * is_flipped[detector]
                if shot.unexplained[detector] & shot.lane:
                    explained += change
                else:
                    opened += change
            extensions[at, PARENT], extensions[at, FAULT] = parent, fault
            extensions[at, OPEN] = were_open + opened
            step_cost = toggle_cost(graph, shot, fault) + DETECTOR_COST * (opened - explained)
            space.scores[at] = beam.scores[parent] + step_cost
            at += 1
        for detector in flips:
            is_flipped[detector] = 0
    return at


@in_place
def extend(
    graph: Graph, old: Beam, parent: int, fault: int, step: int, new: Beam, row: int
) -> None:
    """The fault's detectors come first, so the search follows one chain of faults to its end."""
    added, before, size = detectors_of(graph, fault), old.flips[parent, : old.sizes[parent]], 0
    for these, others in ((added, before), (before, added)):
        for detector in these:
            new.flips[row, size] = detector
            size += not holds(others, detector)
    for i in range(step):
        new.toggles[row, i] = old.toggles[parent, i]
    new.toggles[row, step], new.sizes[row] = fault, size


@in_place
def signature(graph: Graph, fault: int) -> int:
    """A hash of the fault's detectors. That of several faults is the XOR of theirs."""
    total = 0
    for detector in detectors_of(graph, fault):
        mixed = (int(detector) + 1) * 0x1E3779B97F4A7C15
        mixed = (mixed ^ mixed >> 29) * 0x3F58476D1CE4E5B9
        total ^= mixed ^ mixed >> 32
    return total


@compiled
def best_first(scores: Numbers, most: int) -> Numbers:
    """The places of the lowest scores, by a counting sort that takes near scores as equal."""
    lowest, starts = scores.min(), np.zeros(RANKS + 1, np.int64)
    for score in scores:
        starts[min(RANKS - 1, (score - lowest) // RANK_WIDTH) + 1] += 1
    starts, order = np.cumsum(starts), np.empty(len(scores), np.int64)
    for place in range(len(scores)):
        rank = min(RANKS - 1, (scores[place] - lowest) // RANK_WIDTH)
        order[starts[rank]] = place
        starts[rank] += 1
    return order[:most]


def workspace(graph: Graph, width: int) -> Workspace:
    def beam() -> Beam:
        sizes, scores, hashes = np.zeros((3, width), np.int64)
        flips, toggles = (np.zeros((width, size), np.uint32) for size in (MOST_FLIPS, STEPS))
        return Beam(flips, sizes, toggles, scores, hashes)

    most = width * int(np.diff(graph.detector_starts).max())
    shapes = len(graph.detector_starts), (most, 3), most
    return Workspace((beam(), beam()), *(np.zeros(shape, np.int64) for shape in shapes))


@compiled
def explain(graph: Graph, shot: Shot, detector: int, space: Workspace) -> Indices:
    """The toggles of the best complete candidate, or none."""
    beam, following = space.beams
    # The detector is open like one that a candidate has fired, so it is unmarked for the search.
    shot.unexplained[detector] ^= shot.lane
    beam.flips[0, 0], beam.sizes[0], beam.scores[0], beam.hashes[0] = detector, 1, 0, 0
    seen, best, best_score = {0}, np.empty(0, np.uint32), np.inf
    step, steps, count, width = 0, STEPS, 1, len(beam.sizes)
    while step < steps and count:
        scores = space.scores[: score_extensions(graph, shot, beam, count, space)]
        count = 0
        for at in best_first(scores, RANKED * width):
            parent, fault = space.extensions[at, PARENT], space.extensions[at, FAULT]
            key = beam.hashes[parent] ^ signature(graph, fault)
            is_too_long = beam.sizes[parent] + len(detectors_of(graph, fault)) > MOST_FLIPS
            if is_too_long or key in seen or holds(beam.toggles[parent, :step], fault):
                continue
            if space.extensions[at, OPEN]:
                seen.add(key)
                extend(graph, beam, parent, fault, step, following, count)
                following.hashes[count], following.scores[count] = key, scores[at]
                count += 1
            elif scores[at] < best_score:
                best = np.append(beam.toggles[parent, :step], np.uint32(fault))
                best_score, steps = scores[at], min(steps, step + 1 + STEPS_AFTER_SOLUTION)
            if count == width or scores[at] > best_score + HOPELESS:
                break
        beam, following, step = following, beam, step + 1
    shot.unexplained[detector] ^= shot.lane
    return best
