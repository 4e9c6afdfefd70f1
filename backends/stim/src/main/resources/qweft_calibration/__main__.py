"""Runs the job that `qweft calibrate` has written down."""

import json
import math
import multiprocessing
import os
import sys
import threading
from pathlib import Path

from .collect import SAMPLERS, Collector, Limits, executor
from .decoding import USUAL
from .report import write_report
from .samples import BadInput, Samples
from .tasks import Task, decoders


def end_with_parent() -> None:
    """qweft holds standard input open, so its end is noticed even when it is killed."""
    while os.read(sys.stdin.fileno(), 1):
        pass
    for child in multiprocessing.active_children():
        child.kill()
    os._exit(130)


def calibrate(job_file: Path) -> None:
    job = json.loads(job_file.read_text(encoding="utf-8"))
    if job["decoder"] and job["decoder"] not in decoders():
        raise BadInput(f"--decoder: '{job['decoder']}' is not one of {', '.join(decoders())}")
    tasks = [Task.of(task["circuit"], task["facts"], job["decoder"]) for task in job["tasks"]]
    for task in tasks:
        facts = json.loads(task.facts)
        if facts["experiment"] in SAMPLERS and task.decoder != USUAL:
            raise BadInput(f"--decoder: the experiment {facts['experiment']} needs {USUAL}")
        if facts["experiment"] == "circuit":
            try:
                circuit = task.noisy_circuit()
                circuit.detector_error_model(approximate_disjoint_errors=True)
            except ValueError as error:
                raise BadInput(f"{facts['name']}: {str(error).splitlines()[0]}") from error
            if circuit.num_observables == 0:
                raise BadInput(f"{facts['name']}: the circuit has no observable, so it cannot fail")
    folder = Path(job["folder"])
    samples = Samples(folder / "samples.csv")
    limits = Limits(job["shots"], job["errors"], job["seconds"] or math.inf)
    with executor(job["scheduler"] or None, job["workers"]) as (pool, width):
        try:
            Collector(list(dict.fromkeys(tasks)), samples, limits).run(pool, width)
        except ImportError as error:
            raise BadInput(f"--decoder: {str(error).splitlines()[0]}") from error
    samples.compact()
    write_report(folder, list(samples.totals.values()), job["decoder"] or USUAL)


if __name__ == "__main__":
    threading.Thread(target=end_with_parent, daemon=True).start()
    try:
        calibrate(Path(sys.argv[1]))
    except BadInput as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
