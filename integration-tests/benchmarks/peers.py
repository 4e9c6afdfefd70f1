"""One job of a peer's, to be timed as a whole process: peers.py JOB FILE [POINTS]."""

import os
import sys
import warnings

os.environ["QDK_PYTHON_TELEMETRY"] = "none"
warnings.simplefilter("ignore")


def main(job: str, path: str, points: str = "1") -> None:
    if job == "qiskit":
        from qiskit import qasm2

        qasm2.load(path, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
        return
    with open(path) as file:
        source = file.read()
    rates = [1e-4 + 9e-4 * (i + 1) / int(points) for i in range(int(points))]
    if job == "classic":
        from qdk import openqasm

        gates = ("oneQubitGate", "twoQubitGate", "oneQubitMeasurement", "tGate", "idle")
        batch = [
            {"qubitParams": {"name": "qubit_gate_us_e3", **{f"{x}ErrorRate": p for x in gates}}}
            for p in rates
        ]
        openqasm.estimate(source, batch)
        return
    from qdk import qre
    from qdk.qre import application, models

    program = application.OpenQASMApplication(source)
    query = models.SurfaceCode.q() * models.RoundBasedFactory.q()
    for rate in rates:
        machine = models.GateBased(error_rate=rate, gate_time=1000, measurement_time=500_000)
        qre.estimate(program, machine, query, max_error=1e-3)


if __name__ == "__main__":
    main(*sys.argv[1:])
