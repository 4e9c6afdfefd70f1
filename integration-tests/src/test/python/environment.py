"""Makes the judges' Python environment in the folder that is named, unless it is up to date."""

import fcntl
import subprocess
import sys
from pathlib import Path

WANTED = Path(__file__).with_name("requirements.txt")


def wanted():
    """The requirements, with those of the files that they include."""
    text = WANTED.read_text()
    included = [line[3:] for line in text.splitlines() if line.startswith("-r ")]
    return text + "".join((WANTED.parent / name).read_text() for name in included)


def make(folder):
    installed = folder / "installed.txt"
    folder.parent.mkdir(parents=True, exist_ok=True)
    # CI starts this beside the build, which starts it too: one installs while the other waits.
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if installed.exists() and installed.read_text() == wanted():
            return
        subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
        pip = [folder / "bin/python", "-m", "pip", "install", "--quiet", "--no-compile"]
        subprocess.run([*pip, "-r", WANTED], check=True)
        installed.write_text(wanted())


if __name__ == "__main__":
    make(Path(sys.argv[1]))
