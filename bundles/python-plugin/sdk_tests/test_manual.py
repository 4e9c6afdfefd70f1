"""The examples of docs/python.md and docs/large-programs.md that need these SDKs."""

import re
from pathlib import Path


def test_the_manuals_examples_run():
    page = (Path(__file__).parents[3] / "docs/python.md").read_text().split("## Qualtran")[1]
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert len(examples) == 4
    for example in examples:
        names = {}
        exec(example, names)
        assert names["cost"].logical_counts["cczCount"] > 0


def test_the_manuals_tree_of_costs_has_todays_calls_and_magic_states(capsys):
    page = (Path(__file__).parents[3] / "docs/large-programs.md").read_text()
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {})
    printed = [line.split()[:3] for line in capsys.readouterr().out.splitlines()]
    shown = re.search(r"```text\n(.*?)```", page, re.DOTALL)[1].splitlines()
    assert len(shown) > 5
    assert all(line.split()[:3] in printed for line in shown)
