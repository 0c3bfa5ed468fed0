"""What a listed word does to the analysis."""

import pickle
import subprocess
import warnings
from pathlib import Path

import pytest
from toy_sources import SOURCES, write_sources

from jma_core import Analyzer, JmaError, JmaWarning
from jma_core.dictionary.compiler import compile_dictionary
from jma_core.dictionary.user_words import UserWords
from jma_core.engine.analyzer import analyzer_over

JAPANESE = ["unidic", "ipadic", "juman"]
MODES = ["accurate", "mecab"]
VERSION_1 = Path(__file__).parents[1] / "formats" / "user-words-v1.bin"


@pytest.fixture
def taught(analyzer_for):
    def with_words(words, dictionary="unidic", mode="accurate"):
        return analyzer_over(analyzer_for(dictionary, mode).engine.with_words(words))

    return with_words


def token(analyzer, text, surface):
    found = [m for m in analyzer.analyze(text) if m.surface == surface]
    assert found, analyzer.split(text)
    return found[0]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("dictionary", [*JAPANESE, "korean"])
def test_listed_words_come_out_whole(taught, dictionary, mode):
    words = [
        "有元",
        "高さ",
        "令和",
        "麩菓子",
        "X200a",
        "C++",
        "New York",
        "山田　太郎",
        "1,000円札",
    ]
    words += ["モーニング娘。", "#猫の日", "𠮷野家", "Vitamin D"]
    words += ["카카오뱅크"] if dictionary == "korean" else ["ぽよぽよ"]
    analyzer = taught(words, dictionary, mode)
    for word in words:
        for frame in "{}", "私は{}が好きです。", "その{}について話した。", "「{}」を見る":
            assert word in analyzer.split(frame.format(word))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("dictionary", JAPANESE)
def test_a_listed_word_beats_shorter_words_that_overlap_it(taught, dictionary, mode):
    analyzer = taught(["参政権 N"], dictionary, mode)
    assert analyzer.split("外国人参政権について" * 900).count("参政権") == 900


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize(
    ("word", "text"),
    [
        ("京都", "東京都に住んでいる。"),
        ("京都 PLACE", "東京都に住んでいる。"),
        ("京都,-1,-1,0,名詞,固有名詞", "彼は東京都の職員だ。"),
        ("インター", "インターネットを使う。"),
        ("ート", "ノートとスカートを買う。"),
        ("本語", "日本語を話す。"),
        ("超 PREFIX", "限界を超えた。"),
        ("的 SUFFIX", "目的を話す。"),
        ("AI", "MAILを送る。"),
        ("Java", "JavaScriptを書く。"),
        ("コンピュータ", "コンピューターを買う。"),
    ],
)
def test_listed_words_leave_longer_words_alone(analyzer_for, taught, dictionary, mode, word, text):
    plain, surface = analyzer_for(dictionary, mode), word.replace(",", " ").split()[0]
    before = plain.split(text)
    assert taught([word], dictionary, mode).split(text) == before
    assert surface not in before


@pytest.mark.parametrize(
    ("dictionary", "tags"),
    [
        (
            "unidic",
            ["名詞-普通名詞-一般", "名詞-固有名詞-人名-姓", "副詞", "名詞-固有名詞-地名-一般"],
        ),
        ("ipadic", ["名詞-一般", "名詞-固有名詞-人名-姓", "副詞-一般", "名詞-固有名詞-地域-一般"]),
        ("juman", ["名詞-普通名詞", "名詞-人名", "副詞", "名詞-地名"]),
    ],
)
def test_pos_names_codes_and_tags(taught, dictionary, tags):
    words = ["甲ヱ門", "乙ヱ門 SURNAME", "丙ヱ門　副詞", "丁ヱ門 NP-P"]
    analyzer = taught(words, dictionary)
    assert [analyzer.analyze(word[:3])[0].tag for word in words] == tags


def test_of_several_names_the_context_chooses(taught):
    analyzer = taught(["ぬるぽ N D"])
    assert {node.tag for node in analyzer.lattice("ぬるぽ").nodes if node.surface == "ぬるぽ"} >= {
        "名詞-普通名詞-一般",
        "副詞",
    }
    assert token(analyzer, "そのぬるぽを直す。", "ぬるぽ").tag == "名詞-普通名詞-一般"


def test_a_wrong_name_warns_and_takes_the_default(taught):
    with pytest.warns(JmaWarning, match="word 2: NX is not a POS name"):
        analyzer = taught(["麩菓子", "眞人間界 NX"])
    assert analyzer.analyze("眞人間界")[0].tag == "名詞-普通名詞-一般"


@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize(
    "word",
    [
        {"surface": "有元", "pos": "人名", "reading": "ありもと"},
        {"surface": "有元", "pos": "名詞-固有名詞-人名-姓", "reading": "ｱﾘﾓﾄ", "lemma": None},
        "有元,-1,-1,0,名詞,固有名詞,人名,姓,*,*,有元,アリモト,アリモト",
        "有元 -1,-1,0,名詞,固有名詞,人名,姓,*,*,有元,アリモト,アリモト",
        "有元,,,,名詞,固有名詞,人名,姓,*,*,有元,アリモト,アリモト,社員名簿",
    ],
)
def test_values_reach_the_token_with_every_dictionary(taught, dictionary, word):
    found = token(taught([word], dictionary), "有元さんが来た。", "有元")
    assert (found.reading, found.lemma, found.is_unknown) == ("アリモト", "有元", False)
    assert "人名" in found.tag and found.pos_code


def test_a_lemma_joins_spellings(taught):
    analyzer = taught([{"surface": "ＷｉＦｉ", "lemma": "Wi-Fi", "reading": "ワイファイ"}])
    found = token(analyzer, "WiFiを使う", "WiFi")
    assert (found.lemma, found.norm, found.reading) == ("Wi-Fi", "Wi-Fi", "ワイファイ")


@pytest.mark.parametrize("mode", MODES)
def test_a_bare_word_keeps_what_the_dictionary_knows(taught, mode):
    analyzer = taught(["京都", "走る"], mode=mode)
    assert token(analyzer, "京都を走る", "京都").reading == "キョウト"
    assert token(analyzer, "京都を走る", "走る").tag == "動詞-一般"


def test_the_last_reading_wins_and_a_bare_word_erases_none():
    analyzer = Analyzer()
    analyzer.add_words([{"surface": "日本橋", "reading": "ニホンバシ"}])
    analyzer.add_words([{"surface": "日本橋", "reading": "ニッポンバシ"}])
    analyzer.add_words("日本橋")
    found = token(analyzer, "日本橋へ行く", "日本橋")
    assert (found.reading, found.pos) == ("ニッポンバシ", "PROPN")


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize(
    ("word", "texts"),
    [
        ("ググる V", ["昨日ググった。", "ググらない", "ググります", "ググれば", "ググろう"]),
        ("ズモる", ["彼にズモられた。", "もうズモっている。"]),
        ("ズモる,-1,-1,0,動詞,自立,*,*,五段・ラ行,基本形,ズモる,ズモル,ズモル", ["少しズモった。"]),
        ("ズモる,,,,動詞", ["少しズモった。"]),
        ("ぬぽめる VERB", ["犬をぬぽめた。", "ぬぽめない", "ぬぽめれば"]),
        ("ズモぐ V", ["海でズモいだ。"]),
        ("ズモい AJ", ["とてもズモかった。", "ズモくない", "ズモければ"]),
    ],
)
def test_a_base_form_gets_its_inflected_forms(taught, dictionary, mode, word, texts):
    analyzer = taught([word], dictionary, mode)
    lemma = word.replace(",", " ").split()[0]
    for text in texts:
        found = [m for m in analyzer.analyze(text) if m.lemma == lemma]
        assert found and found[0].tag.startswith(("動詞", "形容詞")), analyzer.split(text)


def test_inflected_forms_have_their_own_readings(taught):
    analyzer = taught([{"surface": "沼る", "pos": "動詞", "reading": "ぬまる"}])
    found = token(analyzer, "一緒に沼ろう。", "沼ろう")
    assert (found.reading, found.pronunciation) == ("ヌマロウ", "ヌマロー")
    assert (found.lemma, found.lemma_reading) == ("沼る", "ヌマル")
    assert (found.inflection_type, found.inflection_form) == ("五段-ラ行", "意志推量形")


@pytest.mark.parametrize(
    ("word", "inflection_type"),
    [
        ({"surface": "ぬぽべる", "inflection_type": "五段"}, "五段-ラ行"),
        ({"surface": "ぬぽべる"}, "下一段-バ行"),
        ({"surface": "ズモり切る"}, "五段-ラ行"),
        ({"surface": "ズモり着る"}, "上一段-カ行"),
        ({"surface": "ズモっ", "lemma": "ズモる"}, "五段-ラ行"),
    ],
)
def test_the_inflection_type_is_stated_or_worked_out(taught, word, inflection_type):
    base = word.get("lemma", word["surface"])
    found = token(taught([{**word, "pos": "V"}]), f"{base}。", base)
    assert found.inflection_type == inflection_type


def test_korean_ids_follow_the_final_consonant(taught):
    analyzer = taught(["뿌잉밥", "뿌잉차", "뿌잉대다 V"], "korean")
    assert [token(analyzer, word, word).features[2] for word in ("뿌잉밥", "뿌잉차")] == ["T", "F"]
    assert token(analyzer, "아이가 뿌잉대고 있다", "뿌잉대").tag == "VV"


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic", "juman", "korean"])
def test_ids_are_worked_out_as_the_dictionary_has_them(analyzer_for, dictionary):
    system = analyzer_for(dictionary).engine.dictionary
    surfaces = ["東京", "走っ", "美しく", "ゆっくり", "が", "まし", "勉強", "서울", "먹", "사과"]
    words = [(surface, index) for surface in surfaces for index in system.words.lookup(surface)]
    rows = [f"{surface},-1,-1,5,{system.words.feature(index)}" for surface, index in words]
    found = UserWords.from_items(rows, system).lattice_words()
    ids = {
        listing.line: (shape.left_id, shape.right_id)
        for shape, listing in zip(found.shapes, found.listings, strict=True)
        if shape.form is None
    }
    assert words and ids == {
        line: system.words.word(index)[:2] for line, (_, index) in enumerate(words, 1)
    }


@pytest.fixture
def toy(tmp_path):
    dicrc = SOURCES["dicrc"] + "default-pos = T\n"
    source = write_sources(tmp_path / "src", dicrc=dicrc)
    (source / "pos-feature.def").write_text("T = 名詞,用語\nP = 助詞,格助詞\n", encoding="utf-8")
    compile_dictionary(source, tmp_path / "toy", "eucjp")
    return tmp_path / "toy"


def test_a_dictionary_without_a_profile_has_its_own_names(toy):
    analyzer = Analyzer(dictionary=toy)
    analyzer.add_words(["都表", "にて P", "表都,,,,名詞,何か"])
    assert [m.features for m in analyzer.analyze("都表にて表都")] == [
        ("名詞", "用語"),
        ("助詞", "格助詞"),
        ("名詞", "何か"),
    ]


def test_rows_with_ids_and_a_compiled_file_mean_what_they_do_to_mecab(tmp_path, program, toy):
    indexer = Path("/usr/lib/mecab/mecab-dict-index")
    if not indexer.exists():
        pytest.skip("needs Debian's mecab-dict-index")
    rows = tmp_path / "user.csv"
    rows.write_text("都の,1,1,-9000,名詞,甲\n表に,1,2,9000,名詞,乙\n都へ,1,1,0,名詞,丙\n", "utf-8")
    compiled = tmp_path / "user.dic"
    options = ["-d", toy, "-u", compiled]
    subprocess.run([indexer, *options, "-f", "utf8", "-t", "euc-jp", rows], check=True)
    text = "東京都の表に都へ"
    command = [program("mecab"), *options]
    output = subprocess.check_output(command, input=f"{text}\n".encode("euc_jp")).decode("euc_jp")
    assert "甲" in output and "乙" not in output
    for path in rows, compiled:
        morphemes = Analyzer(dictionary=toy, mode="mecab", user_dicts=[path]).analyze(text)
        assert [f"{m.surface}\t{','.join(m.features)}" for m in morphemes] == output.split("\n")[
            :-2
        ]
    with pytest.raises(JmaError, match="compiled for another system dictionary"):
        Analyzer(user_dicts=[compiled])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["語", 3], "word 2: a word is a string or a dict"),
        ([{"surface": "語", "yomi": "ゴ"}], "'yomi' is no key"),
        ([{"reading": "ゴ"}], "has no surface"),
        ([{"surface": "語", "reading": "語"}], "not in kana"),
        (["一\n二"], "control character U\\+000A"),
        (["あ" * 1001], "longer than 1,000"),
        (Path("words.txt"), "Files go in user_dicts"),
    ],
)
def test_a_bad_item_adds_nothing(words, message):
    analyzer = Analyzer()
    with pytest.raises(JmaError, match=message):
        analyzer.add_words(words)
    assert not analyzer.engine.settings.user_words


def test_user_words_are_saved_with_the_analyzer(tmp_path):
    path = tmp_path / "words.txt"
    path.write_text("麩菓子\nズモる V\n", encoding="utf-8")
    analyzer = Analyzer(user_dicts=[path])
    saved = pickle.dumps(analyzer)
    path.unlink()
    assert pickle.loads(saved).split("麩菓子をズモった") == ["麩菓子", "を", "ズモっ", "た"]


@pytest.mark.parametrize("dictionary", JAPANESE)
def test_version_1_opens_with_its_own_dictionary_and_others(analyzer_for, dictionary):
    """The file was saved with ipadic."""
    plain = analyzer_for(dictionary, "mecab")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        words = UserWords.from_bytes(VERSION_1.read_bytes(), plain.engine.dictionary)
    lexicon = words.attach(plain.engine.lexicon)
    entries = [
        lexicon.entries[max(lexicon.lookup(surface))]
        for surface in ("麩菓子", "有元", "沼れ", "千紘")
    ]
    assert len(words) == 4 and all(entry.is_user for entry in entries)
    assert [entry.reading for entry in entries] == [None, "アリモト", "ヌマレ", "チヒロ"]
    if dictionary == "ipadic":
        assert lexicon.word(entries[3].id)[:3] == (1291, 1291, 1234)


def test_damaged_saved_words_are_refused(analyzer_for):
    with pytest.raises(JmaError, match="damaged"):
        UserWords.from_bytes(VERSION_1.read_bytes()[:-9], analyzer_for().engine.dictionary)
