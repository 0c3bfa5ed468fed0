"""The numerals and counters of data/, for native code."""

cimport cython
from cpython.unicode cimport Py_UNICODE_ISDECIMAL
from libc.stdint cimport uint32_t
from libc.string cimport memset

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.strings cimport (
    Str, count_chars, cut, either, first_char, has_char, hash_of, head, lit, next_char, no_str,
    same,
)
from ...base.table cimport Table, mix

import functools
import json

from .data_files import DATA, data_rows

cdef enum:
    MAX_COUNTED_CHARS = 8


cdef bint lists(Str words, Str word) noexcept:
    cdef Py_ssize_t at, start = 0
    for at in range(words.size + 1 if words.size else 0):
        if at == words.size or words.data[at] == c' ':
            if same(cut(words, start, at), word):
                return True
            start = at + 1
    return False


cdef inline bint _is_decimal_at(Str text, Py_ssize_t at) noexcept:
    return at < text.size and Py_UNICODE_ISDECIMAL(<Py_UCS4>next_char(text, &at))


@cython.final
cdef class NumberRules:
    """Immutable."""

    def __cinit__(self):
        cdef Arena memory = Arena()
        cdef CounterC* row
        cdef CounterC* last
        cdef NumeralC* numeral
        cdef Py_ssize_t index, at
        data = json.loads((DATA / "numerals.json").read_bytes())
        self._memory, self._numerals, self._counters, self._cues = memory, Table(), Table(), Table()
        self._geminated, self._sounds_by_onset = Table(), Table()
        for goshu, by_onset in data["sounds_by_onset"].items():
            for onsets, endings in by_onset.items():
                for onset in onsets:
                    self._sounds_by_onset.put(
                        mix(hash_of(memory.of_python(goshu)), ord(onset)),
                        <size_t>self._kept(endings.replace(",", " ")),
                    )
        for ending, sound in data["geminated"].items():
            self._geminated.put(hash_of(memory.of_python(ending)), <size_t>self._kept(sound))

        for index, spellings in enumerate(data["digit_spellings"]):
            self.digits[index] = NumeralC(
                index, memory.of_python(str(index)), memory.of_python(data["digits"][index]), NULL
            )
            for spelling in spellings:
                self._numerals.put(ord(spelling), <size_t>(self.digits + index))
        for spelling, sound in data["vague"].items():
            numeral = <NumeralC*>memory.alloc(sizeof(NumeralC))
            numeral[0] = NumeralC(-1, memory.of_python(spelling), memory.of_python(sound), NULL)
            self._numerals.put(ord(spelling), <size_t>numeral)
        for spelling, unit in data["units"].items():
            numeral = self.powers + <int>min(len(str(unit["value"])) - 1, MAX_POWER)
            row = self._read_counter(unit, {})
            numeral[0] = NumeralC(-1, memory.of_python(str(unit["value"])), row.reading, row)
            if not unit.get("in_digits_only"):
                self._numerals.put(ord(spelling), <size_t>numeral)
        row = self._read_counter(data["point"], {})
        self.point = NumeralC(-1, utf8("点"), row.reading, row)

        for index, name in enumerate(["fraction", "range", "score", "difference", "address"], 1):
            self.links[index] = memory.of_python(data["links"][name])
        for index in range(10):
            self.rough_digits[index] = memory.of_python(data["rough"].get(str(index)))

        self.n_formats, self.n_long_vowels = len(data["formats"]), len(data["long_vowels"])
        self.formats = <FormatC*>memory.alloc(self.n_formats * sizeof(FormatC))
        for index, layout in enumerate(data["formats"]):
            self.formats[index].signs = memory.of_python(layout["signs"])
            for at, field in enumerate(layout["fields"][:MAX_FIELDS]):
                self.formats[index].n_fields = at + 1
                self.formats[index].fields[at] = FieldC(
                    field["digits"][0], field["digits"][1], field["values"][0], field["values"][1],
                    memory.of_python(field["counter"]),
                )
        self.long_vowels = <Str*>memory.alloc(self.n_long_vowels * sizeof(Str))
        for index, sound in enumerate(data["long_vowels"]):
            self.long_vowels[index] = memory.of_python(sound)

        for fields in data_rows("counters.tsv"):
            spellings, reading, goshu, sounds, exceptions, condition = (fields + ["", ""])[:6]
            clauses = [clause.partition(" ") for clause in map(str.strip, condition.split(";"))]
            conditions = {name: words for name, _, words in clauses if name}
            for word in " ".join(conditions.values()).split():
                self._cues.put(hash_of(memory.of_python(word)), 0)
            values = dict(reading=reading, goshu=goshu, sounds=sounds, exceptions=exceptions)
            for spelling in spellings.split():
                row = self._read_counter(values, conditions)
                last = <CounterC*>self.rows(memory.of_python(spelling))
                if last == NULL:
                    self._counters.put(hash_of(memory.of_python(spelling)), <size_t>row)
                    continue
                while last.next_row != NULL:
                    last = <CounterC*>last.next_row
                last.next_row = row

    cdef Str* _kept(self, str text) except NULL:
        cdef Str* kept = <Str*>self._memory.alloc(sizeof(Str))
        kept[0] = self._memory.of_python(text)
        return kept

    cdef CounterC* _read_counter(self, dict row, dict conditions) except NULL:
        cdef Arena memory = self._memory
        cdef CounterC* counter = <CounterC*>memory.alloc(sizeof(CounterC))
        cdef list written = row.get("exceptions", "").split()
        cdef ExceptionC* exceptions = <ExceptionC*>memory.alloc(len(written) * sizeof(ExceptionC))
        cdef Py_ssize_t index
        counter[0] = self.regular_counter(
            memory.of_python(row["reading"]), memory.of_python(row.get("goshu", "漢"))
        )
        if row["sounds"] != "*":
            counter.geminating = memory.of_python(row["sounds"].strip("-").replace(",", " "))
        for index, exception in enumerate(written):
            ending, forms = exception.rsplit("=", 1)
            numeral, _, sound = forms.partition("+")
            exceptions[index] = ExceptionC(
                memory.of_python(ending), memory.of_python(numeral), memory.of_python(sound)
            )
        counter.exceptions, counter.n_exceptions = exceptions, len(written)
        counter.after = memory.of_python(conditions.get("after"))
        counter.before = memory.of_python(conditions.get("before"))
        counter.unless = memory.of_python(conditions.get("unless"))
        counter.needs_fraction, counter.has_conditions = "fraction" in conditions, bool(conditions)
        return counter

    cdef const NumeralC* numeral(self, uint32_t character) noexcept:
        return <const NumeralC*>self._numerals.pointer(character)

    cdef bint is_numeral(self, Str spelling) noexcept:
        """Numerals, or groups of digits with signs between them and then numerals."""
        cdef Py_ssize_t at = 0
        while _is_decimal_at(spelling, at):
            next_char(spelling, &at)
            if _is_decimal_at(spelling, at + 1) and has_char(lit(",.:/-"), spelling.data[at] & 255):
                at += 1
        while at < spelling.size:
            if self.numeral(next_char(spelling, &at)) == NULL:
                return False
        return spelling.size > 0

    cdef Py_ssize_t counter_start(self, Str spelling) noexcept:
        """Returns the byte at which the counter starts in a word such as 2人 or 一日, or 0."""
        cdef Py_ssize_t n_chars
        cdef Str number
        for n_chars in range(min(count_chars(spelling) - 1, MAX_COUNTED_CHARS), 0, -1):
            number = head(spelling, n_chars)
            if self.rows(cut(spelling, number.size, spelling.size)) and self.is_numeral(number):
                return number.size
        return 0

    cdef bint is_cue(self, Str spelling) noexcept:
        return self._cues.get(hash_of(spelling)) == 0

    cdef const CounterC* rows(self, Str spelling) noexcept:
        return <const CounterC*>self._counters.pointer(hash_of(spelling))

    cdef const CounterC* counter(self, Str spelling, SurroundingsC around) noexcept:
        cdef const CounterC* row = self.rows(spelling)
        while row != NULL and not (
            (row.after.data == NULL or lists(row.after, around.previous))
            and (row.before.data == NULL or lists(row.before, around.following))
            and not lists(row.unless, around.following)
            and (around.is_fraction or not row.needs_fraction)
        ):
            row = row.next_row
        return row

    cdef CounterC regular_counter(self, Str reading, Str goshu) noexcept:
        """A counter that the table lacks, which changes as its first sound and origin say."""
        cdef CounterC counter
        memset(&counter, 0, sizeof(counter))
        counter.reading, counter.goshu = reading, either(goshu, utf8("和"))
        cdef Str* endings = <Str*>self._sounds_by_onset.pointer(
            mix(hash_of(counter.goshu), first_char(reading))
        )
        if endings != NULL:
            counter.geminating = endings[0]
        return counter

    cdef Str geminated(self, Str ending) noexcept:
        cdef Str* sound = <Str*>self._geminated.pointer(hash_of(ending))
        return no_str() if sound == NULL else sound[0]


@functools.cache
def number_rules():
    return NumberRules()
