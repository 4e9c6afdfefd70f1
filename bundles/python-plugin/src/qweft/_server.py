"""The one `qweft serve` process that all calls share."""

import atexit
import itertools
import json
import logging
import os
import queue
import subprocess
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from . import _java
from ._errors import EngineError, from_rpc

Listener = Callable[[str, float], None]
# Windows delivers Ctrl-C only between waits.
POLL_SECONDS = 0.2


class Died(Exception):
    """The process ended before it answered."""


class Server:
    def __init__(self) -> None:
        # In a session of its own, so that Ctrl-C reaches it only through us. If we are killed, it
        # ends too.
        try:
            self.process = subprocess.Popen(
                [*_java.command(), "serve", f"--parent={os.getpid()}"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=_java.environment(),
                start_new_session=True,
            )
        except OSError as error:
            raise EngineError(f"the engine could not be started: {error}") from error
        self.owner = os.getpid()
        self.stopped = False
        self.ended = False
        self.numbers = itertools.count()
        self.waiting: dict[int, queue.SimpleQueue[dict[str, Any] | None]] = {}
        self.writing = threading.Lock()
        self.last_words: deque[str] = deque(maxlen=10)
        self.logger = threading.Thread(target=self.log, daemon=True)
        self.logger.start()
        threading.Thread(target=self.read, daemon=True).start()

    def usable(self) -> bool:
        """A forked child must not share its parent's pipes."""
        return self.owner == os.getpid() and not self.ended and self.process.poll() is None

    def ask(self, method: str, params: dict[str, Any], listener: Listener | None) -> Any:
        number = next(self.numbers)
        line = json.dumps({"jsonrpc": "2.0", "id": number, "method": method, "params": params})
        inbox = self.waiting[number] = queue.SimpleQueue()
        try:
            self.send(line)
            while True:
                try:
                    message = inbox.get(timeout=POLL_SECONDS)
                except queue.Empty:
                    continue
                if message is None:
                    raise Died
                if "error" in message:
                    raise from_rpc(message["error"])
                if "result" in message:
                    return message["result"]
                if listener:
                    listener(message["params"]["stage"], message["params"]["done"])
        finally:
            del self.waiting[number]

    def send(self, line: str) -> None:
        assert self.process.stdin
        try:
            with self.writing:
                self.process.stdin.write(line.encode() + b"\n")
                self.process.stdin.flush()
        except (OSError, ValueError):
            raise Died from None
        if self.ended:
            raise Died

    def read(self) -> None:
        assert self.process.stdout
        with self.process.stdout as lines:
            for line in lines:
                # The last line of a killed process may be cut short.
                with suppress(ValueError):
                    message = json.loads(line)
                    if inbox := self.waiting.get(message.get("params", message)["id"]):
                        inbox.put(message)
        self.logger.join()
        self.ended = True
        for inbox in list(self.waiting.values()):
            inbox.put(None)

    def log(self) -> None:
        assert self.process.stderr
        with self.process.stderr as lines:
            for line in lines:
                text = line.decode(errors="replace").rstrip()
                self.last_words.append(text)
                level = logging.WARNING if text.startswith("warning:") else logging.DEBUG
                logging.getLogger("qweft").log(level, "%s", text)

    def stop(self) -> None:
        if self.owner != os.getpid():
            return
        self.process.terminate()
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        assert self.process.stdin
        with suppress(OSError):
            self.process.stdin.close()


_lock = threading.Lock()
_server: Server | None = None


def current() -> Server:
    global _server
    with _lock:
        if _server is None or not _server.usable():
            if _server is not None:
                _server.stop()
            _server = Server()
        return _server


def call(method: str, params: dict[str, Any], listener: Listener | None = None) -> Any:
    """Requests have no side effects, so one that the engine dies on is sent once more."""
    for _ in range(2):
        server = current()
        try:
            return server.ask(method, params, listener)
        except Died:
            if server.stopped:
                raise EngineError("the engine was shut down during this request") from None
            server.stop()
        except KeyboardInterrupt:
            shutdown()
            raise
    status = server.process.returncode
    raise EngineError("\n".join([f"the engine ended with status {status}", *server.last_words]))


@atexit.register
def shutdown() -> None:
    """Ends the engine's process. The next request starts another."""
    global _server
    with _lock:
        server, _server = _server, None
    if server is not None:
        server.stopped = True
        server.stop()
