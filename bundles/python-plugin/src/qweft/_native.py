"""A program that is written in Python alone, from gates and the engine's routines."""

import operator
from collections.abc import Sequence

from ._errors import InputError
from ._gates import routines
from ._gates.blocks import ADD, MEASURE, SUBTRACT, Builder, Call, Unreadable, gate
from ._gates.qasm import Qasm

Register = Sequence[int]
# By the number of their qubits.
GATES = {
    **dict.fromkeys(["x", "y", "z", "h"], 1),
    **dict.fromkeys(["cx", "cy", "cz", "swap"], 2),
    **dict.fromkeys(["ccx", "ccz", "cswap", "qweft_and", "qweft_unand"], 3),
}
ROTATIONS = ("rx", "ry", "rz", "p")


class Circuit:
    """Registers are ranges of qubits, lowest bit first. A `control` is one qubit.

    Circuits of one name that differ only in constants and tables are compiled as one subroutine.
    """

    def __init__(self, name: str = "main") -> None:
        self.name = name
        self._builder = Builder()

    def register(self, size: int) -> range:
        """So many new qubits. In a circuit that is called, they are its next operands."""
        first = len(self._builder.wires)
        self._builder.wires.update({wire: wire for wire in range(first, first + size)})
        return range(first, first + size)

    def gate(self, name: str, *qubits: int, angle: float | None = None) -> None:
        width = GATES.get(name) if angle is None else 1 if name in ROTATIONS else None
        if width != len(qubits):
            angles = "no angle" if angle is None else "an angle"
            raise self._error(f"there is no gate {name} with {angles} and {len(qubits)} qubit(s)")
        self._add(Call(gate(name, len(qubits), angle), qubits))

    def measure(self, register: Register) -> None:
        """Each qubit gives the next bit of the result."""
        for qubit in register:
            self._add(Call(MEASURE, [qubit], [len(self._builder.bits)]))

    def call(
        self, other: "Circuit", *registers: Register, control: int | None = None, passes: int = 1
    ) -> None:
        """The other circuit as it is now. Negative `passes` run its inverse."""
        block = other._builder.finish(other.name).block
        qubits = [qubit for register in registers for qubit in register]
        if len(qubits) != block.width:
            raise self._error(f"{other.name} takes {block.width} qubits, not {len(qubits)}")
        if block.bits:
            raise self._error(f"{other.name} measures, so it cannot be called")
        self._add(Call(block, qubits).power(passes), control)

    def add(self, a: Register, b: Register, control: int | None = None) -> None:
        self._add(routines.routine(ADD, *self._equal(a, b)), control)

    def subtract(self, a: Register, b: Register, control: int | None = None) -> None:
        self._add(routines.routine(SUBTRACT, *self._equal(a, b)), control)

    def compare(self, a: Register, b: Register, flag: int, control: int | None = None) -> None:
        self._add(routines.routine("qweft_compare", *self._equal(a, b), [flag]), control)

    def swap(self, a: Register, b: Register, control: int | None = None) -> None:
        self._add(routines.routine("qweft_swap", *self._equal(a, b)), control)

    def add_constant(self, constant: int, a: Register, control: int | None = None) -> None:
        self._add(routines.add_constant(operator.index(constant), a), control)

    def xor_constant(self, constant: int, a: Register, control: int | None = None) -> None:
        self._add(routines.xor_constant(operator.index(constant), a), control)

    def compare_constant(
        self, constant: int, a: Register, flag: int, control: int | None = None
    ) -> None:
        self._add(routines.compare_constant(operator.index(constant), a, flag), control)

    def lookup(
        self, table: Sequence[int], address: Register, word: Register, control: int | None = None
    ) -> None:
        self._add(routines.lookup(self._table(table, address, word), address, word), control)

    def unlookup(
        self, table: Sequence[int], address: Register, word: Register, control: int | None = None
    ) -> None:
        self._add(routines.unlookup(self._table(table, address, word), address, word), control)

    def stated_cost(
        self,
        qubits: Register,
        *,
        t: int = 0,
        ccz: int = 0,
        rotations: int = 0,
        measurements: int = 0,
        work_qubits: int = 0,
    ) -> None:
        counts = map(operator.index, (t, ccz, rotations, measurements, work_qubits))
        self._add(routines.stated_cost(qubits, *counts))

    def to_qasm(self) -> str:
        return Qasm().program(self._builder.finish().block)

    def _add(self, call: Call, control: int | None = None) -> None:
        try:
            call = call if control is None else call.controlled([control], [1])
        except Unreadable as error:
            raise self._error(str(error)) from None
        if strangers := [wire for wire in call.wires if wire not in self._builder.wires]:
            raise self._error(f"{strangers[0]} is no qubit of its registers")
        if len(set(call.wires)) < len(call.wires):
            raise self._error("a gate is given the same qubit twice")
        self._builder.add(call)

    def _equal(self, a: Register, b: Register) -> tuple[Register, Register]:
        if len(a) != len(b):
            raise self._error(f"the registers differ in size: {len(a)} and {len(b)}")
        return a, b

    def _table(self, table: Sequence[int], address: Register, word: Register) -> list[int]:
        entries = [operator.index(entry) for entry in table]
        if not entries or routines.address_bits(len(entries)) != len(address):
            raise self._error(f"{len(entries)} entries do not fit {len(address)} bits of address")
        if misfits := [entry for entry in entries if entry >> len(word)]:
            raise self._error(f"the entry {misfits[0]} does not fit a word of {len(word)} bits")
        return entries

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self.name}: {cause}", self.name)
