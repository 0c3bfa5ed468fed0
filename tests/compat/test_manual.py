import re
from pathlib import Path

import pytest


@pytest.mark.parametrize("page", ["mecab.md", "migrating.md"])
def test_the_examples_run(page):
    text = (Path(__file__).parents[2] / "docs" / page).read_text("utf-8")
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    program = "\n".join(each for each in examples if "import spacy" not in each)
    assert "assert" in program
    exec(program, {})
