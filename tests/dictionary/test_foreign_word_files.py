"""Other tools' user dictionaries."""

import pickle
import warnings
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core import Analyzer, JmaError, JmaWarning
from jma_core.dictionary.system import open_dictionary
from jma_core.dictionary.user_words import UserWords
from jma_core.dictionary.user_words.entries import make_entry
from jma_core.dictionary.user_words.grammar import grammar_of

NOUN, NAME = "名詞-普通名詞-一般", "名詞-固有名詞-一般"
SUDACHI = "{0},4786,4786,5000,{0},名詞,固有名詞,一般,*,*,*,{1},{0},*,A,*,*,*\n"
BANNER = "!Microsoft IME Dictionary Tool\n!Version:\n!Format:WORDLIST\n!DateTime:\n\n"
FILES = {
    "words and readings": ("麩菓子屋,ふがしや\n単語,たんご\n", NOUN),
    "and readings": ("単語\tタンゴ\n麩菓子屋\tフガシヤ\n", NOUN),
    "readings": ("麩菓子屋,ふがしや,固有名詞\n単語,たんご,固有名詞\n", NAME),
    "Janome": ("麩菓子屋,固有名詞,フガシヤ\n単語,固有名詞,タンゴ\n", NAME),
    "Sudachi": (SUDACHI.format("単語", "タンゴ") + SUDACHI.format("麩菓子屋", "フガシヤ"), NAME),
    "Kuromoji": ("#注\n単語,単語,タンゴ,名詞\n麩菓子屋,麩菓子 屋,フガシ ヤ,名詞\n", NOUN),
    "IME": (BANNER + "たんご\t単語\t名詞\nふがしや\t麩菓子屋\t名詞\n", NOUN),
    "an IME": ("たんご\t単語\t固有名詞\t\nふがしや\t麩菓子屋\t固有名詞\t店, 下町の\n", NAME),
}
CUT = "東京スカイツリー,東京 スカイツリー,トウキョウ スカイツリー,固有名詞"


@pytest.fixture(scope="module")
def unidic():
    return open_dictionary("unidic")


@pytest.fixture
def write(tmp_path):
    def write(content, name="words.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.fixture
def read(unidic):
    def read(path):
        words, problems, file = UserWords.read_leniently(path, unidic)
        entries = {w[0]: make_entry(*w, grammar_of(unidic)) for w in words.lattice_words()}
        return {word: (e.tag, e.reading) for word, e in entries.items()}, problems, file

    return read


@pytest.mark.parametrize("format", FILES)
@pytest.mark.parametrize("codec", ["utf-8", "utf-16", "cp932", "euc_jp"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n\r\n"])
def test_each_format_in_each_encoding(read, write, format, codec, line_end):
    text, tag = FILES[format]
    words, problems, file = read(write(text.replace("\n", line_end).encode(codec)))
    assert words == {"麩菓子屋": (tag, "フガシヤ"), "単語": (tag, "タンゴ")}
    assert format in file.format and not problems


@pytest.mark.parametrize(
    "lines",
    [
        ["1,000円札", "Yahoo, Inc.", "はい,どうぞ"],
        ["ああ,無情", "麩菓子"],
        ["1,000,000えん"],
        ["!important", "モー娘。"],
    ],
)
def test_a_list_keeps_its_commas(read, write, lines):
    words, problems, _ = read(write("\n".join(lines)))
    assert list(words) == lines and not problems


def test_readings_among_the_lines_of_a_list(read, write):
    words, problems, _ = read(write("1,000円札,せんえんさつ\n1,000円玉\n有元 姓\n麩菓子,\n"))
    assert list(words) == ["1,000円札", "1,000円玉", "有元", "麩菓子"] and not problems
    assert words["1,000円札"][1] == "センエンサツ" and words["有元"][0].endswith("姓")


def test_columns_that_we_cannot_name_give_a_warning(read, write):
    words, problems, _ = read(write("sep=,\n麩菓子屋,ふがしや,確認済み\n有元,ありもと,社員"))
    assert [reading for _, reading in words.values()] == ["フガシヤ", "アリモト"]
    assert ["left out" in each.cause for each in problems] == [True]
    _, problems, _ = read(write("麩菓子屋,shop\n有元,staff"))
    assert ["taken as one word" in each.cause for each in problems] == [True]


def test_unknown_pos_names_give_one_warning(write, unidic):
    path = write("麩菓子屋,カスタム名詞,フガシヤ\n有元,社員,アリモト\nABC,社員,ABC\n")
    with pytest.warns(JmaWarning, match="カスタム名詞, 社員 .* noun is used for 3") as caught:
        analyzer = Analyzer(user_dicts=[path])
    assert len(caught) == 1 and analyzer.analyze("有元")[0].tag == NOUN
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        pickle.loads(pickle.dumps(analyzer))


def test_a_file_that_fits_two_formats_must_choose(read, write, unidic):
    row = "すまほ\tスマホ\t名詞\n"
    with pytest.raises(JmaError, match="line 1: .*two formats.*# format: ime.*# format: readings"):
        UserWords.read([write(row)], unidic)
    assert list(read(write("# format: ime\n" + row))[0]) == ["スマホ"]
    assert list(read(write("# format: readings\n" + row))[0]) == ["すまほ"]
    assert list(read(write("# format: list\n東京,さようなら"))[0]) == ["東京,さようなら"]
    assert list(read(write(row + "ねこ\t猫\t名詞"))[0]) == ["スマホ", "猫"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("麩菓子屋,ふがしや\n有元,arimoto", "this row is not a word, its reading"),
        (f"{CUT}\n関西空港,関西 空港,カンサイクウコウ,名詞", "needs as many readings"),
        (f"{CUT}\n関西空港,関西 国際 空港,ア イ ウ,名詞", "do not spell the word"),
        (SUDACHI.format("語", "ゴ") + "語,1,1,0,語", "18 columns"),
    ],
)
def test_a_bad_row_is_named(write, unidic, text, cause):
    with pytest.raises(JmaError, match=f"line 2: .*{cause}"):
        UserWords.read([write(text)], unidic)


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic"])
def test_sudachis_lexemes_and_verbs(write, dictionary):
    rows = (
        "ズモる,925,925,9000,ズモる,動詞,一般,*,*,五段-ラ行,終止形-一般,ズモル,相撲る,*,A,*,*,*\n"
        "ズモっ,930,930,9000,ズモっ,動詞,一般,*,*,五段-ラ行,連用形-促音便,ズモッ,相撲る,0,A,*,*,*\n"
        "zpad\\u002c,-1,-1,0,zPad\\u002c,名詞,固有名詞,一般,*,*,*,ズパッド,Zパッド,*,A,*,*,*,*\n"
    )
    analyzer = Analyzer(dictionary, user_dicts=[write(rows)])
    words = pickle.loads(pickle.dumps(analyzer)).analyze("zPad,でズモった")
    assert [(word.surface, word.lemma, word.norm, word.reading) for word in words[::2]] == [
        ("zPad,", "zPad,", "Zパッド", "ズパッド"),
        ("ズモっ", "ズモる", "相撲る", "ズモッ"),
    ]


def test_an_imes_parts_of_speech(read, write):
    rows = "ずも\tズモ\tら行五段\nばぶる\tバブる\t動詞一段\nにこ\t(^^)\t顔文字\nあ\t亜\t抑制単語\n"
    words, problems, _ = read(write(rows + "ありもと\t有元\t地名その他\n"))
    assert (words["ズモっ"], words["バブ"]) == (("動詞-一般", "ズモッ"), ("動詞-一般", "バブ"))
    assert words["(^^)"] == ("補助記号-一般", None) and "地名" in words["有元"][0]
    assert "亜" not in words and "バブっ" not in words and not problems


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
def test_kuromojis_cuts(write, mode):
    taught = Analyzer(mode=mode, user_dicts=[write(CUT)])
    analyzer, text = pickle.loads(pickle.dumps(taught)), "東京スカイツリーへ"
    assert [(w.surface, w.reading, w.tag) for w in analyzer.analyze(text)[:2]] == [
        ("東京", "トウキョウ", NAME),
        ("スカイツリー", "スカイツリー", NAME),
    ]
    assert analyzer.wakati(text) == "東京 スカイツリー へ"
    assert [word.surface for word in analyzer.nbest(text, 2)[0].morphemes] == analyzer.split(text)
    assert analyzer.split("スカイツリー") == Analyzer(mode=mode).split("スカイツリー")
    analyzer.add_words(["東京スカイツリー"])
    assert analyzer.split(text) == ["東京スカイツリー", "へ"]


def test_cuts_follow_the_texts_own_spelling():
    analyzer = Analyzer(split_katakana=True, lemmatize=True)
    analyzer.add_words(["ガスコンロ台,ガスコンロ 台,ガスコンロ ウテナ,名詞"])
    words = analyzer.analyze("ｶﾞｽｺﾝﾛ台")
    assert [(word.surface, word.reading) for word in words] == [
        ("ｶﾞｽｺﾝﾛ", "ガスコンロ"),
        ("台", "ウテナ"),
    ]


def test_version_2_opens(unidic):
    saved = (Path(__file__).parents[1] / "formats" / "user-words-v2.bin").read_bytes()
    cut, respelled = UserWords.from_bytes(saved, unidic).lattice_words().listings
    assert (cut.cuts, respelled.norm) == ("東京 トウキョウ\tスカイツリー スカイツリー", "麩菓子屋")


def test_a_workbook(read, tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "説明": [["この表の使い方"]],
        "用語": [
            ["用語集"],
            [],
            [None, "単語", "読み", "備考"],
            [None, "麩菓子屋", "ふがしや", "a\nb"],
        ],
        "人名": [[None, "有元", "ありもと"], [None, 777, "スリーセブン"], [None, "語", "go"]],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "words.xlsx")
    words, problems, file = read(tmp_path / "words.xlsx")
    readings = {word: reading for word, (_, reading) in words.items()}
    assert readings == {"麩菓子屋": "フガシヤ", "有元": "アリモト", "777": "スリーセブン"}
    assert [(file.place(each.line), each.is_error) for each in problems] == [
        ("sheet 説明, row 1", False),
        ("sheet 人名, row 3", True),
    ]


CELLS = ["語", "ご", "ゴ", "語 ご", "ゴ ゴ", "名詞", "ら行五段", "", "1", '"', "!", "\\u0000", "*"]


@given(
    st.sampled_from(["", *(text for text, _ in FILES.values())]),
    st.lists(st.lists(st.sampled_from(CELLS), max_size=18), max_size=3),
    st.sampled_from(",\t"),
)
def test_any_rows_give_words_or_problems(tmp_path_factory, unidic, start, rows, delimiter):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text(start + "\n".join(map(delimiter.join, rows)), encoding="utf-8")
    words, problems, _ = UserWords.read_leniently(path, unidic)
    assert all(make_entry(*word, grammar_of(unidic)).tag for word in words.lattice_words())
    assert all(0 < each.line <= start.count("\n") + len(rows) for each in problems)


@pytest.mark.parametrize("format", ["words and readings", "readings", "Janome", "Sudachi"])
@pytest.mark.parametrize("title", ["社内用語集,\n,\n", "Glossary\n", "```csv\n用語一覧\n"])
@pytest.mark.parametrize("total", ["合計,2\n", "Total,,\n\n", "計 2語\n```\n"])
def test_a_sheets_title_and_total_are_no_words(read, write, format, title, total):
    words, problems, _ = read(write(title + FILES[format][0] + total))
    assert set(words) == {"麩菓子屋", "単語"}
    assert [each.is_error for each in problems] == [False, False]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("words.txt", "有元\n麩菓子屋,ふがしや\n合計\n"),
        ("words.csv", "有元,\n麩菓子屋,ふがしや\n合計\n"),
        ("words.csv", "有元,ありもと\n麩菓子屋,ふがしや\n合計,ごうけい\n"),
    ],
)
def test_words_in_the_places_of_a_title_and_a_total_are_kept(read, write, name, content):
    words, problems, _ = read(write(content, name))
    assert (set(words), problems) == ({"有元", "麩菓子屋", "合計"}, [])


def test_a_line_break_in_a_cell_is_an_error(read, write):
    _, problems, _ = read(write('単語,たんご\n麩菓子屋,ふがしや,"下町の\n店"\n'))
    assert [each.line for each in problems if "quote is not closed" in each.cause] == [2]


def test_janomes_rows_may_have_notes(read, write):
    words, problems, _ = read(write("麩菓子屋,固有名詞,フガシヤ,店\n単語,名詞,タンゴ,2024\n"))
    assert words == {"麩菓子屋": (NAME, "フガシヤ"), "単語": (NOUN, "タンゴ")}
    assert ["left out" in each.cause for each in problems] == [True]
