"""Reads numbers and their counters aloud, by the rules in data/."""

import functools
import json
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ...base.kana import geminated, half_voiced
from .tables import data_rows

_DATA = Path(__file__).parent / "data"
_MAX_COUNTED_CHARS = 8
_GROUPED = r"[1-9]\d{0,2}(?:,\d{3})+(?!\d)"


class Surroundings(NamedTuple):
    """What a counter's condition may ask about."""

    previous: str = ""
    following: str = ""
    is_fraction: bool = False  # の and a number follow the counter


@dataclass(frozen=True)
class Counter:
    reading: str
    goshu: str = "漢"
    geminating: frozenset[str] = frozenset()
    # An ending such as "4", or a whole number such as "=20": (the numeral's form, the counter's).
    exceptions: dict[str, tuple[str, str]] = field(default_factory=dict)
    conditions: dict[str, list[str]] = field(default_factory=dict)

    def applies(self, around: Surroundings) -> bool:
        asked = self.conditions
        return (
            around.previous in asked.get("after", [around.previous])
            and around.following in asked.get("before", [around.following])
            and around.following not in asked.get("unless", [])
            and (around.is_fraction or "fraction" not in asked)
        )


class Spoken(NamedTuple):
    """A number read aloud. The lists have an item for each character; None is not read."""

    sounds: list[str | None]
    plain_sounds: list[str | None]  # as they would be with no counter
    counter: str | None
    is_native: bool


@dataclass
class _Part:
    """One morpheme of a number."""

    char: int  # the character whose token takes its sound
    sound: str
    ending: str  # its name in the rules: "3", "100", "何"


class NumberRules:
    def __init__(self) -> None:
        self._data: dict[str, Any] = json.loads((_DATA / "numerals.json").read_bytes())
        self._digit_of = {
            spelling: digit
            for digit, spellings in enumerate(self._data["digit_spellings"])
            for spelling in spellings
        }
        self._units = {
            spelling: (unit["value"], self._counter(unit))
            for spelling, unit in self._data["units"].items()
        }
        self._unit_of = dict(self._units.values())
        self._point = self._counter(self._data["point"])
        self.counters: dict[str, list[Counter]] = {}
        self.cue_words: set[str] = set()
        for row in data_rows("counters.tsv"):
            self._add_counter(*row)

        digits, vague = "".join(self._digit_of), "".join(self._data["vague"])
        # 京 is read in digits only: as a character it is far more often the capital.
        numerals = digits + vague + "".join(self._units).replace("京", "")
        self.is_numeral = re.compile(rf"[{numerals}]+|\d+(?:[,.:/-]\d+)*[{numerals}]*").fullmatch
        self._find_numbers = re.compile(
            rf"(?:{_GROUPED}|[{numerals}])+(?:\.\d+(?![\d.])[万億兆]?|・[〇一二三四五六七八九]+(?![{numerals}]))?"
        ).finditer
        self._find_terms = re.compile(rf"{_GROUPED}|[0-9]+|[{digits}]+|.").finditer

    def split_counted(self, spelling: str) -> tuple[str, str] | None:
        """Parts a word such as 2人 or 一日 into its number and its counter."""
        for at in range(min(len(spelling) - 1, _MAX_COUNTED_CHARS), 0, -1):
            if spelling[at:] in self.counters and self.is_numeral(spelling[:at]):
                return spelling[:at], spelling[at:]
        return None

    def is_counter(self, spelling: str) -> bool:
        return unicodedata.normalize("NFKC", spelling) in self.counters

    def counter(self, spelling: str, around: Surroundings) -> Counter | None:
        rows = self.counters.get(unicodedata.normalize("NFKC", spelling), [])
        return next((row for row in rows if row.applies(around)), None)

    def regular_counter(self, reading: str, goshu: str | None) -> Counter:
        """A counter that the table lacks, which changes as its first sound and origin say."""
        return self._counter({"reading": reading, "goshu": goshu or "和", "sounds": "*"})

    def speak(self, number: str, counter: Counter | None = None) -> Spoken:
        """Reads digits and kanji numerals, with the signs between them, before `counter`."""
        text = "".join(map(_narrow, number))
        for layout in self._data["formats"]:
            if re.fullmatch(layout["pattern"], text):
                sounds = self._speak_fields(text, layout["counters"])
                return Spoken(sounds, sounds, counter.reading if counter else None, False)

        sounds = [None] * len(text)
        plain_sounds = list(sounds)
        counter_reading, is_native = counter.reading if counter else None, False
        is_code = re.fullmatch(r"0\d*(-\d+)+|\d+(-\d{3,})+-\d+", text) is not None
        for found in self._find_numbers(text):
            at = slice(*found.span())
            parts = self._one_by_one(found[0]) if is_code else self._parts(found[0])
            plain_sounds[at] = _by_character(parts, len(found[0]))
            if counter and found.end() == len(text):
                counter_reading, is_native = self._count(parts, found[0], counter)
            sounds[at] = _by_character(parts, len(found[0]))
        return Spoken(sounds, plain_sounds, counter_reading, is_native)

    def _add_counter(
        self,
        spellings: str,
        reading: str,
        goshu: str,
        sounds: str,
        exceptions: str = "",
        condition: str = "",
    ) -> None:
        clauses = [clause.split() for clause in condition.split(";") if clause]
        conditions = {name: words for name, *words in clauses}
        self.cue_words.update(word for words in conditions.values() for word in words)
        row = {"reading": reading, "goshu": goshu, "sounds": sounds, "exceptions": exceptions}
        for spelling in spellings.split():
            self.counters.setdefault(spelling, []).append(self._counter(row, conditions))

    def _counter(
        self, row: dict[str, Any], conditions: dict[str, list[str]] | None = None
    ) -> Counter:
        reading, goshu, sounds = row["reading"], row.get("goshu", "漢"), row["sounds"]
        if sounds == "*":
            by_onset = self._data["sounds_by_onset"].get(goshu, {})
            sounds = next((ends for onsets, ends in by_onset.items() if reading[0] in onsets), "-")
        exceptions = {}
        for exception in row.get("exceptions", "").split():
            ending, forms = exception.rsplit("=", 1)
            numeral, _, counter = forms.partition("+")
            exceptions[ending] = (numeral, counter)
        return Counter(reading, goshu, frozenset(sounds.split(",")), exceptions, conditions or {})

    def _speak_fields(self, text: str, counters: list[str]) -> list[str | None]:
        """Reads a date or a time, whose signs stand for counters: 9:30, 2024/4/1."""
        sounds: list[str | None] = [""] * len(text)
        previous = ""
        for found, spelling in zip(re.finditer(r"\d+", text), counters, strict=True):
            number = str(int(found[0]))
            if number == "0" and previous:
                continue
            spoken = self.speak(number, self.counter(spelling, Surroundings(previous)))
            sounds[found.start()] = "".join(filter(None, spoken.sounds))
            # The sign after the field takes the counter; the last field has no sign.
            at = min(found.end(), len(text) - 1)
            sounds[at] = f"{sounds[at]}{spoken.counter}"
            previous = spelling
        return sounds

    def _parts(self, number: str) -> list[_Part]:
        parts: list[_Part] = []
        is_decimal = False
        for term in self._find_terms(number):
            text, at = term[0], term.start()
            if text in ".・":
                self._attach(parts, at, self._point, "点")
                is_decimal = True
            elif text in self._data["vague"]:
                parts.append(_Part(at, self._data["vague"][text], text))
            elif text in self._units:
                value, unit = self._units[text]
                self._attach(parts, at, unit, str(value))
            elif is_decimal or self._is_read_by_digit(text, len(number)):
                parts += self._one_by_one(text, at)
            else:
                parts += self._by_place(text, at, number[term.end() : term.end() + 1])
        return parts

    def _is_read_by_digit(self, digits: str, n_number_chars: int) -> bool:
        if len(digits.replace(",", "")) > 20:
            return True
        if digits.isascii():
            return digits[0] == "0" and (len(digits) > 2 or digits == "00")
        values = [self._digit_of[digit] for digit in digits]
        # 二三日 and 五六十人 are rough counts, while 二〇二四 is a number.
        is_rough = len(values) == 2 and values[1] == values[0] + 1
        return is_rough or values[0] == 0 or (len(digits) == 2 and n_number_chars > 2)

    def _one_by_one(self, digits: str, start: int = 0) -> list[_Part]:
        return [
            self._digit(start + at, self._digit_of[digit])
            for at, digit in enumerate(digits)
            if digit in self._digit_of
        ]

    def _digit(self, char: int, digit: int) -> _Part:
        return _Part(char, self._data["digits"][digit], str(digit))

    def _by_place(self, digits: str, start: int, next_char: str) -> list[_Part]:
        placed = [(start + at, self._digit_of[d]) for at, d in enumerate(digits) if d != ","]
        parts: list[_Part] = []
        last_in_group = None
        for index, (char, digit) in enumerate(placed):
            group, place = divmod(len(placed) - 1 - index, 4)
            if digit:
                last_in_group = char
                # 一 is silent before 十, 百 and 千, but 1000万 is イッセンマン.
                is_big = group > 0 or next_char in self._units
                if digit > 1 or place == 0 or (place == 3 and is_big):
                    parts.append(self._digit(char, digit))
                    if place:
                        self._attach(parts, char, self._unit_of[10**place], str(10**place))
                else:
                    parts.append(_Part(char, self._unit_of[10**place].reading, str(10**place)))
            if place == 0 and group and last_in_group is not None:
                value = 10 ** (4 * group)
                self._attach(parts, last_in_group, self._unit_of[value], str(value))
                last_in_group = None
        return parts or [self._digit(start, 0)]

    def _attach(self, parts: list[_Part], char: int, unit: Counter, ending: str) -> None:
        parts.append(_Part(char, self._join(parts[-1], unit) if parts else unit.reading, ending))

    def _count(self, parts: list[_Part], number: str, counter: Counter) -> tuple[str, bool]:
        """Changes `parts` for the counter. Returns its sound, and whether the number is native."""
        endings = [part.ending for part in parts]
        value = "20" if endings == ["2", "10"] else " ".join(endings)
        whole = counter.exceptions.get(f"={number}") or counter.exceptions.get(f"={value}")
        if whole:
            for part in parts:
                part.sound = ""
            parts[0].sound = whole[0]
            if len(parts) == len(whole[0]) == 2:
                parts[0].sound, parts[1].sound = whole[0][0], whole[0][1]
            return whole[1] or counter.reading, True
        if "点" in endings and not counter.geminating - {"-"}:
            return counter.reading, False
        return self._join(parts[-1], counter), False

    def _join(self, last: _Part, counter: Counter) -> str:
        """Makes the sound changes where a numeral meets a counter, and returns the counter's."""
        exception = counter.exceptions.get(last.ending)
        if exception is None and last.sound.endswith("ン") and last.ending != "4":
            exception = counter.exceptions.get("ン")
        if exception:
            last.sound = exception[0] or last.sound
            return exception[1] or counter.reading
        if last.ending not in counter.geminating:
            return counter.reading
        last.sound = self._data["geminated"].get(last.ending) or geminated(last.sound)
        return half_voiced(counter.reading)


def _narrow(char: str) -> str:
    return chr(ord(char) - 0xFEE0) if "！" <= char <= "～" else "-" if char == "−" else char


def _by_character(parts: list[_Part], n_chars: int) -> list[str | None]:
    sounds = [""] * n_chars
    for part in parts:
        sounds[part.char] += part.sound
    return list(sounds)


@functools.cache
def number_rules() -> NumberRules:
    return NumberRules()
