import json
import os
import re
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy
import pyqir
import pytest
import qweft
from qweft import _server

SMALL = "qreg q[2]; creg c[2]; x q[0]; t q[0]; cx q[0], q[1]; measure q -> c;"
ENDLESS = "OPENQASM 3; qubit q; bit b; while (!b) { b = measure q; }"
NO_LIMIT = {"simulator_max_steps": 2**31 - 1}


def test_a_text_a_path_and_bytes_give_the_command_lines_estimate(command_line, tmp_path):
    path = tmp_path / "prögram.qasm"
    path.write_text(SMALL, encoding="utf-16")
    expected = command_line(SMALL, "--set", "qweft.hardware.error-rate=0.0005")
    for program in (SMALL, path, str(path), SMALL.encode()):
        assert qweft.estimate(program, error_rate=5e-4).to_dict() | {"provenance": 0} == expected


def test_pyqir_modules_run():
    module = pyqir.SimpleModule("m", num_qubits=2, num_results=2)
    gates = pyqir.BasicQisBuilder(module.builder)
    gates.x(module.qubits[1])
    for qubit, result in zip(module.qubits, module.results, strict=True):
        gates.mz(qubit, result)
    for program in (module, module.ir(), pyqir.Module.from_ir(pyqir.Context(), module.ir())):
        assert qweft.run(program, shots=3) == {"10": 3}


def test_errors_carry_the_engines_message_and_position():
    with pytest.raises(qweft.InputError, match="q has 2 qubits") as caught:
        qweft.estimate("qreg q[2];\nh q[5];")
    assert (caught.value.line, caught.value.column) == (2, 3)
    for program, options, error, message in [
        (SMALL, {"budjet": 0.1}, qweft.InputError, "did you mean qweft.budget"),
        (SMALL, {"threshold": 0.1}, qweft.InputError, "could be any of"),
        (SMALL, {"error_rate": 0.05}, qweft.InfeasibleError, "threshold"),
        ("absent.qasm", {}, qweft.InputError, "absent.qasm: no such file"),
        (3, {}, TypeError, "cannot read a int"),
    ]:
        with pytest.raises(error, match=message):
            qweft.estimate(program, **options)
    with pytest.raises(TimeoutError):
        qweft.run(ENDLESS, deadline=0.1, **NO_LIMIT)


def test_lists_make_a_sweep_and_a_code_does_not():
    sweep = qweft.estimate(SMALL, [{"budget": 0.1}, {}], error_rate=numpy.array([1e-4, 0.05]))
    assert [result is None for result in sweep] == [False, True, False, True]
    assert sweep[0].to_dict() == qweft.estimate(SMALL, budget=0.1, error_rate=1e-4).to_dict()
    frame = sweep.to_pandas()
    assert frame["physical_qubits"][2] == sweep[2].physical_qubits
    assert "threshold" in frame["note"][1]
    with pytest.warns(UserWarning, match="misses the budget"):
        assert qweft.estimate(SMALL, code=(117, 9, 4)).code == (117, 9, 4)


def test_the_notebook_view_keeps_names_as_text(tmp_path):
    path = tmp_path / "<img src=x>.qasm"
    path.write_text(SMALL)
    result = qweft.estimate(path)
    assert "&lt;img" in result._repr_html_() and "<img" not in result._repr_html_()
    assert f"{result.physical_qubits:,}" in result._repr_html_()


def test_threads_share_one_process_which_is_restarted_when_it_dies():
    first = _server.current().process
    with ThreadPoolExecutor(4) as pool:
        counts = list(pool.map(lambda shots: qweft.run(SMALL, shots), range(1, 9)))
    assert counts == [{"11": shots} for shots in range(1, 9)]
    assert _server.current().process is first
    first.kill()
    assert qweft.run(SMALL, 1) == {"11": 1}
    assert _server.current().process is not first


def test_ctrl_c_ends_the_process():
    # A shell starts its background jobs deaf to Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    process = _server.current().process
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        qweft.run(ENDLESS, deadline=60, **NO_LIMIT)
    assert process.poll() is not None


@pytest.mark.parametrize("ending", ["", "os._exit(0)"])
def test_the_process_ends_with_python(ending):
    script = f"import os, qweft; print(qweft._server.current().process.pid, flush=True); {ending}"
    pid = subprocess.check_output([sys.executable, "-c", script], text=True).strip()
    for _ in range(600):
        state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True).stdout.strip()
        if state[:1] in (b"", b"Z"):
            return
        time.sleep(0.1)
    pytest.fail("the engine outlived Python")


@pytest.mark.parametrize(
    ("page", "first", "end"),
    [
        ("python.md", "# Python", "## Qualtran"),
        ("large-programs.md", "## Arithmetic", "## Classical data"),
    ],
)
def test_the_manuals_examples_run(root, page, first, end, capsys):
    """The other examples of these pages need the environment of sdk_tests."""
    text = (root / "docs" / page).read_text()
    blocks = re.findall("```python\n(.*?)```", text[text.index(first) : text.index(end)], re.DOTALL)
    assert blocks
    for block in blocks:
        exec(block, {})
        assert re.search(r"\d{3}", capsys.readouterr().out)


def test_the_notebook_runs(root):
    names = {}
    for cell in json.loads((root / "docs/examples/tour.ipynb").read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert qweft.run(names["circuit"], 2) == {f"{8:016b}": 2}


def test_a_narrow_frontier_has_numbers_on_both_axes():
    program = "qreg a[4]; qreg b[4]; h a; qweft_add a, b;"
    figure = qweft.estimate(
        program, frontier=True, architecture="patches", machines="chosen", details=False
    ).plot()
    figure.canvas.draw()
    for axis in figure.axes[0].xaxis, figure.axes[0].yaxis:
        low, high = axis.get_view_interval()
        assert sum(low <= place <= high for place in axis.get_majorticklocs()) >= 2


def test_figures_have_a_curve_for_each_machine():
    program = "qreg q[8]; h q; cx q[0], q[1];"
    result = qweft.estimate(program, frontier=True)
    assert len(result.plot().axes[0].lines) == len(result.machines)
    figure = qweft.plot([result, None], ["$one", "two"])
    atoms = {line.get_label(): line.get_ydata()[0] for line in figure.axes[0].lines}
    assert atoms["surface-code patches"] == result.machines["patches"].physical_qubits


def test_the_engine_ends_when_python_is_killed_during_a_request():
    script = """import qweft, threading, os
qweft.estimate("qreg q[1];")
print(qweft._server.current().process.pid, flush=True)
threading.Timer(0.5, os.kill, [os.getpid(), 9]).start()
qweft.run("qreg q[1]; h q;", 10**12)"""
    engine = int(subprocess.run([sys.executable, "-c", script], capture_output=True).stdout)
    for _ in range(600):
        state = subprocess.run(["ps", "-o", "stat=", str(engine)], capture_output=True).stdout
        if state.strip()[:1] in (b"", b"Z"):
            return
        time.sleep(0.1)
    os.kill(engine, 9)
    pytest.fail("the engine ran on")
