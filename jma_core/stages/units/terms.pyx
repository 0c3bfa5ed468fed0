"""Lists what a search engine should index: content words, and the compounds that they make."""

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.numerals cimport MAX_NUMBER_CHARS, MAX_VALUE_BYTES, write_value
from ...base.scripts cimport is_hiragana, is_kanji, is_katakana
from ...base.sounds cimport narrowed
from ...base.strings cimport Str, either, first_char, lit, put, same, to_python
from ...lattice.entry cimport EntryC
from ...lattice.tokens cimport Tokens, TokenSpanC
from ..joining cimport inflected_norm
from ..katakana.codes cimport can_start, code_of
from .chunker cimport Chunker, UnitWords
from .words cimport FUNCTION, INSIDE, TAIL

from unicodedata import normalize

from ...lattice.entry import UNIVERSAL_POS


cdef int _bits(names):
    return sum([1 << UNIVERSAL_POS.index(name) for name in names.split()])


cdef int CONTENT_POS = _bits("NOUN PROPN VERB ADJ ADV NUM INTJ X")
cdef int NUM = UNIVERSAL_POS.index("NUM"), NOUN = UNIVERSAL_POS.index("NOUN")
cdef int PART = UNIVERSAL_POS.index("PART")
cdef object _new_tuple = tuple.__new__


cdef struct PieceC:           # a token, or the tokens of a number
    Str text                  # as a term
    Str inner_text            # before the end of a whole, where it keeps its inflection
    Py_ssize_t start
    Py_ssize_t end
    bint is_term
    bint is_suffix            # is no term, but may end a whole: the 的 of 基本的
    bint is_number
    bint is_katakana
    bint starts_unit


cdef Str _folded(Arena arena, Str text) except *:
    """In NFKC and lower case."""
    cdef Str folded = narrowed(arena, text)
    cdef Py_ssize_t at
    if folded.data == NULL:
        return arena.of_python(normalize("NFKC", to_python(text)).casefold())
    for at in range(folded.size):
        if c"A" <= folded.data[at] <= c"Z":
            (<char*>folded.data)[at] += 32
    return folded


cdef Py_ssize_t _read_number(
    Tokens tokens, Py_ssize_t first, Arena arena, PieceC* piece
) except -1:
    """Takes as many tokens as spell one number, and returns how many."""
    cdef const TokenSpanC* spans = tokens.spans + first
    cdef char value[MAX_VALUE_BYTES]
    cdef Py_ssize_t size, n = 1
    cdef EntryC entry
    while (
        first + n < tokens.length and spans[n].start == spans[n - 1].end
        and spans[n].end - spans[0].start <= MAX_NUMBER_CHARS
    ):
        tokens.values_at(first + n, &entry)
        if (spans[n].pos or entry.pos) != NUM and tokens.text[spans[n].start] not in ",，.．":
            break
        n += 1
    while n:
        size = write_value(tokens.text, spans[0].start, spans[n - 1].end, value)
        if size:
            piece.text = piece.inner_text = arena.keep(Str(&value[0], size))
            piece.end, piece.is_term, piece.is_number = spans[n - 1].end, True, True
            break
        n -= 1
    return n


cdef inline bint _is_latin(Py_UCS4 character) noexcept:
    return "a" <= character <= "z" or "A" <= character <= "Z" or "Ａ" <= character <= "ｚ"


cdef Py_ssize_t _count_signs(Tokens tokens, Py_ssize_t index) noexcept:
    """The tokens after a Latin word that belong to its name: C++ and C#, but not A+B."""
    cdef Py_ssize_t n = 0, end = tokens.spans[index].end, at = end
    cdef str text = tokens.text
    if not _is_latin(text[at - 1]):
        return 0
    while at < len(text) and at < end + 2 and text[at] in "+#＋＃":
        at += 1
    if at == end + 1 and at < len(text) and (_is_latin(text[at]) or text[at].isdigit()):
        return 0
    while index + n + 1 < tokens.length and tokens.spans[index + n + 1].end <= at:
        n += 1
    return n


cdef bint _is_in_katakana_run(Tokens tokens, Py_ssize_t index) noexcept:
    cdef Py_ssize_t start = tokens.spans[index].start, end = tokens.spans[index].end
    return (
        start > 0 and code_of(tokens.text[start - 1]) != 0
        or end < len(tokens.text) and code_of(tokens.text[end]) != 0
    )


cdef Py_ssize_t _read_piece(
    Tokens tokens, UnitWords words, Py_ssize_t index, Arena arena, PieceC* piece
) except -1:
    """Returns the number of tokens that it took."""
    cdef const TokenSpanC* span = tokens.spans + index
    cdef int label = words.at[index].label
    cdef EntryC entry
    cdef Py_ssize_t n_tokens
    tokens.values_at(index, &entry)
    cdef int pos = span.pos or entry.pos
    piece[0] = PieceC(
        lit(""), lit(""), span.start, span.end, False, False, False, False,
        label != INSIDE and label != TAIL,
    )
    if pos == NUM or entry.is_unknown:
        n_tokens = _read_number(tokens, index, arena, piece)
        if n_tokens:
            return n_tokens
    cdef Py_UCS4 first = tokens.text[span.start]
    # A name that the dictionary lacks is often cut into words of any class: アルゴ|ア.
    cdef bint is_fragment = (
        code_of(first) and can_start(code_of(first)) and first not in "・･"
        and (pos != NOUN or span.end - span.start == 1) and _is_in_katakana_run(tokens, index)
    )
    if label >= FUNCTION and not is_fragment:
        return 1
    n_tokens = 1 + _count_signs(tokens, index)
    piece.end = tokens.spans[index + n_tokens - 1].end
    cdef Str surface = arena.of_span(tokens.text, span.start, piece.end)
    # The お of お茶 would make a search for 茶 miss the whole, and tells nothing by itself.
    if (
        pos == NOUN and piece.starts_unit and words.at[index + 1].label == INSIDE
        and span.end - span.start == 1 and is_hiragana(first_char(surface))
    ):
        return 1
    cdef Str norm = either(entry.norm, surface)
    cdef bint is_as_written = n_tokens > 1 or is_fragment and not is_katakana(first_char(norm))
    piece.text = piece.inner_text = _folded(arena, surface if is_as_written else norm)
    if entry.inflection_type.size and not is_as_written:
        piece.inner_text = _folded(arena, inflected_norm(arena, &entry, surface))
    piece.is_suffix = pos == PART
    piece.is_term = CONTENT_POS >> pos & 1 or is_fragment or (
        not piece.is_suffix and (is_kanji(first) or _is_latin(first))
        and (label == INSIDE or words.at[index + 1].label == INSIDE)
    )
    piece.is_katakana = piece.is_term and code_of(first) != 0
    return n_tokens


cdef str _whole(Arena arena, const PieceC* first, const PieceC* last):
    cdef const PieceC* piece = first
    cdef Py_ssize_t size = last.text.size
    while piece < last:
        size += piece.inner_text.size + 1
        piece += 1
    cdef char* start = <char*>arena.alloc(size)
    cdef char* stop = start
    piece = first
    while piece < last:
        # Dots and spaces come and go in a name, but two numbers must not run together.
        if not same(piece.inner_text, utf8("・")) or (piece - 1).is_number:
            stop = put(stop, piece.inner_text)
        if piece.is_number and (piece + 1).is_number:
            stop = put(stop, lit(" "))
        piece += 1
    return to_python(Str(start, put(stop, last.text) - start))


def find_terms(Tokens tokens not None, Chunker chunker, term_class):
    """Takes short units. With no chunker, the only compounds are runs of katakana."""
    cdef UnitWords words = UnitWords(tokens.length) if chunker is None else (
        chunker.label_tokens(tokens)
    )
    cdef Arena arena = Arena()
    cdef PieceC* pieces = <PieceC*>arena.alloc((tokens.length + 1) * sizeof(PieceC))
    cdef PieceC* stop = pieces
    cdef Py_ssize_t index = 0, position = 0
    while index < tokens.length:
        index += _read_piece(tokens, words, index, arena, stop)
        stop += 1
    stop.starts_unit, stop.is_katakana = True, False

    cdef list terms = []
    cdef const PieceC* piece = pieces
    cdef const PieceC* unit_last = NULL
    cdef const PieceC* run_last = NULL
    cdef const PieceC* other
    while piece < stop:
        if piece.is_term:
            if unit_last == NULL or piece > unit_last:
                unit_last, other = piece, piece + 1
                while not other.starts_unit:
                    if other.is_term or other.is_suffix:
                        unit_last = other
                    other += 1
                if unit_last > piece:
                    terms.append(_term(term_class, arena, piece, unit_last, position))
                other = unit_last
            else:
                other = NULL
            if piece.is_katakana and (run_last == NULL or piece > run_last):
                run_last = piece
                while (run_last + 1).is_katakana and (run_last + 1).start == run_last.end:
                    run_last += 1
                if run_last > piece and run_last != other:
                    terms.append(_term(term_class, arena, piece, run_last, position))
            terms.append(_term(term_class, arena, piece, piece, position))
            position += 1
        piece += 1
    return terms


cdef inline object _term(
    term_class, Arena arena, const PieceC* first, const PieceC* last, Py_ssize_t position
):
    text = to_python(first.text) if first == last else _whole(arena, first, last)
    return _new_tuple(term_class, (text, first.start, last.end, position))
