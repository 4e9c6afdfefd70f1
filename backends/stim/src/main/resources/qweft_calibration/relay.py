"""Layered min-sum belief propagation with the memory of Relay-BP (arXiv:2506.01779), on 16 shots.

A shot runs in legs. In each iteration a fault's prior is mixed with its last marginal, by a memory
strength. Every leg after the first draws a new strength for each fault, and starts from the
marginals that the leg before it left. A beam search explains the detectors that a leg leaves, and
the result is merged with that of the earlier legs. Each shot has a lane of the vectors, and a lane
that is done takes the next shot.
"""

from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from . import beam
from . import lanes as v
from .beam import Shot
from .graph import UNIT, Graph, Indices, Masks, compiled, detectors_of, faults_of, in_place
from .lanes import LANES, ONE

Table = npt.NDArray[np.int16]
# No message is larger, so that the sum of a fault's messages stays within 16 bits.
LARGEST_MESSAGE = 2000
# A solved shot still gets so many legs, since their merged solution is likelier than any one.
LEAST_LEGS = 4
# What a merge pays for a detector that is left unexplained: more than any likely set of faults.
UNEXPLAINED_COST = 50 * UNIT


class Stage(NamedTuple):
    """The settings of one attempt at a shot.

    `scale` damps the messages. Later legs draw their memory strengths between `least_memory` and
    `most_memory`. `first_leg`, `later_legs` and `iterations` count iterations, the last in all.
    The beam search takes on at most `beam_detectors`.
    """

    scale: float
    first_memory: float
    least_memory: float
    most_memory: float
    first_leg: int
    later_legs: int
    iterations: int
    beam_detectors: int
    beam_width: int


class Beliefs(NamedTuple):
    """Log-likelihood ratios, with a column for each lane. A negative one says that a fault occurs.

    `messages` has a row for each entry of `Graph.faults`: what that detector last told that fault.
    A fault's marginal is its bias, which is its prior mixed with its memory, plus its messages.
    `salts` has a random odd number for each fault, from which its memory strengths are drawn.
    """

    messages: Table
    marginals: Table
    biases: Table
    salts: Table


class Shots(NamedTuple):
    """A bit for each lane. The first three are by fault, and the others by detector.

    `chosen` is what the present leg believes, and `best` the best correction of all legs so far.
    """

    erased: Masks
    chosen: Masks
    best: Masks
    fired: Masks
    unexplained: Masks
    unexplained_by_best: Masks


# The rows of the table of each lane's memory strengths: MIDDLE + SPREAD x (a draw from SEED).
MIDDLE, SPREAD, SEED = range(3)


def beliefs_for(graph: Graph) -> Beliefs:
    def table(rows: int) -> Table:
        # A row that straddled two cache lines would cost twice as much to load.
        spare = np.zeros((rows + 1) * LANES, np.int16)
        start = -spare.ctypes.data % (2 * LANES) // 2
        return spare[start : start + rows * LANES].reshape(rows, LANES)

    faults = len(graph.costs)
    salts = np.random.default_rng(0).integers(-ONE, ONE, faults, np.int16) | 1
    return Beliefs(table(len(graph.faults)), table(faults), table(faults), salts)


@in_place
def remember(
    graph: Graph, beliefs: Beliefs, erased: Masks, memory: Table, new_shots: int, new_legs: int
) -> None:
    """Moves each bias to prior + strength x (marginal - prior). An erased fault's prior is 0."""
    marginals, biases = beliefs.marginals, beliefs.biases
    middle, spread, seed = v.load(memory, MIDDLE), v.load(memory, SPREAD), v.load(memory, SEED)
    no_past, no_messages = v.from_mask(new_shots), v.from_mask(new_legs)
    for fault in range(len(graph.costs)):
        prior = v.cleared(v.repeat(graph.costs[fault]), v.from_mask(erased[fault]))
        marginal = v.load(marginals, fault)
        strength = v.add(middle, v.scaled(v.multiply(v.repeat(beliefs.salts[fault]), seed), spread))
        bias = v.add(prior, v.cleared(v.scaled(v.subtract(marginal, prior), strength), no_past))
        messages = v.cleared(v.subtract(marginal, v.load(biases, fault)), no_messages)
        v.store(marginals, fault, v.add(bias, messages))
        v.store(biases, fault, bias)


@in_place
def pass_messages(
    graph: Graph, beliefs: Beliefs, fired: Masks, scale: float, new_legs: int
) -> None:
    """Each detector in turn tells each of its faults the least certainty among the others, with
    the sign that would explain the detector. Later detectors hear the result at once."""
    messages, marginals, faults = beliefs.messages, beliefs.marginals, graph.faults
    damping, no_messages = v.repeat(int(scale * (ONE - 1))), v.from_mask(new_legs)
    for detector in range(len(fired)):
        edges = range(graph.detector_starts[detector], graph.detector_starts[detector + 1])
        parity = v.from_mask(fired[detector])
        least = second = v.repeat(LARGEST_MESSAGE)
        for edge in edges:
            told = v.cleared(v.load(messages, edge), no_messages)
            heard = v.subtract(v.load(marginals, faults[edge]), told)
            v.store(messages, edge, heard)
            parity = v.xor(parity, heard)
            second = v.smaller(second, v.larger(least, v.magnitude(heard)))
            least = v.smaller(least, v.magnitude(heard))
        usual, for_least = v.scaled(least, damping), v.scaled(second, damping)
        for edge in edges:
            heard = v.load(messages, edge)
            size = v.larger(usual, v.smaller(for_least, v.equal(v.magnitude(heard), least)))
            message = v.negated_where(size, v.xor(parity, heard))
            v.store(messages, edge, message)
            v.store(marginals, faults[edge], v.add(heard, message))


@in_place
def toggle(graph: Graph, chosen: Masks, unexplained: Masks, fault: int, lanes: int) -> None:
    chosen[fault] ^= lanes
    for detector in detectors_of(graph, fault):
        unexplained[detector] ^= lanes


@in_place
def decide(graph: Graph, beliefs: Beliefs, shots: Shots, busy: int) -> int:
    """Chooses the faults whose marginals are negative, and gives the lanes that this solves."""
    marginals, chosen = beliefs.marginals, shots.chosen
    for fault in range(len(chosen)):
        changed = (v.negative_lanes(v.load(marginals, fault)) ^ chosen[fault]) & busy
        if changed:
            toggle(graph, chosen, shots.unexplained, fault, changed)
    unsolved = 0
    for lanes in shots.unexplained:
        unsolved |= lanes
    return busy & ~unsolved


@compiled
def members(masks: Masks, lane: int) -> Indices:
    found, count = np.empty(len(masks) + 1, np.uint32), 0
    for i in range(len(masks)):
        found[count] = i
        count += masks[i] & lane != 0
    return found[:count]


@compiled
def finish_by_beam(graph: Graph, shot: Shot, stage: Stage, space: beam.Workspace) -> None:
    left = members(shot.unexplained, shot.lane)
    for detector in left if len(left) <= stage.beam_detectors else left[:0]:
        if shot.unexplained[detector] & shot.lane:
            for fault in beam.explain(graph, shot, detector, space):
                toggle(graph, shot.chosen, shot.unexplained, fault, shot.lane)


@compiled
def merge(graph: Graph, best: Shot, other: Shot) -> None:
    """Improves the best correction by another. The faults in which they differ fall into clusters
    that share no detector, so each cluster can be taken from the likelier of the two. A long shot
    is thus solved if each of its places is solved by some leg."""
    lane, differs = best.lane, best.chosen ^ other.chosen
    settled = best.unexplained ^ other.unexplained
    for start in members(differs, lane):
        if differs[start] & lane:
            differs[start] ^= lane
            cluster, done, extra_cost = [start], 0, 0
            while done < len(cluster):
                extra_cost += beam.toggle_cost(graph, best, cluster[done])
                for detector in detectors_of(graph, cluster[done]):
                    if settled[detector] & lane:
                        settled[detector] ^= lane
                        is_lost = other.unexplained[detector] & lane
                        extra_cost += UNEXPLAINED_COST if is_lost else -UNEXPLAINED_COST
                    for fault in faults_of(graph, detector):
                        if differs[fault] & lane:
                            differs[fault] ^= lane
                            cluster.append(fault)
                done += 1
            if extra_cost < 0:
                for fault in cluster:
                    toggle(graph, best.chosen, best.unexplained, fault, lane)


@compiled
def set_lane(masks: Masks, lane: int, indices: Indices) -> None:
    masks &= np.uint16(~lane)
    for index in indices:
        masks[index] |= lane


@compiled
def decode(
    graph: Graph,
    beliefs: Beliefs,
    stage: Stage,
    space: beam.Workspace,
    events: tuple[Indices, Indices],
    erasures: tuple[Indices, Indices],
) -> tuple[npt.NDArray[np.int64], npt.NDArray[np.bool_]]:
    """Gives the corrections as pairs of a shot and a fault, and says which explain their shots.

    The fired detectors and the erased faults are each the starts and the indices of a sparse
    matrix with a row for each shot.
    """
    np.random.seed(0)  # noqa: NPY002 (Numba's generator is its own)
    total = len(events[0]) - 1
    erased, chosen, best = [np.zeros(len(graph.costs), np.uint16) for _ in range(3)]
    detectors = len(graph.detector_starts) - 1
    fired, unexplained, left = [np.zeros(detectors, np.uint16) for _ in range(3)]
    shots = Shots(erased, chosen, best, fired, unexplained, left)
    memory = np.zeros((3, LANES), np.int16)
    shot_in, iterations, leg_ends, legs = np.zeros((4, LANES), np.int64)
    pairs, solved = [0][:0], np.zeros(total, np.bool_)
    taken = busy = new_legs = 0
    while busy or taken < total:
        new_shots = 0
        for i in range(LANES):
            lane = 1 << i
            if not busy & lane and taken < total:
                own = events[1][events[0][taken] : events[0][taken + 1]]
                set_lane(fired, lane, own)
                set_lane(unexplained, lane, own)
                set_lane(chosen, lane, own[:0])
                set_lane(erased, lane, erasures[1][erasures[0][taken] : erasures[0][taken + 1]])
                memory[MIDDLE, i], memory[SPREAD, i] = stage.first_memory * ONE, 0
                shot_in[i], iterations[i], leg_ends[i], legs[i] = taken, 0, stage.first_leg, 0
                busy, new_shots, taken = busy | lane, new_shots | lane, taken + 1
        remember(graph, beliefs, erased, memory, new_shots, new_legs | new_shots)
        pass_messages(graph, beliefs, fired, stage.scale, new_legs | new_shots)
        converged, new_legs = decide(graph, beliefs, shots, busy), 0
        for i in range(LANES):
            lane = 1 << i
            iterations[i] += 1
            if not busy & lane or not (converged & lane or iterations[i] == leg_ends[i]):
                continue
            own_leg, all_legs = (
                Shot(lane, erased, chosen, unexplained),
                Shot(lane, erased, best, left),
            )
            finish_by_beam(graph, own_leg, stage, space)
            if legs[i]:
                merge(graph, all_legs, own_leg)
            else:
                set_lane(best, lane, members(chosen, lane))
                set_lane(left, lane, members(unexplained, lane))
            legs[i] += 1
            is_solved = len(members(left, lane)) == 0
            if (is_solved and legs[i] >= LEAST_LEGS) or iterations[i] >= stage.iterations:
                solved[shot_in[i]], busy = is_solved, busy ^ lane
                for fault in members(best, lane):
                    pairs.append(shot_in[i])
                    pairs.append(fault)
            else:
                new_legs, leg_ends[i] = new_legs | lane, iterations[i] + stage.later_legs
                memory[MIDDLE, i] = (stage.most_memory + stage.least_memory) / 2 * ONE
                memory[SPREAD, i] = (stage.most_memory - stage.least_memory) / 2 * ONE
                memory[SEED, i] = np.random.randint(-ONE, ONE) | 1  # noqa: NPY002
    return np.array(pairs).reshape(-1, 2), solved
