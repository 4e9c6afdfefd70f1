"""Checks qweft against a corpus of other people's programs and their expected counts."""

import csv
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import qweft

LAUNCHER = Path(__file__).resolve().parent.parent / "qweft"
COUNTS = {
    "qubits": "numQubits",
    "t": "tCount",
    "toffoli": "cczCount",
    "rotations": "rotationCount",
    "measurements": "measurementCount",
}
# From a bit-by-bit evaluation of each circuit as Qiskit reads it, with the last register leftmost.
ANSWERS = {
    "adder_n10": {"10000"},
    "bigadder_n18": {"0 11000000"},
    "adder_n28": {"1111000000000000111111111110 0000000000000000000000000000"},
    "multiplier_n15": {"001"},
    "ghz_n127": {bit * 127 + " " + "0" * 127 for bit in "01"},
}
SMALL_BLOCKS, ONE_BLOCK = "117,9,4", "720,144,4"


def command(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([LAUNCHER, *arguments], capture_output=True, text=True, timeout=300)


def check_counts(folder: Path, row: dict[str, str]) -> str | None:
    path = folder / row["file"]
    if row.get("outcome") == "error":
        result = command("estimate", path)
        refused = result.returncode == 2 and result.stderr.startswith(f"{path}:{row['line']}:")
        return None if refused else f"{path}: not refused at line {row['line']}: {result.stderr}"
    try:
        estimate = qweft.estimate(path)
    except qweft.QweftError as error:
        return str(error)
    for column, key in COUNTS.items():
        if row[column] not in ("-", str(estimate["logicalCounts"][key])):
            return f"{path}: {key} is {estimate['logicalCounts'][key]}, not {row[column]}"
    errors = estimate["errors"]
    return None if errors["total"] <= errors["budget"] else f"{path}: over the budget"


def check_answer(corpus: Path, name: str, code: str) -> str | None:
    path = corpus / "qasm2" / f"qasmbench_{name}.qasm"
    result = command("run", path, "--shots", "20", "--seed", "1", "--set", f"qweft.code={code}")
    right = result.returncode == 0 and set(json.loads(result.stdout)["counts"]) == ANSWERS[name]
    return None if right else f"{path} on {code}: {result.stdout}{result.stderr}"


def main() -> None:
    corpus = Path(sys.argv[1])
    with ThreadPoolExecutor(2) as pool:
        checks = [
            pool.submit(check_counts, folder, row)
            for folder in (corpus, corpus / "cases")
            for row in csv.DictReader(
                (folder / "expected.tsv").read_text().splitlines(), delimiter="\t"
            )
        ]
        for code in (SMALL_BLOCKS, ONE_BLOCK):
            checks += [pool.submit(check_answer, corpus, name, code) for name in ANSWERS]
    faults = [fault for check in checks if (fault := check.result())]
    print(*faults, f"corpus: {len(checks) - len(faults)} of {len(checks)} checks pass", sep="\n")
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
