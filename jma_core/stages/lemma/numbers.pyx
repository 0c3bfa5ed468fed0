"""Reads numbers and their counters aloud. Indices here count characters."""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.sounds cimport replaced, with_gemination, with_half_voicing, with_long_vowels
from ...base.strings cimport (
    Str, count_chars, cut, either, ends_with, has_char, head, lit, next_char, no_str, put, same,
    to_python,
)
from .counters cimport (
    FRACTION, MAX_FIELDS, SCORE, USUAL, CounterC, ExceptionC, FormatC, NumberRules, NumeralC,
    SurroundingsC, lists,
)
from .spellings cimport normalized

from .counters import number_rules

cdef enum:
    MAX_PLACES = 20
    MIDDLE_DOT = 0x30FB


cdef struct PartC:       # one morpheme of a number
    Py_ssize_t at        # the character whose token takes its sound
    Str sound
    Str ending


cdef struct PartsC:
    PartC* items
    Py_ssize_t size


cdef inline bint _is_digit(uint32_t code) noexcept:
    return c'0' <= code <= c'9'


cdef Py_ssize_t _digits_end(const uint32_t* text, Py_ssize_t at) noexcept:
    """Here and below, a 0 ends the text."""
    while _is_digit(text[at]):
        at += 1
    return at


cdef Py_ssize_t _grouped_end(const uint32_t* text, Py_ssize_t start) noexcept:
    """Returns the end of digits in groups of three, as in 1,200,000, or 0."""
    cdef Py_ssize_t end = 0, at = _digits_end(text, start)
    if text[start] == c'0' or not 1 <= at - start <= 3:
        return 0
    while text[at] == c',' and _digits_end(text, at + 1) == at + 4:
        end = at = at + 4
    return end


cdef Py_ssize_t _number_end(NumberRules rules, const uint32_t* text, Py_ssize_t at) noexcept:
    cdef Py_ssize_t end
    while rules.numeral(text[at]):
        at = _grouped_end(text, at) or at + 1
    end = at + 1
    if text[at] == c'.':
        end = _digits_end(text, end)
        if end > at + 1 and text[end] != c'.':
            return end + (text[end] != 0 and has_char(utf8("万億兆"), text[end]))
    elif text[at] == MIDDLE_DOT or text[at] == ord("点"):
        while text[end] and has_char(utf8("〇一二三四五六七八九"), text[end]):
            end += 1
        if end > at + 1 and not rules.numeral(text[end]):
            return end
    return at


cdef bint _is_code(const uint32_t* text) noexcept:
    """Whether it is like a telephone number, which is read digit by digit."""
    cdef Py_ssize_t end, at = 0, n_groups = 0
    cdef bint has_short_middle = False
    while True:
        end = _digits_end(text, at)
        if end == at or text[end] not in (0, c'-'):
            return False
        if text[end] == 0:
            if n_groups == 1:  # or a postal code
                return text[0] == c'0' or at == 4 and end == 8
            return n_groups > 1 and (text[0] == c'0' or not has_short_middle)
        has_short_middle |= n_groups > 0 and end - at < 3
        at, n_groups = end + 1, n_groups + 1


cdef const ExceptionC* _exception(const CounterC* counter, Str ending) noexcept:
    cdef int index
    for index in range(counter.n_exceptions):
        if same(counter.exceptions[index].ending, ending):
            return counter.exceptions + index
    return NULL


cdef Str _join(Arena arena, NumberRules rules, PartC* last, const CounterC* counter) except *:
    """Makes the sound changes where a numeral meets a counter, and returns the counter's."""
    cdef const ExceptionC* exception = _exception(counter, last.ending)
    if exception == NULL and ends_with(last.sound, utf8("ン")) and not same(last.ending, lit("4")):
        exception = _exception(counter, utf8("ン"))
    if exception != NULL:
        last.sound = either(exception.numeral, last.sound)
        return either(exception.counter, counter.reading)
    if not lists(counter.geminating, last.ending):
        return counter.reading
    last.sound = either(rules.geminated(last.ending), with_gemination(arena, last.sound))
    return with_half_voicing(arena, counter.reading)


cdef void _add(PartsC* parts, Py_ssize_t at, const NumeralC* numeral) noexcept:
    parts.items[parts.size] = PartC(at, numeral.sound, numeral.ending)
    parts.size += 1


cdef int _attach(
    Arena arena, NumberRules rules, PartsC* parts, Py_ssize_t at, const NumeralC* unit
) except -1:
    _add(parts, at, unit)
    if parts.size > 1:
        parts.items[parts.size - 1].sound = _join(
            arena, rules, parts.items + parts.size - 2, unit.unit
        )
    return 0


cdef inline int _digit_of(NumberRules rules, uint32_t code) noexcept:
    cdef const NumeralC* numeral = rules.numeral(code)
    return -1 if numeral == NULL else numeral.digit


cdef void _one_by_one(
    NumberRules rules, PartsC* parts, const uint32_t* text, Py_ssize_t start, Py_ssize_t end
) noexcept:
    cdef Py_ssize_t at
    for at in range(start, end):
        if _digit_of(rules, text[at]) >= 0:
            _add(parts, at, rules.numeral(text[at]))


cdef int _by_place(
    Arena arena, NumberRules rules, PartsC* parts, const uint32_t* text, Py_ssize_t start,
    Py_ssize_t end, Py_ssize_t n_digits,
) except -1:
    cdef const NumeralC* following = rules.numeral(text[end])
    cdef Py_ssize_t at, group, place, last_in_group = -1, n_before = parts.size
    cdef int digit
    cdef bint is_big
    for at in range(start, end):
        digit = _digit_of(rules, text[at])
        if digit < 0:
            continue
        n_digits -= 1
        group, place = n_digits // 4, n_digits % 4
        if digit:
            last_in_group = at
            # 一 is silent before 十, 百 and 千, but 1000万 is イッセンマン.
            is_big = group > 0 or following != NULL and following.unit != NULL
            if digit > 1 or place == 0 or (place == 3 and is_big):
                _add(parts, at, rules.digits + digit)
                if place:
                    _attach(arena, rules, parts, at, rules.powers + place)
            else:
                _add(parts, at, rules.powers + place)
        if place == 0 and group and last_in_group >= 0:
            _attach(arena, rules, parts, last_in_group, rules.powers + 4 * group)
            last_in_group = -1
    if parts.size == n_before:
        _add(parts, start, rules.digits)
    return 0


cdef bint _is_read_by_digit(
    NumberRules rules, const uint32_t* digits, Py_ssize_t size, Py_ssize_t n_number_chars
) noexcept:
    cdef int first = _digit_of(rules, digits[0])
    cdef Py_ssize_t at
    for at in range(size):
        if digits[at] >= 0x80:
            # 二三日 and 五六十人 are rough counts, while 二〇二四 is a number.
            return first == 0 or size == 2 and (
                n_number_chars > 2 or _digit_of(rules, digits[1]) == first + 1
            )
    return first == 0 and (size > 2 or size == 2 and digits[1] == c'0')


cdef int _read_parts(
    Arena arena, NumberRules rules, PartsC* parts, const uint32_t* number, Py_ssize_t size
) except -1:
    cdef Py_ssize_t end, index, n_digits, at = 0
    cdef const NumeralC* numeral
    cdef bint is_decimal = False
    while at < size:
        numeral, end = rules.numeral(number[at]), at + 1
        if numeral == NULL:
            _attach(arena, rules, parts, at, &rules.point)
            is_decimal = True
        elif numeral.unit != NULL:
            _attach(arena, rules, parts, at, numeral)
        elif numeral.digit < 0:
            _add(parts, at, numeral)
        else:
            if _is_digit(number[at]):
                end = _grouped_end(number, at) or _digits_end(number, at)
            else:
                while _digit_of(rules, number[end]) >= 0:
                    end += 1
            n_digits = 0
            for index in range(at, end):
                n_digits += number[index] != c','
            if (
                is_decimal or n_digits > MAX_PLACES
                or _is_read_by_digit(rules, number + at, end - at, size)
            ):
                _one_by_one(rules, parts, number, at, end)
            else:
                _by_place(arena, rules, parts, number, at, end, n_digits)
        at = end
    return 0


cdef int _count(
    Arena arena, NumberRules rules, PartsC* parts, Str number, const CounterC* counter,
    SpokenC* spoken,
) except -1:
    """Changes `parts` for the counter, and sets the counter's sound."""
    cdef PartC* items = parts.items
    cdef const ExceptionC* whole = _exception(counter, arena.concat(lit("="), number))
    cdef Py_ssize_t index
    if whole == NULL and parts.size == 1:
        whole = _exception(counter, arena.concat(lit("="), items[0].ending))
    elif whole == NULL and parts.size == 2:
        if same(items[0].ending, lit("2")) and same(items[1].ending, lit("10")):
            whole = _exception(counter, lit("=20"))
    if whole != NULL:
        for index in range(parts.size):
            items[index].sound = lit("") if index else whole.numeral
        if parts.size == count_chars(whole.numeral) == 2:
            items[0].sound = head(whole.numeral, 1)
            items[1].sound = cut(whole.numeral, items[0].sound.size, whole.numeral.size)
        spoken.counter, spoken.is_native = either(whole.counter, counter.reading), True
        return 0
    for index in range(parts.size if not counter.geminating.size else 0):
        if same(items[index].ending, rules.point.ending):
            return 0
    spoken.counter = _join(arena, rules, items + parts.size - 1, counter)
    return 0


cdef int _by_character(Arena arena, const PartsC* parts, Str* sounds, Py_ssize_t size) except -1:
    cdef Py_ssize_t index
    cdef const PartC* part
    for index in range(size):
        sounds[index] = lit("")
    for index in range(parts.size):
        part = parts.items + index
        sounds[part.at] = arena.concat(sounds[part.at], part.sound)
    return 0


cdef bint _speak_fields(
    Arena arena, NumberRules rules, const FormatC* layout, const uint32_t* text, SpokenC* spoken
) except -1:
    """Reads a date or a time, such as 9:30 or 2024/4/1, if the text has this layout."""
    cdef Py_ssize_t ends[MAX_FIELDS]
    cdef Py_ssize_t index, at, start = 0
    cdef char digits[MAX_FIELDS][8]
    cdef Str numbers[MAX_FIELDS]
    cdef int value
    cdef SurroundingsC around = SurroundingsC(lit(""), lit(""), False, USUAL, no_str(), no_str())
    cdef SpokenC field
    for index in range(layout.n_fields):
        ends[index], value = _digits_end(text, start), 0
        if not layout.fields[index].least_digits <= ends[index] - start <= min(
            layout.fields[index].most_digits, 8
        ):
            return False
        numbers[index] = Str(&digits[index][0], 0)
        for at in range(start, ends[index]):
            value = 10 * value + text[at] - c'0'
            if value or at == ends[index] - 1:
                digits[index][numbers[index].size] = text[at]
                numbers[index].size += 1
        if not layout.fields[index].least <= value <= layout.fields[index].most or (
            text[ends[index]] != (0 if index == layout.n_fields - 1 else text[ends[0]])
        ) or not text[ends[0]] or not has_char(layout.signs, text[ends[0]]):
            return False
        start = ends[index] + 1
    for at in range(spoken.n_chars):
        spoken.sounds[at] = lit("")
    for index in range(layout.n_fields):
        if index and same(numbers[index], lit("0")):
            continue
        field = speak(
            arena, rules, numbers[index], rules.counter(layout.fields[index].counter, around)
        )
        start = ends[index - 1] + 1 if index else 0
        spoken.sounds[start] = together(arena, field.sounds, field.n_chars)
        # The sign after the field takes the counter; the last field has no sign.
        at = min(ends[index], spoken.n_chars - 1)
        spoken.sounds[at] = arena.concat(spoken.sounds[at], field.counter)
        around.previous = layout.fields[index].counter
    spoken.plain_sounds = spoken.sounds
    return True


cdef int _speak_linked(
    Arena arena, NumberRules rules, Str number, Py_ssize_t sign, const CounterC* counter,
    int layout, SpokenC* spoken,
) except -1:
    """Reads what stands on each side of a hyphen or a slash by itself."""
    cdef bint is_fraction = layout == FRACTION
    cdef SpokenC left = speak(arena, rules, head(number, sign), NULL), right = speak(
        arena, rules, cut(number, head(number, sign + 1).size, number.size),
        NULL if is_fraction else counter, layout,
    )
    cdef Py_ssize_t at
    for at in range(left.n_chars):
        spoken.sounds[at], spoken.plain_sounds[at] = left.sounds[at], left.plain_sounds[at]
    for at in range(right.n_chars):
        spoken.sounds[sign + 1 + at] = right.sounds[at]
        spoken.plain_sounds[sign + 1 + at] = right.plain_sounds[at]
    if not is_fraction:
        spoken.sounds[sign] = spoken.plain_sounds[sign] = rules.links[layout]
        spoken.counter = right.counter
        return 0
    spoken.said = <Str*>memset(
        arena.alloc(spoken.n_chars * sizeof(Str)), 0, spoken.n_chars * sizeof(Str)
    )
    spoken.said[0] = arena.concat(
        arena.concat(together(arena, right.sounds, right.n_chars), rules.links[FRACTION]),
        together(arena, left.sounds, left.n_chars),
    )
    return 0


cdef SpokenC speak(
    Arena arena, NumberRules rules, Str number, const CounterC* counter, int layout=USUAL
) except *:
    """Reads digits and kanji numerals, with the signs between them, before `counter` or NULL."""
    cdef Py_ssize_t index, end, at = 0, size = count_chars(number)
    cdef uint32_t* text = <uint32_t*>arena.alloc((size + 1) * sizeof(uint32_t))
    cdef uint32_t code
    cdef Str* sounds = <Str*>arena.alloc(2 * size * sizeof(Str))
    cdef SpokenC spoken = SpokenC(size, sounds, sounds + size, no_str(), False, NULL)
    cdef PartsC parts = PartsC(<PartC*>arena.alloc(3 * size * sizeof(PartC)), 0)
    memset(sounds, 0, 2 * size * sizeof(Str))
    if counter != NULL:
        spoken.counter = counter.reading
    for index in range(size):
        code = narrowed(next_char(number, &at))
        text[index] = c'-' if code == ord("ー") else code
    text[size] = 0
    for index in range(size):
        if text[index] == ord("、") and _digits_end(text, index + 1) == index + 4:
            text[index] = c','
    for index in range(rules.n_formats if layout != FRACTION else 0):
        if _speak_fields(arena, rules, rules.formats + index, text, &spoken):
            return spoken
    for index in range(size if layout != USUAL else 0):
        if text[index] == (c'/' if layout == FRACTION else c'-'):
            _speak_linked(arena, rules, number, index, counter, layout, &spoken)
            return spoken

    cdef bint is_code = _is_code(text)
    at = 0
    while at < size:
        if not rules.numeral(text[at]):
            if text[at] == c'.' or text[at] == c':':  # of a version, or a ratio
                sounds[at] = rules.point.sound if text[at] == c'.' else rules.links[SCORE]
            at += 1
            continue
        end, parts.size = _number_end(rules, text, at), 0
        code, text[end] = text[end], 0
        if is_code:
            _one_by_one(rules, &parts, text + at, 0, end - at)
        else:
            _read_parts(arena, rules, &parts, text + at, end - at)
        text[end] = code
        _by_character(arena, &parts, spoken.plain_sounds + at, end - at)
        _make_rough(rules, &parts, text + at)
        if at and text[at - 1] == ord("、") and counter != NULL and parts.size:
            spoken.counter = _join(arena, rules, parts.items + parts.size - 1, counter)
        elif counter != NULL and end == size and parts.size:
            _count(arena, rules, &parts, cut(number, head(number, at).size, number.size), counter,
                   &spoken)
        _by_character(arena, &parts, sounds + at, end - at)
        at = end
    return spoken


cdef void _make_rough(NumberRules rules, PartsC* parts, const uint32_t* text) noexcept:
    """The first digit of a rough count has a sound of its own: 四、五人 and 七八年."""
    cdef Py_ssize_t index, at
    cdef int digit
    for index in range(parts.size):
        at = parts.items[index].at
        digit = _digit_of(rules, text[at])
        if digit >= 0 and (
            text[at + 1] == ord("、") and index == parts.size - 1
            or at == 0 and text[0] > 0x7F and _digit_of(rules, text[1]) == digit + 1
            and _digit_of(rules, text[2]) < 0
        ):
            parts.items[index].sound = either(rules.rough_digits[digit], parts.items[index].sound)


cdef Str together(Arena arena, const Str* sounds, Py_ssize_t n_sounds) except *:
    cdef Py_ssize_t index, size = 0
    for index in range(n_sounds):
        size += sounds[index].size
    cdef char* stop = <char*>arena.alloc(size)
    for index in range(n_sounds):
        stop = put(stop, sounds[index])
    return Str(stop - size, size)


cdef Str pronounce_number(Arena arena, NumberRules rules, Str reading) except *:
    """Only the long vowels within a numeral: ゴオク has none."""
    cdef int index
    for index in range(rules.n_long_vowels):
        reading = replaced(
            arena, reading, rules.long_vowels[index],
            with_long_vowels(arena, rules.long_vowels[index]),
        )
    return reading


def read_aloud(
    str number not None, str counter="", str previous="", str following="", bint is_fraction=False
):
    """Returns each character's sound by the rules alone, or None, and then the counter's."""
    cdef Arena arena = Arena()
    cdef NumberRules rules = number_rules()
    cdef SurroundingsC around = SurroundingsC(
        arena.of_python(previous), arena.of_python(following), is_fraction, USUAL, no_str(),
        no_str(),
    )
    cdef SpokenC spoken = speak(
        arena, rules, arena.of_python(number),
        rules.counter(normalized(arena, arena.of_python(counter)), around),
    )
    return [to_python(spoken.sounds[at]) for at in range(spoken.n_chars)], to_python(spoken.counter)
