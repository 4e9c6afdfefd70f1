"""The examples of docs/sdks.md."""

import re
from pathlib import Path


def test_the_manuals_examples_run():
    page = (Path(__file__).parents[3] / "docs/sdks.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert len(examples) == 4
    for example in examples:
        names = {}
        exec(example, names)
        assert names["cost"].logical_counts["cczCount"] > 0
