"""Puts measured figures into the manual."""

import re
from pathlib import Path


def replace_section(page: Path, name: str, text: str) -> None:
    """Replaces what stands between the comments `name` and `end`."""
    section = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    page.write_text(section.sub(lambda old: f"{old[1]}\n{text}\n{old[2]}", page.read_text()))
