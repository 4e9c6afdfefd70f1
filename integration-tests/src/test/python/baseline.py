"""Prints the QDK's estimate for each case in a JSON list of counts, budgets and error rates."""

import json
import os
import sys
import warnings
from pathlib import Path


def estimate(case):
    os.environ["QDK_PYTHON_TELEMETRY"] = "none"
    from qdk.estimator import LogicalCounts

    qubit = {"1e-3": "qubit_gate_ns_e3", "1e-4": "qubit_gate_ns_e4"}[case["p"]]
    options = {"errorBudget": case["budget"], "qubitParams": {"name": qubit}}
    result = LogicalCounts(case["counts"]).estimate(options)
    breakdown = result["physicalCounts"]["breakdown"]
    return {
        "distance": result["logicalQubit"]["codeDistance"],
        "patches": breakdown["algorithmicLogicalQubits"],
        "cycles": breakdown["logicalDepth"],
        "physicalQubits": result["physicalCounts"]["physicalQubits"],
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(json.dumps([estimate(case) for case in json.loads(Path(sys.argv[1]).read_text())]))
