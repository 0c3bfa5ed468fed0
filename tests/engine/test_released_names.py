"""What a program imported or pickled with version 0.1 still works, although it has moved."""

import importlib
import pickle
from pathlib import Path

import pytest

import jma_core


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("analyzer", "Analyzer"),
        ("constraints", "Constraints"),
        ("queries", "Lattice"),
        ("queries", "Path"),
        ("sentences", "SentenceSplitter"),
        ("sentences", "split_sentences"),
        ("stop_words", "read_stop_words"),
    ],
)
def test_a_moved_name_keeps_its_path(module, name):
    assert getattr(importlib.import_module(f"jma_core.{module}"), name) is getattr(jma_core, name)


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((Path(__file__).parents[1] / "formats/objects-v1.pickle").read_bytes())


def test_an_analyzer_keeps_its_settings_and_words(stored):
    analyzer = stored["analyzer"]
    assert "mode='mecab'" in repr(analyzer)
    for words in stored["morphemes"], analyzer.analyze("麩菓子屋へ行く"):
        assert [(word.surface, word.reading) for word in words][:2] == [
            ("麩菓子屋", "フガシヤ"),
            ("へ", "ヘ"),
        ]


def test_results_keep_their_values(stored):
    assert [path.cost for path in stored["paths"]] == [6166, 12965]
    assert stored["paths"][1].morphemes[1].tag == "助詞-接続助詞"
    assert [each.reading for each in stored["candidates"][0][:2]] == ["ツライ", "カライ"]


def test_splitters_still_split(stored):
    assert stored["katakana"].split("テニスラケット") == ["テニス", "ラケット"]
    assert list(stored["sentences"].split("雨だ。傘がない。")) == ["雨だ。", "傘がない。"]
