"""Time limits for reading a program, which is the SDK's work and not the engine's."""

import ctypes
import multiprocessing
import signal
import threading
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")
CAN_FORK = "fork" in multiprocessing.get_all_start_methods()
REPEAT_SECONDS = 0.5
PASSED = "the deadline has passed"


class Interrupted(BaseException):
    """No `except Exception` in an SDK can swallow it."""


class Deadline:
    """So many seconds from now, or none."""

    def __init__(self, seconds: float | None) -> None:
        self.end = None if seconds is None else time.monotonic() + seconds

    def left(self) -> float | None:
        return None if self.end is None else max(0, self.end - time.monotonic())

    def interrupting(self, work: Callable[[], T]) -> T:
        """Does work that runs as Python code, and interrupts it at the deadline as Ctrl-C would."""
        if (seconds := self.left()) is None:
            return work()
        thread = ctypes.c_ulong(threading.get_ident())
        ended = threading.Event()

        def interrupt() -> None:
            # An exception is lost if it is raised in a destructor or a callback, so it is repeated.
            delay = seconds
            while not ended.wait(delay):
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(Interrupted))
                delay = REPEAT_SECONDS

        watch = threading.Thread(target=interrupt, daemon=True)
        try:
            try:
                watch.start()
                return work()
            finally:
                ended.set()
                watch.join()
        except Interrupted:
            ended.set()
            raise TimeoutError(PASSED) from None

    def in_copy(self, work: Callable[[], T]) -> T:
        """Does native work, which nothing can interrupt, in a copy of this process.

        Where the system makes no such copies, it is done here and has no deadline.
        """
        if not CAN_FORK:
            return work()
        seconds = self.left()
        context = multiprocessing.get_context("fork")
        inbox, outbox = context.Pipe(duplex=False)

        def answer() -> None:
            # The copy must not outlive its time, even if this process is killed.
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(0 if seconds is None else int(seconds) + 2)
            try:
                outbox.send((work(), None))
            except Exception as error:
                outbox.send((None, error))

        child = context.Process(target=answer)
        child.start()
        outbox.close()
        try:
            if not inbox.poll(seconds):
                raise TimeoutError(PASSED)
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
