"""The exceptions, with the engine's own messages."""

from typing import Any


class QweftError(Exception):
    """The base of all of qweft's errors."""


class InputError(QweftError, ValueError):
    """A fault in a program or an option. `line` and `column` count from 1, and are 0 if unknown."""

    def __init__(self, message: str, place: str = "", line: int = 0, column: int = 0) -> None:
        super().__init__(message)
        self.place, self.line, self.column = place, line, column


class InfeasibleError(QweftError):
    """No design meets the budget and the limits."""


class EngineError(QweftError):
    """The engine could not be started, or failed."""


def from_rpc(error: dict[str, Any]) -> Exception:
    code, message = error["code"], error["message"]
    if code in (2, -32602):
        return InputError(message, **error.get("data", {}))
    return {3: InfeasibleError, 5: TimeoutError}.get(code, EngineError)(message)
