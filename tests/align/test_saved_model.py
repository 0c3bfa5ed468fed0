from pathlib import Path

import numpy as np
import pytest
from parallel_text import JAPANESE, linked_words

from jma_core import JmaError, align
from jma_core.base.model_file import read_model, write_model

VERSION_1 = Path(__file__).parents[1] / "formats" / "alignment-1.jma"


@pytest.mark.parametrize("method", ["phrase", "word"])
def test_a_saved_model_repeats_its_training_links(tmp_path, method):
    trained = align.train(JAPANESE, "ja", method=method, seeds=[("魚", "fish")])
    trained.model.save(tmp_path / "model")
    model = align.load(tmp_path / "model")
    again = model.align(JAPANESE)
    assert (again.links, again.words, again.rules) == (trained.links, trained.words, trained.rules)
    assert model.align(JAPANESE[7:8]).links == trained.links[7:8]


def test_version_1_opens():
    model = align.load(VERSION_1)
    result = model.align([("医者が傘と時計を隠した。", "The doctor hid a clock and an umbrella.")])
    assert model.lang == "ja"
    expected = {("医者", "doctor"), ("時計", "clock"), ("隠し", "hid"), ("傘", "umbrella")}
    assert expected <= linked_words(result)


def test_no_pairs_give_empty_files(tmp_path):
    align.load(VERSION_1).align([]).write(tmp_path)
    assert (tmp_path / "links.txt").read_text() == ""


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: content.pop("links"),
        lambda content: content.update(lang="xx"),
        lambda content: content.update(links=content["links"][1:]),
        lambda content: content.update(links=content["links"] * np.nan),
        lambda content: content.update(table=content["table"] + np.uint64(1 << 63)),
        lambda content: content.update(table=content["table"][::-1]),
        lambda content: content.update(seeds=[["a", "b", 999]]),
        lambda content: content["source"]["keys"].append("本"),
        lambda content: content["english"].update(jumps=np.zeros(3)),
    ],
)
def test_damage_is_refused(tmp_path, damage):
    content = read_model(VERSION_1, "alignment", 1)
    damage(content)
    write_model(tmp_path / "model", "alignment", 1, content)
    with pytest.raises(JmaError, match="is damaged"):
        align.load(tmp_path / "model")
