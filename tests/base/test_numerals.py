import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core.base.numerals import value_of

KANJI = "〇一二三四五六七八九"


def in_kanji(number):
    text = ""
    for power, unit in (12, "兆"), (8, "億"), (4, "万"), (0, ""):
        group = f"{number // 10**power % 10_000:04}"
        for digit, place in zip(map(int, group), ("千", "百", "十", ""), strict=True):
            text += (KANJI[digit] if digit > 1 or not place else "") + place if digit else ""
        text += unit if int(group) else ""
    return text


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3万5000", "35000"),
        ("３５，０００", "35000"),
        ("3.5万", "35000"),
        ("1億2,000万", "120000000"),
        ("二〇二四", "2024"),
        ("0.50", "0.5"),
        ("壱萬弐千", "12000"),
        *[(text, None) for text in ("", "万一", "二三十", "1,23", "1.2.3", "千千", "9" * 49)],
    ],
)
def test_values(text, value):
    assert value_of(text) == value


@given(st.integers(1, 10**16 - 1))
def test_every_spelling_of_a_number_has_its_value(number):
    assert value_of(in_kanji(number)) == value_of(f"{number:,}") == str(number)


@given(st.text("019一九〇十百千万億兆京,.", max_size=60))
def test_a_value_is_its_own_value(text):
    value = value_of(text)
    assert value is None or len(value) > 48 or value_of(value) == value
