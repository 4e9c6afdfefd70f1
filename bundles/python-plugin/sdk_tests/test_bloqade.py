"""Bloqade's own interpreter traces the kernel's paths, and they are those of the atoms file."""

import json
import runpy
import subprocess
from pathlib import Path

import pytest
from bloqade.shuttle.codegen.taskgen import WayPointsAction
from bloqade.shuttle.visualizer import PathVisualizer, RendererInterface

QWEFT = Path(__file__).parents[3] / "qweft"
PROGRAM = "qreg q[2]; creg c[2]; h q[0]; barrier q; cx q[0], q[1]; measure q -> c;"


class Recorder(RendererInterface):
    def __init__(self):
        self.legs = []
        self.pulses = 0

    def render_path(self, path):
        for action in path.path:
            if isinstance(action, WayPointsAction) and len(action.way_points) == 2:
                self.legs.append(
                    [rounded(at.x_positions, at.y_positions) for at in action.way_points]
                )

    def top_hat_cz(self, location, upper_buffer, lower_buffer):
        self.pulses += 1

    def ignore(self, *arguments):
        pass

    render_traps = set_title = show = clear_paths = ignore


def rounded(xs, ys):
    return [[round(place, 6) for place in lines] for lines in (xs, ys)]


def legs_of(moves):
    machine, unit = moves["machines"][0], moves["rules"]["unit"]
    for step in machine["program"]["bodies"][machine["program"]["main"]]["steps"]:
        for _ in range(step["repeat"] if step["step"] == "event" else 0):
            zones = [machine["zones"][zone] for part in step["parts"] for zone in part["zones"]]
            held = {}
            for operation in machine["routines"][step["parts"][0]["routine"]]:
                for traps in operation["traps"]:
                    if operation["kind"] == "pick":
                        held[traps["aod"]] = [traps["xs"], traps["ys"]]
                    elif operation["kind"] == "move":
                        before = held[traps["aod"]]
                        held[traps["aod"]] = [
                            [line + by[i % len(by)] for i, line in enumerate(lines)]
                            for lines, by in zip(before, (traps["xs"], traps["ys"]), strict=True)
                        ]
                        yield [
                            on_floor(lines, zones, unit) for lines in (before, held[traps["aod"]])
                        ]


def on_floor(lines, zones, unit):
    return rounded(
        *(
            sorted({unit * (line + zone[axis]) for zone in zones for line in own})
            for own, axis in zip(lines, "xy", strict=True)
        )
    )


@pytest.mark.parametrize("machine", ["architecture=patches", "code=52,4,4"])
def test_the_kernel_for_rounds_and_a_cnot_has_the_paths_of_the_file(machine, tmp_path):
    for backend, name in ("atoms", "moves.json"), ("bloqade", "moves.py"):
        command = [QWEFT, "compile", "-", "--backend", backend, "-o", tmp_path / name]
        subprocess.run(
            [*command, f"--set=qweft.{machine}", "--set=qweft.machines=chosen"],
            input=PROGRAM,
            text=True,
            check=True,
        )
    kernel = runpy.run_path(tmp_path / "moves.py")
    recorder = Recorder()
    PathVisualizer(kernel["main"].dialects, arch_spec=kernel["SPEC"], renderer=recorder).run(
        kernel["main"], ()
    )
    wanted = list(legs_of(json.loads((tmp_path / "moves.json").read_text())))
    assert len(wanted) > 40
    assert recorder.pulses > 8
    assert recorder.legs == wanted
