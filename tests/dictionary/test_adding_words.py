"""Words that come one call at a time, and those that a dicrc names."""

import pickle
import random
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from toy_sources import SOURCES, write_sources

from jma_core import Analyzer, JmaError
from jma_core.dictionary.compiler import compile_dictionary
from jma_core.dictionary.user_words import user_lexicon

SPELLINGS = ["麩菓子", "麩菓", "菓子", "ズモる", "ｽﾞﾓる", "𠮷野", "𩸽", "東京", "AI", "子"]
VALUES = ["", " N", " 姓", " V", ",-1,-1,0,名詞,固有名詞", ",-1,-1,-300,名詞"]
TEXT = "麩菓子をズモった𠮷野と𩸽と東京のAIの菓子"


def user_words_of(engine):
    lexicon = engine.lexicon
    return [
        [(lexicon.word(entry), lexicon.entries[entry].feature) for entry in lexicon.lookup(word)]
        for word in SPELLINGS
    ]


@settings(max_examples=60)
@given(st.lists(st.tuples(st.sampled_from(SPELLINGS), st.sampled_from(VALUES), st.booleans())))
def test_words_one_by_one_are_as_words_all_at_once(analyzer_for, calls):
    plain = one_by_one = analyzer_for().engine
    for spelling, values, analyses in calls:
        one_by_one = one_by_one.with_words([spelling + values])
        if analyses:
            one_by_one.search(TEXT)
    at_once = plain.with_words([spelling + values for spelling, values, _ in calls])
    assert user_words_of(one_by_one) == user_words_of(at_once)
    assert one_by_one.search(TEXT).surfaces() == at_once.search(TEXT).surfaces()


def test_many_words_put_into_the_index_one_at_a_time(analyzer_for):
    rng = random.Random(0)
    kanji = [chr(code) for code in range(0x4E00, 0x4E00 + 150)]
    words = list({"".join(rng.choices(kanji[: 5 + k // 2], k=1 + k % 5)): 0 for k in range(290)})
    plain = engine = analyzer_for().engine
    for word in words:
        engine = engine.with_words([f"{word} N"])
        assert engine.search(word).surfaces() == [word]
    at_once = plain.with_words([f"{word} N" for word in words])
    assert all(engine.lexicon.lookup(word) == at_once.lexicon.lookup(word) for word in words)
    text = "".join(rng.choices(words + kanji, k=500))
    assert engine.search(text).surfaces() == at_once.search(text).surfaces()
    assert engine.lexicon.tables.settings["n_inserted"] > 0


def test_each_word_is_indexed_once(monkeypatch):
    sizes, attach = [], user_lexicon.attach
    monkeypatch.setattr(
        user_lexicon, "attach", lambda *a: sizes.append(len(a[0].surfaces)) or attach(*a)
    )
    analyzer = Analyzer()
    for number in range(50):
        analyzer.add_words([f"麩菓子{number}号"])
    assert analyzer.split("麩菓子7号") == ["麩菓子7号"]
    analyzer.add_words(["有元"])
    assert analyzer.split("有元") == ["有元"] and sizes == [50, 1]


def test_the_call_that_adds_too_many_homographs_fails():
    analyzer, row = Analyzer(), "麩菓子,1,1,5,名詞"
    analyzer.add_words([row] * 65535)
    with pytest.raises(JmaError, match="same spelling"):
        analyzer.add_words([row])
    assert len(analyzer.engine.settings.user_words) == 65535 and analyzer.split("猫") == ["猫"]


def test_a_twin_keeps_its_words_to_itself():
    analyzer = Analyzer()
    analyzer.add_words(["有元"])
    twin = analyzer.engine.with_words(["麩菓子屋"])
    analyzer.add_words(["鬼滅の刃"])
    text = "有元麩菓子屋鬼滅の刃"
    assert {"有元", "麩菓子屋", "鬼滅の刃"} - {*twin.tokens(text).surfaces()} == {"鬼滅の刃"}
    assert {"有元", "麩菓子屋", "鬼滅の刃"} - {*analyzer.split(text)} == {"麩菓子屋"}


def test_mecab_mode_honours_the_userdic_of_a_dicrc(tmp_path, program):
    folder = tmp_path / "dic"
    compile_dictionary(write_sources(tmp_path / "src"), folder)
    (tmp_path / "a.csv").write_text("都の,1,1,-9000,名詞,甲\n", "utf-8")
    indexer = program("/usr/lib/mecab/mecab-dict-index")
    options = ["-d", folder, "-u", folder / "a.dic", "-f", "utf8", "-t", "utf8", tmp_path / "a.csv"]
    subprocess.run([indexer, *options], check=True)
    (folder / "dicrc").write_text(f"{SOURCES['dicrc']}userdic = {folder / 'a.dic'}\n", "utf-8")
    text = "東京都の表"
    theirs = subprocess.check_output(
        [program("mecab"), "-d", folder, "-Owakati"], input=text.encode()
    )
    analyzer = Analyzer(folder, "mecab")
    assert analyzer.split(text) == theirs.decode().split() == ["東京", "都の", "表"]
    assert pickle.loads(pickle.dumps(analyzer)).split(text) == ["東京", "都の", "表"]
    assert "都の" not in Analyzer(folder).split(text)
    (folder / "dicrc").write_text(f"{SOURCES['dicrc']}userdic = a.dic, b.dic\n", "utf-8")
    with pytest.raises(JmaError, match="dicrc: the userdic b.dic does not exist"):
        Analyzer(folder, "mecab")
