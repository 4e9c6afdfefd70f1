"""Puts the engine's jars into the wheel and the source archive."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class EngineHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if Path(self.root, "src/qweft/engine").is_dir():
            return
        home = Path(os.environ.get("QWEFT_HOME") or self.build_engine())
        into = Path("src/qweft/engine" if self.target_name == "sdist" else "qweft/engine")
        if version != "editable":
            for file in [*home.glob("*/*.jar"), home / "bin/java-options"]:
                build_data["force_include"][str(file)] = (into / file.relative_to(home)).as_posix()

    def build_engine(self) -> Path:
        root = Path(self.root).resolve().parents[1]
        maven = shutil.which("mvn")
        if maven is None:
            raise RuntimeError("building qweft needs Maven and a JDK; a built wheel needs neither")
        options = "--batch-mode --quiet -Dquick -Dmaven.test.skip -pl bundles/distribution -am"
        # The launcher builds under a lock, and only if the sources have changed.
        command = ["bash", "qweft", "--version"]
        if os.name == "nt":
            command = [maven, *options.split(), "package"]
        subprocess.run(command, cwd=root, check=True)
        return root / "bundles/distribution/target/qweft"
