import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core import JmaError
from jma_core.training.corpora import (
    FORMATS,
    Phrase,
    Ruby,
    Sentence,
    Word,
    docbin,
    dump_partial,
    read_corpus,
)

CONLLU = """\
# sent_id = a1
# text = Big 猫がなく
1\tBig\tBig\tNOUN\t名詞-普通名詞-一般\t_\t2\tcompound\t_\t_
2\t猫\t猫\tNOUN\t名詞-普通名詞-一般\t_\t4\tnsubj\t_\tSpaceAfter=No
3\tが\tが\tADP\t助詞-格助詞\t_\t2\tcase\t_\tSpaceAfter=No
4\tなく\t鳴く\tVERB\t動詞-一般-五段-カ行\t_\t0\troot\t_\tUnidicInfo=ナク,鳴く,なく,なく,ナク
"""
KNP = """\
# S-ID:k1 KNP:5.0
* 1D
+ 1D <rel type="ガ" target="猫"/>
猫 ねこ 猫 名詞 6 普通名詞 1 * 0 * 0 "代表表記:猫/ねこ"
@ 猫 びょう 猫 名詞 6 普通名詞 1 * 0 * 0 NIL
* * * 特殊 1 記号 5 * 0 * 0 NIL
* -1D
+ -1D
鳴いた ないた 鳴く 動詞 2 * 0 子音動詞カ行 2 タ形 10 NIL
EOS
"""
MECAB = """\
猫\t名詞,一般,*,*,*,*,猫,ネコ,ネコ
鳴い\t動詞,自立,*,*,五段・カ行イ音便,連用タ接続,鳴く,ナイ,ナイ
EOS
"""
CHASEN = (
    "猫\tネコ\t猫\t名詞-一般\t\t\n鳴い\tナイ\t鳴く\t動詞-自立\t五段・カ行イ音便\t連用タ接続\nEOS\n"
)


def read(text, **options):
    return list(read_corpus(io.BytesIO(text.encode()), **options))


def test_conllu():
    (sentence,) = read(CONLLU)
    assert (sentence.id, sentence.text, sentence.is_partial) == ("a1", "Big 猫がなく", False)
    assert sentence.boundaries == {3, 4, 5, 6}
    assert sentence.no_boundaries == {1, 2, 7}
    assert [word.head for word in sentence.words] == [1, 3, 1, -1]
    assert sentence.words[3] == Word(
        6, 8, "なく", "動詞-一般", "五段-カ行", None, "VERB", "なく", "鳴く", None, "ナク", "ナク",
        -1, "root",
    )  # fmt: skip


def test_conllu_without_its_text_or_blank_lines():
    rows = CONLLU.split("\n", 2)[2]
    assert [sentence.text for sentence in read(rows + rows)] == ["Big 猫がなく"] * 2


def test_knp():
    (sentence,) = read(KNP)
    assert (sentence.id, sentence.text) == ("k1", "猫*鳴いた")
    assert [word.tag for word in sentence.words] == ["名詞-普通名詞", "特殊-記号", "動詞"]
    assert sentence.words[0].lemma_reading == "ネコ"
    assert (sentence.words[2].lemma, sentence.words[2].inflection_form) == ("鳴く", "タ形")
    assert sentence.phrases == [Phrase(0, 2, range(2), 1, "D"), Phrase(2, 5, range(2, 3), -1, "D")]


def test_knp_with_seven_fields_a_word():
    words = "猫 ねこ * 名詞 普通名詞 * *\n", "鳴いた ないた 鳴く 動詞 * 子音動詞カ行 タ形\n"
    (juman,) = read("".join(words))
    (kyoto,) = read(f"# S-ID:k2\n* 0 1D\n{words[0]}* 1 -1D\n{words[1]}EOS\n")
    assert [(w.surface, w.reading, w.lemma, w.tag, w.inflection_form) for w in kyoto.words] == [
        ("猫", "ネコ", "猫", "名詞-普通名詞", None),
        ("鳴いた", "ナイタ", "鳴く", "動詞", "タ形"),
    ]
    assert juman.words == kyoto.words and [phrase.head for phrase in kyoto.phrases] == [1, -1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MECAB.replace("\t", " "), "line 1: .* 7 fields"),
        ("猫\tねこ\t猫\t名詞\t普通名詞\t*\t*\nEOS\n", "Juman's format with tabs"),
        ("* 0 -1D\n猫 ねこ 名詞\n", "line 2: .* 7 fields"),
        (MECAB.replace("\t", " ").removesuffix("EOS\n"), "a word a line"),
        ("東京 B-LOC\nへ O\n行く O\n", "a word a line"),
        (CONLLU.replace("\t", " "), "CoNLL-U with spaces"),
        ("猫/名詞/ねこ が/助詞/が 鳴/動詞/な く/語尾/く\n", "tags attached"),
        ("猫|NOUN が|ADP 鳴く|VERB\n", "tags attached"),
        ("こ-れ|は|ペ ン|だ\n", "KyTea"),
        ('{"tokens": ["猫", "が"], "id": 1}\n', "JSON"),
        ('[\n  {\n    "text": "猫 が"\n  }\n]\n', "JSON"),
        ('<s id="1">\n<w pos="名詞">猫</w>\n</s>\n', "XML"),
        ("( (IP-MAT (NP (N 猫)) (VB 鳴く)))\n", "trees"),
        ("id,words\n1,猫 が 鳴く\n2,犬 が 走る\n", "CSV"),
    ],
)
def test_no_other_format_passes_for_spaced_words(text, message):
    with pytest.raises(JmaError, match=message):
        read(text)


@pytest.mark.parametrize(
    "line",
    [
        "この 歌 の 歌詞 は とても 良い\n雨 だ\n猫 だ",
        "1/2 の 確率 だ",
        "1,000 円 だ",
        "( 注 ) 雨 だ",
    ],
)
def test_spaced_words_may_resemble_labels(line):
    assert [word.surface for sentence in read(line) for word in sentence.words] == line.split()


@pytest.mark.parametrize("text", [MECAB, CHASEN, MECAB.removesuffix("EOS\n")])
def test_a_word_a_line(text):
    (sentence,) = read(text)
    assert [(w.surface, w.tag, w.lemma, w.reading, w.inflection_form) for w in sentence.words] == [
        ("猫", "名詞-一般", "猫", "ネコ", None),
        ("鳴い", "動詞-自立", "鳴く", "ナイ", "連用タ接続"),
    ]


def test_wakati_gets_its_latin_spaces_back():
    (sentence,) = read("New York に 行く \n")
    assert sentence.text == "New Yorkに行く"
    assert [(word.start, word.end) for word in sentence.words] == [(0, 3), (4, 8), (8, 9), (9, 11)]


def test_docbin_reads_as_spacy_wrote_it():
    from spacy.symbols import IDS
    from spacy.tokens import Doc, DocBin
    from spacy.vocab import Vocab

    assert {number: name for name, number in IDS.items() if name} == docbin.SYMBOLS
    doc = Doc(
        Vocab(),
        words=["X", "インターナショナル", "見", "た"],
        spaces=[True, False, False, False],
        tags=["記号-文字", "名詞-普通名詞-一般", "動詞-非自立可能", "助動詞"],
        pos=["X", "NOUN", "VERB", "AUX"],
        heads=[1, 1, 2, 2],
        deps=["compound", "ROOT", "ROOT", "aux"],
        morphs=["", "", "Inflection=上一段-マ行;連用形-一般|Reading=ミ", ""],
    )
    data = DocBin(docs=[doc]).to_bytes()
    first, second = read_corpus(io.BytesIO(data))
    assert (first.text, second.text) == ("X インターナショナル", "見た")
    assert [(w.pos, w.head, w.dep) for w in second.words] == [
        ("VERB", -1, "root"),
        ("AUX", 0, "aux"),
    ]
    assert (second.words[0].reading, second.words[0].inflection_form) == ("ミ", "連用形-一般")
    with pytest.raises(JmaError, match="damaged"):
        list(read_corpus(io.BytesIO(data[:-20])))


def test_partial_version_1():
    cut, worded, rubied, whole = read_corpus(Path(__file__).parents[1] / "formats/partial-v1.txt")
    assert (cut.text, cut.boundaries, cut.is_partial) == ("外国人参政権の話", {2, 3, 5}, True)
    assert (worded.id, worded.boundaries, worded.no_boundaries) == ("s2", {3}, {1, 2, 4})
    assert worded.words == [Word(0, 3, "麩菓子", "名詞-普通名詞-一般", reading="フガシ")]
    assert (rubied.text, rubied.rubies) == ("その大人気の本[上]", [Ruby(2, 5, "ダイニンキ")])
    assert not whole.is_partial


@pytest.mark.parametrize(
    "line",
    ["朝[1]に珈琲《こーひー》を飲《の》む", "7\t朝[1]に珈琲(こーひー)を飲(の)む\tアサ"]
    + ["朝[1]に｜珈琲《コーヒー》を飲《の》む［＃「飲む」に傍点］"],
)
def test_rubies(line):
    (sentence,) = read(line, format="ruby")
    assert sentence.text == "朝[1]に珈琲を飲む"
    assert sentence.rubies == [Ruby(5, 7, "コーヒー"), Ruby(8, 9, "ノ")]
    assert not sentence.boundaries


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no sentences"),
        ("ただの文です。\n", "no labels"),
        (CONLLU.replace("\t4\tnsubj", "\t9\tnsubj"), "line 4: HEAD"),
        (CONLLU.replace("\tcase\t_", "\tcase"), "line 5: .* has 9"),
        (KNP.replace("* 1D", "* 1D\n* 2D"), "line 2: .* no words"),
        (KNP.replace("子音動詞カ行 2 ", ""), "line 9"),
        (MECAB + "犬\n", "line 4"),
        ("# jma-partial 2\n猫|だ\n", "Upgrade"),
        ("# jma-partial 1\n[猫だ\n", "line 2: .* never closed"),
        ("# jma-partial 1\n[子|猫]だ\n", "both ask for and forbid a boundary after '子'"),
        ("# jma-partial 1\n猫｜だ\n", "ASCII"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(JmaError, match=message):
        read(text)


@given(st.data(), st.text("猫かn/[]|^｜《》\\# \t\n\r　", min_size=1))
def test_written_partial_sentences_read_back(data, text):
    cuts = sorted({0, len(text), *data.draw(st.sets(st.integers(0, len(text))))})
    words, rubies, boundaries, no_boundaries = [], [], [], []
    for start, end in zip(cuts, cuts[1:], strict=False):
        kind = data.draw(st.sampled_from("wtrbn"))
        if kind in "wt":
            words.append(Word(start, end, text[start:end], "名/詞" if kind == "t" else None))
        elif kind == "r":
            rubies.append(Ruby(start, end, "ヨミ"))
        elif kind == "b":
            boundaries.append(end)
        else:
            no_boundaries.extend(range(start + 1, end))
    written = Sentence(text, words, None, boundaries, no_boundaries, rubies)
    (found,) = read(dump_partial([written]))
    for value in ("text", "words", "rubies", "boundaries", "no_boundaries"):
        assert getattr(found, value) == getattr(written, value)


@given(
    st.sampled_from([CONLLU, KNP, MECAB, CHASEN, "[猫/名詞]が|鳴《な》く"]),
    st.integers(0, 300),
    st.integers(0, 9),
    st.text("\t\n 1-*[]/|《》猫EOS", max_size=4),
    st.sampled_from([None, *FORMATS]),
)
def test_damage_gives_sound_sentences_or_a_clear_error(text, at, n_cut, inserted, format):
    at %= len(text)
    try:
        sentences = read(text[:at] + inserted + text[at + n_cut :], format=format)
    except JmaError as error:
        assert str(error).startswith("the input")
    else:
        for sentence in sentences:
            assert all(sentence.text[w.start : w.end] == w.surface for w in sentence.words)


def test_the_corpora_read_whole(corpora):
    from_conllu = list(read_corpus(corpora / "gsd/dev.conllu.xz"))
    from_docbin = list(read_corpus(corpora / "gsd/dev.spacy"))
    assert len(from_conllu) == len(from_docbin) == 507
    assert all(sentence.phrases for sentence in read_corpus(corpora / "wikipedia/dev.knp.xz"))
    assert next(read_corpus(corpora / "readings/rohan-ita.tsv")).rubies
