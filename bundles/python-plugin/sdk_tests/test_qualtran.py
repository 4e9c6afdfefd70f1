"""Qualtran's own tensors and counts judge what qweft makes of its bloqs."""

import inspect
import math

import numpy as np
import pytest
import qweft
from engine_gates import QUICK, angle_sets, assert_acts_as, magic, results, under_controls
from qualtran import Bloq, BloqBuilder, CBit, CtrlSpec, QBit, QUInt, Signature
from qualtran.bloqs import basic_gates as basic
from qualtran.bloqs.arithmetic import Add, GreaterThan
from qualtran.bloqs.basic_gates import Power, TGate, Toffoli
from qualtran.bloqs.cryptography.rsa import RSAPhaseEstimate
from qualtran.bloqs.data_loading.qrom import QROM
from qualtran.bloqs.mcmt import MultiAnd
from qualtran.bloqs.qft import QFTTextBook
from qualtran.resource_counting import QECGatesCost, get_cost_value
from qweft._programs import program_of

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
        Power(Add(QUInt(4)), 1000),
        OnlyCounted(),
        QFTTextBook(16),
        Add(QUInt(4)).controlled(),
        Power(basic.CNOT(), 10**9).controlled(),
        Power(Toffoli(), 10**6).controlled(CtrlSpec(cvs=[1, 0, 1])).adjoint(),
        RSAPhaseEstimate(n=4, mod=15, base=7),
    ],
    ids=lambda bloq: type(bloq).__name__,
)
def test_a_bloq_has_qualtrans_counts(bloq):
    own = get_cost_value(bloq, QECGatesCost())
    assert magic(bloq) == (own.t, own.toffoli + own.cswap + own.and_bloq, own.rotation)


def test_bloqs_stay_rolled_and_named_and_counts_are_marked():
    bloq = Power(Add(QUInt(16)), 10**6)
    assert len(program_of(bloq).params["source"]) < 10_000
    sites = qweft.estimate(bloq, by_source=True, **QUICK)["bySource"]
    assert any(site["subroutine"].startswith(("Add", "And")) for site in sites)
    with pytest.warns(UserWarning, match="From counts"):
        assert "does not decompose" in qweft.estimate(OnlyCounted(), **QUICK).assumptions[0]


def test_qualtrans_adder_adds():
    text = program_of(Add(QUInt(4))).params["source"]
    start, _, last = text.rpartition("\n")
    # 5 + 6, with the highest bit first.
    program = f"{start} x q[1]; x q[3]; x q[5]; x q[6]; {last} bit[4] c = measure q[7:-1:4];"
    assert qweft.run(program, 8, **QUICK) == {f"{11:04b}": 8}
