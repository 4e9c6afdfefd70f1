"""Qiskit's library gates, judged by its own state vectors."""

import numpy as np
import pytest
import qweft
from qiskit import QuantumCircuit
from qiskit.circuit import ParameterVector, library
from qiskit.quantum_info import Clifford, Statevector
from qiskit.transpiler.passes import UnrollForLoops
from qweft.qiskit import QweftBackend

QUICK = {"architecture": "patches", "machines": "chosen", "rewrites": "never"}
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
