"""What the SDKs' readers share."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from .._errors import InputError, QweftError
from .blocks import Unreadable

T = TypeVar("T")
LONGEST_NAME = 80


class Reader:
    """Reads each operation once, and refuses by name what it cannot read."""

    def __init__(self, place: str) -> None:
        self.place = place
        # Each operation is kept with its result, so that no other can get its id.
        self._known: dict[Hashable, tuple[Any, Any]] = {}

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}", self.place)

    def once(self, operation: Any, read: Callable[[Any], T], key: Hashable = None) -> T:
        """Without a key, an operation is known by its identity: SDKs compare angles loosely."""
        key = id(operation) if key is None else key
        if key not in self._known:
            self._known[key] = operation, self.guarded(operation, read)
        result: T = self._known[key][1]
        return result

    def guarded(self, operation: Any, read: Callable[[Any], T]) -> T:
        try:
            return read(operation)
        except (QweftError, TimeoutError, MemoryError, RecursionError):
            raise
        except Exception as error:
            # An SDK's own decomposition may raise anything.
            cause = error if isinstance(error, Unreadable) else f"{type(error).__name__}: {error}"
            name = self.name(operation)[:LONGEST_NAME]
            raise self.refusal(f"{name} cannot be read: {cause}") from error

    def name(self, operation: Any) -> str:
        return str(operation.name)
