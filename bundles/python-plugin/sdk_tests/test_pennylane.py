"""PennyLane's own matrices, simulator and estimator judge what qweft makes of its tapes."""

import inspect

import numpy as np
import pennylane as qml
import pytest
import qweft
from engine_gates import QUICK, angle_sets, assert_acts_as, magic, results, under_controls
from scipy.stats import unitary_group

SUM = 0.3 * qml.X(0) @ qml.Y(1) + 0.7 * qml.Z(1) + 0.2 * qml.Identity(0)
MATRIX = unitary_group.rvs(4, random_state=1)
# Gates that need more than angles and wires. Each is made from one angle.
MAKERS = {
    "BlockEncode": lambda a: qml.BlockEncode([[0.1, 0.2], [0.3, np.sin(a) / 3]], [0, 1]),
    "ControlledQubitUnitary": lambda a: qml.ControlledQubitUnitary(MATRIX, [0, 1, 2]),
    "DiagonalQubitUnitary": lambda a: qml.DiagonalQubitUnitary(
        np.exp(1j * a * np.arange(4) ** 2), [0, 1]
    ),
    "GlobalPhase": lambda a: qml.GlobalPhase(a, [0]),
    "IntegerComparator": lambda a: qml.IntegerComparator(2, wires=[0, 1, 2]),
    "MultiControlledX": lambda a: qml.MultiControlledX(range(4), [1, 0, 1]),
    "PCPhase": lambda a: qml.PCPhase(a, 3, [0, 1, 2]),
    "PauliRot": lambda a: qml.PauliRot(a, "XIYZ", range(4)),
    "QubitUnitary": lambda a: qml.QubitUnitary(MATRIX, [1, 0]),
    "SpecialUnitary": lambda a: qml.SpecialUnitary(np.arange(15) * a / 9, [0, 1]),
    "Exp": lambda a: qml.exp(qml.X(0) @ qml.Y(1), 1j * a),
    "Evolution": lambda a: qml.evolve(SUM, a),
    "Prod": lambda a: qml.RX(a, 0) @ qml.CNOT([0, 1]) @ qml.H(1),
    "SProd": lambda a: qml.s_prod(np.exp(1j * a), qml.X(0)),
    "Pow": lambda a: qml.pow(qml.ISWAP([0, 1]), a),
    "Pow of a product": lambda a: qml.pow(qml.RX(a, 0) @ qml.CNOT([0, 1]), -3),
    "ChangeOpBasis": lambda a: qml.change_op_basis(qml.QFT([0, 1]), qml.RZ(a, 1)),
    "QFT": lambda a: qml.QFT(range(3)),
    "Permute": lambda a: qml.Permute([2, 0, 1], range(3)),
    "GroverOperator": lambda a: qml.GroverOperator(range(3)),
    "FlipSign": lambda a: qml.FlipSign([1, 0], [0, 1]),
    "Reflection": lambda a: qml.Reflection(qml.H(0) @ qml.H(1), a),
    "TrotterProduct": lambda a: qml.TrotterProduct(SUM, a, n=3, order=2),
    "TrotterizedQfunc": lambda a: qml.trotterize(two_terms, n=3)(a, wires=[0, 1]),
    "ApproxTimeEvolution": lambda a: qml.ApproxTimeEvolution(SUM, a, 3),
    "AmplitudeAmplification": lambda a: qml.AmplitudeAmplification(
        qml.RY(a, 0) @ qml.H(1), qml.FlipSign(2, [0, 1]), 3
    ),
    "ControlledSequence": lambda a: qml.ControlledSequence(qml.RX(a, 2) @ qml.T(2), [0, 1]),
    "QuantumPhaseEstimation": lambda a: qml.QuantumPhaseEstimation(
        qml.RY(a, 2), estimation_wires=[0, 1]
    ),
    "Select": lambda a: qml.Select(
        [qml.X(3), qml.RY(a, 3), qml.H(3), qml.T(3), qml.Z(3)], range(3)
    ),
    "SelectPauliRot": lambda a: qml.SelectPauliRot(np.arange(4) * a, [0, 1], 2, "Y"),
    "PrepSelPrep": lambda a: qml.PrepSelPrep(SUM - 0.4 * qml.X(1), [2, 3]),
    "Adder": lambda a: qml.Adder(3, range(3)),
}
# These are no unitaries: observables, states and marks.
NO_GATES = {
    "Hermitian",
    "Projector",
    "SparseHamiltonian",
    "BasisState",
    "StatePrep",
    "QubitDensityMatrix",
    "Snapshot",
    "WireCut",
    "Barrier",
}
LIBRARY = sorted(
    (qml.ops.qubit.__ops__ | qml.ops.op_math.controlled_qubit_ops | set(MAKERS)) - NO_GATES
)


def two_terms(time, wires):
    qml.RX(time, wires[0])
    qml.IsingZZ(time, wires)


def tape_of(*ops, wires=()):
    return qml.tape.QuantumScript([*map(qml.Identity, wires), *ops])


@pytest.mark.parametrize("name", LIBRARY)
def test_each_gate_of_the_library_has_pennylanes_unitary(name):
    kind = getattr(qml, name, None)
    count = (
        1
        if name in MAKERS
        else kind.num_params
        if not inspect.isdatadescriptor(kind.num_params)
        else 0
    )
    for angles in angle_sets(np.random.default_rng(list(name.encode())), count):
        op = (
            MAKERS[name](*angles)
            if name in MAKERS
            else kind(*angles, wires=range(kind.num_wires or 3))
        )
        wires = list(op.wires)
        matrix = qml.matrix(op, wire_order=wires)
        assert_acts_as(tape_of(op, wires=wires), matrix)
        assert_acts_as(tape_of(qml.adjoint(op), wires=wires), matrix.conj().T)
        for controls, values in (["a"], [1]), (["a", "b"], [0, 1]):
            tape = tape_of(qml.ctrl(op, controls, values), wires=controls + wires)
            assert_acts_as(tape, under_controls(matrix, values))


@pytest.mark.parametrize(
    "op",
    [
        qml.BitFlip(0.1, 0),
        qml.Hermitian(np.diag([1, 2]), 0),
        qml.QubitDensityMatrix(np.eye(2) / 2, 0),
        qml.RX(np.array([0.1, 0.2]), 0),
        qml.TShift(0),
        qml.Squeezing(0.1, 0.2, 0),
        qml.THadamard(0, (0, 1)),
    ],
    ids=lambda op: op.name,
)
def test_what_is_no_gate_on_qubits_is_refused_by_name(op):
    with pytest.raises(qweft.InputError, match=op.name):
        magic(tape_of(op))


def test_a_gate_is_known_by_its_type_and_not_by_its_name():
    class Hadamard(qml.operation.Operation):
        @staticmethod
        def compute_matrix():
            return np.diag([1, np.exp(0.3j)])

    assert magic(tape_of(Hadamard(0))) == (0, 0, 1)


def ladder():
    qml.TemporaryAND([0, 1, 2], (1, 0))
    qml.CNOT([2, 3])
    qml.adjoint(qml.TemporaryAND([0, 1, 2], (1, 0)))


LADDER = qml.tape.make_qscript(ladder)().operations
STEP = qml.CNOT([0, 1]) @ qml.X(0)
WORD = qml.PauliRot(0.3, "XYZXXYZY", range(8))


@pytest.mark.parametrize(
    ("op", "expected"),
    [
        (qml.pow(qml.T(0), 2), (0, 0, 0)),
        (qml.pow(qml.SX(0), 0.5), (1, 0, 0)),
        (qml.adjoint(qml.ECR([0, 1])), (0, 0, 0)),
        (qml.QubitUnitary(qml.matrix(qml.ISWAP([0, 1]) @ qml.H(0)), [0, 1]), (0, 0, 0)),
        (qml.IsingXY(0.3, [0, 1]), (0, 0, 2)),
        (qml.DoubleExcitation(2.9, range(4)), (0, 0, 8)),
        (qml.pow(WORD, 1000), (0, 0, 1)),
        (qml.ctrl(WORD, ["a", "b", "c"]), (0, 2, 2)),
        (qml.ctrl(qml.change_op_basis(qml.QFT(range(3)), qml.Z(0)), "a"), (12, 0, 6)),
        (qml.ctrl(qml.prod(*reversed(LADDER)), "a"), (0, 2, 0)),
        (qml.ctrl(qml.pow(STEP, 10**9), ["a", "b"]), (0, 10**9 + 1, 0)),
        (qml.pow(qml.ctrl(STEP, ["a", "b"]), 10**9), (0, 10**9 + 1, 0)),
        (qml.ControlledSequence(STEP, [f"c{i}" for i in range(30)]), (0, 2**30 - 1, 0)),
        (qml.ctrl(qml.TrotterProduct(SUM, 1e8, n=10**9), "a"), (0, 0, 4 * 10**9 + 1)),
        (qml.Select([qml.X(4)] * 16, range(4)), (0, 14, 0)),
        (qml.ctrl(qml.Select([qml.X(4)] * 16, range(4)), "a"), (0, 15, 0)),
    ],
)
def test_a_gate_takes_its_direct_form(op, expected):
    assert magic(tape_of(op)) == expected


@pytest.mark.parametrize(
    "ops",
    [
        LADDER,
        [qml.MultiControlledX(range(6))],
        [qml.SemiAdder(range(4), range(4, 8), range(8, 11))],
        [qml.CSWAP(range(3)), qml.CCZ(range(3)), qml.T(0)],
    ],
    ids=["AND", "MCX", "SemiAdder", "fixed gates"],
)
def test_the_count_is_that_of_pennylanes_estimator(ops):
    own = qml.estimator.estimate(lambda: [qml.apply(op) for op in ops])().gate_counts
    t, ccz, rotations = magic(tape_of(*ops))
    assert (t + 4 * ccz, rotations) == (own["T"] + 4 * own["Toffoli"], 0)


def test_an_and_goes_without_the_control_only_where_its_target_is_in_zero_either_way():
    # The swap brings wire 4's 0 to the AND's target only when the control is on.
    block = qml.prod(*reversed([qml.SWAP([2, 4]), qml.prod(*reversed(LADDER)), qml.T(4)]))
    for op, zeros in (block, [5]), (qml.prod(*reversed(LADDER)), [3]):
        order = ["a", *range(5)]
        expected = qml.matrix(qml.ctrl(op, "a"), wire_order=order)
        assert_acts_as(tape_of(qml.ctrl(op, "a"), wires=order), expected, zeros)


def test_a_partial_select_does_not_look_at_indices_that_cannot_occur():
    op = qml.Select([qml.X(3), qml.Y(3), qml.H(3), qml.T(3), qml.Z(3)], range(3), partial=True)
    expected = qml.matrix(qml.prod(*op.decomposition()), range(4))
    for zeros in [0], [1, 2]:
        assert_acts_as(tape_of(op, wires=range(4)), expected, zeros)


def sampled(function, wires=None):
    node = qml.set_shots(qml.QNode(function, qml.device("default.qubit", wires=wires)), 1)
    assert results(node) == {"".join(str(int(bit)) for bit in node().ravel())[::-1]}


@pytest.mark.parametrize("wires", [None, 4, [2, "spare", 0, 1]])
@pytest.mark.parametrize("named", [None, [1, 2]])
def test_a_sample_is_in_the_order_of_its_wires_or_the_devices(wires, named):
    def circuit():
        qml.X(2)
        qml.Z(0)
        qml.Z(1)
        return qml.sample(wires=named)

    sampled(circuit, wires)


class CopyThroughWork(qml.operation.Operation):
    @staticmethod
    def compute_decomposition(wires):
        with qml.queuing.AnnotatedQueue() as queue, qml.allocate(1, restored=True) as (work,):
            qml.CNOT([wires[0], work])
            qml.Barrier([work])
            qml.CNOT([work, wires[1]])
            qml.CNOT([wires[0], work])
        return queue.queue


def test_work_wires_are_read_at_any_depth():
    def circuit():
        qml.X(0)
        with qml.allocate(1) as (work,):
            qml.X(work)
        with qml.allocate(1, restored=True) as (work,):
            qml.CNOT([work, 1])
        return qml.sample(wires=[0, 1])

    assert results(qml.tape.make_qscript(circuit)()) == {"01"}
    op = qml.ctrl(CopyThroughWork([1, 2]), 0)
    assert_acts_as(tape_of(op), qml.matrix(qml.Toffoli(range(3))))


def test_a_tape_is_taken_if_pennylane_needs_one_run_for_it():
    plus = [qml.H(0), qml.X(1)]
    one = qml.tape.QuantumScript(
        plus, [qml.expval(qml.X(0)), qml.expval(2 * qml.X(0) @ qml.Z(1) + qml.Z(1))]
    )
    assert results(one) == {"10"}
    with pytest.raises(qweft.InputError, match="several runs"):
        results(qml.tape.QuantumScript(plus, [qml.expval(qml.X(0)), qml.probs(wires=0)]))
    with pytest.raises(qweft.InputError, match="shadow"):
        results(qml.tape.QuantumScript(plus, [qml.classical_shadow([0])]))


def test_a_qnode_gives_pennylanes_result():
    @qml.set_shots(1)
    @qml.qnode(qml.device("default.qubit"))
    def node():
        qml.BasisState([1, 0, 1, 0], range(4))
        qml.MultiControlledX(range(4), [1, 0, 1])
        qml.QFT([0, 1])
        qml.adjoint(qml.QFT)([0, 1])
        qml.pow(qml.SX(2), 2)
        qml.cond(qml.measure(3), qml.X)(1)
        return qml.sample(wires=[0, 1, 2])

    expected = "".join(map(str, node().ravel()))[::-1] + "1"
    assert qweft.run(node, 8, **QUICK) == {expected: 8}
    tape = qml.tape.QuantumScript(
        [qml.T(0), qml.Toffoli([0, 1, 2]), qml.RZ(0.3, 1)], [qml.sample()]
    )
    assert magic(tape) == magic(qml.to_openqasm(tape)) == (1, 1, 1)
