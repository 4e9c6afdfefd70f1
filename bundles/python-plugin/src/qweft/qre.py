"""qweft in the QDK's estimator, `qdk.qre`."""

import functools
import struct
from collections.abc import Generator
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from qdk import qre
from qdk.qre import instruction_ids as ids
from qdk.qre import property_keys as keys

from . import _options, _requests, _server
from ._errors import InputError
from ._results import Code

__all__ = ["HgpCode", "estimate"]

# In nanoseconds. pandas holds no longer time than 292 years.
LONGEST_TIMEDELTA, YEAR = 2**63 - 1, 365.25 * 86400e9


def hardware(isa: qre.ISA) -> dict[str, str]:
    """The properties that a physical instruction set fixes. Its times are in nanoseconds."""
    gate, readout = isa.get(ids.CZ) or isa.get(ids.CNOT), isa.get(ids.MEAS_Z)
    if gate is None or readout is None:
        raise InputError("architecture: HGP codes need CZ or CNOT, and MEAS_Z", "architecture")
    noisy = [x for x in (gate, readout, isa.get(ids.H)) if x is not None]
    values = {
        "error-rate": max(instruction.expect_error_rate() for instruction in noisy),
        "gate-time": gate.expect_time() / 1e3,
        "readout-time": readout.expect_time() / 1e3,
    }
    if (move := isa.get(ids.PHYSICAL_MOVE)) is not None:
        values["transfer-time"] = move.expect_time() / 2e3
        for name, key in (
            ("acceleration", keys.ACCELERATION),
            ("top-speed", keys.VELOCITY),
            ("site-spacing", keys.DATA_QUBIT_SPACING),
        ):
            # The QDK keeps a real number as its 64 bits.
            if (bits := move.get_property(key)) is not None:
                values[name] = struct.unpack("d", struct.pack("Q", bits))[0]
    return {f"qweft.hardware.{name}": repr(value) for name, value in values.items()}


def estimate(
    application: Any,
    architecture: qre.Architecture | None = None,
    *,
    max_error: float | None = None,
    name: str = "HGP",
    **options: Any,
) -> qre.EstimationTable:
    """The frontier of compiled HGP designs, as a table to put beside `qdk.qre.estimate`'s.

    The application is one of the QDK's, or any program of `qweft.estimate`. What the architecture
    does not say keeps qweft's default, and `options` go before both.
    """
    own_options = {
        key: options.pop(key) for key in ("deadline", "temporary_ands") if key in options
    }
    properties = hardware(architecture.context().isa) if architecture else {}
    properties |= _options.properties(_options.flatten({"budget": max_error, **options}))
    result = _requests.estimate(application, properties=properties, frontier=True, **own_options)
    shared: dict[int, int | float | bool | str] = {
        keys.ALGORITHM_COMPUTE_QUBITS: result.logical_counts["numQubits"],
        keys.ASSUMPTIONS: " ".join(result.warnings + result.assumptions),
    }
    name += " (from counts)" * result.from_counts
    table = qre.EstimationTable()
    table.name = name
    if any(point["runtime"] > LONGEST_TIMEDELTA for point in result["frontier"]):
        place = [title for title, _ in table._columns].index("runtime")
        del table._columns[place]
        table.insert_column(place, "runtime (years)", lambda entry: entry.runtime / YEAR)
    table.insert_column(0, "name", lambda _: name)
    table.add_property_column(keys.NAME, "code")
    for point in result["frontier"]:
        code = Code(**point["code"])
        magic = point["magicStateQubits"]
        own: dict[int, int | float | bool | str] = {
            keys.NAME: str(code),
            keys.DISTANCE: code.d,
            keys.BLOCK_SIZE: code.k,
            keys.PHYSICAL_FACTORY_QUBITS: magic,
            keys.PHYSICAL_COMPUTE_QUBITS: point["physicalQubits"] - magic,
        }
        cost = point["physicalQubits"], point["runtime"], point["error"]
        table.append(qre.EstimationTableEntry(*cost, qre.InstructionSource(), {}, shared | own))
    table.stats.pareto_results = len(table)
    return table


@functools.lru_cache(maxsize=32)
def block_costs(properties: tuple[tuple[str, str], ...]) -> list[dict[str, Any]]:
    return list(_server.call("codes", {"properties": dict(properties)}))


@dataclass
class HgpCode(qre.ISATransform):  # type: ignore[misc]
    """The catalogue's smallest code of a grid side and a distance, as the QDK's instructions.

    MEMORY is one syndrome round. MULTI_PAULI_MEAS is one GPPM on each block, with its ancilla and
    mask. There is no LATTICE_SURGERY, as an arbitrary product is no single GPPM: `estimate` prices
    whole programs.
    """

    _: KW_ONLY
    side: int = field(default=10, metadata={"domain": range(2, 21)})
    distance: int = field(default=16, metadata={"domain": range(4, 41, 2)})

    @staticmethod
    def required_isa() -> qre.ISARequirements:
        return qre.ISARequirements(qre.constraint(ids.CZ, arity=2), qre.constraint(ids.MEAS_Z))

    def provided_isa(
        self, impl_isa: qre.ISA, ctx: qre.ISAContext
    ) -> Generator[qre.ISA, None, None]:
        # A query hands on only the required instructions, and the moves matter too.
        costs = block_costs(tuple(hardware(ctx.isa + impl_isa).items()))
        fitting = [x for x in costs if x["k"] == self.side**2 and x["d"] >= self.distance]
        if not fitting:
            return
        code = min(fitting, key=lambda x: x["n"])
        k, gppm, round_time = code["k"], code["gppm"], code["roundTime"]

        def instruction(kind: int, time: float, atoms: int = 0, error: float = 0) -> Any:
            idling = code["failurePerRound"] * time / round_time
            return ctx.add_instruction(
                kind,
                encoding=qre.LOGICAL,
                arity=None,
                time=round(time),
                space=qre.block_linear_function(k, code["atoms"] + atoms),
                error_rate=qre.block_linear_function(k, float(idling + error)),
                transform=self,
                source=[impl_isa[ids.CZ], impl_isa[ids.MEAS_Z]],
                distance=code["d"],
                block_size=k,
                code_cycle_time=round(round_time),
            )

        yield ctx.make_isa(
            instruction(ids.MEMORY, round_time),
            instruction(ids.BLOCK_CNOT, code["cnotTime"]),
            instruction(ids.CYCLIC_SHIFT, code["translationTime"]),
            instruction(ids.MULTI_PAULI_MEAS, gppm["time"], gppm["atoms"], gppm["error"]),
        )
