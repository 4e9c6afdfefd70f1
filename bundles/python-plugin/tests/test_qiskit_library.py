"""Qiskit's library gates, judged by its own state vectors."""

import inspect

import numpy as np
import pytest
import qweft
from engine_gates import QUICK, angle_sets, assert_acts_as, magic, under_controls
from qiskit import QuantumCircuit
from qiskit.circuit import (
    AnnotatedOperation,
    Gate,
    Instruction,
    InverseModifier,
    Parameter,
    ParameterVector,
    PowerModifier,
    library,
)
from qiskit.quantum_info import (
    Clifford,
    Operator,
    SparsePauliOp,
    Statevector,
    random_clifford,
    random_unitary,
)
from qiskit.synthesis import SuzukiTrotter
from qiskit.transpiler.passes import UnrollForLoops
from qweft.qiskit import QweftBackend

GATES = [
    library.PauliGate("XZY"),
    library.LinearFunction([[1, 0, 0], [1, 1, 0], [0, 1, 1]]),
    library.PermutationGate([2, 0, 1]),
    library.Initialize([0, 0, 1j, 0]),
    library.StatePreparation([0, 1, 0, 0]),
    library.UnitaryGate([[0, 1j], [1, 0]]),
    library.DiagonalGate([1, -1, 1j, 1]),
    library.MCXGate(3, ctrl_state=5),
    library.MCMTGate(library.XGate(), 2, 2),
    library.RYGate(np.pi).control(2, ctrl_state=1, annotated=False),
    library.SwapGate().control(2, ctrl_state=1, annotated=False),
    library.OrGate(3),
    library.InnerProductGate(2),
    library.BitFlipOracleGate("a & ~b"),
    library.IntegerComparatorGate(3, 4),
    Clifford(library.CXGate()),
]


@pytest.mark.parametrize("gate", GATES, ids=lambda gate: gate.name)
def test_a_gate_acts_as_in_qiskit(gate):
    circuit = QuantumCircuit(4)
    circuit.x([0, 2])
    circuit.append(gate, range(gate.num_qubits))
    (expected,) = (k for k, p in Statevector(circuit).probabilities_dict().items() if p > 0.5)
    circuit.measure_all()
    assert qweft.run(circuit, 4, **QUICK) == {expected: 4}


def test_multi_controlled_gates_take_temporary_ands_unless_told_not_to():
    circuit = QuantumCircuit(12)
    circuit.mcx(list(range(11)), 11)
    counts = qweft.estimate(circuit, **QUICK).logical_counts
    assert (counts["cczCount"], counts["tCount"], counts["rotationCount"]) == (10, 0, 0)
    assert qweft.estimate(circuit, temporary_ands=False, **QUICK).logical_counts != counts


def test_a_loops_index_in_an_angle_is_a_real_number():
    circuit = QuantumCircuit(1)
    with circuit.for_loop(range(1, 4)) as i:
        circuit.rx(i / (i + 1), 0)
    for form in circuit, UnrollForLoops()(circuit):
        assert qweft.estimate(form, **QUICK).logical_counts["rotationCount"] == 3


def test_an_element_of_a_vector_is_an_input():
    circuit = QuantumCircuit(1)
    circuit.rz(ParameterVector("a", 1)[0], 0)
    assert (
        qweft.estimate(circuit, inputs={"a[0]": np.pi / 4}, **QUICK).logical_counts["tCount"] == 1
    )


def test_two_circuits_of_a_job_get_different_shots():
    coins = QuantumCircuit(4)
    coins.h(range(4))
    coins.measure_all()
    result = QweftBackend(**QUICK).run([coins, coins], shots=8, seed_simulator=3).result()
    assert result.get_counts(0) != result.get_counts(1)


STANDARD = {
    name: gate
    for name, gate in library.get_standard_gate_name_mapping().items()
    if isinstance(gate, Gate)
}
SUM = SparsePauliOp(["XYZ", "ZIZ", "III"], [0.3, 0.7, 0.2])
TURNS = [Operator(library.RXGate(0.3)).data, Operator(library.HGate()).data]
OTHERS = [
    *(gate for gate in GATES if isinstance(gate, Gate)),
    *(library.C3XGate(), library.C4XGate(), library.MCPhaseGate(0.3, 3), library.MCU1Gate(0.3, 2)),
    *(library.AndGate(2), library.BitwiseXorGate(3, 5), library.QFTGate(3), library.MSGate(3, 0.3)),
    *(library.ModularAdderGate(2), library.HalfAdderGate(2), library.FullAdderGate(1)),
    *(library.MultiplierGate(1), library.PhaseOracleGate("a & ~b")),
    *(library.UCGate(TURNS), library.UCPauliRotGate([0.1, 0.2], "Y"), library.UCRXGate([0.1, 0.2])),
    *(library.UCRYGate([0.1, 0.2]), library.UCRZGate([0.1, 0.2]), library.RVGate(0.1, 0.2, 0.3)),
    library.UnitaryGate(random_unitary(4, seed=1)),
    library.UnitaryGate(random_clifford(3, seed=1).to_operator()),
    library.HamiltonianGate(SUM.to_matrix(), 0.3),
    library.PauliEvolutionGate(SUM, 0.4, synthesis=SuzukiTrotter(2, reps=3)),
    library.PauliProductRotationGate(SUM.paulis[0], 0.3),
    library.GraphStateGate([[0, 1], [1, 0]]),
    library.ExactReciprocalGate(2, 0.25),
    library.LinearAmplitudeFunctionGate(1, 1, 0, (0, 1), (0, 1)),
    library.LinearPauliRotationsGate(2, 0.3, 0.1),
    library.PiecewiseChebyshevGate(0.3, 1),
    library.PiecewiseLinearPauliRotationsGate(2, [0, 1], [0.1, 0.2], [0.3, 0.4]),
    library.PiecewisePolynomialPauliRotationsGate(2, [0, 4], [[0.1, 0.2]]),
    library.PolynomialPauliRotationsGate(2, [0.1, 0.2, 0.3]),
    library.QuadraticFormGate(2, [[1]], [1]),
    library.MCXGrayCode(5),
    library.MCXRecursive(3),
    library.UniformSuperpositionGate(5, 3),
    library.MCGupDiag(TURNS[0], 1, 0, 0),
]


def alone(operation):
    circuit = QuantumCircuit(operation.num_qubits)
    circuit.append(operation, circuit.qubits)
    return circuit


def matrix_of(operation):
    """A product formula runs as its definition, and not as the exponential that it stands for."""
    formula = isinstance(operation, library.PauliEvolutionGate)
    return Operator(operation.definition if formula else operation).reverse_qargs().data


def assert_every_form_is_right(gate, kinds_of_control):
    matrix = matrix_of(gate)
    if gate.num_qubits:
        assert_acts_as(alone(gate), matrix)
        assert_acts_as(alone(AnnotatedOperation(gate, InverseModifier())), matrix.conj().T)
    for values in [1], [0, 1]:
        for annotated in kinds_of_control:
            state = "".join(map(str, reversed(values)))
            controlled = gate.control(len(values), ctrl_state=state, annotated=annotated)
            assert_acts_as(alone(controlled), under_controls(matrix, values))


@pytest.mark.parametrize("name", STANDARD)
def test_each_standard_gate_has_qiskits_unitary(name):
    gate = STANDARD[name]
    for angles in angle_sets(np.random.default_rng(list(name.encode())), len(gate.params)):
        own = gate.base_class(*angles)
        assert_every_form_is_right(own, [False, True])
        if own.num_qubits:
            assert_acts_as(alone(own.inverse()), matrix_of(own).conj().T)


@pytest.mark.parametrize("gate", OTHERS, ids=lambda gate: type(gate).__name__)
def test_each_other_gate_of_the_library_has_qiskits_unitary(gate):
    assert_every_form_is_right(gate, [True])


def test_the_walk_meets_all_of_the_library():
    every = {
        kind for kind in vars(library).values() if inspect.isclass(kind) and issubclass(kind, Gate)
    }
    assert every - {gate.base_class for gate in [*STANDARD.values(), *OTHERS]} == {
        library.MCXVChain,
        library.WeightedSumGate,
    }
    assert_acts_as(alone(library.MCXVChain(3)), matrix_of(library.MCXVChain(3)))


def composite(name, *gates):
    circuit = QuantumCircuit(max(gate.num_qubits for gate in gates), name=name)
    for gate in gates:
        circuit.append(gate, range(gate.num_qubits))
    return circuit.to_gate()


STEP = composite("step", library.CXGate(), library.XGate())
WORD = library.PauliEvolutionGate(SparsePauliOp("XYZXXY"), 0.3)


@pytest.mark.parametrize(
    ("operation", "expected"),
    [
        (composite("h", library.TGate()), (1, 0, 0)),
        (composite("cx", library.CCXGate()).control(2, annotated=False), (0, 3, 0)),
        (library.C3XGate(), (0, 2, 0)),
        (library.UGate(np.pi, 0.3, 0.3 + np.pi), (0, 0, 0)),
        (library.CUGate(np.pi, 0, np.pi, 0), (0, 0, 0)),
        (library.UnitaryGate(random_clifford(3, seed=2).to_operator()), (0, 0, 0)),
        (library.HGate().power(3), (0, 0, 0)),
        (library.TGate().power(2, annotated=True), (0, 0, 0)),
        (library.MCMTGate(library.XGate(), 4, 3), (0, 3, 0)),
        (AnnotatedOperation(WORD, []).control(3), (0, 2, 2)),
        (AnnotatedOperation(STEP, PowerModifier(10**9)).control(2), (0, 10**9 + 1, 0)),
        (
            library.PauliEvolutionGate(SUM, 1e8, synthesis=SuzukiTrotter(1, reps=10**9)),
            (0, 0, 2 * 10**9),
        ),
    ],
)
def test_a_gate_takes_its_direct_form(operation, expected):
    assert magic(alone(operation)) == expected


def test_gates_nested_thirty_deep_are_read_once_each():
    gate = composite("leaf", library.TGate(), library.CXGate())
    for _ in range(30):
        circuit = QuantumCircuit(2)
        circuit.append(gate, [0, 1], copy=False)
        circuit.append(gate, [1, 0], copy=False)
        gate = Gate("pair", 2, [])
        gate.definition = circuit
    assert magic(alone(gate)) == (2**30, 0, 0)


def test_a_controlled_block_takes_its_parameter_bound_or_as_an_input():
    angle, body = Parameter("turn"), QuantumCircuit(2)
    body.cx(0, 1)
    body.p(2 * angle, 1)
    body.cx(0, 1)
    circuit = alone(body.to_gate().control(2, annotated=False))
    assert magic(circuit, inputs={"turn": "pi/4"}) == (3, 1, 0)
    bound = circuit.assign_parameters([0.3])
    assert_acts_as(bound, Operator(bound).reverse_qargs().data)


@pytest.mark.parametrize(
    "operation", [Gate("x", 1, []), Instruction("reset", 1, 0, []), library.WeightedSumGate(2)]
)
def test_an_opaque_operation_is_refused_whatever_its_name(operation):
    with pytest.raises(qweft.InputError, match=f"{operation.name} cannot be read"):
        magic(alone(operation))
