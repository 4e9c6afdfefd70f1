"""The command line, on the engine that this package carries."""

import os
import subprocess
import sys

from ._errors import EngineError
from ._java import command, environment


def main() -> None:
    variables = {"QWEFT_PROGRESS": str(int(sys.stderr.isatty())), **environment()}
    try:
        line = [*command(), *sys.argv[1:]]
    except EngineError as error:
        sys.exit(f"qweft: {error}")
    if os.name == "nt":
        sys.exit(subprocess.call(line, env=variables))
    os.execve(line[0], line, variables)


if __name__ == "__main__":
    main()
