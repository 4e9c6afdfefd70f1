import pytest
import qweft
import qweft.qre
from engine_gates import QUICK, magic
from qdk import code, qre, qsharp
from qdk.qre import instruction_ids as ids
from qdk.qre.application import OpenQASMApplication, QIRApplication, QSharpApplication
from qdk.qre.models import GateBased, NeutralAtom

PROGRAM = """
operation Work(passes : Int) : Result[] {
    use qs = Qubit[3];
    X(qs[0]); H(qs[1]); T(qs[1]);
    if MResetZ(qs[1]) == One { Z(qs[0]); }
    X(qs[1]);
    for _ in 1..passes { CCNOT(qs[0], qs[1], qs[2]); S(qs[2]); }
    MResetEachZ(qs)
}"""


def define(profile):
    qsharp.init(target_profile=profile)
    qsharp.eval(PROGRAM)


def test_qsharp_costs_what_its_qir_does_on_the_command_line(command_line):
    define(qsharp.TargetProfile.Adaptive_RIF)
    qir = qsharp.compile("Work(3)")
    expected = command_line(str(qir))
    for program in "Work(3)", qir, QSharpApplication(code.Work, (3,)), QIRApplication(str(qir)):
        assert qweft.estimate(program).to_dict() | {"provenance": 0} == expected
    assert qweft.run("Work(3)", 5) == {"111": 5}


def test_without_a_target_profile_the_trace_keeps_the_gates():
    define(qsharp.TargetProfile.Unrestricted)
    repeated = "{ within { Std.ResourceEstimation.RepeatEstimates(1000000); } apply { Work(3) } }"
    for entry in "Work(3)", repeated:
        result, counts = qweft.estimate(entry), qsharp.logical_counts(entry)
        assert {key: counts[key] for key in result.logical_counts} == result.logical_counts
        assert "trace" in result.assumptions[0]
        assert not any("counts are priced" in line for line in result.assumptions)
    assert "counts are priced" in qweft.estimate(counts).assumptions[0]
    with pytest.raises(qweft.InputError, match="target profile"):
        qweft.run("Work(3)")
    with pytest.raises(qweft.InputError, match="Absent"):
        qweft.estimate("Absent()")


def test_the_table_is_the_frontier_on_the_architectures_atoms(command_line):
    text = "OPENQASM 3; qubit[3] q; h q; ccx q[0], q[1], q[2]; bit[3] c = measure q;"
    atoms = NeutralAtom(rydberg_error=4e-4, handoff_time=50_000, data_qubit_spacing=15)
    table = qweft.qre.estimate(OpenQASMApplication(text), atoms, max_error=0.02)
    hardware = "error-rate=4e-4 gate-time=0.5 readout-time=10 transfer-time=50 acceleration=5000"
    moves = "site-spacing=15 top-speed=0.25"
    options = [f"--set=qweft.hardware.{x}" for x in f"{hardware} {moves}".split()]
    frontier = command_line(text, "--frontier", "--set=qweft.budget=0.02", *options)["frontier"]
    assert [(x.qubits, x.runtime) for x in table] == [
        (x["physicalQubits"], x["runtime"]) for x in frontier
    ]
    assert isinstance(table, qre.EstimationTable) and all(0 < x.error <= 0.02 for x in table)
    table.add_qubit_partition_column()
    frame = table.as_frame()
    assert (frame.physical_compute_qubits + frame.physical_factory_qubits == frame.qubits).all()


def test_the_qdk_prices_a_trace_on_the_codes():
    class Blocks(qre.Application[None]):
        def get_trace(self, parameters: None = None):
            trace = qre.Trace(18)
            trace.add_block(10).add_operation(ids.BLOCK_CNOT, list(range(18)))
            return trace

    machine = GateBased(gate_time=1000, measurement_time=500_000)
    query = qweft.qre.HgpCode.q(side=3, distance=[4, 6])
    small, _ = query.enumerate(machine.context())
    assert small[ids.MEMORY].expect_space(10) == 2 * (117 + 108)
    table = qre.estimate(Blocks(), machine, query, qre.Application.q())
    assert table[0].qubits == 2 * (117 + 108)
    assert table[0].runtime == 10 * small[ids.BLOCK_CNOT].expect_time(18)


@pytest.mark.parametrize("profile", ["Adaptive_RIF", "Unrestricted"])
@pytest.mark.parametrize(
    "body",
    [
        "within { RepeatEstimates(400); } apply { T(q[0]); CCNOT(q[0], q[1], q[2]); }",
        "AccountForEstimates([TCount(5000), CczCount(700)], PSSPCLayout(), q);",
        'for _ in 1..200000 { if BeginEstimateCaching("a", 0) { T(q[0]); EndEstimateCaching(); } }',
    ],
)
def test_costs_that_are_only_stated_count_as_in_the_qdk(profile, body):
    qsharp.init(target_profile=getattr(qsharp.TargetProfile, profile))
    head = "import Std.ResourceEstimation.*; operation Main() : Result { use q = Qubit[4];"
    qsharp.eval(f"{head} {body} MResetZ(q[0]) }}")
    own = qweft.estimate("Main()", architecture="patches", machines="chosen").logical_counts
    counts = qsharp.logical_counts("Main()")
    assert (own["tCount"], own["cczCount"]) == (counts["tCount"], counts["cczCount"])


def test_a_deadline_stops_qsharp_that_never_ends():
    define(qsharp.TargetProfile.Unrestricted)
    qsharp.eval("operation Endless() : Unit { use q = Qubit(); while true { X(q); } }")
    with pytest.raises(TimeoutError):
        qweft.qre.estimate("Endless()", deadline=0.3)


def test_a_run_of_centuries_has_a_frame():
    table = qweft.qre.estimate({"numQubits": 4, "tCount": 1e14}, machines="chosen")
    assert table.as_frame()["runtime (years)"].min() > 292


def test_tiny_angles_are_no_reason_to_give_the_gates_up():
    qsharp.init()
    assert not qweft.estimate("{ use q = Qubit[40]; Std.Canon.ApplyQFT(q); }", **QUICK).from_counts


@pytest.mark.parametrize("profile", ["Base", "Adaptive_RIF", "Adaptive"])
@pytest.mark.parametrize("gates", ["H(q[0]); T(q[0]);", "H(q[0]); CNOT(q[0], q[1]);"])
@pytest.mark.parametrize(("estimated", "run"), [(50, 2), (2, 50), (3, 3)])
def test_qir_is_used_only_if_it_is_the_program_that_the_qdk_estimates(
    profile, gates, estimated, run
):
    qsharp.init(target_profile=getattr(qsharp.TargetProfile, profile))
    passes = f"Std.ResourceEstimation.IsResourceEstimating() ? {estimated} | {run}"
    entry = (
        f"{{ use q = Qubit[2]; Reset(q[0]); for _ in 1..({passes}) {{ {gates} }} MResetZ(q[0]) }}"
    )
    result = qweft.estimate(entry, **QUICK)
    assert result.logical_counts["tCount"] == qsharp.logical_counts(entry)["tCount"]
    assert result["provenance"]["input"] == ("<Q#>" if estimated == run else "<trace>")


def test_the_size_of_a_trace_decides_whether_counts_stand_in(monkeypatch):
    monkeypatch.setattr("qweft._qsharp.TRACE_BYTES", 200 * 2**20)
    qsharp.init()
    qsharp.eval("""
    import Std.ResourceEstimation.*;
    operation Twice(q : Qubit, depth : Int) : Unit {
        if depth == 0 { for _ in 1..1024 { T(q); } }
        elif BeginEstimateCaching("twice", depth) {
            Twice(q, depth - 1); Twice(q, depth - 1); EndEstimateCaching();
        }
    }""")
    with pytest.warns(UserWarning, match="From counts"):
        result = qweft.estimate("{ use q = Qubit(); Twice(q, 12); }", **QUICK)
    assert result.logical_counts["tCount"] == 2**22


def test_a_batch_of_the_qdks_estimates_is_one_program():
    define(qsharp.TargetProfile.Unrestricted)
    batch = qsharp.estimate("Work(12)", [{"errorBudget": 0.1}, {"errorBudget": 0.01}])
    assert magic(batch) == (1, 12, 0)


def test_a_result_from_counts_says_so_wherever_it_is_shown():
    counts = {"numQubits": 4, "tCount": 100}
    with pytest.warns(UserWarning, match="From counts") as caught:
        result = qweft.estimate(counts, frontier=True, **QUICK)
        sweep = qweft.estimate(counts, budget=[0.1, 0.01], **QUICK)
        table = qweft.qre.estimate(counts, machines="chosen")
    assert len(caught) == 3
    shown = [str(result), str(sweep), table.name, result._repr_html_()]
    shown += [own.plot().get_suptitle() for own in (result, sweep)]
    assert all("from counts" in text.lower() for text in shown)
    assert sweep.to_pandas().from_counts.all()
    assert "counts" not in str(qweft.estimate("qreg q[1]; t q[0];", **QUICK))
