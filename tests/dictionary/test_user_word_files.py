"""How user dictionaries are read."""

import gzip
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jma_core import JmaError, JmaWarning
from jma_core.dictionary.rows import BadRow
from jma_core.dictionary.system import open_dictionary
from jma_core.dictionary.user_words import UserWords
from jma_core.dictionary.user_words.entries import make_entry
from jma_core.dictionary.user_words.grammar import grammar_of
from jma_core.dictionary.user_words.lines import LineParser, parse_line
from jma_core.dictionary.user_words.listing import USUAL_VALUES, listing_of_values
from jma_core.dictionary.user_words.plain_rows import plain_values

ROWS = (
    "有元,-1,-1,0,名詞,固有名詞,人名,姓,*,*,有元,アリモト,アリモト\n"
    "麩菓子,1285,1285,300,名詞,一般,*,*,*,*,麩菓子,フガシ,フガシ\n"
)
TABLE = "surface,pos,reading,lemma\n有元,姓,アリモト,\n麩菓子,N,ふがし,麩菓子\n"
EXPECTED = [("有元", "名詞-固有名詞-人名-姓", "アリモト"), ("麩菓子", "名詞-一般", "フガシ")]


@pytest.fixture(scope="module")
def ipadic():
    return open_dictionary("ipadic")


def described(words, dictionary):
    found = words.lattice_words()
    rows = zip(found.surfaces, found.shapes, found.listings, strict=True)
    entries = [make_entry(*row, grammar_of(dictionary)) for row in rows]
    return [(s, entry.tag, entry.reading) for s, entry in zip(found.surfaces, entries, strict=True)]


@pytest.fixture
def read(tmp_path, ipadic):
    def read_content(content, name="words.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return described(UserWords.read([tmp_path / name], ipadic), ipadic)

    return read_content


def each_cell(text, change):
    return "".join(",".join(map(change, line.split(","))) + "\n" for line in text.splitlines())


SAVED = {
    "clean": lambda text: text,
    "bom": lambda text: text.encode("utf-8-sig"),
    "cp932": lambda text: text.encode("cp932"),
    "euc-jp": lambda text: text.encode("euc_jp"),
    "utf-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "semicolons": lambda text: text.replace(",", ";"),
    "blank lines": lambda text: "\r\n" + text.replace("\n", "\r\n,,,\r\n　\r\n"),
    "comments": lambda text: "# 社内用語\n" + text + "# 以上\n",
    "quoted": lambda text: each_cell(text, '"{}"'.format),
    "padded": lambda text: each_cell(text, "　{} ".format),
    "trailing commas": lambda text: text.replace("\n", ",,\n"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "no last line end": str.rstrip,
}


@pytest.mark.parametrize("text", [ROWS, TABLE], ids=["rows", "table"])
@pytest.mark.parametrize("saving", SAVED)
@pytest.mark.parametrize("name", ["words.csv", "words.txt"])
def test_files_as_people_save_them_give_the_same_words(read, text, saving, name):
    assert read(SAVED[saving](text), name) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "用語集 2025年版,,,,\n\n" + TABLE,
        "名簿,,,,備考\n" + TABLE,
        "sep=,\n" + ROWS,
        "表層形,左文脈ID,右文脈ID,コスト,品詞\n" + ROWS,
        'No.,読み（カナ）,単語,品詞,備考\n1,アリモト,有元,NP-S,"一行目\n二行目"\n2,フガシ,麩菓子\n',
        'Surface,POS,Reading\n有元,"名詞,固有名詞,人名,姓",アリモト\n麩菓子,noun,フガシ\n',
    ],
)
def test_titles_and_headers(read, text):
    assert read(text) == EXPECTED


@pytest.mark.parametrize(
    ("title", "name"),
    [("社内用語集\n作成日,2025/04/01\n", "words.csv"), ("社内用語集,,,,,\n", "words.txt")],
)
def test_a_title_without_a_header_is_skipped_aloud(read, title, name):
    with pytest.warns(JmaWarning, match="line 1.* taken as a title"):
        assert read(title + ROWS, name) == EXPECTED


def test_a_list_keeps_words_that_could_be_headings(read):
    assert [word[0] for word in read("単語\n品詞\n", "words.txt")] == ["単語", "品詞"]
    assert [word[0] for word in read("単語\n品詞\n", "words.csv")] == ["品詞"]


@pytest.mark.parametrize(
    ("line", "surface", "pos"),
    [
        ("眞人 N V", "眞人", "N\tV"),
        ("　眞人　Ｎ　", "眞人", "Ｎ"),
        ("眞人 名詞,固有名詞", "眞人", "名詞,固有名詞"),
        ("眞人 wrong", "眞人", "wrong"),
        ("New York", "New York", ""),
        ("New York PLACE", "New York", "PLACE"),
        ("New\xa0York\xa0PLACE", "New York", "PLACE"),
        ("First Person", "First Person", ""),
        ("Windows XP N", "Windows XP", "N"),
        ("東京 Midtown", "東京 Midtown", ""),
        ("山田 太郎 人名", "山田 太郎", "人名"),
        ('"Final Fantasy V"', "Final Fantasy V", ""),
        ("Final Fantasy V\tNP", "Final Fantasy V", "NP"),
        ("Yahoo, Inc.", "Yahoo, Inc.", ""),
        ("1,000,000円", "1,000,000円", ""),
        ("New York -1,-1,0,名詞", "New York", ""),
        ("#タグ", "#タグ", ""),
        ("カ\u3099キ", "ガキ", ""),
    ],
)
def test_where_the_word_ends(ipadic, line, surface, pos):
    listing = parse_line(1, line, grammar_of(ipadic).pos_names.__contains__)
    assert (listing.surface, listing.pos) == (surface, pos)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ROWS + "語,1,1", "too few columns"),
        (ROWS + "語", "too few columns"),
        (ROWS + "語,a,1,0,名詞", "the left id 'a' is not a whole number"),
        (ROWS + "語,1,1316,0,名詞", "the right id 1316 is out of range"),
        (ROWS + "語,1,1,40000,名詞", "the cost 40000 is out of range"),
        (ROWS + ",1,1,0,名詞", "the word is empty"),
        (ROWS + '"語,1,1,0,名詞', "a quote is not closed"),
        (ROWS + "語,-1,-1,0,謎", "no part of speech 謎"),
        (ROWS + "語，-1，-1，0，名詞", "full-width commas"),
        (ROWS + "語,名詞,ゴ", "put the header"),
        (TABLE + ",N,ゴ", "the word is empty"),
        (TABLE + "語,N,go", "the reading 'go' is not in kana"),
        (TABLE + "語,名詞,一般,ゴ,語", "5 cells"),
        (TABLE + '"語,N', "a quote is not closed"),
    ],
)
def test_a_bad_row_names_its_file_line_and_cause(read, text, cause):
    line = len(text.splitlines())
    with pytest.raises(JmaError, match=f"words.csv, line {line}: .*{cause}"):
        read(text)


PIECES = [
    *'語a1 　\t,;"#*\n\0',
    "N",
    "V",
    "る",
    "名詞",
    "動詞",
    "-1",
    ",-1,-1,0,",
    ",*,*,*,*",
    "surface",
]


@given(st.lists(st.sampled_from(PIECES), max_size=14), st.sampled_from(["a.csv", "a.txt"]))
def test_any_file_gives_words_and_problems_that_survive_saving(
    tmp_path_factory, ipadic, pieces, name
):
    path = tmp_path_factory.getbasetemp() / name
    path.write_text("\ufeff" + "".join(pieces), encoding="utf-8")
    words, problems, _ = UserWords.read_leniently(path, ipadic)
    found = described(words, ipadic)
    assert all(surface and "\n" not in surface for surface, _, _ in found)
    assert all(1 <= problem.line <= pieces.count("\n") + 1 for problem in problems)
    if not problems:
        assert described(UserWords.from_bytes(words.to_bytes(), ipadic), ipadic) == found


@given(st.text('語あa1 ,"#', min_size=1, max_size=8).filter(str.strip))
def test_a_quoted_word_is_taken_as_it_is(ipadic, word):
    line = '"{}" N'.format(word.replace('"', '""'))
    assert UserWords.from_items([line], ipadic).lattice_words().surfaces == [word.strip()]


def outcome(parse, *arguments):
    try:
        return parse(*arguments)
    except BadRow as error:
        return str(error)


surfaces = st.sampled_from(["語", "a", "#", "a語", "語\u3099", "1,000", ""])
tails = st.sampled_from(["", " N", " D", "\tN", " N V", " Midtown", ",-1,,0,", ",1,2,,", ",1,-,1,"])
features = st.text('名 ,"\u3000\0', max_size=4)


@settings(max_examples=300)
@given(st.lists(st.tuples(surfaces, tails, st.just("") | features).map("".join), max_size=6))
def test_the_quick_path_reads_lines_as_the_parser_does(ipadic, lines):
    is_pos_name = grammar_of(ipadic).pos_names.__contains__
    parser = LineParser(is_pos_name)
    for line in lines:
        assert outcome(parser.parse, 1, line) == outcome(parse_line, 1, line, is_pos_name)


@settings(max_examples=300)
@given(
    st.tuples(
        *[st.sampled_from(["", "ア", "あー", "語"]) | st.text("アゔ* ,\u3099", max_size=2)] * 4
    )
)
def test_the_quick_path_reads_cells_as_the_parser_does(cells):
    quick = plain_values(1, *cells)
    assert not quick or quick == listing_of_values(1, dict(zip(USUAL_VALUES, cells, strict=True)))
