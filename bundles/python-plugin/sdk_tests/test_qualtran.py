"""Qualtran's own tensors and counts judge what qweft makes of its bloqs."""

import inspect
import math

import kickmix
import numpy as np
import pytest
import qweft
from engine_gates import QUICK, angle_sets, assert_acts_as, magic, results, under_controls
from qualtran import Bloq, BloqBuilder, CBit, CtrlSpec, QBit, QUInt, Signature
from qualtran.bloqs import basic_gates as basic
from qualtran.bloqs.arithmetic import Add, AddK, GreaterThan, XorK
from qualtran.bloqs.basic_gates import Power, TGate, Toffoli
from qualtran.bloqs.chemistry.hubbard_model.qubitization import get_walk_operator_for_hubbard_model
from qualtran.bloqs.chemistry.trotter.hubbard.trotter_step import (
    build_plaq_hwp_unitary_second_order_suzuki,
)
from qualtran.bloqs.cryptography.ecc import ECAdd
from qualtran.bloqs.cryptography.rsa import ModExp
from qualtran.bloqs.data_loading.qroam_clean import QROAMClean
from qualtran.bloqs.data_loading.qrom import QROM
from qualtran.bloqs.mcmt import MultiAnd
from qualtran.bloqs.qft import QFTTextBook
from qualtran.resource_counting import QECGatesCost, get_cost_value
from qweft._programs import program_of
from qweft._qualtran import BloqReader

# How to make each gate that takes arguments, from an angle.
MAKERS = {
    **{kind: kind for kind in (basic.Rx, basic.Ry, basic.Rz, basic.CRz)},
    **{kind: lambda a, kind=kind: kind(a / math.pi) for kind in (basic.ZPowGate, basic.CZPowGate)},
    **{
        kind: lambda a, kind=kind: kind(a / math.pi, 0.3)
        for kind in (basic.XPowGate, basic.YPowGate)
    },
    basic.GlobalPhase: lambda a: basic.GlobalPhase(exponent=a / math.pi),
    basic.SU2RotationGate: lambda a: basic.SU2RotationGate(a, 0.2, 2 * a, 0.4),
    basic.OnEach: lambda a: basic.OnEach(2, basic.Rx(a)),
    basic.Power: lambda a: Power(basic.Ry(a), 3),
    basic.Swap: lambda a: basic.Swap(2),
    basic.CSwap: lambda a: basic.CSwap(2),
}
LIBRARY = {
    name: kind
    for name, kind in vars(basic).items()
    if inspect.isclass(kind)
    and issubclass(kind, Bloq)
    and not name.endswith(("State", "Effect"))
    and not name.startswith(("Measure", "Discard"))
}


@pytest.mark.parametrize("name", LIBRARY)
def test_each_gate_of_the_library_has_qualtrans_unitary(name):
    kind = LIBRARY[name]
    for angles in angle_sets(np.random.default_rng(list(name.encode())), int(kind in MAKERS)):
        bloq = MAKERS.get(kind, kind)(*angles)
        matrix = np.atleast_2d(bloq.tensor_contract())
        if len(matrix) > 1:
            assert_acts_as(bloq, matrix)
            assert_acts_as(bloq.adjoint(), matrix.conj().T)
        assert_acts_as(bloq.controlled(), under_controls(matrix, [1]))
        for spec in CtrlSpec(cvs=[0, 1]), CtrlSpec(QUInt(2), cvs=1):
            assert_acts_as(bloq.controlled(spec), under_controls(matrix, [0, 1]))


def test_states_measurements_and_classical_controls_are_read():
    builder = BloqBuilder()
    coin = builder.add(basic.MeasureX(), q=builder.add(basic.MinusState()))
    flip = basic.XGate().controlled(CtrlSpec(CBit()))
    coin, copy = builder.add(flip, ctrl=coin, q=builder.add(basic.ZeroState()))
    builder.add(basic.IntEffect(2, 2), val=builder.add(basic.IntState(2, 2)))
    assert results(builder.finalize(coin=coin, copy=builder.add(basic.MeasureZ(), q=copy))) == {
        "11"
    }


def test_a_power_of_a_bloq_that_exchanges_its_wires_stays_a_loop():
    builder = BloqBuilder()
    a, b = (builder.add_register_from_dtype(name, QBit()) for name in "ab")
    step = builder.finalize(a=b, b=builder.add(TGate(), q=a))
    assert_acts_as(Power(step, 3), np.linalg.matrix_power(step.tensor_contract(), 3))
    assert magic(Power(step, 10**9)) == (10**9, 0, 0)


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
        QROM.build_from_data([3, 3, 4, 1, 5, 5]),
        QROM.build_from_data(range(21), num_controls=1),
        QROAMClean.build_from_data(range(50), log_block_sizes=2).adjoint(),
        AddK(QUInt(5), -3).controlled(),
        Power(Add(QUInt(4)), 1000),
        OnlyCounted(),
        QFTTextBook(16),
        Add(QUInt(4)).controlled(),
        Power(basic.CNOT(), 10**9).controlled(),
        Power(Toffoli(), 10**6).controlled(CtrlSpec(cvs=[1, 0, 1])).adjoint(),
    ],
    ids=lambda bloq: type(bloq).__name__,
)
def test_a_bloq_has_qualtrans_counts(bloq):
    own = get_cost_value(bloq, QECGatesCost())
    assert magic(bloq) == (own.t, own.toffoli + own.cswap + own.and_bloq, own.rotation)


def test_bloqs_stay_rolled_and_named_and_counts_are_marked():
    bloq = Power(GreaterThan(16, 16), 10**6)
    assert len(program_of(bloq).params["source"]) < 10_000
    sites = qweft.estimate(bloq, by_source=True, **QUICK)["bySource"]
    assert any(site["subroutine"].startswith("LessThanEqual") for site in sites)
    with pytest.warns(UserWarning, match="From counts"):
        assert "does not decompose" in qweft.estimate(OnlyCounted(), **QUICK).assumptions[0]


def test_qualtrans_adder_adds():
    text = program_of(Add(QUInt(4))).params["source"]
    start, _, last = text.rpartition("\n")
    # 5 + 6, with the highest bit first.
    program = f"{start} x q[1]; x q[3]; x q[5]; x q[6]; {last} bit[4] c = measure q[7:-1:4];"
    assert qweft.run(program, 8, **QUICK) == {f"{11:04b}": 8}


def test_routines_give_qualtrans_values_and_no_sign():
    builder = BloqBuilder()
    sizes = {"on": 1, "address": 4, "a": 5, "b": 5}
    kinds = {name: QUInt(size) if size > 1 else QBit() for name, size in sizes.items()}
    on, address, a, b = (builder.add_register_from_dtype(*item) for item in kinds.items())
    rng = np.random.default_rng(1)
    load = QROAMClean.build_from_data(
        rng.permutation(32)[:13], target_bitsizes=(5,), log_block_sizes=0
    )
    address, word = builder.add(load, selection=address)
    word, a = builder.add(Add(QUInt(5)), a=word, b=a)
    address = builder.add(load.adjoint(), selection=address, target0_=word)
    table = QROM.build_from_data(rng.permutation(32)[:13], target_bitsizes=(5,))
    address, b = builder.add(table, selection=address, target0_=b)
    on, a = builder.add(AddK(QUInt(5), -7).controlled(CtrlSpec(cvs=0)), ctrl=on, x=a)
    on, b = builder.add(XorK(QUInt(5), 11).controlled(), ctrl=on, x=b)
    on, a, b = builder.add(Add(QUInt(5)).controlled(), ctrl=on, a=a, b=b)
    on, a, b = builder.add(basic.CSwap(5), ctrl=on, x=a, y=b)
    bloq = builder.finalize(on=on, address=address, a=a, b=b)
    source = program_of(bloq).params["source"]
    assert all(f"qweft_{name}" in source for name in ("lookup", "unlookup", "add_constant", "swap"))
    (text,) = qweft.compile(bloq, "kickmix", **QUICK).values()
    circuit = kickmix.Circuit(text)
    simulator = kickmix.Simulator(52, seed=1)
    simulator.use_same_registers_as(circuit)

    def packed(values):
        bits = "".join(f"{x:0{size}b}" for x, size in zip(values, sizes.values(), strict=True))
        return int(bits[::-1], 2)

    inputs = [(i % 2, i % 13, *map(int, rng.integers(32, size=2))) for i in range(52)]
    for shot, values in enumerate(inputs):
        simulator.write_within_shot("q", shot, packed(values))
    simulator.do(circuit)
    for shot, values in enumerate(inputs):
        expected = bloq.call_classically(**dict(zip(sizes, values, strict=True)))
        assert simulator.read_within_shot("q", shot, out=int) == packed(expected)
        assert simulator.read_shot_phase(shot) == 0


def test_an_unlookup_has_the_words_that_qualtran_loads_with_their_junk():
    load = QROAMClean.build_from_data(range(3, 14), range(11, 0, -1), log_block_sizes=2)
    (unlookup,) = BloqReader().part(load.adjoint()).block.ops
    for address, entry in enumerate(unlookup.data):
        _, *words = load.call_classically(selection=address)
        assert f"{entry:032b}"[::-1] == "".join(f"{x:04b}" for x in np.hstack(words))
    assert len(unlookup.data) == 11


@pytest.mark.parametrize(
    ("bloq", "share"),
    [
        (ECAdd(n=8, mod=127, window_size=4), 0),
        (ModExp(base=7, mod=251, exp_bitsize=16, x_bitsize=8), 0),
        (get_walk_operator_for_hubbard_model(8, 8, 1, 4), 0.05),
    ],
    ids=["ECAdd", "ModExp", "Hubbard"],
)
def test_whole_algorithms_are_compiled_from_gates_with_qualtrans_toffolis(bloq, share):
    own, cost = get_cost_value(bloq, QECGatesCost()), qweft.estimate(bloq, **QUICK)
    assert cost.logical_counts["cczCount"] == own.toffoli + own.cswap + own.and_bloq
    assert share / 2 <= cost.modelled_share <= share


def test_bloqs_that_differ_only_in_constants_share_a_definition():
    source = program_of(ModExp(base=7, mod=251, exp_bitsize=16, x_bitsize=8)).params["source"]
    assert source.count("gate CModMulK") == source.count("gate CModAddK") == 1


def test_a_signature_that_its_call_graph_contradicts_is_refused():
    with pytest.raises(qweft.InputError, match="has no gates and .* qubits, but calls"):
        program_of(build_plaq_hwp_unitary_second_order_suzuki(8, 4, 0.1))
