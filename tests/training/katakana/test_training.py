import itertools
from pathlib import Path

import numpy as np
import pytest
from cli_runner import jma
from hypothesis import given
from hypothesis import strategies as st

from jma_core import JmaError, KatakanaSplitter
from jma_core.base.model_file import read_model, write_model
from jma_core.stages.katakana.decoder import Decoder
from jma_core.stages.katakana.spelling import is_held_out
from jma_core.training.katakana.compiling import compile_model
from jma_core.training.katakana.evidence import English, Evidence
from jma_core.training.katakana.examples import Examples
from jma_core.training.katakana.lists import Expression, read_expressions

VERSION_1 = Path(__file__).parents[2] / "formats" / "katakana-v1.model"
WORDS = {
    "テスト": "test", "ケース": "case", "ブック": "book", "カメラ": "camera", "データ": "data",
    "ノート": "note", "サーバー": "server", "バッグ": "bag",
}  # fmt: skip
PAIRS = [Expression(pair, tuple(map(WORDS.get, pair))) for pair in itertools.permutations(WORDS, 2)]
SEEN = [*PAIRS[::2], *(Expression((word,), (english,)) for word, english in WORDS.items())]
ENGLISH = [*WORDS.values(), "bookcase", "notebook", "database", "test case", "camera-bag"]


def write_lines(path, lines, encoding="utf8"):
    path.write_text("".join(f"{line}\n" for line in lines), encoding)
    return str(path)


@pytest.mark.parametrize(
    "options",
    [[], ["--no-whole-pieces", "--dictionary-feature", "greedy"], ["--dictionary-feature", "none"]],
)
def test_train_then_evaluate(tmp_path, options):
    model = str(tmp_path / "model")
    arguments = [
        write_lines(tmp_path / "train", SEEN, "cp932"),
        *["--words", write_lines(tmp_path / "words", ["ホテル\t12", "猫", "ｶﾒﾗ"], "utf-8-sig")],
        *["--english", write_lines(tmp_path / "english", ENGLISH)],
        *["--extra", write_lines(tmp_path / "extra", ["ホテル・バー"])],
    ]
    assert jma("train", "katakana", *arguments, *options, "-o", model).status == 0
    gold = write_lines(
        tmp_path / "gold", ["カメラ テスト", "データ ケース", "バッグ", "ノートカメラ"]
    )
    report = jma("evaluate", "katakana", gold, "--model", model).out
    assert "precision 71.43, recall 83.33, F 76.92" in report
    assert "ノートカメラ -> ノート/カメラ" in report


@pytest.mark.parametrize("presplit", ["none", "greedy", "fewest"])
def test_the_decoder_finds_the_best_path_of_the_training_lattice(presplit):
    examples = Examples(
        Evidence([SEEN], [{"カメ": 50, "ラテ": 2, "サーバ": 9}]),
        English([dict.fromkeys(ENGLISH, 0)]),
        presplit,
        whole_pieces=True,
    )
    parts = [*WORDS, "サーバ", "ケイス", "ベース", "ア"]
    listed = examples.evidence.profiles
    texts = [a + b for a, b in itertools.product(parts, repeat=2) if a + b not in listed]
    for text in texts:
        examples.add([Expression((text,))], 0)
    lattices = examples.lattices([1] * len(texts))
    # Multiples of the model's unit where values are whole, and small where they are fractions.
    weights = np.random.default_rng(0).integers(-3, 4, lattices.n_features) / 8
    best = np.array(examples._nodes).reshape(lattices.n_nodes, -1)[lattices.best_nodes(weights)]
    firsts = np.flatnonzero(best[:, 0] == 0)
    decoder = Decoder(compile_model(examples, weights))
    n_same = sum(
        decoder.split(text) == [text[start:end] for start, end in nodes[:, :2]]
        for text, nodes in zip(texts, np.split(best, firsts[1:]), strict=True)
    )
    # Rounding and ties may turn a few.
    assert n_same >= 0.93 * len(texts) and len(texts) < len(best)


def test_a_run_is_hidden_from_its_own_features():
    evidence = Evidence([[Expression(("ア", "イ")), Expression(("イ", "ウ"))]], [{"アイ": 1}])
    hidden = evidence.without(["アイ"])[0]
    assert hidden["アイ"] == hidden["ア"] == ()
    assert dict(hidden["イ"]) == {("first", -1): 0, ("piece", 0): 0}


def test_hold_out_leaves_expressions_out_of_every_list(tmp_path):
    held = [
        text for text in map("".join, itertools.permutations("パピプペポ")) if is_held_out(text)
    ]
    models = []
    for more in [], held[:3]:
        jma(
            *["train", "katakana", write_lines(tmp_path / "train", [*SEEN, *more[:1]])],
            *["--extra", write_lines(tmp_path / "extra", [*PAIRS, *more[1:2]])],
            *["--words", write_lines(tmp_path / "words", [*WORDS, *more[2:]])],
            *["--hold-out", "-o", str(tmp_path / "model")],
        )
        models.append((tmp_path / "model").read_bytes())
        (tmp_path / "model").unlink()
    assert len(held) > 3 and models[0] == models[1]


def test_pairs_from_a_glossary_and_a_corpus(tmp_path):
    text = "データ ベース を 作る\tmake a database\ntest cases\tテストケース\nno tab\n猫\tcat\n"
    result = jma("katakana-pairs", "--english", stdin=text.encode())
    assert result.out == "テスト ケース\ttest cases\nデータベース\tdatabase\n"
    assert "line 3" in result.err
    corpus = write_lines(tmp_path / "corpus", ["ホテル バー で ジュース を 飲む"])
    assert jma("katakana-pairs", "--corpus", corpus).out == "ジュース\nホテル バー\n"


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["テスト", "猫 カフェ"], "line 2"),
        (["テスト ケース\ttest"], "one English word a piece"),
        (["# nothing"], "holds no expressions"),
        (["テスト ン"], "nothing to train on"),
    ],
)
def test_bad_lists_are_refused(tmp_path, lines, message):
    result = jma("train", "katakana", write_lines(tmp_path / "a", lines), "-o", str(tmp_path / "b"))
    assert result.status and message in result.err and not (tmp_path / "b").exists()


@given(st.text("アンー・ｱﾞ \t\n#a猫"))
def test_any_list_is_read_or_refused(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any-katakana-list"
    path.write_text(text, "utf8")
    try:
        assert all(all(item.pieces) for item in read_expressions(path, "utf8"))
    except JmaError as error:
        assert path.name in str(error)


def test_format_version_1_opens():
    assert KatakanaSplitter(VERSION_1).split("カメラテスト") == ["カメラ", "テスト"]


@given(st.data())
def test_a_damaged_model_is_refused_or_still_safe(tmp_path_factory, data):
    content = read_model(VERSION_1, "katakana", 1)
    name = data.draw(st.sampled_from(sorted(content)))
    value = content[name]
    if isinstance(value, np.ndarray):
        damage = [value[:-1], np.full_like(value, 127), -value.astype(np.int64), value[None], None]
    else:
        damage = [None, b"\xff" * 40, b"\x01" * 40 + b"\n", float("nan")]
    content[name] = damage[data.draw(st.integers(0, len(damage) - 1))]
    path = tmp_path_factory.getbasetemp() / "damaged-katakana.model"
    write_model(path, "katakana", 1, content)
    try:
        assert "".join(KatakanaSplitter(path).split("ブックケーステスト")) == "ブックケーステスト"
    except JmaError as error:
        assert "is damaged" in str(error)
