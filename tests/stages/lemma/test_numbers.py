import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jma_core.stages.lemma.numbers import read_aloud


def spoken(number, counter="", **around):
    sounds, of_counter = read_aloud(number, counter, **around)
    said = [number[at] if sound is None else sound for at, sound in enumerate(sounds)]
    return "".join(said) + (of_counter or "")


NUMBERS = """
0 ゼロ; 10 ジュウ; 111 ヒャクジュウイチ; 300 サンビャク; 680 ロッピャクハチジュウ; 1000 セン
3800 サンゼンハッピャク; 8000 ハッセン; 10000 イチマン; 1,200 センニヒャク; １，０００ セン
12,345 イチマンニセンサンビャクヨンジュウゴ; 10000000 イッセンマン; 1000万 イッセンマン
100000001 イチオクイチ; 1000000000000 イッチョウ; 3万5000 サンマンゴセン; 1.5万 イッテンゴマン
3.14 サンテンイチヨン; 0.05 レイテンゼロゴ; 10.5 ジュッテンゴ; 007 ゼロゼロナナ
三百六十五 サンビャクロクジュウゴ; 一千万 イッセンマン; 二〇二四 ニセンニジュウヨン
何千 ナンゼン; 数百 スウヒャク; 二三 ニサン; 三・五 サンテンゴ; 1,2 イチ,ニ; 1/3 イチガツミッカ
9:30 クジサンジュップン; 14:00 ジュウヨジ; 7:05:09 シチジゴフンキュウビョウ
2024/4/1 ニセンニジュウヨネンシガツツイタチ; 2001-09-20 ニセンイチネンクガツハツカ
03-1234-5678 ゼロサン-イチニサンヨン-ゴロクナナハチ
"""
COUNTED = """
1 本 イッポン; 2 本 ニホン; 3 本 サンボン; 4 本 ヨンホン; 6 本 ロッポン; 10 本 ジュッポン
300 本 サンビャッポン; 1000 本 センボン; 何 本 ナンボン; 3 匹 サンビキ; 8 匹 ハッピキ
４ 時 ヨジ; 0 時 レイジ; 19 時 ジュウクジ; 12 月 ジュウニガツ; 4 月 シガツ; 04 月 シガツ
1 日 イチニチ; 8 日 ヨウカ; 14 日 ジュウヨッカ; 20 日 ハツカ; 二十 日 ハツカ
120 日 ヒャクニジュウニチ
1 人 ヒトリ; 2 人 フタリ; 4 人 ヨニン; 12 人 ジュウニニン; 1,200 円 センニヒャクエン
4 分 ヨンプン; 5 分 ゴフン; 3 階 サンガイ; 3 回 サンカイ; 6 ヶ月 ロッカゲツ; 8 歳 ハッサイ
20 歳 ニジュッサイ; 二十 歳 ハタチ; 9 つ ココノツ; 50 ％ ゴジュッパーセント; 3 足 サンゾク
1.4 人 イッテンヨンニン; 2 晩 フタバン; 6 ｋｍ ロッキロメートル
"""


def cases(table):
    return [case.split() for line in table.strip().splitlines() for case in line.split(";")]


@pytest.mark.parametrize(("number", "reading"), cases(NUMBERS))
def test_number(number, reading):
    assert spoken(number) == reading


@pytest.mark.parametrize(("number", "counter", "reading"), cases(COUNTED))
def test_number_with_counter(number, counter, reading):
    assert spoken(number, counter) == reading


def test_neighbours_choose_among_a_counters_rules():
    assert spoken("1", "日", previous="月") == "ツイタチ"
    assert spoken("21", "日", previous="月") == "ニジュウイチニチ"
    assert spoken("20", "日", previous="月") == "ハツカ"
    assert spoken("2", "人", following="前") == "ニニン"
    assert spoken("3", "分", is_fraction=True) == "サンブン"


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("0123９,.:/-・〇一二十百千万兆何数", min_size=1, max_size=30))
def test_any_run_of_numerals_is_read_character_by_character(number):
    sounds, _ = read_aloud(number, "本")
    assert len(sounds) == len(number)
    assert all(sounds[at] is not None for at, char in enumerate(number) if char.isalnum())
