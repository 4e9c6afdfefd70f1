"""The file of samples: sinter's CSV, to which only this process appends."""

import io
import os
import re
from pathlib import Path

import sinter


class BadInput(Exception):
    """A fault that the user can mend. Its text names the place and the cause."""


def write_whole(path: Path, text: str) -> None:
    temporary = path.with_name(path.name + ".tmp")
    temporary.write_text(text, encoding="utf-8")
    os.replace(temporary, path)


class Samples:
    def __init__(self, path: Path) -> None:
        self.path = path
        text = path.read_text(encoding="utf-8-sig") if path.exists() else ""
        self.totals = {stats.strong_id: stats for stats in self._parse(text)}
        self.compact()

    def _parse(self, text: str) -> list[sinter.TaskStats]:
        if not text.strip():
            return []
        # A killed run may leave half a line. A whole one ends with its count of flips.
        head, newline, last = text.rpartition("\n")
        if newline and not re.search(r'flips"":\d+}"$', last):
            text = head
        try:
            return list(sinter.read_stats_from_csv_files(io.StringIO(text)))
        except (ValueError, KeyError, TypeError, AssertionError) as error:
            raise BadInput(f"{self.path}: this is not a CSV file of sinter's: {error}") from error

    def add(self, stats: sinter.TaskStats) -> None:
        with self.path.open("a", encoding="utf-8") as file:
            file.write(stats.to_csv_line() + "\n")
            file.flush()
            os.fsync(file.fileno())
        known = self.totals.get(stats.strong_id)
        self.totals[stats.strong_id] = stats if known is None else known + stats

    def compact(self) -> None:
        """Leaves one line for each task."""
        lines = [sinter.CSV_HEADER, *(stats.to_csv_line() for stats in self.totals.values())]
        write_whole(self.path, "\n".join(lines) + "\n")
