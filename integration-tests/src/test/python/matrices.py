"""Saves the checks of the [[72,12,6]] bicycle code in many ways, and prints the files' endings."""

import sys
from pathlib import Path

import numpy as np
from scipy import io, sparse

WAYS = {
    ".npy": np.save,
    "-bool.npy": lambda path, checks: np.save(path, np.asfortranarray(checks, bool)),
    "-real.npy": lambda path, checks: np.save(path, checks.astype(">f4")),
    ".npz": np.savez_compressed,
    "-csr.npz": lambda path, checks: sparse.save_npz(path, sparse.csr_matrix(checks)),
    "-csc.npz": lambda path, checks: sparse.save_npz(path, sparse.csc_array(checks)),
    "-coo.npz": lambda path, checks: sparse.save_npz(path, sparse.coo_matrix(checks)),
    ".txt": np.savetxt,
    ".mtx": lambda path, checks: io.mmwrite(path, sparse.coo_matrix(checks)),
}


def monomial(x, y):
    return np.kron(*(np.roll(np.eye(6, dtype=np.uint8), power, axis=1) for power in (x, y)))


if __name__ == "__main__":
    a = monomial(3, 0) + monomial(0, 1) + monomial(0, 2)
    b = monomial(0, 3) + monomial(1, 0) + monomial(2, 0)
    for ending, save in WAYS.items():
        save(Path(sys.argv[1], "x checks" + ending), np.hstack([a, b]))
        save(Path(sys.argv[1], "z checks" + ending), np.hstack([b.T, a.T]))
        print(ending)
