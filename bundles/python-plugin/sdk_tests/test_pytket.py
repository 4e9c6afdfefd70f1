"""pytket's own matrices judge what qweft makes of its circuits."""

import math

import numpy as np
import pytest
import qweft
import sympy
from engine_gates import QUICK, angle_sets, assert_acts_as, magic, results, under_controls
from pytket import Circuit, OpType
from pytket import circuit as boxes
from pytket.circuit import CircBox, Op, PauliExpBox, QControlBox
from pytket.pauli import Pauli
from pytket.qasm import circuit_to_qasm_str
from qweft._programs import program_of
from scipy.stats import unitary_group

X, Y, Z, NONE = Pauli.X, Pauli.Y, Pauli.Z, Pauli.I


def random_unitary(size):
    return unitary_group.rvs(size, random_state=size)


def gate_shape(kind):
    """The angles and the qubits that a type of gate takes, or None if it is no gate."""
    for width in 5, 3, 2, 1:
        for count in range(4):
            try:
                circuit = Circuit(width).add_gate(kind, [0.1] * count, list(range(width)))
                circuit.get_unitary()
            except (RuntimeError, ValueError, IndexError):
                continue
            return count, width
    return None


GATES = {kind: shape for kind in OpType.__members__.values() if (shape := gate_shape(kind))}
ANGLE = sympy.Symbol("a")
PAIR = Circuit(2).H(0).Rz(0.3, 1).CX(0, 1).add_phase(0.2)
BOXES = [
    CircBox(PAIR),
    boxes.ConjugationBox(CircBox(PAIR), Op.create(OpType.ISWAP, 0.3)),
    Circuit(1)
    .add_custom_gate(
        boxes.CustomGateDef.define("own", Circuit(1).Rx(ANGLE, 0), [ANGLE]), [0.7], [0]
    )
    .get_commands()[0]
    .op,
    boxes.DiagonalBox(np.exp(1j * np.arange(8) ** 2)),
    boxes.ExpBox(np.kron([[0, 1], [1, 0]], [[1, 0], [0, -1]]) + np.diag([1, 2, 3, 5]), 0.4),
    boxes.MultiplexedRotationBox([0.1, 0.2, 0.3, 0.7], OpType.Ry),
    boxes.MultiplexedTensoredU2Box({(True,): [Op.create(OpType.H), Op.create(OpType.T)]}),
    boxes.MultiplexedU2Box({(False,): Op.create(OpType.H), (True,): Op.create(OpType.Rx, 0.3)}),
    boxes.MultiplexorBox({(False, True): Op.create(OpType.V), (True, True): Op.create(OpType.Y)}),
    PauliExpBox([X, NONE, Y, Z], 0.3),
    boxes.PauliExpCommutingSetBox([([X, X], 0.3), ([Y, Y], 0.1)]),
    boxes.PauliExpPairBox([X, Y], 0.3, [Z, Y], 0.1),
    boxes.PhasePolyBox(Circuit(2).CX(0, 1).Rz(0.3, 1)),
    QControlBox(CircBox(PAIR), 2, [False, True]),
    boxes.StatePreparationBox(random_unitary(4)[0]),
    boxes.TermSequenceBox([([X, Y], 0.3), ([Z, Y], 0.1)]),
    boxes.ToffoliBox(
        {
            (False, False): (True, True),
            (True, True): (False, False),
            (False, True): (False, True),
            (True, False): (True, False),
        },
        boxes.ToffoliBoxSynthStrat.Matching,
    ),
    boxes.Unitary1qBox(random_unitary(2)),
    boxes.Unitary2qBox(random_unitary(4)),
    boxes.Unitary3qBox(random_unitary(8)),
]


def assert_every_form_is_right(op, width):
    whole = CircBox(Circuit(width).add_gate(op, list(range(width))))
    matrix = Circuit(width).add_gate(op, list(range(width))).get_unitary()
    assert_acts_as(Circuit(width).add_gate(op, list(range(width))), matrix)
    # pytket cannot invert a PhasePolyBox.
    if op.type != OpType.PhasePolyBox:
        inverse = Circuit(width).add_gate(op.dagger, list(range(width)))
        assert_acts_as(inverse, inverse.get_unitary())
    for values in [1], [0, 1]:
        box, every = QControlBox(whole, len(values), list(map(bool, values))), width + len(values)
        assert_acts_as(
            Circuit(every).add_gate(box, list(range(every))), under_controls(matrix, values)
        )


@pytest.mark.parametrize("kind", GATES, ids=lambda kind: kind.name)
def test_each_gate_of_the_library_has_pytkets_unitary(kind):
    count, width = GATES[kind]
    for angles in angle_sets(np.random.default_rng(kind.value), count):
        circuit = Circuit(width).add_gate(kind, [x / math.pi for x in angles], list(range(width)))
        for command in circuit.get_commands():
            assert_every_form_is_right(command.op, width)


@pytest.mark.parametrize("box", BOXES, ids=lambda box: box.type.name)
def test_each_box_has_pytkets_unitary(box):
    assert_every_form_is_right(box, box.get_circuit().n_qubits)


def test_the_walk_meets_all_of_the_library():
    assert len(GATES) >= 55
    every = {name for name in dir(boxes) if name.endswith("Box")}
    rest = every - {type(box).__name__ for box in BOXES}
    assert rest == {"DummyBox", "ProjectorAssertionBox", "StabiliserAssertionBox"}


def alone(op, width):
    return Circuit(width).add_gate(op, list(range(width)))


@pytest.mark.parametrize(
    ("circuit", "expected"),
    [
        (alone(QControlBox(PauliExpBox([X, Y, Z, X], 0.3), 1), 5), (0, 0, 2)),
        (alone(QControlBox(PauliExpBox([X, Y, Z, X], 0.3), 3), 7), (0, 2, 2)),
        (
            alone(QControlBox(boxes.ConjugationBox(CircBox(PAIR), Op.create(OpType.CZ)), 1), 3),
            (0, 1, 2),
        ),
        (alone(QControlBox(CircBox(Circuit(2).X(0).Z(1)), 4), 6), (0, 3, 0)),
        (Circuit(6).add_gate(OpType.CnRy, [0.3], list(range(6))), (0, 4, 2)),
        (Circuit(2).ISWAPMax(0, 1).ZZMax(0, 1).ECR(0, 1).TK2(0.5, 0.5, 0.5, 0, 1), (0, 0, 0)),
        (alone(boxes.Unitary2qBox(Circuit(2).H(0).CX(0, 1).S(1).get_unitary()), 2), (0, 0, 0)),
    ],
)
def test_a_gate_takes_its_direct_form(circuit, expected):
    assert magic(circuit) == expected


def test_boxes_nested_twenty_deep_are_read_once_each():
    box = CircBox(Circuit(2).T(0).CX(0, 1))
    for _ in range(20):
        box = CircBox(Circuit(2).add_gate(box, [0, 1]).add_gate(box, [1, 0]))
    assert len(program_of(alone(box, 2)).params["source"]) < 2000
    assert magic(alone(box, 2)) == (2**20, 0, 0)


def test_measurements_resets_and_barriers_are_read_in_nested_boxes():
    inner = CircBox(
        Circuit(2, 1)
        .X(0)
        .add_barrier([0, 1], [0])
        .Measure(0, 0)
        .Reset(0)
        .X(1, condition_bits=[0], condition_value=1)
    )
    outer = CircBox(Circuit(2, 2).add_gate(inner, [1, 0, 1]))
    circuit = Circuit(2, 5).add_gate(outer, [0, 1, 0, 1]).Measure(0, 3).Measure(1, 4)
    assert results(circuit) == {"01010"}


def test_a_collapse_measures_and_forgets():
    assert results(Circuit(1).H(0).add_gate(OpType.Collapse, [0]).H(0).measure_all()) == {"0", "1"}


@pytest.mark.parametrize(
    ("circuit", "cause"),
    [
        (alone(CircBox(Circuit(1).Rz(ANGLE, 0)), 1), "Rz cannot be read: a has no value"),
        (Circuit(1, 1).add_c_setbits([True], [0]), "SetBits"),
        (
            Circuit(1).add_dummybox(
                boxes.DummyBox(
                    1,
                    0,
                    boxes.ResourceData(
                        {}, boxes.ResourceBounds(0, 0), {}, boxes.ResourceBounds(0, 0)
                    ),
                ),
                [0],
                [],
            ),
            "DummyBox",
        ),
    ],
)
def test_what_has_no_gates_is_refused_by_name(circuit, cause):
    with pytest.raises(qweft.InputError, match=cause):
        magic(circuit)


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
