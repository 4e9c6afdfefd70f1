"""Makes the judges' Python environment in the folder that is named, unless it is up to date."""

import fcntl
import subprocess
import sys
from pathlib import Path

WANTED = Path(__file__).with_name("requirements.txt")


def make(folder):
    installed = folder / "installed.txt"
    folder.parent.mkdir(parents=True, exist_ok=True)
    # The tests run in several processes, so one installs while the others wait.
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if installed.exists() and installed.read_bytes() == WANTED.read_bytes():
            return
        subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
        pip = [folder / "bin/python", "-m", "pip", "install", "--quiet", "--no-compile"]
        subprocess.run([*pip, "-r", WANTED], check=True)
        installed.write_bytes(WANTED.read_bytes())


if __name__ == "__main__":
    make(Path(sys.argv[1]))
