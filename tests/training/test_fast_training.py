import dataclasses
import itertools
import pickle
import random
from pathlib import Path

import numpy as np
import pytest
from cli_runner import jma
from hypothesis import given
from hypothesis import strategies as st
from toy_sources import SOURCES, write_sources

from jma_core import Analyzer, JmaError, JmaWarning
from jma_core.base.model_file import model_from_bytes, model_to_bytes
from jma_core.dictionary.compiler import compile_dictionary
from jma_core.dictionary.fast import features
from jma_core.dictionary.fast.model import MAX_VOTE, FastModel
from jma_core.engine.settings import Settings
from jma_core.training.fast import examples

FORMATS = Path(__file__).parents[1] / "formats"
WORDS = ["東京", "都", "表", "に", "へ"]


def toy_dictionary(folder, **changes):
    compile_dictionary(write_sources(folder / "src", **changes), folder / "dic", "utf8")
    return folder / "dic"


def toy_lines(seed, n):
    chooser = random.Random(seed)
    return ["".join(chooser.choices(WORDS, k=8)) for _ in range(n)]


def train(folder, dictionary, text, *options):
    (folder / "raw.txt").write_text(text, "utf-8")
    model = folder / "fast.model"
    return jma("train", "fast", folder / "raw.txt", "-d", dictionary, "-o", model, *options), model


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    return toy_dictionary(tmp_path_factory.mktemp("toy"))


@pytest.fixture(scope="module")
def trained(toy, tmp_path_factory):
    result, model = train(tmp_path_factory.mktemp("model"), toy, "\n".join(toy_lines(0, 500)))
    assert result.status == 0
    assert "patterns, from" in result.out
    assert "too few for a good model" in result.err
    return model


def test_it_learns_the_teachers_words_and_entries(toy, trained):
    fast, teacher = Analyzer(toy, "fast", model=trained), Analyzer(toy)
    for line in toy_lines(1, 50):
        assert fast.analyze(line) == teacher.analyze(line)


def test_training_is_repeatable(toy, trained, tmp_path):
    _, again = train(tmp_path, toy, "\n".join(toy_lines(0, 500)))
    assert again.read_bytes() == trained.read_bytes()


def test_one_long_line_teaches_as_much_as_many(toy, tmp_path):
    _, model = train(tmp_path, toy, "".join(toy_lines(0, 500)))
    fast, teacher = Analyzer(toy, "fast", model=model), Analyzer(toy)
    assert all(fast.split(line) == teacher.split(line) for line in toy_lines(1, 50))


def test_it_learns_from_another_teacher(toy, tmp_path):
    teacher, text = FORMATS / "hybrid-v1.model", "表に山川原へ"
    words = Analyzer(toy, model=teacher).split(text)
    assert words != Analyzer(toy).split(text)
    _, model = train(tmp_path, toy, f"{text}\n" * 50, "--teacher", teacher)
    assert Analyzer(toy, "fast", model=model).split(text) == words


def test_a_model_finds_words_that_the_dictionary_gains_later(trained, tmp_path):
    larger = toy_dictionary(
        tmp_path, words_csv=SOURCES["words.csv"] + "大阪,1,1,100,名詞,地名,オオサカ\n"
    )
    words = Analyzer(larger, "fast", model=trained).analyze("東京大阪に")
    assert [(word.surface, word.features[-1]) for word in words] == [
        ("東京", "トウキョウ"),
        ("大阪", "オオサカ"),
        ("に", "ニ"),
    ]


def test_a_model_refuses_another_dictionary(trained, tmp_path):
    other = toy_dictionary(tmp_path, matrix_def=SOURCES["matrix.def"].replace("700", "701"))
    with pytest.raises(JmaError, match=r"does not fit.*jma train fast"):
        Analyzer(other, "fast", model=trained)


def test_a_dictionary_with_no_model_says_how_to_make_one():
    with pytest.raises(JmaError, match="jma train fast TEXT -d ipadic"):
        Analyzer("ipadic", "fast")


def test_each_mode_refuses_the_others_model(toy, trained):
    with pytest.raises(JmaError, match="is a fast model, but a hybrid model"):
        Analyzer(toy, model=trained)
    with pytest.raises(JmaError, match="is a hybrid model, but a fast model"):
        Analyzer(toy, "fast", model=FORMATS / "hybrid-v1.model")


def test_a_saved_analyzer_holds_its_model_for_that_mode_alone(toy, trained):
    analyzer = Analyzer(toy, "fast", model=trained)
    assert pickle.loads(pickle.dumps(analyzer)).split("東京都に") == ["東京", "都", "に"]
    assert Settings.from_state(analyzer.engine.settings.to_state(), mode="accurate").model is None


def test_version_1_keeps_its_results(toy):
    analyzer = Analyzer(toy, "fast", model=FORMATS / "fast-v1.model")
    assert analyzer.wakati("東京都に表へ東京表") == "東京 都 に 表 へ 東京 表"


@pytest.mark.parametrize("text", ["", " \n\n"])
def test_no_text_is_an_error_that_writes_nothing(toy, tmp_path, text):
    result, model = train(tmp_path, toy, text)
    assert (result.status, model.exists()) == (1, False)
    assert "no text" in result.err


def test_one_character_is_enough_to_run(toy, tmp_path):
    result, model = train(tmp_path, toy, "都")
    assert result.status == 0
    assert "".join(Analyzer(toy, "fast", model=model).split("東京に")) == "東京に"


def test_text_past_the_limit_is_left_out_with_a_warning(toy, monkeypatch):
    monkeypatch.setattr(examples, "MAX_CHARACTERS", 100_000)
    with pytest.warns(JmaWarning, match="only the first 100,000"):
        found = examples.label_texts(Analyzer(toy).engine.lexicon, itertools.repeat("東京都に"))
    assert 100_000 <= found.n_characters < 120_000


@pytest.mark.parametrize(
    "changes",
    [
        {"type_votes": np.zeros(3, np.int16)},
        {"classes": None},
        {"lengths": np.array([200], np.uint8)},
        {
            "lengths": np.array([4], np.uint8),
            "characters": np.full(4, features.EDGE, np.uint16),
            "pattern_votes": np.zeros((1, 4), np.int16),
        },
    ],
)
def test_a_damaged_model_is_refused(toy, trained, tmp_path, changes):
    content = model_from_bytes(trained.read_bytes(), "fast", 1, "")
    (tmp_path / "bad.model").write_bytes(model_to_bytes("fast", 1, content | changes))
    with pytest.raises(JmaError, match=r"bad\.model is damaged"):
        Analyzer(toy, "fast", model=tmp_path / "bad.model")


@pytest.fixture(scope="module")
def voting(toy, trained, tmp_path_factory):
    """An analyzer whose only votes are random ones of patterns, and those patterns."""
    chooser = np.random.default_rng(0)
    strings = {"".join(chooser.choice([*"甲乙丙"], n)) for n in [*range(1, 9)] * 25}
    patterns = {string: chooser.integers(-MAX_VOTE, MAX_VOTE, 4) for string in sorted(strings)}
    model = FastModel.from_bytes(trained.read_bytes(), "")
    model = dataclasses.replace(
        model,
        patterns=features.Strings(
            np.array([*map(ord, "".join(patterns))]), np.array([*map(len, patterns)])
        ),
        pattern_votes=np.array([*patterns.values()]),
        class_votes=model.class_votes * 0,
        type_votes=model.type_votes * 0,
    )
    path = tmp_path_factory.mktemp("voting") / "fast.model"
    path.write_bytes(model.to_bytes())
    return Analyzer(toy, "fast", model=path), patterns


@given(st.integers(1, 200).flatmap(lambda n: st.text("甲乙丙", min_size=n, max_size=n)))
def test_the_search_is_the_sum_of_the_votes(voting, text):
    analyzer, patterns = voting
    totals = dict.fromkeys(range(-1, len(text) + 3), 0)
    for (string, votes), start in itertools.product(patterns.items(), range(len(text))):
        if text.startswith(string, start):
            first, last = start - (len(string) == 1), max(len(string), 3)
            for step in range(last + 1):
                totals[first + step] += votes[{0: 0, last - 1: 2, last: 3}.get(step, 1)]
    cuts = [0, *(at for at in range(1, len(text)) if totals[at] > 0), len(text)]
    assert analyzer.split(text) == [text[start:end] for start, end in itertools.pairwise(cuts)]
