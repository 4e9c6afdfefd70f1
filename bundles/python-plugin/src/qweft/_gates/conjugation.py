"""Finds the gates of a controlled block that need no control.

When the control is off, only the gates without it act. So any gates whose product is the identity
can go without: the basis changes around a rotation, or an AND and the measurement that undoes it.
They are found as pairs of a gate and its inverse, nested like brackets on every wire.
"""

from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from .blocks import Block

# Under a control these stay Cliffords, so pairing them could only keep dearer gates from pairing.
NEVER_PAIRED = {"x", "y", "z", "gphase", "barrier"}


class Conjugation(NamedTuple):
    """The places of the ops that need no control, and of those whose ANDs must keep theirs."""

    uncontrolled: set[int]
    unclean: set[int]


def conjugation(block: Block, clean_operands: bool) -> Conjugation:
    """With `clean_operands`, an operand that begins with an AND is in 0 whatever the control.

    An AND without the control acts even when the control is off, so its target must be in 0 then
    too. That holds if the target began in 0, and no pair is open on it.
    """
    found = Conjugation(set(), set())
    # The ops that may still begin a pair: all of them, by what would undo them, and by wire.
    unpaired: set[int] = set()
    by_inverse: dict[Hashable, list[int]] = defaultdict(list)
    by_wire: dict[int, list[int]] = defaultdict(list)

    def give_up(wire: int, first: int) -> None:
        while by_wire[wire] and by_wire[wire][-1] >= first:
            unpaired.discard(by_wire[wire].pop())

    for place, op in enumerate(block.ops):
        partners = by_inverse[op.key()]
        while partners and partners[-1] not in unpaired:
            partners.pop()
        if partners:
            partner = partners.pop()
            found.uncontrolled.update((partner, place))
            for wire in op.wires:
                give_up(wire, partner)
            continue
        ands = op.ands()
        if not all(
            starts and (wire < 0 or (clean_operands and block.ands[wire]))
            for wire, starts in ands.items()
        ):
            found.unclean.add(place)
            continue
        for wire in ands:
            give_up(wire, 0)
        if op.wires and (op.controls or op.gate not in NEVER_PAIRED):
            unpaired.add(place)
            by_inverse[op.inverse().key()].append(place)
            for wire in op.wires:
                by_wire[wire].append(place)
    return found
