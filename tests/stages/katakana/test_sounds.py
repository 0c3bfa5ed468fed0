import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core.stages.katakana.sounds import similarity
from jma_core.training.katakana.back_transliteration import split_by_translation

LOANS = {
    "コンピューター": "computer",
    "ステーション": "stations",
    "ナイフ": "knife",
    "ライト": "light",
    "ｼｮｯﾌﾟ": "Shop",
    "カフェ": "café",
    "エンジン": "engine",
    "スミス": "Smith",
    "ユーエスビー": "USB",
}


@pytest.mark.parametrize("katakana", LOANS)
def test_a_loan_sounds_like_its_source_alone(katakana):
    alike = [english for english in LOANS.values() if similarity(katakana, english) >= 0.6]
    assert alike == [LOANS[katakana]]


@given(st.text() | st.text("アキャンッーヴォ"), st.text() | st.text("abcghXY-", max_size=200))
def test_any_text_has_a_similarity(katakana, english):
    assert 0 <= similarity(katakana, english) <= 1


@pytest.mark.parametrize(
    ("japanese", "english", "expected"),
    [
        ("ダイポールアンテナを使う", "Use a dipole antenna.", ["ダイポール アンテナ"]),
        ("ﾃﾞｰﾀｾﾝﾀｰとホテル", "a hotel and data centres", ["データ センター", "ホテル"]),
        ("ハムエッグ", "ham and eggs", ["ハム エッグ"]),
        ("ジョン・スミス", "Smith, John", ["ジョン スミス"]),
        ("キーボード", "keyboard", ["キーボード"]),
        ("ハイスクール", "high school", ["ハイ スクール"]),
        ("テストケース", "a test, in case", []),
        ("ガソリンスタンド", "gasoline station", []),
        ("猫", "cat", []),
    ],
)
def test_back_transliteration(japanese, english, expected):
    assert [" ".join(item.pieces) for item in split_by_translation(japanese, english)] == expected
