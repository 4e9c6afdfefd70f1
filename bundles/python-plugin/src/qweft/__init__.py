"""What a quantum program costs on hypergraph-product codes in a neutral-atom array."""

from ._errors import EngineError, InfeasibleError, InputError, QweftError
from ._native import Circuit
from ._plots import plot
from ._requests import compile, estimate, explain, fit, run, shutdown, solve
from ._results import Code, Cost, Estimate, Fit, Sweep

__all__ = [
    "Circuit",
    "Code",
    "Cost",
    "EngineError",
    "Estimate",
    "Fit",
    "InfeasibleError",
    "InputError",
    "QweftError",
    "Sweep",
    "compile",
    "estimate",
    "explain",
    "fit",
    "plot",
    "run",
    "shutdown",
    "solve",
]
