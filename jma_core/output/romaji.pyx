"""Romaji: what is said, in Latin letters, with a space between words."""

cimport cython
from cpython.unicode cimport Py_UNICODE_ISALNUM, Py_UNICODE_ISSPACE
from libc.stdint cimport int64_t, uint32_t

from ..base.buffer cimport release
from ..base.literals cimport utf8
from ..base.scripts cimport is_kana, is_katakana, katakana_of
from ..base.strings cimport (
    Str,
    cut,
    either,
    find,
    first_char,
    hash_of,
    last_char,
    lit,
    next_char,
    put_char,
    same,
    starts_with,
    to_python,
)
from ..base.table cimport Table
from .read_words cimport ReadWordC, ReadWords
from .sink cimport Sink, end_at, room, str_of, write, write_literal, written

from ..base.errors import SettingError
from ..base.romaji_table import romaji_rows

__all__ = ["to_text"]

# By one kana or two, or a sign: the index of its Hepburn spelling. Kunrei's comes next.
cdef Table _index_of = Table()
cdef list _spellings = []
_SIGNS = zip("。、「」『』【】〜・　", '.,""""[]~  ', strict=True)
for _kana, *_latin in [*romaji_rows(), *_SIGNS]:
    _index_of.put(hash_of(utf8(_kana)), len(_spellings))
    _spellings += [_latin[0].encode(), _latin[len(_latin) - 1].encode()]


def to_text(words, text=None, *, system="hepburn", macrons=True):
    """Writes Morphemes, or a spaCy Doc or Span, in romaji: tōkyō e ikimashita.

    `system` is "hepburn" or "kunrei", which marks a long vowel with a circumflex. With
    `macrons=False` it has no mark. Morphemes hold no white space: pass `text` to keep it.
    """
    if system not in ("hepburn", "kunrei"):
        raise SettingError(f'system is "hepburn" or "kunrei", not {system!r}.')
    cdef ReadWords found = ReadWords(words, text)
    cdef _Writer writer = _Writer(system == "kunrei", macrons)
    cdef Py_ssize_t index
    for index in range(found.length):
        writer.add_space(found.c[index].space)
        if writer.continues_latin(found.c + index):
            writer.add_as_written(found.c[index].surface)
        elif not _is_silent(found.c + index, index == 0, index == found.length - 1):
            writer.add(found.c + index)
    writer.add_space(found.last_space)
    return to_python(written(&writer.output, 0))


cdef inline bint _is_digit(uint32_t code) noexcept:
    return c'0' <= code <= c'9' or ord("０") <= code <= ord("９")


cdef bint _is_latin(Str word) noexcept:
    cdef uint32_t first = first_char(word)
    return c'a' <= (first - 0xFEE0 if first > 0xFF00 else first) | 32 <= c'z'


cdef bint _is_silent(const ReadWordC* word, bint is_first, bint is_last) noexcept:
    """A Doc gives None for the empty sounds of the ¥ of ¥680, and the comma and zeros of 1,000."""
    cdef Py_ssize_t at = 0
    if word.pronunciation.size:
        return False
    if word.reading.size:
        if _is_digit(first_char(word.surface)):  # a fraction's numerator says all of it
            return not is_first and <Py_UCS4>last_char((word - 1).surface) in "/／"
        return <Py_UCS4>first_char(word.surface) in "¥￥$＄€£￡₩₹"
    if word.reading.data != NULL:
        return True
    if is_first or word.space.size:
        return False
    if <Py_UCS4>last_char(word.surface) in ",，/／":
        return (
            not is_last and (word - 1).reading.size and _is_digit(last_char((word - 1).surface))
            and _is_digit(first_char(word[1].surface))
            and (word[1].reading.size or _is_silent(word + 1, False, True))
        )
    while at < word.surface.size:
        if <Py_UCS4>next_char(word.surface, &at) not in "0０":
            return False
    return <Py_UCS4>last_char((word - 1).surface) in ",，:："


cdef inline bint _has(const ReadWordC* word, str part) noexcept:
    return find(word.tag, utf8(part)) >= 0


cdef inline bint _is(const ReadWordC* word, str kind) noexcept:
    return starts_with(word.tag, utf8(kind))


cdef bint _is_among(Str word, str spaced) noexcept:
    cdef Str words = utf8(spaced)
    cdef Py_ssize_t at, start = 0
    for at in range(words.size + 1):
        if at == words.size or words.data[at] == c' ':
            if same(word, cut(words, start, at)):
                return True
            start = at + 1
    return False


cdef bint _is_one_word(const ReadWordC* left, const ReadWordC* right) noexcept:
    """Endings, affixes and counters join their word. The tags are those of every dictionary."""
    cdef bint inflects = (
        _is(left, "動詞") or _is(left, "形容詞") or _is(left, "助動詞")
        or _is(left, "接尾辞-動詞") or _is(left, "接尾辞-形容詞")
    )
    if _is(left, "接頭"):
        return True
    if _is(right, "助動詞"):
        if starts_with(right.surface, utf8("でし")) or starts_with(right.surface, utf8("だろ")):
            return False
        if _is_among(right.surface, "だ だら"):  # the ending of 読んだ, or else the copula
            return _is(left, "動詞") and <Py_UCS4>last_char(left.surface) in "んい"
        return inflects and not _is_among(right.surface, "です だっ で なら らしい べき")
    if _is(right, "助詞"):
        return inflects and _is_among(right.surface, "て で ば たり だり ちゃ じゃ ながら つつ")
    if _has(right, "接尾"):
        return not _is_among(right.surface, "さん 様 さま 君 くん ちゃん 氏") or not _has(left, "人名")
    return _has(left, "-数") and (_has(right, "-数") or _has(right, "助数")) and not (
        same(right.goshu, utf8("外")) or same(right.goshu, utf8("記号"))
    )


@cython.final
cdef class _Writer:
    cdef Sink output
    cdef bint _is_kunrei, _marks_length
    cdef const ReadWordC* _last_word    # NULL where the next needs no space before it
    cdef bint _is_after_sign
    cdef bint _is_in_latin
    cdef uint32_t _last_kana

    def __cinit__(self, bint is_kunrei, bint marks_length):
        self._is_kunrei, self._marks_length = is_kunrei, marks_length
        room(&self.output, 0)

    def __dealloc__(self):
        release(&self.output.buffer)

    cdef int add_space(self, Str space) except -1:
        if space.size:
            self._write(space, space)
            self._last_word, self._last_kana, self._is_in_latin = NULL, 0, False
        return 0

    cdef bint continues_latin(self, const ReadWordC* word) noexcept:
        """Wi-Fi and AKB48 stay whole, whichever of their tokens has the reading."""
        cdef uint32_t first = first_char(word.surface)
        return self._is_in_latin and (c'!' <= first <= c'~' or ord("！") <= first <= ord("～"))

    cdef int add_as_written(self, Str surface) except -1:
        self._is_after_sign = True
        return self._write(surface, surface)

    cdef int add(self, const ReadWordC* word) except -1:
        cdef Str said = self._said(word)
        self._is_in_latin = _is_latin(said)
        if not Py_UNICODE_ISALNUM(first_char(said)):
            return self._add_sign(word)
        if self._last_word != NULL and self._starts_word(word, said):
            write_literal(&self.output, " ")
            self._last_kana = 0
        self._last_word, self._is_after_sign = word, False
        return self._write(said, word.reading if word.reading.size == said.size else said)

    cdef Str _said(self, const ReadWordC* word) noexcept:
        cdef Str said = either(word.pronunciation, word.reading)
        cdef uint32_t first = first_char(word.surface)
        # Latin letters stay, except for a unit: 5km.
        if _is_latin(word.surface):
            if self._last_word == NULL or not _has(self._last_word, "-数"):
                return word.surface
        if find(word.reading, utf8("ヴ")) >= 0:  # which dictionaries pronounce as ブ
            return word.reading
        # Juman has no pronunciations, and IPADIC cuts the う off 行こう.
        if _is(word, "助詞") and _is_among(word.surface, "は へ"):
            return utf8("ワ" if first == ord("は") else "エ")
        if _is(word, "助動詞") and _is_among(word.surface, "う"):
            return utf8("ー")
        return said if is_kana(said) or same(said, utf8("ー")) else word.surface

    cdef bint _starts_word(self, const ReadWordC* word, Str said) noexcept:
        if self._is_after_sign or same(word.surface, utf8("って")):
            return True
        if self._last_kana == ord("ッ") or <Py_UCS4>first_char(said) in "ーッっ":
            return False
        return not _is_one_word(self._last_word, word)

    cdef int _add_sign(self, const ReadWordC* word) except -1:
        cdef uint32_t first = first_char(word.surface)
        cdef bint opens = <Py_UCS4>first in "「『【(（[［“"
        if opens and self._last_word != NULL:
            write_literal(&self.output, " ")
        self._last_kana = 0
        self._write(word.surface, word.surface)
        self._is_after_sign = True
        if opens or Py_UNICODE_ISSPACE(last_char(word.surface)) or (
            <Py_UCS4>first in "・-/／〜~'’_@"
        ):
            self._last_word = NULL
        else:
            self._last_word = word
        return 0

    cdef int _write(self, Str said, Str spelled) except -1:
        """`spelled` has a kana for each of `said`. It tells ei and ii from other long vowels."""
        cdef Py_ssize_t at = 0, start, after
        cdef int64_t index
        cdef uint32_t code, own, following
        while at < said.size:
            start = after = at
            own = katakana_of(next_char(spelled, &after))
            code = katakana_of(next_char(said, &at))
            following = katakana_of(first_char(cut(spelled, after, spelled.size)))
            if own == ord("イ") and following == ord("ウ"):  # 言う is said ユー, and written iu
                code = own
                said = spelled
            if code == ord("ー") and own == ord("イ"):
                code = own
            after = at
            following = katakana_of(next_char(said, &after)) if at < said.size else 0
            index = _look_up(code, following) if following else -1
            if index >= 0:
                at = after
            else:
                index = _look_up(code, 0)
            if code == ord("ー") and self._last_kana:
                self._lengthen()
            elif index >= 0:
                self._add_syllable(str_of(_spellings[index + self._is_kunrei]))
            elif ord("！") <= code <= ord("～"):
                end_at(&self.output, put_char(room(&self.output, 4), code - 0xFEE0))
            elif code != ord("ッ"):
                write(&self.output, cut(said, start, at))
            self._last_kana = code if is_katakana(code) or code == ord("ー") else 0
        return 0

    cdef int _add_syllable(self, Str latin) except -1:
        cdef char first = latin.data[0]
        if self._last_kana == ord("ン") and <Py_UCS4>first in "aiueoy":
            write_literal(&self.output, "'")
        elif self._last_kana == ord("ッ") and first >= c'a' and <Py_UCS4>first not in "aiueon":
            write(&self.output, lit("t") if first == c'c' else cut(latin, 0, 1))
        return write(&self.output, latin)

    cdef int _lengthen(self) except -1:
        cdef Str so_far = written(&self.output, 0)
        if not so_far.size or not self._marks_length:
            return 0
        cdef Py_ssize_t vowel = find(lit("aiueo"), cut(so_far, so_far.size - 1, so_far.size))
        if vowel >= 0:
            self.output.size -= 1
            write(
                &self.output,
                cut(utf8("âîûêô") if self._is_kunrei else utf8("āīūēō"), 2 * vowel, 2 * vowel + 2),
            )
        return 0


cdef int64_t _look_up(uint32_t code, uint32_t following) noexcept:
    cdef char key[8]
    cdef char* end = put_char(key, code)
    if following:
        end = put_char(end, following)
    return _index_of.get(hash_of(Str(&key[0], end - key)))
