"""Each SDK's own counts and simulators judge what qweft makes of its programs."""

import re
from pathlib import Path

import cirq
import pennylane as qml
import pytest
import qweft
from pytket import Circuit, OpType
from pytket.circuit import CircBox, QControlBox
from pytket.qasm import circuit_to_qasm_str
from qualtran import Bloq, QUInt, Signature
from qualtran.bloqs.arithmetic import Add, GreaterThan
from qualtran.bloqs.basic_gates import Power, TGate, Toffoli
from qualtran.bloqs.data_loading.qrom import QROM
from qualtran.bloqs.mcmt import MultiAnd
from qualtran.resource_counting import QECGatesCost, get_cost_value
from qweft._programs import program_of

QUICK = {"architecture": "patches", "machines": "chosen", "rewrites": "never"}


def gates(program):
    counts = qweft.estimate(program, **QUICK).logical_counts
    return counts["tCount"], counts["cczCount"], counts["rotationCount"]


class OnlyCounted(Bloq):
    signature = Signature.build(x=5)

    def build_call_graph(self, ssa):
        return {Toffoli(): 1000, TGate(): 7}


@pytest.mark.parametrize(
    "bloq",
    [
        Add(QUInt(8)),
        GreaterThan(4, 4),
        MultiAnd((1, 0, 1, 1)),
        QROM.build_from_data([3, 1, 4, 1, 5, 9, 2, 6]),
        Power(Add(QUInt(4)), 1000),
        OnlyCounted(),
    ],
    ids=lambda bloq: type(bloq).__name__,
)
def test_a_bloq_has_qualtrans_counts(bloq):
    own = get_cost_value(bloq, QECGatesCost())
    assert gates(bloq) == (own.t, own.toffoli + own.cswap + own.and_bloq, own.rotation)


def test_bloqs_stay_rolled_and_named_and_counts_are_marked():
    bloq = Power(Add(QUInt(16)), 10**6)
    assert len(program_of(bloq).params["source"]) < 10_000
    sites = qweft.estimate(bloq, by_source=True, **QUICK)["bySource"]
    assert any(site["subroutine"].startswith(("Add", "And")) for site in sites)
    assert "does not decompose" in qweft.estimate(OnlyCounted(), **QUICK).assumptions[0]


def test_qualtrans_adder_adds():
    text = program_of(Add(QUInt(4))).params["source"]
    start, _, last = text.rpartition("\n")
    # 5 + 6, with the highest bit first.
    program = f"{start} x q[1]; x q[3]; x q[5]; x q[6]; {last} bit[4] c = measure q[7:-1:4];"
    assert qweft.run(program, 8, **QUICK) == {f"{11:04b}": 8}


def test_a_cirq_circuit_gives_cirqs_result():
    a, b, c, d = cirq.LineQubit.range(4)
    inner = cirq.FrozenCircuit(cirq.X(a) ** 0.5, cirq.Y(b) ** 0.25)
    circuit = cirq.Circuit(
        cirq.CircuitOperation(inner, repetitions=4),
        cirq.X(d).controlled_by(a, b, c, control_values=[0, 1, 0]),
        cirq.ISWAP(a, b),
        cirq.measure(a, key="first"),
        cirq.X(c).with_classical_controls("first"),
        cirq.measure(b, c, d, key="rest", invert_mask=(True,)),
    )
    shot = cirq.Simulator().run(circuit).measurements
    expected = "".join(map(str, [*shot["first"][0], *shot["rest"][0]]))[::-1]
    assert qweft.run(circuit, 8, **QUICK) == {expected: 8}
    long = cirq.CircuitOperation(cirq.FrozenCircuit(cirq.T(a), cirq.CCX(a, b, c)), 10**9)
    assert gates(cirq.Circuit(long)) == (10**9, 10**9, 0)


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
    assert gates(tape) == gates(qml.to_openqasm(tape)) == (1, 1, 1)


def test_a_pytket_circuit_gives_pytkets_result():
    box = CircBox(Circuit(2).V(0).V(0).CX(0, 1))
    circuit = Circuit(4).X(0).add_gate(QControlBox(box, 1), [0, 1, 2])
    circuit.add_gate(OpType.CnX, [0, 1, 2, 3]).ISWAPMax(0, 1).TK1(0.5, 1, 0.5, 2)
    expected = f"{abs(circuit.get_statevector()).argmax():04b}"[::-1]
    assert qweft.run(circuit.measure_all(), 8, **QUICK) == {expected: 8}


def test_pytkets_export_for_quantinuum_is_read():
    circuit = Circuit(2).PhasedX(1, 0.5, 0).ZZMax(0, 1).ZZPhase(0.25, 0, 1).TK2(0, 0, 0.5, 0, 1)
    bits, copy = circuit.add_c_register("a", 2), circuit.add_c_register("b", 2)
    circuit.Measure(circuit.qubits[0], bits[0])
    circuit.add_c_copyreg(bits, copy).X(1, condition=copy[0]).Measure(circuit.qubits[1], bits[1])
    text = circuit_to_qasm_str(circuit, header="hqslib1") + "order2 q[0], q[1]; group2 q[0], q[1];"
    assert qweft.run(text, 4, **QUICK) == {"01 11": 4}


def test_the_manuals_examples_run():
    page = (Path(__file__).parents[3] / "docs/sdks.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert len(examples) == 4
    for example in examples:
        names = {}
        exec(example, names)
        assert names["cost"].logical_counts["cczCount"] > 0
