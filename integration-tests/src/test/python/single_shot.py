"""Measures what one faulty round leaves behind when a 4D code is prepared in 0.

Stim gives the random X syndrome twice: once with measurement errors, and then without. The block is
corrected by the first, as it reads or after its metachecks have repaired it. What is left is the
lightest Z error that BP-LSD finds for the syndrome that the correction fails to clear.
"""

import json
import sys
from pathlib import Path

import numpy as np
import stim
from ldpc import BpLsdDecoder
from scipy.sparse import csr_matrix

ERROR_RATE = 0.005
SHOTS = 100


def matrix(rows, columns):
    dense = np.zeros((len(rows), columns), dtype=np.uint8)
    for row, support in enumerate(rows):
        dense[row, support] = 1
    return dense


def completion(checks):
    """Maps a reading to the syndrome of its correction, which trusts independent checks only."""
    rows = checks.T.copy()
    done = 0
    pivots = []
    for column in range(rows.shape[1]):
        ones = np.flatnonzero(rows[:, column])
        if ones.size and ones[-1] >= done:
            pivot = rows[ones[-1]].copy()
            rows[ones] ^= pivot
            rows[ones[-1]] = rows[done]
            rows[done] = pivot
            pivots.append(column)
            done += 1
    return lambda reading: np.bitwise_xor.reduce(rows[:done][reading[pivots] == 1], axis=0)


def decoder(checks):
    return BpLsdDecoder(csr_matrix(checks), error_rate=ERROR_RATE, max_iter=30, lsd_order=0)


if __name__ == "__main__":
    case = json.loads(Path(sys.argv[1]).read_text())
    checks = matrix(case["checks"], case["qubits"])
    metachecks = matrix(case["metachecks"], len(checks))
    text = case["circuit"].replace("\nMX ", f"\nMX({ERROR_RATE}) ", 1)
    shots = stim.Circuit(text).compile_sampler(seed=1).sample(SHOTS).astype(np.uint8)
    second = shots.shape[1] // 2
    complete, repair, lightest = completion(checks), decoder(metachecks), decoder(checks)
    residual = {"without": 0, "with": 0}
    for shot in shots:
        read, true = shot[: len(checks)], shot[second : second + len(checks)]
        assert not (metachecks @ true % 2).any()
        repaired = read ^ repair.decode(metachecks @ read % 2)
        for key, reading in (("without", read), ("with", repaired)):
            residual[key] += int(lightest.decode(complete(reading) ^ true).sum()) / SHOTS
    print(json.dumps(residual))
