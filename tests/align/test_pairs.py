import csv
import gzip
import io
from xml.sax.saxutils import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st
from parallel_text import JAPANESE, KOREAN, as_tsv

from jma_core import JmaError
from jma_core.align import read_pairs
from jma_core.align.pairs import read_seed_dictionary

texts = st.text('猫が a,;"<&\u3000\u2028', max_size=8).map(lambda text: f"犬{text}x")


def named(content, name="pairs.tsv"):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return file


def read(content, name="pairs.tsv", lang="ja"):
    return read_pairs(named(content, name), lang=lang)


def tmx(units, declaration='<?xml version="1.0"?>'):
    body = "".join(
        "<tu>{}</tu>".format(
            "".join(
                f'<tuv xml:lang="{code}"><seg>{text}</seg></tuv>' for code, text in unit.items()
            )
        )
        for unit in units
    )
    return f'{declaration}\n<!DOCTYPE tmx SYSTEM "tmx14.dtd"><tmx><body>{body}</body></tmx>'


def test_every_line_gives_a_pair():
    assert read("猫\tcat\tcredit\n\n犬\n\tdog") == [
        ("猫", "cat"),
        ("", ""),
        ("犬", ""),
        ("", "dog"),
    ]


@pytest.mark.parametrize(
    ("lang", "codec"), [("ja", "cp932"), ("ja", "utf-16"), ("ko", "cp949"), ("ko", "utf-8-sig")]
)
def test_encodings(lang, codec):
    pairs = JAPANESE if lang == "ja" else KOREAN
    data = as_tsv(pairs).replace("\n", "\r\n").encode(codec)
    assert read(data, lang=lang) == read(gzip.compress(data), lang=lang) == pairs


def test_quoted_speech_keeps_its_marks():
    assert read('「はい」\t"Yes."\n"猫\tcat\n') == [("「はい」", '"Yes."'), ('"猫', "cat")]


@given(
    st.lists(st.tuples(texts, texts), min_size=1, max_size=5),
    st.sampled_from([("a.tsv", "\t"), ("a.csv", ","), ("a.csv", ";")]),
)
def test_what_a_spreadsheet_saves_reads_back(pairs, form):
    text = io.StringIO()
    csv.writer(text, delimiter=form[1], quoting=csv.QUOTE_ALL).writerows(pairs)
    assert read(text.getvalue(), form[0]) == pairs


def test_one_column_is_refused():
    with pytest.raises(JmaError, match="pairs.tsv has only one column"):
        read("猫 cat\n犬 dog\n")


def test_two_files_match_line_by_line():
    assert read_pairs(named("猫\n\n"), named("cat\ndog"), lang="ja") == [("猫", "cat"), ("", "dog")]
    with pytest.raises(JmaError, match="a.txt has 3 lines, but b.txt has 2"):
        read_pairs(named("一\n二\n三\n", "a.txt"), named("one\ntwo\n", "b.txt"), lang="ja")


def test_tmx_finds_its_languages_and_drops_markup():
    units = [
        {"EN-US": "a <bpt>&lt;b&gt;</bpt>big<ept>&lt;/b&gt;</ept>\n <hi>cat</hi>", "ja_JP": "猫"},
        {"fr": "chien", "en": "dog"},
    ]
    assert read(tmx(units)) == [("猫", "a big cat"), ("", "dog")]


def test_tmx_may_declare_its_encoding():
    text = tmx([{"ja": "猫", "en": "cat"}], '<?xml version="1.0" encoding="EUC-JP"?>')
    assert read(text.encode("euc-jp")) == read(text.encode("utf-16")) == [("猫", "cat")]


@given(st.lists(st.tuples(texts, texts), min_size=1, max_size=5))
def test_any_text_survives_tmx(pairs):
    pairs = [(a.replace(" ", ""), b.replace(" ", "")) for a, b in pairs]
    assert read(tmx({"ja": escape(a), "en": escape(b)} for a, b in pairs)) == pairs


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (tmx([{"ko": "개", "en": "dog"}]), "Its languages: en, ko"),
        (tmx([{"ja": "犬", "en": "dog"}])[:-9], "not well-formed XML.*line 2"),
        ('<!DOCTYPE tmx [<!ENTITY a "b">]><tmx/>', "declares entities"),
    ],
)
def test_bad_tmx_is_explained(text, message):
    with pytest.raises(JmaError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "猫\tcat\n猫\tkitten\n",
        "My terms\nEnglish\tJapanese\ncat, kitten\t猫\n",
        "猫\tn\tcat (animal); kitten\n\n",
        "source\tenglish\tprobability\n猫\tcat\t0.7\n猫\tkitten\t0.3\n",
    ],
)
def test_forms_of_seed_dictionary(text):
    assert read_seed_dictionary(named(text), "ja") == [("猫", "cat"), ("猫", "kitten")]
