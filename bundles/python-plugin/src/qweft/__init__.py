"""What a quantum program costs on hypergraph-product codes in a neutral-atom array."""

from ._errors import EngineError, InfeasibleError, InputError, QweftError
from ._requests import compile, estimate, run, shutdown
from ._results import Code, Cost, Estimate, Sweep

__all__ = [
    "Code",
    "Cost",
    "EngineError",
    "Estimate",
    "InfeasibleError",
    "InputError",
    "QweftError",
    "Sweep",
    "compile",
    "estimate",
    "run",
    "shutdown",
]
