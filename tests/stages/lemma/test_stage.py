"""The shipped model through the Analyzer."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import jma_core
from jma_core import furigana
from jma_core.models.lemma import candidates

DICTIONARIES = ["unidic", "ipadic", "juman"]


@pytest.fixture(scope="module", params=DICTIONARIES)
def analyzer(request, analyzer_for):
    return analyzer_for(request.param, lemmatize=True)


@pytest.fixture(scope="module")
def unidic(analyzer_for):
    return analyzer_for(lemmatize=True)


def reading(analyzer, text):
    return "".join(word.reading or "" for word in analyzer.analyze(text))


def word_at(analyzer, text, spelling):
    return next(word for word in analyzer.analyze(text) if word.end > text.index(spelling))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("生物ばかり食べて胃がもたれた", "ナマモノバカリ"),
        ("洞窟の生物は目が退化する", "セイブツハ"),
        ("私は学生です", "ワタシハ"),
        ("兄さんとお父さん", "ニイサントオトウサン"),
        ("山の中腹", "ヤマノチュウフク"),
        ("棚卸しを行った", "オコナッタ"),
        ("岬へ行った", "イッタ"),
    ],
)
def test_heteronyms(analyzer, text, wanted):
    assert wanted in reading(analyzer, text)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("1本", "イッポン"),
        ("3匹", "サンビキ"),
        ("４時", "ヨジ"),
        ("12月20日", "ジュウニガツハツカ"),
        ("2人", "フタリ"),
        ("12人", "ジュウニニン"),
        ("1,200円", "センニヒャクエン"),
        ("3.5％", "サンテンゴパーセント"),
        ("4月1日", "シガツツイタチ"),
        ("四月一日に", "シガツツイタチニ"),
        ("一日中", "イチニチジュウ"),
        ("三百本", "サンビャッポン"),
        ("6ヶ月", "ロッカゲツ"),
        ("3分の1", "サンブンノイチ"),
        ("10:30に", "ジュウジサンジュップンニ"),
        ("貿易会社", "ボウエキガイシャ"),
        ("大分よくなった", "ダイブヨクナッタ"),
        ("大分県", "オオイタケン"),
    ],
)
def test_numbers_and_compounds(analyzer, text, wanted):
    assert reading(analyzer, text) == wanted


def test_values_change_together(analyzer):
    word = word_at(analyzer, "調査を行った", "行")
    assert (word.lemma, word.norm, word.lemma_reading) == ("行う", "行う", "オコナウ")
    assert "ワ" in word.inflection_type
    raw = word_at(analyzer, "生物ばかり食べて胃がもたれた", "生物")
    assert (raw.pronunciation, raw.lemma_reading, raw.goshu) == ("ナマモノ", "ナマモノ", "和")
    assert word_at(analyzer, "洞窟の生物は目が退化する", "生物").goshu == "漢"


def test_spelling_variants_meet_in_one_lexeme(analyzer):
    verbs = [
        word_at(analyzer, f"気持ちを{verb}。", verb) for verb in ("表わす", "表す", "あらわす")
    ]
    assert [verb.lemma for verb in verbs] == ["表わす", "表す", "あらわす"]
    assert {verb.norm for verb in verbs} == {"表わす"}
    nouns = [word_at(analyzer, f"庭の{noun}の花", noun) for noun in ("桜", "サクラ", "さくら")]
    assert {noun.norm for noun in nouns} == {"桜"}


@pytest.mark.parametrize(
    ("text", "kana", "lexeme"),
    [
        ("進路をかえる", "かえる", "変える"),
        ("たくあんをはしで取り分けた", "はし", "箸"),
        ("運河のはしを馬車が渡る", "はし", "橋"),
        ("急いで村へかえる", "かえる", "返る"),
    ],
)
def test_kana_spellings_take_their_lexeme_from_context(unidic, text, kana, lexeme):
    assert word_at(unidic, text, kana).norm == lexeme


def test_a_kana_verb_takes_its_lemma_with_its_lexeme(analyzer_for):
    for dictionary in ("unidic", "ipadic"):
        word = word_at(analyzer_for(dictionary, lemmatize=True), "祭りで法被をきた", "きた")
        assert (word.lemma, word.norm) == ("きる", "着る")


def test_a_kana_word_is_a_name_only_where_a_name_fits(unidic):
    assert word_at(unidic, "土手のさくらが色づく", "さくら").norm == "桜"
    assert word_at(unidic, "さくらちゃんに電話する", "さくら").norm == "さくら"


def test_every_dictionary_takes_unidics_accents(analyzer):
    words = analyzer.analyze("箸と橋と猫、")
    assert [word.accent for word in words] == [1, None, 2, None, 1, None]


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic"])
def test_a_numeral_keeps_its_lemma_reading_through_a_sound_change(analyzer_for, dictionary):
    words = analyzer_for(dictionary, lemmatize=True).analyze("約1兆円と8兆円")
    digits = [(w.reading, w.lemma_reading) for w in words if w.surface.isdecimal()]
    assert digits == [("イッ", "イチ"), ("ハッ", "ハチ")]


def test_a_space_ends_a_compound(unidic):
    assert reading(unidic, "テムズ川") == "テムズガワ"
    assert reading(unidic, "テムズ 川") == "テムズカワ"


def test_an_unknown_word_is_read_although_unidic_cuts_it_otherwise(analyzer_for):
    analyzer = analyzer_for("ipadic", mode="mecab", lemmatize=True)
    assert word_at(analyzer, "少しバズりました", "バズ").reading == "バズ"


def test_said_otherwise_than_spelled(unidic):
    assert word_at(unidic, "ヴェールを外す", "ヴ").pronunciation == "ヴェール"
    word = word_at(unidic, "そう言う人もいる", "言う")
    assert (word.reading, word.pronunciation) == ("イウ", "ユー")


@pytest.mark.parametrize(
    ("text", "wanted"), [("ズンドロベチョフ", "ズンドロベチョフ"), ("QZX", "キューゼットエックス")]
)
def test_unknown_words_get_a_reading(unidic, text, wanted):
    assert reading(unidic, text) == wanted


@pytest.mark.parametrize("dictionary", DICTIONARIES)
def test_a_user_words_reading_wins(dictionary):
    analyzer = jma_core.Analyzer(dictionary, lemmatize=True)
    analyzer.add_words(
        [{"surface": "生物", "reading": "イキモノ"}, {"surface": "3匹", "reading": "ミタリ"}]
    )
    assert reading(analyzer, "生物は冷蔵庫に").startswith("イキモノ")
    assert reading(analyzer, "猫が3匹いる") == "ネコガミタリイル"
    assert [c.reading for c in candidates(analyzer, "生物を見る")[0]] == ["イキモノ"]


def test_candidates(analyzer):
    text = "洞窟の生物は目が退化する"
    found = candidates(analyzer, text)
    assert [row[0].reading for row in found] == [word.reading for word in analyzer.analyze(text)]
    assert {"セイブツ", "ナマモノ"} <= {candidate.reading for candidate in found[2]}
    for row in found:
        probabilities = [candidate.probability for candidate in row]
        assert probabilities == sorted(probabilities, reverse=True)
        assert sum(probabilities) == pytest.approx(1)


PIECES = [
    *"一十百1０,.:・日人本月分のは生物中 \n。々ｶﾞ①\u0301😀A",
    "行っ",
    "かえる",
    "大分",
    "お父さん",
]


@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_text_keeps_its_words_and_tags(analyzer, analyzer_for, text):
    plain = analyzer_for(analyzer.engine.dictionary.name).analyze(text)
    words = analyzer.analyze(text)
    assert [(w.start, w.end, w.tag, w.pos) for w in words] == [
        (w.start, w.end, w.tag, w.pos) for w in plain
    ]
    assert len(candidates(analyzer, text)) == len(words)


def test_very_long_numbers_and_texts(unidic):
    assert reading(unidic, "7" * 500) == "ナナ" * 500
    assert reading(unidic, "駅へ行った。" * 3000) == "エキヘイッタ" * 3000


def test_threads_agree(unidic):
    texts = [f"{n}日に{n}人が市場へ行った" for n in range(300)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(unidic.analyze, texts))
    assert found == [unidic.analyze(text) for text in texts]


def test_pickled_analyzer_and_furigana(unidic):
    text = "20日に調査を行った"
    words = pickle.loads(pickle.dumps(unidic)).analyze(text)
    assert furigana.to_text(words, text) == "20日(はつか)に調査(ちょうさ)を行(おこな)った"


def test_korean_is_refused():
    with pytest.raises(jma_core.JmaError, match="Japanese dictionary"):
        jma_core.Analyzer("korean", lemmatize=True)


def test_a_name_keeps_its_spelling_whichever_word_it_is_read_as(unidic):
    text = "佐藤彩さん"
    assert word_at(unidic, text, "彩").pos == "PROPN"
    assert {candidate.norm for candidate in candidates(unidic, text)[1]} == {"彩"}
