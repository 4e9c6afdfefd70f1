import math

import pytest
import qweft
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3, transpile
from qiskit.circuit import Clbit, Parameter, library
from qiskit.primitives import BackendSamplerV2
from qiskit.quantum_info import Statevector, random_clifford, random_unitary
from qiskit.synthesis import adder_ripple_c04, multiplier_cumulative_h18, multiplier_qft_r17
from qweft.qiskit import QweftBackend, to_qasm


def holding(operation, start=0b1011011):
    """The operation on a basis state, with every qubit measured."""
    circuit = QuantumCircuit(operation.num_qubits)
    circuit.x([i for i in range(operation.num_qubits) if start >> i & 1])
    circuit.append(operation, circuit.qubits)
    circuit.measure_all()
    return circuit


def grover(width):
    oracle = QuantumCircuit(width)
    oracle.append(library.ZGate().control(width - 1, annotated=False), range(width))
    circuit = QuantumCircuit(width)
    circuit.h(range(width))
    return circuit.compose(library.grover_operator(oracle)).to_gate()


def assert_distribution(circuit, counts):
    expected = Statevector(circuit.remove_final_measurements(inplace=False)).probabilities_dict()
    shots = sum(counts.values())
    assert all(expected.get(result, 0) > 1e-9 for result in counts)
    for result, p in expected.items():
        assert abs(counts.get(result, 0) - shots * p) <= 2 + 5 * math.sqrt(shots * abs(p - p * p))


@pytest.mark.parametrize(
    "gate",
    [
        library.QFTGate(4),
        grover(4),
        adder_ripple_c04(3).to_gate(),
        multiplier_qft_r17(2).to_gate(),
        library.MultiplierGate(2),
    ],
    ids=["qft", "grover", "adder", "multiplier circuit", "multiplier gate"],
)
def test_library_circuits_cost_what_their_export_does_on_the_command_line(gate, command_line):
    circuit = holding(gate)
    assert qweft.estimate(circuit, temporary_ands=False).to_dict() | {
        "provenance": 0
    } == command_line(qasm3.dumps(circuit))


@pytest.mark.parametrize(
    "gate", [library.ModularAdderGate(3), library.HalfAdderGate(3), library.FullAdderGate(3)]
)
def test_adder_gates_become_the_parallel_adder_even_inside_others(gate, command_line):
    outer = QuantumCircuit(gate.num_qubits)
    outer.append(gate, outer.qubits)
    backend = QweftBackend()
    for circuit in holding(gate), holding(outer.to_gate(), 0b1111101):
        for form in circuit, transpile(circuit, backend, optimization_level=0):
            assert "qweft_" in to_qasm(form)
            assert_distribution(circuit, backend.run(form, shots=4).result().get_counts())
    result = backend.run(circuit).result()
    assert result.to_dict() | {"provenance": 0} == command_line(to_qasm(circuit))
    assert result.logical_counts["cczCount"] == (2 if gate.num_qubits == 6 else 3)


@pytest.mark.parametrize(
    "operation",
    [
        library.QFTGate(3),
        grover(3),
        library.UnitaryGate(random_unitary(4, seed=1)),
        library.Initialize([0.6, 0, 0, 0.8]),
        random_clifford(3, seed=1),
        library.SwapGate().control(2, annotated=True),
        multiplier_cumulative_h18(1).to_gate(),
    ],
    ids=["qft", "grover", "unitary", "initialize", "clifford", "annotated", "annotated inside"],
)
def test_simulated_counts_follow_qiskits_state_vector(operation):
    circuit = holding(operation)
    job = QweftBackend(mode="simulate").run(circuit, shots=200, seed_simulator=1)
    assert_distribution(circuit, job.result().get_counts())
    assert job.done()


def test_temporary_ands_take_one_toffoli_for_each_further_control():
    circuit = holding(library.MCXGate(5, ctrl_state=0b11011))
    backend = QweftBackend(temporary_ands=True)
    counts = backend.run(circuit).result().logical_counts
    assert (counts["cczCount"], counts["rotationCount"]) == (4, 0)
    assert_distribution(circuit, backend.run(circuit, shots=3).result().get_counts())


def test_control_flow_and_registers_keep_their_meaning():
    low, high = ClassicalRegister(1, "low"), ClassicalRegister(2, "high")
    circuit = QuantumCircuit(QuantumRegister(3), low, high)
    with circuit.for_loop(range(3)):
        circuit.x(0)
    with circuit.while_loop((low[0], 0)):
        circuit.h(1)
        circuit.measure(1, low[0])
    readout = QuantumCircuit(1, 1)
    readout.measure(0, 0)
    circuit.append(readout.to_instruction(), [0], [high[1]])
    with circuit.if_test((high, 2)) as otherwise:
        circuit.z(2)
    with otherwise:
        circuit.x(2)
    circuit.measure(2, high[0])
    assert QweftBackend().run([circuit], shots=9).result().get_counts(0) == {"10 1": 9}
    sampled = BackendSamplerV2(backend=QweftBackend()).run([circuit], shots=9).result()
    assert sampled[0].data.high.get_counts() == {"10": 9}


def test_bits_outside_registers_keep_their_places():
    circuit = QuantumCircuit(QuantumRegister(1), ClassicalRegister(2), [Clbit()])
    circuit.x(0)
    circuit.measure(0, 2)
    assert QweftBackend().run(circuit, shots=2).result().get_counts() == {"100": 2}


def test_an_unbound_parameter_is_an_input():
    circuit = QuantumCircuit(1)
    circuit.rz(Parameter("theta"), 0)
    with pytest.raises(qweft.InputError, match="theta"):
        qweft.estimate(circuit)
    assert qweft.estimate(circuit, inputs={"theta": "pi/4"}).logical_counts["tCount"] == 1
