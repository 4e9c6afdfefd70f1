"""Time limits for work that runs in an SDK's native code, which no thread can interrupt."""

import multiprocessing
import signal
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


class Deadline:
    """So many seconds from now, or none."""

    def __init__(self, seconds: float | None) -> None:
        self.end = None if seconds is None else time.monotonic() + seconds

    def left(self) -> float | None:
        return None if self.end is None else max(0, self.end - time.monotonic())


def within(seconds: float | None, work: Callable[[], T]) -> T:
    """Does the work in a copy of this process, where the system has such copies."""
    if seconds is None or "fork" not in multiprocessing.get_all_start_methods():
        return work()
    context = multiprocessing.get_context("fork")
    inbox, outbox = context.Pipe(duplex=False)

    def answer() -> None:
        # The copy must not outlive its time, even if this process is killed.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(int(seconds) + 2)
        try:
            outbox.send((work(), None))
        except Exception as error:
            outbox.send((None, error))

    child = context.Process(target=answer)
    child.start()
    outbox.close()
    try:
        if not inbox.poll(seconds):
            raise TimeoutError("the deadline has passed")
        result: T
        result, error = inbox.recv()
    except EOFError:
        raise MemoryError("the process that read the program has died") from None
    finally:
        child.kill()
        child.join()
        inbox.close()
    if error is not None:
        raise error
    return result
