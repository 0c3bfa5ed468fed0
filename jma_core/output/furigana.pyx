"""Furigana: readings fitted to the kanji that they belong to."""

cimport cython
from libc.stdint cimport int8_t, uint32_t, uint64_t
from libc.string cimport memset

from ..base.arena cimport Arena
from ..base.buffer cimport Buffer, release, reserve
from ..base.kanji_readings cimport (
    MAX_FITTED_CHARS,
    Chars,
    is_known_reading,
    known_ends,
    to_katakana_chars,
)
from ..base.literals cimport utf8
from ..base.scripts cimport has_kanji, hiragana_of, is_kanji, is_katakana
from ..base.strings cimport (
    Str,
    count_chars,
    cut,
    first_char,
    head,
    last_char,
    lit,
    next_char,
    no_str,
    put_char,
    same,
    to_python,
)
from ..lattice.clusters cimport fold
from .read_words cimport ReadWordC, ReadWords
from .sink cimport Sink, room, write, write_literal, written

import unicodedata

__all__ = ["fit", "to_html", "to_text"]

cdef enum:
    MAX_RUNS = MAX_FITTED_CHARS // 2 + 1
    UNTRIED = -2
    NO_FIT = -1


cdef struct Piece:
    Str base
    Str ruby                  # None for text that needs none


cdef struct Fitting:
    # A word is runs of characters that take a ruby, with kana before, between and after them.
    Chars spelling
    Chars reading
    Chars kana                # all that is sounded between the runs
    int n_runs
    int firsts[MAX_RUNS]
    int stops[MAX_RUNS]
    int kana_stops[MAX_RUNS + 1]
    # By run and the place where its ruby starts: how many runs from it on have known readings,
    # and where its ruby then stops.
    int8_t n_known[MAX_RUNS][MAX_FITTED_CHARS + 1]
    int8_t ruby_stops[MAX_RUNS][MAX_FITTED_CHARS + 1]


def fit(str surface not None, str reading):
    """Cuts a word into (text, ruby) pieces: 食べる gives [("食", "た"), ("べる", None)].

    Ruby is hiragana. A word whose kana the reading lacks takes one ruby over all of it.
    """
    cdef _Pieces pieces = _Pieces(Arena())
    cdef Py_ssize_t at
    pieces.add_word(pieces.memory.of_python(surface), pieces.memory.of_python(reading))
    return [
        (to_python(pieces.c[at].base), to_python(pieces.c[at].ruby)) for at in range(pieces.length)
    ]


def to_html(words, text=None):
    """Writes Morphemes, or a spaCy Doc or Span, as HTML with <ruby>. The text is escaped.

    Morphemes hold no white space: pass the analysed `text` to keep it as it was.
    """
    return _rendered(ReadWords(words, text), True)


def to_text(words, text=None):
    """Like `to_html`, with each ruby in brackets: 食(た)べる."""
    return _rendered(ReadWords(words, text), False)


cdef str _rendered(ReadWords words, bint is_html):
    cdef _Pieces pieces = _Pieces(words.memory)
    cdef Sink output = Sink(Buffer(NULL, 0), 0)
    cdef Piece piece
    cdef Py_ssize_t at
    pieces.add_words(words)
    try:
        room(&output, 0)
        for at in range(pieces.length):
            piece = pieces.c[at]
            if piece.ruby.data == NULL:
                _write_text(&output, piece.base, is_html)
                continue
            write_literal(&output, "<ruby>" if is_html else "")
            _write_text(&output, piece.base, is_html)
            write_literal(&output, "<rt>" if is_html else "(")
            _write_text(&output, piece.ruby, is_html)
            write_literal(&output, "</rt></ruby>" if is_html else ")")
        return to_python(written(&output, 0))
    finally:
        release(&output.buffer)


cdef int _write_text(Sink* output, Str text, bint is_html) except -1:
    cdef Py_ssize_t at
    cdef char byte
    if not is_html:
        return write(output, text)
    for at in range(text.size):
        byte = text.data[at]
        write(
            output,
            lit("&amp;") if byte == c'&' else lit("&lt;") if byte == c'<'
            else lit("&gt;") if byte == c'>' else lit("&quot;") if byte == c'"'
            else lit("&#x27;") if byte == c"'" else cut(text, at, at + 1),
        )
    return 0


@cython.final
cdef class _Pieces:
    cdef Piece* c
    cdef Py_ssize_t length
    cdef Arena memory
    cdef Buffer _pieces

    def __cinit__(self, Arena memory):
        self.memory = memory

    def __dealloc__(self):
        release(&self._pieces)

    cdef int add(self, Str base, Str ruby) except -1:
        cdef char* start
        cdef char* end
        cdef Py_ssize_t at = 0
        if not base.size:
            return 0
        if ruby.size:
            start = end = <char*>self.memory.alloc(ruby.size)
            while at < ruby.size:
                end = put_char(end, hiragana_of(next_char(ruby, &at)))
            ruby = Str(start, end - start)
        reserve(&self._pieces, max(self.length + 1, 64) * sizeof(Piece))
        self.c = <Piece*>self._pieces.data
        self.c[self.length] = Piece(base, ruby if ruby.size else no_str())
        self.length += 1
        return 0

    cdef int add_words(self, ReadWords words) except -1:
        cdef Py_ssize_t index = 0
        cdef Str surface, reading
        while index < words.length:
            self.add(words.c[index].space, no_str())
            surface, reading = words.c[index].surface, words.c[index].reading
            index += 1
            while index < words.length and _share_a_ruby(words.c + index - 1, words.c + index):
                if count_chars(surface) > MAX_FITTED_CHARS:
                    break
                surface = self.memory.concat(surface, words.c[index].surface)
                reading = self.memory.concat(reading, words.c[index].reading)
                index += 1
            self.add_word(surface, reading)
        return self.add(words.last_space, no_str())

    cdef int add_word(self, Str surface, Str reading) except -1:
        cdef Fitting fitting
        cdef int run, stop, done = 0, at = NO_FIT
        cdef Str plain = _without_radicals(self.memory, surface)
        if not reading.size or not has_kanji(plain):
            return self.add(surface, no_str())
        if (
            to_katakana_chars(plain, &fitting.spelling)
            and to_katakana_chars(reading, &fitting.reading)
        ):
            _find_runs(&fitting, plain)
            at = _after_kana(&fitting, 0, 0)
        if at == NO_FIT or _count_known(&fitting, 0, at) == NO_FIT:
            stop = _stem_stop(&fitting) if at == 0 else 0
            if not stop:
                return self.add(surface, reading)
            self.add(head(surface, fitting.stops[0]), head(reading, stop))
            return self.add(_chars(surface, fitting.stops[0], fitting.spelling.size), no_str())
        for run in range(fitting.n_runs):
            stop = fitting.ruby_stops[run][at]
            self.add(_chars(surface, done, fitting.firsts[run]), no_str())
            done = fitting.stops[run]
            self.add(_chars(surface, fitting.firsts[run], done), _chars(reading, at, stop))
            at = _after_kana(&fitting, run + 1, stop)
        return self.add(_chars(surface, done, fitting.spelling.size), no_str())


cdef Str _without_radicals(Arena memory, Str surface) except *:
    """PDFs give radicals for the kanji that look like them."""
    cdef Str plain = surface
    cdef Py_ssize_t at = 0
    cdef uint32_t code
    while at < surface.size:
        code = next_char(surface, &at)
        if 0x2E80 <= code <= 0x2FDF and 0x800 <= fold(code) <= 0xFFFF:  # also three bytes
            plain = memory.keep(surface) if plain.data == surface.data else plain
            put_char(<char*>plain.data + at - 3, fold(code))
    return plain


cdef int _stem_stop(const Fitting* fitting) except -1:
    """Where the kanji's reading ends in a word whose ending is not spelled as it is read, as in
    買つ and 遠ーい; or 0.
    """
    cdef int at, stop = fitting.reading.size
    if fitting.n_runs != 1 or fitting.firsts[0]:
        return 0
    for at in range(fitting.kana.size):
        stop -= fitting.kana.codes[at] != ord("ー")
    if stop < 1:
        return 0
    cdef uint64_t known = known_ends(&fitting.spelling, 0, fitting.stops[0], &fitting.reading, 0)
    return stop if known >> stop & 1 else 0


cdef inline Str _chars(Str text, int first, int stop) noexcept:
    return cut(text, head(text, first).size, head(text, stop).size)


cdef bint _share_a_ruby(const ReadWordC* left, const ReadWordC* right) except -1:
    """Whether a reading belongs to both words together: 20日, 二十日, 五月蝿い."""
    if right.space.size or not (left.reading.size and right.reading.size):
        return False
    if not is_kanji(first_char(right.surface)):
        return False
    cdef uint32_t last = last_char(left.surface)
    cdef bint is_native = same(left.goshu, utf8("和"))
    if c'0' <= last <= c'9' or ord("０") <= last <= ord("９"):
        return is_native
    if not is_kanji(last):
        return False
    if <Py_UCS4>last in "一二三四五六七八九十" and (
        <Py_UCS4>first_char(right.surface) in "日人歳才"
        and <Py_UCS4>first_char(right.reading) in "カタリチ"
    ):
        return True
    return (
        min(count_chars(left.surface), count_chars(right.surface)) == 1
        and not same(left.goshu, utf8("固"))
        and not is_known_reading(left.surface, left.reading)
        and not is_known_reading(right.surface, right.reading)
    )


cdef bint _takes_ruby(const Chars* spelling, int at, bint is_in_run) noexcept:
    cdef uint32_t code = spelling.codes[at]
    if ord("０") <= code <= ord("ｚ"):
        code -= 0xFEE0
    if is_kanji(code) or c'0' <= code <= c'9' or c'a' <= code | 32 <= c'z':
        return True
    if code == ord("ケ"):  # in 霞ケ関 it is a shorthand for a kanji, and is not read ケ
        return is_in_run and at + 1 < spelling.size and is_kanji(spelling.codes[at + 1])
    is_selector = 0xFE00 <= code <= 0xFE0F or 0xE0100 <= code <= 0xE01EF
    return code == ord("ヵ") or code == ord("ヶ") or is_selector and is_in_run


cdef int _find_runs(Fitting* fitting, Str surface) except -1:
    cdef int at, done = 0, size = fitting.spelling.size
    cdef Py_ssize_t at_byte = 0
    cdef bint is_in_run = False, takes_ruby
    fitting.n_runs = fitting.kana.size = 0
    for at in range(size):
        # The spelling is in katakana, but the け of 明け方 is no shorthand.
        takes_ruby = next_char(surface, &at_byte) != ord("け")
        takes_ruby &= _takes_ruby(&fitting.spelling, at, is_in_run)
        if takes_ruby and not is_in_run:
            _add_kana(fitting, done, at)
            fitting.firsts[fitting.n_runs] = at
            fitting.n_runs += 1
        if takes_ruby:
            done = fitting.stops[fitting.n_runs - 1] = at + 1
        is_in_run = takes_ruby
    memset(fitting.n_known, UNTRIED, fitting.n_runs * (MAX_FITTED_CHARS + 1))
    return _add_kana(fitting, done, size)


cdef int _add_kana(Fitting* fitting, int first, int stop) except -1:
    cdef const uint32_t* codes = fitting.spelling.codes
    cdef int at
    for at in range(first, stop):
        if 0xFF66 <= codes[at] <= 0xFF9F or codes[at] == 0x3099 or codes[at] == 0x309A:
            run = "".join([chr(codes[at]) for at in range(first, stop)])
            for char_ in unicodedata.normalize("NFKC", run)[:stop - first]:
                _add_sound(&fitting.kana, ord(char_))
            break
    else:
        for at in range(first, stop):
            _add_sound(&fitting.kana, codes[at])
    fitting.kana_stops[fitting.n_runs] = fitting.kana.size
    return 0


cdef inline void _add_sound(Chars* kana, uint32_t code) noexcept:
    if is_katakana(code) or code == ord("ー"):
        kana.codes[kana.size] = code
        kana.size += 1


cdef int _after_kana(const Fitting* fitting, int run, int at) noexcept:
    """Reads the kana before a run from this place in the reading, and returns their end."""
    cdef int index
    cdef Py_ssize_t sound
    cdef uint32_t letter
    cdef Str pair, pairs = utf8("ハワヘエヲオヅズヂジヰイヱエ")  # as written, and as said
    for index in range(fitting.kana_stops[run - 1] if run else 0, fitting.kana_stops[run]):
        letter = fitting.kana.codes[index]
        if at == fitting.reading.size:
            return NO_FIT
        if letter != fitting.reading.codes[at]:
            for sound in range(0, pairs.size, 6):
                pair = cut(pairs, sound, sound + 6)
                if first_char(pair) == letter and last_char(pair) == fitting.reading.codes[at]:
                    break
            else:
                return NO_FIT
        at += 1
    return at


cdef int _count_known(Fitting* fitting, int run, int start) except -3:
    """Shares the rest of the reading out so that most runs have known readings."""
    cdef int step, stop, after, n_known, size = fitting.reading.size
    cdef uint64_t known = 0
    if run == fitting.n_runs:
        return 0 if start == size else NO_FIT
    if fitting.n_known[run][start] != UNTRIED:
        return fitting.n_known[run][start]
    fitting.n_known[run][start] = NO_FIT
    if fitting.n_runs > 1:
        known = known_ends(
            &fitting.spelling, fitting.firsts[run], fitting.stops[run], &fitting.reading, start
        )
    for step in range(1, max(size - start, 2) + 1):
        # Most kanji take two kana, so that is tried first.
        stop = start + (3 - step if step < 3 else step)
        after = _after_kana(fitting, run + 1, stop) if stop <= size else NO_FIT
        n_known = NO_FIT if after == NO_FIT else _count_known(fitting, run + 1, after)
        if n_known != NO_FIT and n_known + <int>(known >> stop & 1) > fitting.n_known[run][start]:
            fitting.n_known[run][start] = n_known + (known >> stop & 1)
            fitting.ruby_stops[run][start] = stop
    return fitting.n_known[run][start]
