"""Searches every grid side, and adds to the catalogue each code that beats those in it.

Usage: python3 bundles/codes/fill_catalogue.py SEED EFFORT
No line is ever dropped or replaced: saved estimates name their codes by n, k and d.
"""

import csv
import json
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
LAUNCHER = HERE.parent.parent / "qweft"
CATALOGUE = HERE / "src/main/resources/org/qweft/codes/catalogue/codes.tsv"
COLUMNS = ["n", "k", "d", "l", "logicalWeight", "cellsPerFailure", "exponents"]


def main() -> None:
    rows = list(csv.DictReader(CATALOGUE.read_text().splitlines(), delimiter="\t"))
    for side in range(2, 21):
        options = f"--side {side} --distance 40 --seed {sys.argv[1]} --effort {sys.argv[2]}"
        command = [str(LAUNCHER), "codes", "search", "--format", "json", *options.split()]
        for code in json.loads(subprocess.check_output(command)):
            rivals = [row for row in rows if int(row["l"]) == side and int(row["n"]) <= code["n"]]
            if all(int(row["d"]) < code["d"] for row in rivals):
                rows.append({column: str(code[column]) for column in COLUMNS})
    rows.sort(key=lambda row: (int(row["l"]), int(row["n"]), int(row["d"])))
    lines = [COLUMNS, *([row[column] for column in COLUMNS] for row in rows)]
    CATALOGUE.write_text("".join("\t".join(line) + "\n" for line in lines))


if __name__ == "__main__":
    main()
