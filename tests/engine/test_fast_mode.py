import unicodedata

import pytest
import spacy
from cli_runner import jma
from coverage_of_text import check_words_cover
from hypothesis import example, given
from hypothesis import strategies as st
from peers import texts

import spacy_jma
from jma_core import Analyzer, Constraints, JmaError
from jma_core.dictionary.profile import load_profile
from jma_core.training.corpora import read_corpus
from jma_core.training.scoring import WordScorer

SENTENCE = "国境の長いトンネルを抜けると雪国であった。"
USER_WORDS = ["ぬるぽ", "東京都", "あい", "ア", "a B", "食べたます", "😀😀"]


@pytest.fixture(scope="module")
def fast(analyzer_for):
    return analyzer_for(mode="fast")


@pytest.fixture(scope="module")
def taught():
    analyzer = Analyzer(mode="fast")
    analyzer.add_words([{"surface": surface} for surface in USER_WORDS])
    return analyzer


def test_words_have_their_entries(fast, analyzer_for):
    def values(analyzer, text):
        return [
            (word.surface, word.tag, word.lemma, word.reading) for word in analyzer.analyze(text)
        ]

    for text in SENTENCE, "ﾊﾟｿｺﾝで２０枚のCDを焼いた", "Zyxwvを食べる":
        assert values(fast, text) == values(analyzer_for(), text)


@pytest.mark.parametrize("has_user_words", [False, True])
@given(text=texts | st.text())
@example(text="")
@example(text="\0a\0")
@example(text=" \u0304 \ufe0f")
@example(text="ぬるぽ" * 400)
def test_no_text_is_lost_and_no_cluster_is_cut(fast, taught, has_user_words, text):
    analyzer = taught if has_user_words else fast
    words = analyzer.analyze(text)
    check_words_cover(text, words)
    for word in words:
        if word.start and unicodedata.category(text[word.start - 1]) != "Cc":
            assert unicodedata.category(word.surface[0])[0] != "M"
    assert analyzer.wakati(text) == " ".join(word.surface for word in words)


@pytest.mark.parametrize("mode", ["fast", "accurate"])
@given(lines=st.lists(texts.map(lambda text: text.replace("\n", "")), max_size=5))
@example(lines=["あ" * n for n in (1023, 1024, 1025, 0, 2048)])
@example(lines=["plain ASCII", "é" * 40])
def test_blocks_and_batches_give_what_single_calls_do(analyzer_for, mode, lines):
    analyzer = analyzer_for(mode=mode)
    block = "".join(f"{line}\n" for line in lines)
    written = "".join("".join(f"{w} " for w in analyzer.split(line)) + "\n" for line in lines)
    assert b"".join(analyzer.engine.wakati_lines([block])).decode() == written
    assert list(analyzer.analyze_batch(lines)) == list(map(analyzer.analyze, lines))


def test_threads_keep_the_order(fast):
    lines = [f"{number}番の{SENTENCE}" for number in range(20_000)]
    assert list(fast.wakati_batch(lines, 3)) == list(map(fast.wakati, lines))


@pytest.mark.parametrize(
    "whole",
    [
        "https://example.com/a_(b)?q=1&r=%E3#top",
        "first.last+tag@mail.example.org",
        "👨\u200d👩\u200d👧\u200d👦",
        "🇯🇵",
        "1\ufe0f\u20e3",
        "(*´艸`*)",
        "a" * 1000,
        "1234567890" * 4,
        "Nguyễn",
        "ขอบคุณ",
    ],
    ids=lambda whole: whole[:12],
)
def test_it_stays_whole(fast, whole):
    assert whole in fast.split(f"詳しくは{whole}を見て。")


def test_a_long_text_is_cut_like_its_sentences(fast):
    assert fast.split(SENTENCE * 20_000) == fast.split(SENTENCE) * 20_000


def test_a_lone_surrogate_is_refused(fast):
    with pytest.raises(JmaError, match="surrogate"):
        fast.wakati("猫\ud800")
    assert fast.wakati("猫だ") == "猫 だ"


def test_user_words_win_with_their_values(fast):
    analyzer = Analyzer(mode="fast")
    analyzer.add_words([{"surface": "長いトンネル", "reading": "ロングトンネル"}])
    words = analyzer.analyze(SENTENCE * 2)
    assert [word.reading for word in words if word.surface == "長いトンネル"] == [
        "ロングトンネル"
    ] * 2
    assert analyzer.wakati("猫が鳴いた") == fast.wakati("猫が鳴いた")


@pytest.mark.parametrize(
    "ask",
    [
        lambda analyzer: analyzer.nbest("猫", 2),
        lambda analyzer: analyzer.lattice("猫"),
        lambda analyzer: analyzer.analyze("猫", confidence=True),
        lambda analyzer: analyzer.analyze("猫", constraints=Constraints([(0, 1, None)])),
    ],
)
def test_what_needs_a_lattice_names_accurate_mode(fast, ask):
    with pytest.raises(JmaError, match='mode="accurate"'):
        ask(fast)


@pytest.mark.parametrize("flags", [["-N", 2], ["--confidence"], ["-O", "svg"]])
def test_the_command_names_accurate_mode_too(flags):
    result = jma("analyze", "--mode", "fast", "--text", "猫", *flags)
    assert (result.status, result.out) == (1, "")
    assert "--mode accurate" in result.err


@pytest.mark.parametrize("name", ["wakati", "mecab", "chasen", "yomi", "bunsetsu", "furigana"])
def test_formats_work_unchanged(name):
    fast, accurate = (
        jma("analyze", "--mode", mode, "--no-lemmatize", "-O", name, stdin=SENTENCE)
        for mode in ("fast", "accurate")
    )
    assert (fast.status, fast.out) == (0, accurate.out)


@pytest.mark.parametrize(
    "settings",
    [{"units": "long"}, {"compounds": True}, {"split_katakana": True}, {"lemmatize": True}],
)
def test_stages_work_unchanged(analyzer_for, settings):
    fast, accurate = (
        [
            (w.surface, w.reading)
            for w in analyzer.analyze("国立国会図書館でアイスコーヒーを3本買った")
        ]
        for analyzer in (analyzer_for(mode="fast", **settings), analyzer_for(**settings))
    )
    assert fast == accurate


def test_a_pipeline_saves_its_mode(tmp_path):
    spacy_jma.blank(mode="fast").to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    assert nlp.tokenizer.analyzer.engine.settings.mode == "fast"
    doc = nlp(" 猫が  鳴いた\n")
    assert doc.text == " 猫が  鳴いた\n"
    assert [(t.lemma_, t.pos_) for t in doc if not t.is_space][2] == ("鳴く", "VERB")


def test_the_shipped_model_is_small():
    assert load_profile("unidic").file("fast.model").stat().st_size < 8e6


def test_it_is_as_accurate_as_mecab_on_gsd(corpora, analyzer_for):
    fast, mecab = WordScorer(), WordScorer()
    for gold in read_corpus(corpora / "gsd" / "dev.spacy"):
        fast.add(analyzer_for(mode="fast").analyze(gold.text), gold.words)
        mecab.add(analyzer_for(mode="mecab").analyze(gold.text), gold.words)
    assert fast.words.f > mecab.words.f
    assert fast.tags.f > mecab.tags.f
