"""Runs spacy.tests.lang.ja on our tokenizer. docs/guides/migrating.md explains each difference."""

import importlib
import inspect
import warnings

import pytest
from spacy.lang.ja import Japanese

import spacy_jma

MODULES = ["test_lemmatization", "test_morphologizer_factory", "test_serialize", "test_tokenizer"]
# These need Sudachi's split modes.
SUDACHI_ALONE = {
    "test_ja_tokenizer_split_modes",
    "test_ja_tokenizer_sub_tokens",
    "test_ja_tokenizer_serialize",
}
DIFFERENCES = {
    ("test_ja_lemmatizer_norm", "SUMMER"),
    ("test_ja_tokenizer_pos", "吾輩は猫である。"),
    ("test_ja_tokenizer_inflections_reading_forms", "2=3"),
}


def their_cases():
    for name in MODULES:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pytest.PytestUnknownMarkWarning)
            module = importlib.import_module(f"spacy.tests.lang.ja.{name}")
        for test_name, test in vars(module).items():
            if test_name.startswith("test_") and test_name not in SUDACHI_ALONE:
                marks = {mark.name: mark.args for mark in getattr(test, "pytestmark", [])}
                _, rows = marks.get("parametrize", ("", [()]))
                yield module, test, [row if isinstance(row, tuple) else (row,) for row in rows]


CASES = list(their_cases())


@pytest.fixture(scope="module")
def tokenize():
    nlp = spacy_jma.blank()
    nlp.add_pipe("jma_sentencizer")
    return nlp


@pytest.mark.parametrize(
    ("module", "test", "rows"), CASES, ids=[case[1].__name__ for case in CASES]
)
def test_only_the_documented_cases_differ(module, test, rows, tokenize, monkeypatch):
    if getattr(module, "Japanese", None) is Japanese:
        monkeypatch.setattr(module, "Japanese", spacy_jma.blank)
    # spaCy skips its test of sentences, which its tokenizer fails. Ours passes with the pipe.
    ours = tokenize if test.__name__.endswith("_sents") else tokenize.tokenizer
    fixtures = [ours] if "ja_tokenizer" in inspect.signature(test).parameters else []
    failed = set()
    for row in rows:
        try:
            test(*fixtures, *row)
        except AssertionError:
            failed.add((test.__name__, *row[:1]))
    assert failed == {case for case in DIFFERENCES if case[0] == test.__name__}
