import json

import pytest
from cli_runner import jma


@pytest.mark.parametrize(
    ("file", "floors"),
    [
        ("gsd/dev.conllu.xz", {"lemmas": 0.981, "heteronyms": 0.975}),
        ("readings/jsut-dev.tsv", {"sentence_readings": 0.88}),
    ],
)
def test_the_shipped_model_keeps_its_accuracy(corpora, file, floors):
    figures = json.loads(jma("evaluate", "lemma", corpora / file, "--json").out)
    for name, floor in floors.items():
        assert figures[name]["accuracy"] >= floor
