"""Tells what a sign means from what stands round it. `at` counts characters, and `index` words."""

from cpython.unicode cimport PyUnicode_READ
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.scripts cimport is_hiragana, is_kanji
from ...base.strings cimport Str, find, no_str, put_char
from ...base.table cimport Table
from .choices cimport COUNTED, COUNTER, DIGITS, LATIN, NUMBER_SIGN, NUMERAL, SIGN
from .counters cimport ADDRESS, DIFFERENCE, FRACTION, RANGE, SCORE, USUAL
from .numbers cimport narrowed
from .weights cimport extended

from .data_files import data_rows

cdef enum:
    BETWEEN, IN_RANGE, BEFORE, CURRENCY, WEEKDAY, ANYWHERE, N_PLACES

cdef enum:
    MAX_SCANNED_CHARS = 40
    MAX_NUMBER_TOKENS = 64

cdef Arena _MEMORY = Arena()
cdef Table _READINGS = Table()  # by the hash of a spelling: the address of a reading for each place
cdef Str* _row
_PLACES = ["between", "range", "before", "currency", "weekday", "anywhere"]
for _spellings, _place, _kana in data_rows("signs.tsv"):
    for _spelling in _spellings.split():
        _key = extended(0, _MEMORY.of_python(_spelling))
        if not is_sign(_key):
            _row = <Str*>memset(_MEMORY.alloc(N_PLACES * sizeof(Str)), 0, N_PLACES * sizeof(Str))
            _READINGS.put(_key, <size_t>_row)
        (<Str*>_READINGS.pointer(_key))[<int>_PLACES.index(_place)] = _MEMORY.of_python(_kana)


cdef bint is_sign(uint64_t spelling) noexcept:
    return _READINGS.pointer(spelling) != NULL


cdef inline Py_UCS4 _char(const PassageC* passage, Py_ssize_t at) noexcept:
    """0 beyond the text."""
    if not 0 <= at < passage.n_chars:
        return 0
    return narrowed(PyUnicode_READ(passage.kind, <void*>passage.characters, at))


cdef inline bint _is_digit(uint32_t code) noexcept:
    return c'0' <= code <= c'9'


cdef inline int _flags(const PassageC* passage, Py_ssize_t index) noexcept:
    return passage.words[index].flags if 0 <= index < passage.n_words else 0


cdef inline Py_ssize_t _gap(const PassageC* passage, Py_ssize_t index) noexcept:
    """The white space before a word."""
    if not 0 < index < passage.n_words:
        return MAX_SCANNED_CHARS
    return passage.spans[index].start - passage.spans[index - 1].end


cdef Str _reading(const PassageC* passage, Py_ssize_t index, int place) noexcept:
    cdef const Str* readings = NULL
    if 0 <= index < passage.n_words:
        readings = <const Str*>_READINGS.pointer(passage.words[index].spelling)
    return no_str() if readings == NULL else readings[place]


cdef Str currency_before(const PassageC* passage, Py_ssize_t first) noexcept:
    """The reading of a currency's sign before the number that starts here, or None."""
    if _flags(passage, first - 1) & SIGN and _flags(passage, first) & DIGITS:
        if _gap(passage, first) <= 1 and not (
            _flags(passage, first - 2) & DIGITS and _gap(passage, first - 1) == 0
        ):
            return _reading(passage, first - 1, CURRENCY)
    return no_str()


cdef bint _ends_amount(const PassageC* passage, Py_ssize_t index) noexcept:
    cdef int flags = _flags(passage, index)
    if flags & COUNTER and not flags & NUMERAL:
        flags = _flags(passage, index - 1)
    return flags & (NUMERAL | COUNTED) != 0


cdef bint _starts_amount(const PassageC* passage, Py_ssize_t index) noexcept:
    if _reading(passage, index, BEFORE).size or _reading(passage, index, CURRENCY).size:
        index += 1
    return _flags(passage, index) & (NUMERAL | COUNTED) != 0


cdef bint _is_in_equation(const PassageC* passage, Py_ssize_t start) noexcept:
    cdef Py_ssize_t at
    for at in range(start, start + MAX_SCANNED_CHARS):
        if _char(passage, at) not in "0123456789.,+-×÷*/() ":
            return _char(passage, at) == "="
    return False


cdef SaidC sign_said(const PassageC* passage, Py_ssize_t index) noexcept:
    if currency_before(passage, index + 1).size:
        return SaidC(_reading(passage, index, CURRENCY), True)
    cdef int place = _place_of(passage, index)
    return SaidC(_reading(passage, index, place), False)


cdef int _place_of(const PassageC* passage, Py_ssize_t index) noexcept:
    cdef Py_ssize_t start = passage.spans[index].start, end = passage.spans[index].end
    if _reading(passage, index, WEEKDAY).size:
        return WEEKDAY if _is_weekday(passage, start) else ANYWHERE
    cdef Py_UCS4 sign = _char(passage, start), before = _char(passage, start - 1)
    cdef Py_UCS4 after = _char(passage, end)
    cdef bint is_dash = sign == "-" or sign == "—", is_tight = _gap(passage, index) <= 1
    cdef bint is_after_amount = is_tight and _ends_amount(passage, index - 1)
    cdef bint is_before_amount = _starts_amount(passage, index + 1)
    is_before_amount &= _gap(passage, index + 1) <= 1
    cdef bint is_after_day = _is_weekday(passage, start - 1 - (before == ")"))
    if _reading(passage, index, IN_RANGE).size and not _is_in_equation(passage, start):
        if is_after_day and (is_before_amount or _is_weekday(passage, end)):
            return IN_RANGE
        if is_after_amount and is_before_amount and (before != " " or after == " " or not is_dash):
            return IN_RANGE
        # An open range, as of opening hours. Elsewhere the wave draws a vowel out.
        if not is_dash and (is_after_amount and before in "0時分日月年円" or is_after_day):
            return IN_RANGE if sign != "ー" and not is_hiragana(after) else ANYWHERE
    if sign == "ー":
        return ANYWHERE
    if _reading(passage, index, BETWEEN).size:
        if is_before_amount and (sign == "=" or is_after_amount and not is_dash):
            return BETWEEN
        if (is_after_amount or before == ")") and _is_in_equation(passage, start):
            return BETWEEN
    if _flags(passage, index) & LATIN:  # No.5
        return BEFORE if after == "." and _is_digit(_char(passage, end + 1)) else ANYWHERE
    if not (_is_digit(after) or _gap(passage, index + 1) == 0 and _reading(
        passage, index + 1, CURRENCY
    ).size):
        return ANYWHERE
    return BEFORE if not is_dash or _is_minus(passage, before, end) else ANYWHERE


cdef bint _is_minus(const PassageC* passage, Py_UCS4 before, Py_ssize_t at) noexcept:
    """After a name it is a hyphen, as in COVID-19, unless a measure follows: 気温-5℃."""
    if not before or is_hiragana(before) or before in " \t\n\u3000、。,(「[:=×÷*+~〜<>/":
        return True
    while _is_digit(_char(passage, at)) or _char(passage, at) in ".,":
        at += 1
    return is_kanji(before) and _char(passage, at) in "℃°度%"


cdef inline Py_ssize_t _day_of_week(uint32_t code) noexcept:
    cdef char key[4]
    cdef Py_ssize_t at = find(utf8("月火水木金土日祝"), Str(&key[0], put_char(key, code) - key))
    return at // 3 if at >= 0 and code > 0x7F else -1


cdef inline bint _parts_days(Py_UCS4 code) noexcept:
    return code in "・･、,/~〜-"


cdef bint _is_weekday(const PassageC* passage, Py_ssize_t at) noexcept:
    """In brackets after a date, or one of several in their order: 4日(月), 月・水・金."""
    cdef Py_ssize_t first = at, last = at, step, day, day_before = -1, n_days = 0
    cdef bint is_parted = False
    if _day_of_week(_char(passage, at)) < 0:
        return False
    while at - first < MAX_SCANNED_CHARS:
        step = 1 + _parts_days(_char(passage, first - 1))
        if _day_of_week(_char(passage, first - step)) < 0:
            break
        first -= step
    while last - at < MAX_SCANNED_CHARS:
        step = 1 + _parts_days(_char(passage, last + 1))
        if _day_of_week(_char(passage, last + step)) < 0:
            break
        last += step
    cdef Py_UCS4 before = _char(passage, first - 1), after = _char(passage, last + 1)
    if before in "([【〈<" and after in ")]】〉> ":
        before = _char(passage, first - 2 - (_char(passage, first - 2) == " "))
        if _is_digit(before) or before in "日週":
            return True
        before = "("
    for at in range(first, last + 1):
        day = _day_of_week(_char(passage, at))
        if day < 0:
            is_parted = True
        elif day <= day_before and not (n_days == 1 and day_before == 6):  # Sunday may come first
            return False
        else:
            # 月・日 and 日・月 are a month and a day.
            if last - first <= 2 and day + day_before == 6 and day * day_before == 0:
                return False
            day_before, n_days = day, n_days + 1
    return (
        (is_parted or n_days > 2) and not _is_digit(before)
        and (not is_kanji(before) or before in "週日則") and (not is_kanji(after) or after in "曜休定営開")
    )


cdef inline int _digit_of(Py_UCS4 code) noexcept:
    cdef char key[4]
    if _is_digit(code):
        return <int>code - c'0'
    cdef Py_ssize_t at = find(utf8("〇一二三四五六七八九"), Str(&key[0], put_char(key, code) - key))
    return at // 3 if at >= 0 else -1


cdef bint _joins_numerals(const PassageC* passage, Py_ssize_t index) noexcept:
    """Whether a word between numerals is part of their number: 三点一四, 二、三日, 03ー1234."""
    cdef Py_ssize_t at = passage.spans[index].start, stop = index + 1
    cdef Py_UCS4 sign = _char(passage, at), before = _char(passage, at - 1)
    cdef Py_UCS4 after = _char(passage, at + 1)
    if passage.spans[index].end != at + 1 or _digit_of(after) < 0:
        return False
    if sign in "ー-":
        return _is_digit(before) and _is_digit(after)
    if sign == "点":
        at += 1
        while _digit_of(_char(passage, at)) >= 0:
            at += 1
        return not _is_digit(after) and _char(passage, at) not in "十百千点"
    if sign == "、" and _is_digit(before) and _is_digit(after) and _is_digit(_char(passage, at + 2)):
        # It is typed for a comma in 1、500 and 29、028, but 100、200 is a list.
        return _is_digit(_char(passage, at + 3)) and not _is_digit(_char(passage, at + 4)) and (
            after == "0" or not _is_digit(_char(passage, at - 2))
        )
    if sign != "、" or _digit_of(before) < 1 or _digit_of(after) != _digit_of(before) + 1:
        return False
    # Not a list of days, of chapters or of more than two numbers.
    if _digit_of(_char(passage, at + 2)) >= 0 or _char(passage, at - 2) in "月第" or (
        _char(passage, at - 2) == "、" and _digit_of(_char(passage, at - 3)) >= 0
    ):
        return False
    while _flags(passage, stop) & NUMERAL and stop < index + 4:
        stop += 1
    return _flags(passage, stop) & (COUNTER | COUNTED) != 0


cdef Py_ssize_t number_stop(const PassageC* passage, Py_ssize_t first, bint* has_counter) noexcept:
    """Finds the end of the number that starts at this word, and of its counter."""
    cdef Py_ssize_t stop = first + 1
    while stop < first + MAX_NUMBER_TOKENS and _gap(passage, stop) == 0:
        if _flags(passage, stop - 1) & COUNTED:
            break
        if _flags(passage, stop) & (NUMERAL | COUNTED):
            stop += 1
        elif _gap(passage, stop + 1) == 0 and _flags(passage, stop + 1) & (NUMERAL | COUNTED) and (
            _flags(passage, stop) & NUMBER_SIGN and _flags(passage, stop + 1) & (NUMERAL | DIGITS)
            or _joins_numerals(passage, stop)
        ):
            stop += 2
        else:
            break
    has_counter[0] = _flags(passage, stop - 1) & COUNTED != 0
    if not has_counter[0] and _flags(passage, stop) & COUNTER and _gap(passage, stop) <= 1:
        has_counter[0] = True
        stop += 1
    return stop


cdef int layout_of(
    const PassageC* passage, Py_ssize_t first, Py_ssize_t stop, bint has_counter
) noexcept:
    """What the hyphens or the slash of the number in these words mean."""
    cdef Py_ssize_t at, start = passage.spans[first].start, end = start, n_signs = 0
    cdef long long left = 0, right = 0
    cdef Py_ssize_t n_hyphens = 0
    cdef bint has_time = False
    cdef Py_UCS4 code
    for at in range(start, min(passage.spans[stop - 1].end, start + MAX_SCANNED_CHARS)):
        code = _char(passage, at)
        if code in "-/ー":
            left, right, n_signs, n_hyphens = right, 0, n_signs + 1, n_hyphens + (code != "/")
        elif _is_digit(code):
            right = min(10 * right + <int>code - c'0', 1LL << 40)
        elif code not in ".,:":
            break
        end, has_time = at + 1, has_time or code == ":"
    if n_hyphens == 1 and (has_time or n_signs > 1):
        return RANGE
    if not n_signs or _char(passage, start) == "0" and _is_digit(_char(passage, start + 1)):
        return USUAL
    cdef Py_UCS4 before = _char(passage, start - 1), after = _char(passage, end)
    if not n_hyphens:
        is_fraction = n_signs == 1 and _is_fraction(passage, start, end, left, right, has_counter)
        return FRACTION if is_fraction else USUAL
    if _is_in_equation(passage, end):
        return DIFFERENCE
    if n_signs == 1 and after in "でとの" and left < 200 and right < 200 and not has_counter:
        if after == "で" or left > right:
            return SCORE
    if is_kanji(before) and not has_counter and end - start < 10 and (
        n_signs > 1 or before in "町目"
    ):
        return ADDRESS
    if n_signs == 1 and left < right and (has_counter or left >= 1000 and right < 2200):
        return RANGE
    return USUAL


cdef bint _is_fraction(
    const PassageC* passage, Py_ssize_t start, Py_ssize_t end, long long left, long long right,
    bint has_counter,
) noexcept:
    """Or else it is a month and a day, or a year and a month."""
    cdef Py_UCS4 before = _char(passage, start - 1), after = _char(passage, end)
    cdef Py_UCS4 second = _char(passage, end + 1)
    if not right or _char(passage, end - 2) == "0" and _char(passage, end - 3) == "/":
        return False
    if not (1 <= left <= 12 and right <= 31):
        return not (1900 <= left < 2200 and right <= 12)
    if has_counter:
        return after != "日"
    if after == "(" and _is_weekday(passage, end + 1) or after in "~〜頃付" or before in "~〜":
        return False
    if before in "約じ匙×÷+=" or after in "×÷+=量倍カサス程" or after == "以" and second in "上下内":
        return True
    if left >= right or after == "か" and second == "ら" or after == "ま" and second == "で":
        return False
    # Of the rest, halves, thirds and quarters are more often meant than the days of that name.
    if before == "の" and right <= 10 or after in "をし" and right <= 10:
        return True
    return right <= 4 and left + right != 6 and (after != "に" or second in "な減")
