import pickle
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import jma_core
from jma_core import KatakanaSplitter
from jma_core.stages.katakana.codes import fold
from jma_core.stages.katakana.decoder import presplit
from jma_core.stages.katakana.spelling import NEVER_FIRST
from jma_core.stages.katakana.splitter import SHIPPED_MODEL
from jma_core.training.katakana.lists import read_expressions
from jma_core.training.scoring import PRF, spans_of

ANTENNA = ["プリント", "ダイポール", "アレイ", "アンテナ"]
KANA_TEXT = st.lists(
    st.sampled_from([*ANTENNA, *"アンーッャ・ｱﾝﾞﾟｰ･の a\u3099\ufe0f", "ー" * 130, "データ" * 50])
).map("".join)


@pytest.fixture(scope="module")
def split():
    return KatakanaSplitter().split


@pytest.mark.parametrize(
    "spaced",
    [
        " ".join(ANTENNA),
        "キャンセレーション",
        "デジタル カメラ バッテリー チャージャー",
        "スムース コットン フレンチ スリーブ",
        "ﾌﾟﾘﾝﾄ ﾀﾞｲﾎﾟｰﾙ ｱﾚｲ ｱﾝﾃﾅ",
        unicodedata.normalize("NFD", " ".join(ANTENNA)),
        "ジョン ・ スミス",
        "新しい ダイポール アンテナ を2本",
        "すごーい",
        "",
    ],
)
def test_splits(split, spaced):
    assert split(spaced.replace(" ", "")) == spaced.split()


@given(text=KANA_TEXT | st.text())
def test_pieces_give_the_text_back_and_start_well(split, text):
    pieces = split(text)
    assert "".join(pieces) == text and all(pieces)
    assert not {unicodedata.normalize("NFKC", piece[0]) for piece in pieces[1:]} & NEVER_FIRST


def test_a_very_long_run_is_split_like_a_short_one(split):
    assert split("".join(ANTENNA) * 6250) == ANTENNA * 6250


def test_threads_and_pickles(split):
    texts = ["".join(ANTENNA[at % 4 :] * 9) for at in range(200)]
    twin = pickle.loads(pickle.dumps(KatakanaSplitter()))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(twin.split, texts)) == list(map(split, texts))


def test_variants_fold_alike():
    assert fold("ヴァイオリン") == fold("バイオリン") != fold("ブイオリン")
    assert fold("ゲートウェイ") == fold("ゲイトウエー")


def test_greedy_and_fewest_presplits_differ():
    # Words of 2 and 3 kana start at 0, and one of 3 at 2.
    lengths = [0b1100, 0, 0b1000, 0, 0]
    assert presplit(lengths, fewest=False) == [3, 1, 1]
    assert presplit(lengths, fewest=True) == [2, 3]


def test_the_shipped_model_is_small():
    assert SHIPPED_MODEL.stat().st_size < 2_000_000


def test_accuracy_on_dev(split, corpora):
    words = PRF()
    for item in read_expressions(corpora / "katakana" / "dev.txt"):
        words.add(spans_of(split(item.text)), spans_of(item.pieces))
    assert words.f > 0.925


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic", "juman"])
@pytest.mark.parametrize("mode", ["accurate", "mecab"])
def test_pieces_get_tags_lemmas_and_readings(analyzer_for, dictionary, mode):
    analyzer = analyzer_for(dictionary, mode, split_katakana=True)
    *pieces, particle, _ = analyzer.analyze("".join(ANTENNA) + "を使う")
    assert [piece.surface for piece in pieces] == ANTENNA
    assert [piece.lemma for piece in pieces] == [piece.reading for piece in pieces] == ANTENNA
    assert all(piece.tag.startswith("名詞") for piece in pieces)
    assert not pieces[-1].is_unknown and particle.surface == "を"


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
def test_half_width_pieces_are_looked_up_at_full_width(analyzer_for, mode):
    pieces = analyzer_for("ipadic", mode, split_katakana=True).analyze("ﾀﾞｲﾎﾟｰﾙｱﾝﾃﾅ")
    assert [(piece.surface, piece.reading, piece.is_unknown) for piece in pieces] == [
        ("ﾀﾞｲﾎﾟｰﾙ", "ダイポール", True),
        ("ｱﾝﾃﾅ", "アンテナ", False),
    ]


def test_a_dot_inside_an_unknown_word_becomes_a_symbol(analyzer_for):
    first, dot, last = analyzer_for(mode="mecab", split_katakana=True).analyze("ゾヌヴァ・ズミズ")
    assert (first.reading, dot.tag, last.reading) == ("ゾヌヴァ", "補助記号-一般", "ズミズ")


@pytest.mark.parametrize("word", ["チーズケーキ", "ディープラーニング", "ホームページ"])
def test_two_dictionary_words_are_never_joined(analyzer_for, word):
    plain = analyzer_for(mode="mecab").split(word)
    assert len(plain) == 2
    assert analyzer_for(mode="mecab", split_katakana=True).split(word) == plain


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic", "juman"])
def test_a_dictionary_word_outweighs_a_doubtful_cut(analyzer_for, dictionary):
    assert analyzer_for(dictionary, split_katakana=True).split("ワンピース") == ["ワンピース"]


def test_user_words_stay_whole():
    analyzer = jma_core.Analyzer("ipadic", split_katakana=True)
    assert analyzer.split("デジタルカメラケース") == ["デジタル", "カメラ", "ケース"]
    analyzer.add_words(["デジタルカメラ"])
    assert analyzer.split("デジタルカメラケース") == ["デジタルカメラ", "ケース"]


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
def test_user_words_stay_whole_inside_an_unknown_word(mode):
    analyzer = jma_core.Analyzer(mode=mode, split_katakana=True)
    analyzer.add_words(["ワンピース", {"surface": "コットン", "reading": "モメン"}])
    pieces = analyzer.analyze("スムースコットンフレンチスリーブロングワンピース")
    assert " ".join(map(str, pieces)) == "スムース コットン フレンチ スリーブ ロング ワンピース"
    assert pieces[1].reading == "モメン"


@pytest.mark.parametrize(
    "text", ["ドイツ語をサボった", "テスト ケース", "すごーい", "コレハペンデス"]
)
def test_other_words_are_left_alone(analyzer_for, text):
    assert analyzer_for(split_katakana=True).split(text) == analyzer_for().split(text)


@given(text=KANA_TEXT)
def test_the_stage_loses_no_text(analyzer_for, text):
    with_stage, without = analyzer_for(split_katakana=True), analyzer_for()
    assert "".join(with_stage.split(text)) == "".join(without.split(text))


def test_the_stage_takes_a_very_long_run(analyzer_for):
    analyzer = analyzer_for("ipadic", split_katakana=True)
    assert analyzer.split("".join(ANTENNA) * 6250) == ANTENNA * 6250
