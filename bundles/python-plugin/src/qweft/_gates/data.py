"""Lets blocks that differ only in constants and tables share one definition.

All their numbers go into one constant array. Each such block has a *record* there, with one number
for each op that differs between the blocks of its shape: a constant, the place of a table, or the
place of a callee's record. The definition takes the place of the record as its argument.
"""

from collections import defaultdict
from collections.abc import Sequence

from .blocks import LOOKUP, UNLOOKUP, Block, Op

ARRAY, RECORD = "data", "at"


class Data:
    def __init__(self, top: Block) -> None:
        self._numbers: list[int] = []
        self._places: dict[tuple[int, ...], int] = {}
        self._records: dict[Block, int] = {}
        groups: dict[str, list[Block]] = defaultdict(list)
        for block in blocks_with_data(top):
            groups[block.shape].append(block)
        # For each shape, the place in a record of each op that differs.
        self._fields = {shape: fields(group) for shape, group in groups.items()}

    def declaration(self) -> list[str]:
        """To be asked for when all the arguments have been."""
        if not self._numbers:
            return []
        kind = f"uint[{max(64, max(self._numbers).bit_length())}]"
        numbers = ", ".join(map(hex, self._numbers))
        return [f"const array[{kind}, {len(self._numbers)}] {ARRAY} = {{{numbers}}};"]

    def has_record(self, block: Block) -> bool:
        return block.has_data and bool(self._fields[block.shape])

    def arguments(self, block: Block, place: int) -> list[str]:
        """The classical arguments of the op at that place in the block."""
        op = block.ops[place]
        if not (self.has_record(op.gate) if isinstance(op.gate, Block) else op.data):
            return list(map(str, op.sizes))
        field = self._fields[block.shape].get(place)
        number = hex(self._number(op)) if field is None else f"{ARRAY}[{RECORD} + {field}]"
        if op.gate in (LOOKUP, UNLOOKUP):
            return [ARRAY, number, *map(str, (len(op.data), *op.sizes))]
        return [number]

    def _number(self, op: Op) -> int:
        if not isinstance(op.gate, Block):
            return self._stored(op.data) if op.gate in (LOOKUP, UNLOOKUP) else op.data[0]
        block = op.gate
        if block not in self._records:
            record = tuple(self._number(block.ops[place]) for place in self._fields[block.shape])
            self._records[block] = self._stored(record)
        return self._records[block]

    def _stored(self, numbers: tuple[int, ...]) -> int:
        if numbers not in self._places:
            self._places[numbers] = len(self._numbers)
            self._numbers.extend(numbers)
        return self._places[numbers]


def blocks_with_data(top: Block) -> list[Block]:
    found = [top] if top.has_data else []
    seen = set(found)
    for block in found:
        new = [callee for callee in block.callees if callee.has_data and callee not in seen]
        seen.update(new)
        found.extend(new)
    return found


def fields(group: Sequence[Block]) -> dict[int, int]:
    columns = enumerate(zip(*(block.ops for block in group), strict=True))
    differing = [
        place
        for place, ops in columns
        if len(group) > 1 and ops[0].has_data() and len({op.key() for op in ops}) > 1
    ]
    return {place: field for field, place in enumerate(differing)}
