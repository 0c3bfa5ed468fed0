"""Finds the values of numbers, however each language writes them."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

_MAX_CHARACTERS = 24
_MAX_WORDS = 8
_DIGITS = {
    **{character: value for value, character in enumerate("〇一二三四五六七八九")},
    **{character: value for value, character in enumerate("영일이삼사오육칠팔구")},
}
_UNITS = {
    **dict(zip("十百千万億兆", (10, 100, 1000, 10**4, 10**8, 10**12), strict=True)),
    **dict(zip("십백천만억조", (10, 100, 1000, 10**4, 10**8, 10**12), strict=True)),
}
_FIGURE = r"[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?"
_NUMERAL_PART = re.compile(f"{_FIGURE}|[{''.join(_DIGITS)}]+|[{''.join(_UNITS)}]")
_NUMERAL = re.compile(f"[0-9{''.join([*_DIGITS, *_UNITS])}][0-9,.{''.join([*_DIGITS, *_UNITS])}]*")

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_MONTHS = "january february march april may june july august september october november december"
_ENGLISH_VALUES = {
    **{word: value for value, word in enumerate(_SMALL.split())},
    **{word: value for value, word in enumerate(_ORDINALS.split(), 1)},
    **{word: 10 * value for value, word in enumerate(_TENS.split(), 2)},
}
_ENGLISH_UNITS = {
    "hundred": 100, "thousand": 1000, "million": 10**6, "billion": 10**9, "trillion": 10**12,
}  # fmt: skip
_MONTH_NUMBERS = {month: number for number, month in enumerate(_MONTHS.split(), 1)}

# A value, or ("month", its number); and the words that spell it, from `start` to `end - 1`.
Number = tuple[Fraction | int | tuple[str, int], int, int]


def is_numeral(key: str) -> bool:
    return len(key) <= _MAX_CHARACTERS and _NUMERAL.fullmatch(key) is not None


def source_numbers(keys: Sequence[str], is_number: Sequence[bool]) -> Iterator[Number]:
    """Reads each run of numerals as a whole, as in 1 億 1 千万, and its figures one by one."""
    start = 0
    while start < len(keys):
        end = start
        while end < len(keys) and (
            is_number[end]
            or end > start
            and keys[end] in (",", ".")
            and any(is_number[end + 1 : end + 2])
        ):
            end += 1
        if start < end <= start + _MAX_WORDS:
            value = _numeral_value("".join(keys[start:end]))
            yield value, start, end
            if end < len(keys) and keys[end] in ("月", "월") and 1 <= value <= 12:
                yield ("month", int(value)), start, end + 1
        if end > start + 1:
            for k in range(start, end):
                if keys[k].isdigit():
                    yield _numeral_value(keys[k]), k, k + 1
        start = max(end, start + 1)


def _numeral_value(numeral: str) -> Fraction | int:
    total: Fraction | int = 0
    group: Fraction | int = 0  # below ten thousand
    figure: Fraction | int | None = None
    for part in _NUMERAL_PART.findall(numeral):
        unit = _UNITS.get(part)
        if unit is None:
            figure = _figure("".join(str(_DIGITS.get(digit, digit)) for digit in part))
        elif unit < 10**4:
            group, figure = group + (1 if figure is None else figure) * unit, None
        else:
            total, group, figure = total + (group + (figure or 0) or 1) * unit, 0, None
    return total + group + (figure or 0)


def _figure(digits: str) -> Fraction | int:
    digits = digits.replace(",", "")
    return Fraction(digits) if "." in digits else int(digits)


def english_values(key: str) -> list[Fraction | int | tuple[str, int]]:
    """What one word can stand for: 3rd, twenty-one, 1368-1394, may."""
    if len(key) > _MAX_CHARACTERS:
        return []
    if key in _MONTH_NUMBERS:
        return [("month", _MONTH_NUMBERS[key])]
    if key in _ENGLISH_UNITS:
        return [_ENGLISH_UNITS[key]]
    parts = key.split("-")
    if all(part in _ENGLISH_VALUES for part in parts):
        return [sum(_ENGLISH_VALUES[part] for part in parts)]
    return [_figure(figure) for figure in re.findall(_FIGURE, key)]


def english_numbers(keys: Sequence[str], starts: Sequence[int]) -> Iterator[Number]:
    """Reads the words at `starts`, alone and with the units after them, as in 110 million."""
    for start in starts:
        for value in english_values(keys[start]):
            yield value, start, start + 1
            end = start + 1
            while not isinstance(value, tuple) and end < len(keys) and keys[end] in _ENGLISH_UNITS:
                value *= _ENGLISH_UNITS[keys[end]]
                end += 1
                yield value, start, end
