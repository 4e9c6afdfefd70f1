"""Reads a PennyLane tape. A template stays a subroutine, and a repetition a loop."""

from collections.abc import Hashable, Iterable
from typing import Any

import pennylane as qml
from pennylane.allocation import Allocate, Deallocate
from pennylane.ops.op_math import Adjoint, Controlled, Pow

from ._gates import constructions, direct, unitary
from ._gates.blocks import MEASURE, Block, Builder, Call, Test, Unreadable, gate
from ._gates.qasm import Qasm
from ._gates.reader import Reader
from ._programs import Program

NO_READOUT = (
    *(qml.measurements.StateMP, qml.measurements.DensityMatrixMP, qml.measurements.PurityMP),
    *(qml.measurements.VnEntropyMP, qml.measurements.MutualInfoMP),
)
SEVERAL_RUNS = "its observables need several runs: split it with qml.transforms.split_non_commuting"


def from_tape(tape: Any) -> Program:
    """A QNode that needs arguments is given as `qml.workflow.construct_tape(qnode)(...)`."""
    reader, device_wires = PennyLaneReader("<pennylane>"), None
    if isinstance(tape, qml.QNode):
        device_wires = tape.device.wires
        try:
            tape = qml.workflow.construct_tape(tape, level="user")()
        except TypeError as error:
            cause = "give qml.workflow.construct_tape(qnode)(...) with its arguments"
            raise reader.refusal(cause) from error
    if not isinstance(tape, qml.tape.QuantumScript):
        raise reader.refusal("its transforms make several tapes: give one at a time")
    with qml.QueuingManager.stop_recording():
        builder = Builder(wire for wire in tape.wires if not is_allocated(wire))
        reader.add_all(builder, tape.operations)
        reader.read_out(builder, tape, device_wires)
    return Program({"source": Qasm().program(builder.finish().block), "name": reader.place})


def is_allocated(wire: Hashable) -> bool:
    return isinstance(wire, qml.allocation.DynamicWire)


def all_wires(tape: Any) -> list[Hashable]:
    """In the order of a device that names no wires: by number if they are 0 to n - 1."""
    used = (wire for op in tape.operations for wire in op.wires if not is_allocated(wire))
    wires = list(dict.fromkeys(used))
    in_order = set(wires) == set(range(len(wires)))
    measured = [wire for wire in tape.wires if wire not in wires and not is_allocated(wire)]
    if in_order and set(wires + measured) == set(range(len(wires + measured))):
        return list(range(len(wires + measured)))
    return wires + measured


def has_own_matrix(op: Any) -> bool:
    """Whether it is a gate in its own right, and not a way to put other operators together."""
    if isinstance(op, (Adjoint, Pow, Controlled)):
        return has_own_matrix(op.base)
    module = type(op).__module__
    combines = isinstance(op, qml.ops.Prod) or module.startswith("pennylane.templates.")
    return op.has_matrix and not combines and len(op.wires) <= unitary.WIDEST


def one_step(op: Any) -> tuple[Any, int]:
    """A template that repeats one step, as that step and its count. Any other is its own step."""
    settings = op.hyperparameters
    if isinstance(op, qml.TrotterProduct):
        time, order = op.data[-1] / settings["n"], settings["order"]
        return qml.TrotterProduct(settings["base"], time, 1, order, False), settings["n"]
    if isinstance(op, qml.ApproxTimeEvolution):
        time = op.data[-1] / settings["n"]
        return qml.ApproxTimeEvolution(settings["hamiltonian"], time, 1), settings["n"]
    if isinstance(op, qml.templates.TrotterizedQfunc):
        time = op.data[0] / settings["n"]
        return type(op)(time, *op.data[1:], wires=op.wires, **settings | {"n": 1}), settings["n"]
    if isinstance(op, qml.AmplitudeAmplification) and not settings["fixed_point"]:
        wires = settings["reflection_wires"]
        step = type(op)(settings["U"], settings["O"], 1, reflection_wires=wires)
        return step, settings["iters"]
    return op, 1


class PennyLaneReader(Reader):
    """A bit's label is the measurement that writes it."""

    def __init__(self, place: str) -> None:
        super().__init__(place)
        self.measured: set[Any] = set()

    def add_all(self, builder: Builder, operations: Iterable[Any]) -> None:
        restored: dict[Hashable, bool] = {}
        for op in operations:
            if isinstance(op, Allocate):
                restored |= dict.fromkeys(op.wires, op.restored)
                for wire in op.wires:
                    builder.borrow(wire)
            elif isinstance(op, Deallocate):
                for wire in op.wires:
                    builder.add(Call(gate("reset", 1), [wire]), int(not restored.pop(wire)))
                    builder.give_back(wire)
            else:
                builder.add(self.call(op))

    def call(self, op: Any) -> Call:
        return self.once(op, self.read)

    def read(self, op: Any) -> Call:
        wires = list(op.wires)
        if op.batch_size is not None:
            raise Unreadable("it has a batch of angles, which is several runs")
        if isinstance(op, (qml.ops.MidMeasure, qml.ops.PauliMeasure)):
            return self.measurement(op)
        if isinstance(op, qml.ops.Conditional):
            builder = Builder()
            builder.add(self.call(op.base), test=self.test(op.meas_val))
            return builder.finish()
        if isinstance(op, (qml.Identity, qml.Snapshot, qml.WireCut)):
            return Call(Block(len(wires)), wires)
        if isinstance(op, qml.Barrier):
            visible = wires and not op.hyperparameters["only_visual"]
            return Call(gate("barrier", len(wires)) if visible else Block(len(wires)), wires)
        if isinstance(op, qml.GlobalPhase):
            return Call(Block(0, phase=-float(op.data[0])), [])
        if isinstance(op, qml.TemporaryAND):
            return Call(constructions.temporary_and(*op.hyperparameters["control_values"]), wires)
        if isinstance(op, (qml.PauliRot, qml.MultiRZ)):
            word = op.hyperparameters.get("pauli_word", "Z" * len(wires))
            return Call(constructions.pauli_rotation(word, float(op.data[0])), wires)
        if isinstance(op, qml.Select):
            return self.select(op, [], [])
        if isinstance(op, Controlled):
            if isinstance(op.base, qml.Select):
                return self.select(op.base, list(op.control_wires), op.control_values)
            return self.call(op.base).controlled(op.control_wires, op.control_values)
        if isinstance(op, Adjoint):
            return self.call(op.base).inverse()
        if isinstance(op, Pow) and not (has_own_matrix(op) and len(wires) <= direct.WIDEST):
            return self.power(op)
        if has_own_matrix(op):
            block = direct.from_matrix(qml.math.unwrap([op.matrix()])[0], lambda: self.generic(op))
            return Call(block, wires)
        return self.decomposed(op)

    def power(self, op: Any) -> Call:
        """PennyLane's own rule for a power of the gate, if it has one, and else a loop."""
        has_rule = type(op.base).pow is not qml.operation.Operator.pow
        if float(op.z).is_integer() and (
            not has_rule or isinstance(op.base, (Controlled, Adjoint, Pow))
        ):
            return self.call(op.base).power(int(op.z))
        return self.decomposed(op)

    def generic(self, op: Any) -> Block:
        """A gate that has a matrix but no direct form."""
        if isinstance(op, Pow) and float(op.z).is_integer():
            return self.power(op).block
        call = self.decomposed(op) if op.has_decomposition else None
        if call is None or len(call.wires) > len(op.wires):
            call = self.decomposed(qml.QubitUnitary(op.matrix(), op.wires))
        return call.block

    def decomposed(self, op: Any) -> Call:
        builder, (step, passes) = Builder(op.wires), one_step(op)
        if isinstance(op, qml.ControlledSequence):
            parts = op.compute_decomposition(base=op.base, control_wires=op.control, lazy=True)
        elif step.has_decomposition:
            parts = step.decomposition()
        elif op.has_matrix and len(op.wires) <= unitary.WIDEST:
            parts = [qml.QubitUnitary(op.matrix(), op.wires)]
        else:
            raise Unreadable("it has no decomposition into gates")
        self.add_all(builder, parts)
        return builder.finish("" if isinstance(op, Pow) else op.name).power(passes)

    def select(self, op: Any, controls: list[Hashable], values: Iterable[object]) -> Call:
        """Further controls are the first levels of its tree."""
        count, bits = len(op.ops), len(op.control)
        cases = {}
        for number, case in enumerate(op.ops):
            digits: list[bool | None] = [bool(value) for value in values]
            for weight in (1 << bit for bit in reversed(range(bits))):
                # A partial Select is promised an index below the count of its cases.
                unseen = op.partial and (number & -2 * weight) + weight >= count
                digits.append(None if unseen else bool(number & weight))
            cases[tuple(digits)] = self.call(case)
        return constructions.select([*controls, *op.control], cases)

    def measurement(self, op: Any) -> Call:
        if op.postselect is not None:
            raise Unreadable("post-selection has no cost as a circuit")
        self.measured.add(op)
        builder = Builder(op.wires)
        word = op.hyperparameters.get("pauli_word")
        builder.add(
            Call(constructions.pauli_measurement(word) if word else MEASURE, op.wires, [op])
        )
        if getattr(op, "reset", False):
            builder.gate("reset", *op.wires)
        return builder.finish()

    def test(self, value: Any) -> Test:
        if not self.measured.issuperset(value.measurements):
            raise Unreadable("it reads a measurement that the tape has not made")
        cases = [
            " && ".join(f"{{{i}}} == {int(bit)}" for i, bit in enumerate(outcome))
            for outcome, holds in value.items()
            if holds
        ]
        return Test(" || ".join(f"({case})" for case in cases) or "false", (*value.measurements,))

    def read_out(self, builder: Builder, tape: Any, device_wires: Any) -> None:
        """Measures each wire once, in the order in which the measurements name them."""
        final = [
            own for own in tape.measurements if own.mv is None and not isinstance(own, NO_READOUT)
        ]
        if any(isinstance(own, qml.measurements.MeasurementTransform) for own in final):
            raise self.refusal("a classical shadow measures in other bases in each run")
        try:
            runs, _ = qml.transforms.split_non_commuting(qml.tape.QuantumScript([], final))
        except (RuntimeError, ValueError) as error:
            raise self.refusal(f"{SEVERAL_RUNS} ({error})") from error
        if len(runs) > 1:
            raise self.refusal(SEVERAL_RUNS)
        # The change of basis of each wire, or of each set of wires that one observable is on.
        changes: dict[Hashable, list[Any]] = {}
        for own in runs[0].measurements if runs else []:
            if own.obs is not None and qml.pauli.is_pauli_word(own.obs):
                for wire, letter in next(iter(own.obs.pauli_rep)).items():
                    changes[wire] = getattr(qml, letter)(wire).diagonalizing_gates()
            elif own.obs is not None:
                changes[own.wires] = self.guarded(own.obs, lambda obs: obs.diagonalizing_gates())
        self.add_all(builder, (op for change in changes.values() for op in change))
        named = (own.wires or device_wires or all_wires(tape) for own in final)
        for wire in dict.fromkeys(wire for wires in named for wire in wires):
            builder.add(Call(MEASURE, [wire], [("final", wire)]))
