import csv
import warnings

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from parallel_text import JAPANESE, JAPANESE_TOKENS, KOREAN, best, linked_words

from jma_core import JmaError, JmaWarning, align
from jma_core.align import blocks
from jma_core.align.corpus import read_corpus
from jma_core.align.english import TAGS, EnglishReader, split_english
from jma_core.align.source import join_source
from jma_core.align.words import Vocabulary


@pytest.fixture(scope="module")
def japanese():
    return align.train(JAPANESE, "ja")


@pytest.fixture(scope="module")
def korean():
    return align.train(KOREAN, "ko")


def test_japanese_links_and_glossaries(japanese):
    assert japanese.tokens[0] == (
        ["先生", "が", "本", "を", "買っ", "た", "。"],
        ["The", "teacher", "bought", "a", "book", "."],
    )
    assert {("先生", "teacher"), ("本", "book"), ("買っ", "bought")} <= linked_words(japanese)
    assert {"医者": "doctor", "売る": "sell"}.items() <= best(japanese.words).items()
    assert best(japanese.phrases)["携帯電話"] == "mobile phone"
    assert any(rule[:2] == ("名詞", "NN") for rule in japanese.rules)


def test_korean_words_are_listed_as_a_dictionary_would(korean):
    expected = {"의사": "doctor", "책": "book", "팔다": "sell", "발견하다": "discover"}
    assert expected.items() <= best(korean.words).items()
    assert best(korean.phrases)["전기 자동차"] == "electric car"


@pytest.mark.parametrize(
    ("source", "english", "term"),
    [
        ("米国", "The US bought a book.", "US"),
        ("トランプ", "Trump bought a book.", "Trump"),
        ("眼鏡", "Glasses bought a book.", "glasses"),
        ("報道", "The media bought a book.", "media"),
        ("嬢", "The Miss bought a book.", "Miss"),
    ],
)
def test_english_is_shown_as_it_is_written(source, english, term):
    pairs = JAPANESE + [(f"{source}が本を買った。", english)] * 6
    pairs += [("私たちの本。", "A book for us, we miss it.")] * 9
    assert best(align.train(pairs, "ja", seeds=[(source, term)]).words)[source] == term


@pytest.mark.parametrize(
    ("text", "phrases", "fragments"),
    [
        ("학생이 물속으로 뛰어들었다", ["물속으로 뛰어들"], ["속으로 뛰어들", "학생이 물"]),
        ("팔루와 동갈라에서 책을 샀다", ["팔루와 동갈라", "책을 샀"], ["팔루와 동"]),
        ("책을 읽지 않았다", [], ["책을 읽"]),
        ("책을 읽어 보는 사람", [], ["보는 사람"]),
    ],
)
def test_korean_phrases_start_and_end_as_a_reader_would(text, phrases, fragments):
    corpus = read_corpus([(text, "x")], "ko")
    can_start, can_end = corpus.reader.phrase_edges(corpus.source)
    words = corpus.source.sentence(0)
    edges = {
        join_source(words[start : last + 1]): can_start[start] and can_end[last]
        for last in range(len(words))
        for start in range(last)
    }
    assert [edges[phrase] for phrase in phrases] == [True] * len(phrases)
    assert [edges[fragment] for fragment in fragments] == [False] * len(fragments)


def test_the_user_dictionary_has_readings_in_context(tmp_path):
    pairs = JAPANESE + [("航空会社が本を買った。", "The airline company bought a book.")] * 6
    align.train(pairs, "ja").write(tmp_path)
    with open(tmp_path / "user-dictionary.csv", encoding="utf-8-sig") as file:
        readings = {row["surface"]: row["reading"] for row in csv.DictReader(file)}
    assert readings["航空会社"] == "コウクウガイシャ"


def test_rules_get_the_filters_of_the_pairs(japanese):
    pairs = JAPANESE + [("とても速く走れ", "Run very fast")]
    rules = japanese.model.align(pairs).rules
    every = japanese.model.align(pairs, min_count=1, mass=1).rules
    assert set(rules) < set(every)
    assert min(rule.frequency for rule in every) == 1 < min(rule.frequency for rule in rules)
    narrow = japanese.model.align(pairs, mass=0.01).rules
    assert len(narrow) == len({rule.source_tags for rule in rules})


def test_a_rare_word_is_linked_by_its_kanji():
    pairs = JAPANESE + [("金魚と絵本", "book and fish")]
    links = linked_words(align.train(pairs, "ja", method="word"), -1)
    assert {("金魚", "fish"), ("絵本", "book")} <= links


def test_articles_do_not_translate_particles(japanese):
    assert not {english for _, english in linked_words(japanese)} & {"The", "a"}


def test_the_word_model_has_no_phrases():
    result = align.train(JAPANESE, "ja", method="word")
    assert best(result.words)["時計"] == "clock"
    assert result.phrases == result.rules == []


def test_rare_words_are_filtered():
    pairs = JAPANESE + [("先生が傘を買った。", "The teacher bought an umbrella.")] * 5
    assert "傘" not in best(align.train(pairs, "ja").words)
    assert best(align.train(pairs, "ja", min_count=5).words)["傘"] == "umbrella"


@pytest.mark.parametrize(("mass", "expected"), [(0.8, ["clock"]), (1, ["clock", "watch"])])
def test_unlikely_translations_are_filtered(mass, expected):
    pairs = JAPANESE + [("先生が時計を買った。", "The teacher bought a watch.")] * 2
    rows = align.train(pairs, "ja", mass=mass).words
    assert [row.english for row in rows if row.source == "時計"] == expected


@pytest.mark.parametrize("english", [("umbrella", "hat"), ("hat", "umbrella")])
def test_seeds_decide_what_the_text_cannot(english):
    seeds = list(zip(("傘", "帽子"), english, strict=True))
    model = align.train(JAPANESE, "ja", seeds=seeds).model
    assert set(seeds) <= linked_words(model.align([("傘と帽子", "umbrella and hat")]))


def test_given_tokens_are_kept_and_endings_follow_their_stems(japanese):
    pair = ("医者 が \u3000 電気自動車  を 売 っ た 。", "the doctor sold a electric car .")
    result = japanese.model.align([pair], pretokenized=True)
    assert result.tokens[0][0] == [
        "医者",
        "が",
        "\u3000",
        "電気自動車",
        "を",
        "売",
        "っ",
        "た",
        "。",
    ]
    assert {("売", "sold"), ("っ", "sold")} <= linked_words(result)


def test_korean_tokens_may_be_whole_spacing_units():
    pairs = [(a.replace(".", " ."), b.replace(".", " .")) for a, b in KOREAN]
    result = align.train(pairs, "ko", pretokenized=True)
    assert ("책을", "book") in linked_words(result)
    assert {"책": "book", "발견하다": "discover"}.items() <= best(result.words).items()


@pytest.mark.parametrize("pretokenized", [False, True])
def test_empty_and_long_pairs_keep_their_places(japanese, pretokenized):
    longest = ("本 " * 200, "book " * 200)
    pairs = [("", "book"), ("本 " * 201, "book"), ("本", "book " * 201), ("本", " "), longest]
    message = r"4 of 5 pairs: 2 with an empty side \(pair 1, 4\) and 2 over 200 tokens \(pair 2, 3"
    with pytest.warns(JmaWarning, match=message):
        result = japanese.model.align(pairs, pretokenized=pretokenized)
    assert result.links[:4] == [[]] * 4
    assert [len(side) for side in result.tokens[4]] == [200, 200]


def test_swapped_columns_are_noticed():
    with pytest.warns(JmaWarning, match="does not look Japanese"):
        align.train([(b, a) for a, b in JAPANESE[:3]], "ja")


def test_threads_and_blocks_change_nothing(monkeypatch):
    whole = align.train(JAPANESE_TOKENS, "ja", pretokenized=True, threads=1)
    monkeypatch.setattr(blocks, "_BLOCK_CELLS", 500)
    parts = align.train(JAPANESE_TOKENS, "ja", pretokenized=True, threads=3)
    assert parts.links == whole.links
    assert best(parts.phrases) == best(whole.phrases)


def test_a_spacy_pipeline_gives_the_tags_and_lemmas():
    nlp = spacy.blank("en")
    with pytest.raises(JmaError, match="gave no tags"):
        align.train(JAPANESE, "ja", english=nlp)
    ruler = nlp.add_pipe("attribute_ruler")
    ruler.add([[{"LOWER": "sold"}]], {"TAG": "VBN", "LEMMA": "vend"})
    ruler.add([[{"LOWER": "book"}]], {"POS": "NOUN"})
    rows = {row.source: row for row in reversed(align.train(JAPANESE, "ja", english=nlp).words)}
    assert (rows["売る"].english, rows["売る"].english_tags) == ("vend", "VBN")
    assert rows["本"].english_tags == "NN"


def test_the_lexicon_tagger_gives_tags_and_lemmas():
    vocabulary = Vocabulary(TAGS)
    [numbers] = EnglishReader(vocabulary).read([["The", "shogunate", "was", "growing", "cities"]])
    found = [f"{vocabulary.words[k].lemma}/{vocabulary.words[k].tag}" for k in numbers]
    assert found == ["the/DT", "shogunate/FW", "was/BE", "grow/VBG", "city/NNS"]


def test_english_is_split_as_the_treebank_does():
    text = "Mr. O'Neil doesn't owe the U.S. $1,500.50 (yet), Tom's e-mail said."
    expected = "Mr. O'Neil does n't owe the U.S. $ 1,500.50 ( yet ) , Tom 's e-mail said ."
    assert split_english(text) == expected.split()


@pytest.mark.parametrize(
    ("pairs", "options", "message"),
    [
        (JAPANESE, {"lang": "zh"}, "Choose one of: ja, ko"),
        (JAPANESE, {"method": "best"}, "Choose one of: phrase, word"),
        (JAPANESE, {"mass": 0}, "mass must be above 0"),
        (JAPANESE, {"english": "en_core_web_sm"}, "loaded spaCy pipeline"),
        ([], {}, "nothing to learn from"),
        ("pairs.tsv", {}, "Give two strings"),
        ([("猫", "\ud800")], {}, "lone surrogate"),
    ],
)
def test_mistakes_are_explained(pairs, options, message):
    with pytest.raises(JmaError, match=message):
        align.train(pairs, **{"lang": "ja", **options})


odd_text = st.text("猫が売っ三1.アー책을했 \u3000\t\n\0\u3099ｶﾞ😀aZ'-=<", max_size=12)


@settings(max_examples=25)
@given(st.lists(st.tuples(odd_text, odd_text), max_size=4), st.booleans(), st.booleans())
def test_any_text_is_aligned_within_its_tokens(tmp_path_factory, pairs, pretokenized, is_korean):
    pairs = [("本", "book"), *pairs]
    lang = "ko" if is_korean else "ja"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", JmaWarning)
        warnings.simplefilter("error", RuntimeWarning)
        result = align.train(pairs, lang, pretokenized=pretokenized, min_count=1)
        result.write(folder := tmp_path_factory.mktemp("out"))
    for name in ("links.txt", "tokens.txt"):
        assert (folder / name).read_bytes().count(b"\n") == len(pairs)
    for pair, (source, english), links in zip(pairs, result.tokens, result.links, strict=True):
        assert all(0 <= i < len(source) and 0 <= j < len(english) for i, j in links)
        if pretokenized and source:
            assert [source, english] == [[*filter(None, text.split(" "))] for text in pair]


def test_links_reach_the_target_on_gold(corpora):
    folder = corpora / "parallel"
    pairs = align.read_pairs(folder / "ja-en-kyoto.tokens.tsv", lang="ja")
    pairs += align.read_pairs(folder / "ja-en-tanaka.tokens.tsv.xz", lang="ja")[:5000]
    links = align.train(pairs, "ja", pretokenized=True).links[:200]
    found = {(k, f"{i}-{j}") for k, pair in enumerate(links) for i, j in pair}
    lines = (folder / "ja-en-kyoto.first200.links").read_text().splitlines()
    gold = {(k, link) for k, line in enumerate(lines) for link in line.split()}
    assert 2 * len(found & gold) / (len(found) + len(gold)) >= 0.59
