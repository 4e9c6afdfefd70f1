"""Cirq's own matrices and simulator judge what qweft makes of its circuits."""

import inspect
import math

import cirq
import numpy as np
import pytest
import qweft
import sympy
from engine_gates import QUICK, angle_sets, assert_acts_as, magic, results, under_controls

A, B, C, D = cirq.LineQubit.range(4)
# How to make each gate from three angles in half turns, unless it is a power of a fixed gate.
MAKERS = {
    **{
        kind: lambda a, b, c, kind=kind: kind(rads=math.pi * a)
        for kind in (cirq.Rx, cirq.Ry, cirq.Rz, cirq.MSGate)
    },
    cirq.BooleanHamiltonianGate: lambda a, b, c: cirq.BooleanHamiltonianGate(
        ["x", "y"], ["x & y"], a
    ),
    cirq.Pauli: lambda a, b, c: cirq.Pauli.by_index(int(a * 10)),
    cirq.CSwapGate: lambda a, b, c: cirq.CSWAP,
    cirq.CliffordGate: lambda a, b, c: cirq.CliffordGate.from_op_list(
        [cirq.H(A), cirq.CNOT(A, B), cirq.S(B), cirq.CZ(B, C), cirq.H(C)], [A, B, C]
    ),
    cirq.SingleQubitCliffordGate: lambda a, b, c: (
        cirq.SingleQubitCliffordGate.all_single_qubit_cliffords[int(a * 10) % 24]
    ),
    cirq.ControlledGate: lambda a, b, c: cirq.ControlledGate(
        cirq.Y**a, control_values=cirq.SumOfProducts([(0, 1), (1, 0)])
    ),
    cirq.DensePauliString: lambda a, b, c: cirq.DensePauliString("XIYZ", coefficient=1j),
    cirq.MutableDensePauliString: lambda a, b, c: cirq.MutableDensePauliString(
        "YX", coefficient=-1
    ),
    cirq.DiagonalGate: lambda a, b, c: cirq.DiagonalGate([a, b, c, 0.0, a * b, 1.0, 2.0, c]),
    cirq.TwoQubitDiagonalGate: lambda a, b, c: cirq.TwoQubitDiagonalGate([a, b, c, 1.0]),
    cirq.ThreeQubitDiagonalGate: lambda a, b, c: cirq.ThreeQubitDiagonalGate([a, b, c, 0.0] * 2),
    cirq.FSimGate: lambda a, b, c: cirq.FSimGate(math.pi * a, math.pi * b),
    cirq.PhasedFSimGate: lambda a, b, c: cirq.PhasedFSimGate(a, b, c, 0.3, math.pi * a),
    cirq.GlobalPhaseGate: lambda a, b, c: cirq.GlobalPhaseGate(np.exp(1j * math.pi * a)),
    cirq.IdentityGate: lambda a, b, c: cirq.IdentityGate(2),
    cirq.WaitGate: lambda a, b, c: cirq.WaitGate(cirq.Duration(nanos=5)),
    cirq.MatrixGate: lambda a, b, c: cirq.MatrixGate(
        cirq.testing.random_unitary(2 << int(a * 10) % 3, random_state=1)
    ),
    cirq.ParallelGate: lambda a, b, c: cirq.ParallelGate(cirq.X**a, 2),
    cirq.PauliInteractionGate: lambda a, b, c: cirq.PauliInteractionGate(
        cirq.X, True, cirq.Y, False, exponent=a
    ),
    cirq.PauliStringPhasorGate: lambda a, b, c: cirq.PauliStringPhasorGate(
        -cirq.DensePauliString("XYZ"), exponent_neg=a, exponent_pos=b
    ),
    cirq.PhaseGradientGate: lambda a, b, c: cirq.PhaseGradientGate(num_qubits=3, exponent=a),
    cirq.PhasedISwapPowGate: lambda a, b, c: cirq.PhasedISwapPowGate(
        phase_exponent=a, exponent=b, global_shift=c
    ),
    cirq.PhasedXPowGate: lambda a, b, c: cirq.PhasedXPowGate(
        phase_exponent=a, exponent=b, global_shift=c
    ),
    cirq.PhasedXZGate: lambda a, b, c: cirq.PhasedXZGate(
        x_exponent=a, z_exponent=b, axis_phase_exponent=c
    ),
    cirq.QuantumFourierTransformGate: lambda a, b, c: cirq.QuantumFourierTransformGate(3),
    cirq.QubitPermutationGate: lambda a, b, c: cirq.QubitPermutationGate([2, 0, 1]),
    cirq.UniformSuperpositionGate: lambda a, b, c: cirq.UniformSuperpositionGate(5, 3),
}
CHANNELS = [
    cirq.AmplitudeDampingChannel(0.1),
    cirq.AsymmetricDepolarizingChannel(0.1, 0.1, 0.1),
    cirq.BitFlipChannel(0.1),
    cirq.DepolarizingChannel(0.1),
    cirq.GeneralizedAmplitudeDampingChannel(0.1, 0.1),
    cirq.KrausChannel.from_channel(cirq.bit_flip(0.1)),
    cirq.MixedUnitaryChannel.from_mixture(cirq.bit_flip(0.1)),
    cirq.PhaseDampingChannel(0.1),
    cirq.PhaseFlipChannel(0.1),
    cirq.RandomGateChannel(sub_gate=cirq.X, probability=0.5),
    cirq.StatePreparationChannel(np.array([0.6, 0.8])),
]
TESTED_APART = {
    cirq.MeasurementGate,
    cirq.PauliMeasurementGate,
    cirq.ResetChannel,
    *map(type, CHANNELS),
}
LIBRARY = {
    name: kind
    for name, kind in vars(cirq).items()
    if inspect.isclass(kind)
    and issubclass(kind, cirq.Gate)
    and not inspect.isabstract(kind)
    and kind not in TESTED_APART
}


def circuit_of(operation, qubits):
    return cirq.Circuit(cirq.I.on_each(qubits), operation)


@pytest.mark.parametrize("name", LIBRARY)
def test_each_gate_of_the_library_has_cirqs_unitary(name):
    kind = LIBRARY[name]
    make = MAKERS.get(kind, lambda a, b, c: kind(exponent=a, global_shift=b))
    for angles in angle_sets(np.random.default_rng(list(name.encode())), 3):
        gate = make(*(angle / math.pi for angle in angles))
        qubits = cirq.LineQubit.range(2, 2 + cirq.num_qubits(gate))
        operation = gate.on(*qubits)
        forms = [(operation, []), (cirq.inverse(operation, operation), [])]
        forms += [(cirq.ControlledOperation([B], operation), [B])]
        forms += [(operation.controlled_by(A, B, control_values=[0, 1]), [A, B])]
        for form, controls in forms:
            if controls or qubits:
                circuit = circuit_of(form, controls + qubits)
                assert_acts_as(circuit, cirq.unitary(circuit))


@pytest.mark.parametrize("channel", CHANNELS, ids=lambda channel: type(channel).__name__)
def test_noise_is_refused_by_name(channel):
    with pytest.raises(qweft.InputError) as refusal:
        qweft.estimate(cirq.Circuit(channel.on(A)))
    assert str(channel).split()[0][:20] in str(refusal.value)


@pytest.mark.parametrize("seed", range(20))
def test_random_subcircuits_keep_their_unitary_under_controls_and_powers(seed):
    rng = np.random.default_rng(seed)
    pool = [cirq.H, cirq.S, cirq.T, cirq.X, cirq.Y**0.3, cirq.CNOT, cirq.ISWAP, cirq.CCZ, cirq.SWAP]
    qubits = [B, C, D]

    def some(count):
        gates = [pool[i] for i in rng.integers(len(pool), size=count)]
        return [gate.on(*rng.permutation(qubits)[: gate.num_qubits()]) for gate in gates]

    inner = cirq.CircuitOperation(cirq.FrozenCircuit(some(3)), int(rng.choice([-2, 1, 3])))
    outer = [*some(3), inner]
    body = cirq.FrozenCircuit(
        some(1), outer, some(2), cirq.inverse(outer), some(4), cirq.I.on_each(qubits)
    )
    controlled = cirq.CircuitOperation(body, 2).controlled_by(A)
    assert_acts_as(
        cirq.Circuit(controlled), under_controls(cirq.unitary(body) @ cirq.unitary(body), [1])
    )


WORD = cirq.PauliString(dict(zip(cirq.LineQubit.range(1, 9), "XYZXXYZY", strict=True)))
STEP = cirq.FrozenCircuit(cirq.CNOT(B, C), cirq.X(B))


@pytest.mark.parametrize(
    ("operation", "expected"),
    [
        (cirq.inverse(cirq.Circuit(cirq.H(A), cirq.CNOT(A, B), cirq.S(B), cirq.H(B))), (0, 0, 0)),
        (cirq.H(A) ** 3, (0, 0, 0)),
        (cirq.SWAP(A, B) ** -1, (0, 0, 0)),
        (cirq.FSimGate(math.pi / 2, math.pi).on(A, B), (0, 0, 0)),
        (
            cirq.MatrixGate(cirq.unitary(cirq.Circuit(cirq.H(A), cirq.CNOT(A, B)))).on(A, B),
            (0, 0, 0),
        ),
        (cirq.CCX(A, B, C) ** -1, (0, 1, 0)),
        (cirq.XX(A, B) ** 0.3, (0, 0, 1)),
        (cirq.ISWAP(A, B) ** 0.5, (2, 0, 0)),
        (cirq.PauliStringPhasor(WORD, exponent_neg=0.1, exponent_pos=-0.1), (0, 0, 1)),
        (
            cirq.PauliStringPhasor(WORD, exponent_neg=0.1, exponent_pos=-0.1).controlled_by(A),
            (0, 0, 2),
        ),
        (cirq.CircuitOperation(STEP, 10**9).controlled_by(A, D), (0, 10**9 + 1, 0)),
    ],
)
def test_a_gate_takes_its_direct_form(operation, expected):
    assert magic(cirq.Circuit(operation)) == expected


def test_subcircuits_nested_thirty_deep_are_read_once_each():
    body = cirq.FrozenCircuit(cirq.T(A), cirq.CNOT(A, B))
    for _ in range(30):
        inner = cirq.CircuitOperation(body)
        body = cirq.FrozenCircuit(inner, inner.with_qubit_mapping({A: B, B: A}))
    assert magic(body) == (2**30, 0, 0)


class WithWorkQubit(cirq.Gate):
    def _num_qubits_(self):
        return 2

    def _decompose_with_context_(self, qubits, context):
        (work,) = context.qubit_manager.qalloc(1)
        copy = cirq.CNOT(qubits[0], work)
        yield copy, cirq.CNOT(work, qubits[1]), copy
        context.qubit_manager.qfree([work])


def test_a_gate_may_allocate_a_work_qubit_at_any_depth():
    inner = cirq.CircuitOperation(cirq.FrozenCircuit(WithWorkQubit().on(B, C)))
    assert_acts_as(cirq.Circuit(inner.controlled_by(A)), cirq.unitary(cirq.CCX))


def recorded(circuit, keys):
    """Cirq's one result, with the records in the order of the keys, and the first rightmost."""
    records = {key: list(own[0]) for key, own in cirq.Simulator().run(circuit).records.items()}
    return {"".join(str(bit) for key in keys for bit in records[key].pop(0))[::-1]}


def test_each_pass_and_each_use_of_a_key_has_its_own_bit():
    body = cirq.FrozenCircuit(cirq.X(A), cirq.measure(A, key="m"))
    named = cirq.Circuit(cirq.CircuitOperation(body, 3, use_repetition_ids=True))
    assert results(named) == recorded(named, ["0:m", "1:m", "2:m"])
    again = cirq.Circuit(cirq.CircuitOperation(body, 4, use_repetition_ids=False))
    assert results(again) == recorded(again, "mmmm")


@pytest.mark.parametrize(
    "condition",
    [
        "m",
        cirq.KeyCondition(cirq.MeasurementKey("m"), 0),
        cirq.BitMaskKeyCondition("m", target_value=2, equal_target=True),
        cirq.BitMaskKeyCondition("m", index=0, bitmask=1),
    ],
)
def test_a_condition_reads_the_record_that_cirq_does(condition):
    body = cirq.FrozenCircuit(
        cirq.X(C).with_classical_controls(condition),
        cirq.measure(C, D, key="n"),
        cirq.X(A),
        cirq.measure(A, B, key="m"),
    )
    moments = (
        cirq.X(A),
        cirq.measure(A, B, key="m"),
        cirq.CircuitOperation(body, 3, use_repetition_ids=False),
    )
    circuit = cirq.Circuit(map(cirq.Moment, moments))
    order = [
        str(key)
        for op in cirq.unroll_circuit_op(circuit, tags_to_check=None).all_operations()
        for key in cirq.measurement_key_objs(op)
    ]
    assert results(circuit) == recorded(circuit, order)


def test_a_pauli_measurement_and_a_reset_are_read_in_a_subcircuit():
    bell = cirq.FrozenCircuit(cirq.reset(A), cirq.H(A), cirq.CNOT(A, B))
    product = cirq.measure_single_paulistring(cirq.Y(A) * cirq.Y(B), key="y")
    negated = cirq.measure_single_paulistring(-cirq.X(A) * cirq.X(B), key="x")
    circuit = cirq.Circuit(cirq.X(A), cirq.CircuitOperation(bell), product, negated)
    assert results(circuit) == recorded(circuit, "yx")


def test_a_very_long_loop_that_measures_is_estimated_but_not_run():
    body = cirq.FrozenCircuit(cirq.T(A), cirq.H(A), cirq.measure(A, key="m"))
    circuit = cirq.Circuit(cirq.CircuitOperation(body, 10**9, use_repetition_ids=False))
    assert magic(circuit) == (10**9, 0, 0)
    with pytest.raises(qweft.InputError, match="last pass"):
        results(circuit)


@pytest.mark.parametrize(
    ("operation", "cause"),
    [
        (cirq.measure(A, confusion_map={(0,): np.eye(2)[::-1]}), "confusion map"),
        (cirq.X(A).with_classical_controls("never"), "never is read before"),
        (cirq.X(A) ** sympy.Symbol("t"), "t has no value"),
        (cirq.XPowGate(dimension=3).on(cirq.LineQid(0, 3)), "qudit"),
    ],
)
def test_what_would_change_a_result_is_refused(operation, cause):
    with pytest.raises(qweft.InputError, match=cause):
        results(cirq.Circuit(operation))


class Endless(cirq.Gate):
    def _num_qubits_(self):
        return 1

    def _decompose_(self, qubits):
        while True:
            pass


def test_a_deadline_stops_the_reading():
    with pytest.raises(TimeoutError):
        qweft.estimate(cirq.Circuit(cirq.Moment(Endless().on(A))), deadline=0.2)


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
    assert magic(cirq.Circuit(long)) == (10**9, 10**9, 0)
