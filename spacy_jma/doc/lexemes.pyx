# distutils: language = c++
"""Makes the lexemes of words of letters and digits as spaCy's getters would, but natively."""

cimport cython
from cpython.unicode cimport (
    Py_UNICODE_ISALNUM, Py_UNICODE_ISALPHA, Py_UNICODE_ISDIGIT, Py_UNICODE_ISUPPER,
)
from libc.string cimport memset
from preshed.maps cimport map_get
from spacy.attrs cimport (
    IS_ALPHA, IS_ASCII, IS_DIGIT, IS_LOWER, IS_STOP, IS_TITLE, IS_UPPER, LIKE_NUM,
)
from spacy.lexeme cimport Lexeme
from spacy.structs cimport LexemeC
from spacy.typedefs cimport attr_t, flags_t
from spacy.vocab cimport Vocab

from jma_core.base.literals cimport utf8
from jma_core.base.numerals cimport MAX_VALUE_BYTES, write_value
from jma_core.base.strings cimport Str, cut, head, lit, without_last

from .string_writer cimport StringWriter, id_of

from functools import partial

from spacy import attrs
from spacy.lang import lex_attrs
from spacy.util import OOV_RANK, add_lookups

from ..like_num import like_num

cdef enum:
    MAX_SHAPED_CHARS = 99
    MAX_REPEATS = 4

cdef attr_t _NO_VECTOR = OOV_RANK
cdef dict _NATIVE = {**lex_attrs.LEX_ATTRS, attrs.LIKE_NUM: like_num}
cdef object _LOOK_UP = add_lookups(None).func


cdef inline flags_t _bit(int flag, bint is_set) noexcept:
    return <flags_t>is_set << flag


cdef object _bound(getter, function, str keyword):
    """Returns the argument with which spaCy has bound one of its own getters, or None."""
    is_spacys = type(getter) is partial and getter.func is function
    return getter.keywords.get(keyword) if is_spacys else None


@cython.final
cdef class LexemeMaker:
    """Call `begin` before each Doc's first new word."""

    def __cinit__(self, StringWriter strings not None):
        self._strings = strings

    cdef int begin(self) except -1:
        cdef Vocab vocab = self._strings.vocab
        self._vector_rows = getattr(vocab._vectors, "key2row", None) or None
        if vocab.lex_attr_getters == self._getters:
            return 0
        getters = dict(vocab.lex_attr_getters or {})
        own = {attr: each for attr, each in getters.items() if each is not _NATIVE.get(attr)}
        self._stop_words = _bound(own.pop(attrs.IS_STOP, None), lex_attrs.is_stop, "stops")
        lang = _bound(own.pop(attrs.LANG, None), lex_attrs.get_lang, "lang")
        norm, self._norm_tables = getters.get(attrs.NORM), ()
        while type(norm) is partial and norm.func is _LOOK_UP:
            norm, self._norm_tables = norm.args[0], self._norm_tables + norm.args[1]
        if norm is lex_attrs.lower:
            own.pop(attrs.NORM, None)
        self._own_getters = None
        if self._stop_words is not None and lang and getters.keys() >= _NATIVE.keys():
            self._lang = vocab.strings.add(lang, allow_transient=False)
            self._own_getters = list(own.items())
        self._getters = getters
        return 0

    cdef const LexemeC* get(self, str word) except NULL:
        cdef Vocab vocab = self._strings.vocab
        cdef bint is_caseless = True, in_zone = self._strings.zone_number != 0
        cdef Py_UCS4 character
        if self._own_getters is None or in_zone == (vocab.mem is vocab._non_temp_mem):
            return vocab.get(vocab.mem, word)
        for character in word:
            # Long units have many names with a dot inside, which no getter treats specially.
            if not Py_UNICODE_ISALNUM(character) and (character != "・" or word[0] == "・"):
                return vocab.get(vocab.mem, word)
            is_caseless &= 0x3005 <= <int>character < 0xA000 and Py_UNICODE_ISALPHA(character)
        cdef LexemeC* lexeme = <LexemeC*>map_get(vocab._by_orth.c_map, id_of(utf8(word)))
        if lexeme != NULL:
            return lexeme
        lexeme = <LexemeC*>self._strings.memory.alloc(sizeof(LexemeC))
        self._fill(lexeme, word, is_caseless)
        for attr, getter in self._own_getters:
            value = getter(word)
            if isinstance(value, str):
                value = self._strings.add_python(value)
            if value is not None:
                Lexeme.set_struct_attr(lexeme, attr, value)
        vocab._by_orth.set(lexeme.orth, lexeme)
        vocab.length += 1
        if in_zone:
            vocab._transient_orths.push_back(lexeme.orth)
        return lexeme

    cdef int _fill(self, LexemeC* lexeme, str word, bint is_caseless) except -1:
        cdef StringWriter strings = self._strings
        cdef Str text = utf8(word)
        cdef str lower = word if is_caseless else word.lower()
        cdef char value[MAX_VALUE_BYTES]
        memset(lexeme, 0, sizeof(LexemeC))
        lexeme.length, lexeme.lang, lexeme.id = len(word), self._lang, _NO_VECTOR
        lexeme.orth = lexeme.lower = strings.add(text)
        if self._vector_rows is not None:
            lexeme.id = self._vector_rows.get(lexeme.orth, _NO_VECTOR)
        lexeme.prefix = strings.add(head(text, 1))
        lexeme.suffix = strings.add(cut(text, without_last(text, 3).size, text.size))
        lexeme.flags = _bit(IS_STOP, lower in self._stop_words)
        lexeme.flags |= _bit(LIKE_NUM, write_value(word, 0, len(word), value) > 0)
        if is_caseless and len(word) <= MAX_SHAPED_CHARS:
            lexeme.flags |= _bit(IS_ALPHA, True)
            lexeme.shape = strings.add(cut(lit("xxxx"), 0, min(len(word), MAX_REPEATS)))
        else:
            lexeme.lower, lexeme.shape = strings.add_python(lower), strings.add_python(_shape(word))
            lexeme.flags |= (
                _bit(IS_ALPHA, word.isalpha()) | _bit(IS_ASCII, word.isascii())
                | _bit(IS_DIGIT, word.isdigit()) | _bit(LIKE_NUM, word.isdigit())
                | _bit(IS_LOWER, word.islower()) | _bit(IS_TITLE, word.istitle())
                | _bit(IS_UPPER, word.isupper())
            )
        lexeme.norm = lexeme.lower
        for table in self._norm_tables:
            if word in table:
                lexeme.norm = strings.add_python(table[word])
                break
        return 0


cdef str _shape(str word):
    cdef list shape = []
    cdef Py_UCS4 character, last = 0
    cdef int n_repeats = 0
    if len(word) > MAX_SHAPED_CHARS:
        return "LONG"
    for character in word:
        if Py_UNICODE_ISALPHA(character):
            character = "X" if Py_UNICODE_ISUPPER(character) else "x"
        elif Py_UNICODE_ISDIGIT(character):
            character = "d"
        n_repeats, last = n_repeats + 1 if character == last else 0, character
        if n_repeats < MAX_REPEATS:
            shape.append(character)
    return "".join(shape)
