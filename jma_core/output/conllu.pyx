"""CoNLL-U, with the white space and the normal form that Universal Dependencies asks for."""

from cpython.unicode cimport Py_UNICODE_ISSPACE
from libc.stdint cimport uint32_t

from ..base.strings cimport Str, either, has_char, lit, next_char, same, to_python
from ..lattice.text cimport Text, read
from ..lattice.tokens cimport TokenSpanC
from .formatter cimport Analysis, Formatter, TokenValues, Writing
from .sink cimport (
    Sink, write, write_characters, write_float, write_integer, write_literal, write_python,
    written,
)

import re
from unicodedata import is_normalized, normalize

cdef dict _AS_SPACES = dict.fromkeys(map(ord, "\t\n\v\f\r\x1c\x1d\x1e\x85\u2028\u2029"), " ")
cdef object _join_spaces = re.compile(r"\s\s+").sub


cdef inline bint _is_inert(uint32_t code) noexcept:
    """Whether it is one of the common characters that are no space and that NFC leaves alone."""
    return (
        0x309B <= code <= 0x9FFF or 0x3030 <= code <= 0x3096 or 0x3001 <= code <= 0x3029
        or 0x21 <= code <= 0x7E or 0xFF01 <= code <= 0xFFEF or 0xAC00 <= code <= 0xD7A3
        or 0xA1 <= code <= 0x2FF or 0x2010 <= code <= 0x2027 or 0x2460 <= code <= 0x27FF
    )


cdef int _write_value(Sink* output, Str value) except -1:
    cdef Py_ssize_t at = 0
    while at < value.size:
        if not _is_inert(next_char(value, &at)):
            spaced = _join_spaces(" ", to_python(value).strip()).translate(_AS_SPACES)
            return write_python(output, normalize("NFC", spaced) or "_")
    return write(output, either(value, lit("_")))


cdef int _write_pair(Sink* output, const char* name, Str value) except -1:
    """Ends with a bar."""
    if value.size and not has_char(value, c'|'):
        write_literal(output, name)
        _write_value(output, value)
        write_literal(output, "|")
    return 0


cdef TokenSpanC _without_spaces(const Text* text, TokenSpanC span) noexcept:
    while span.start < span.end and Py_UNICODE_ISSPACE(<Py_UCS4>read(text, span.start)):
        span.start += 1
    while span.start < span.end and Py_UNICODE_ISSPACE(<Py_UCS4>read(text, span.end - 1)):
        span.end -= 1
    return span


cdef bint _is_parted(Analysis analysis, TokenSpanC word, Py_ssize_t following) except -1:
    """Whether a space stands after the word, or must, to keep NFC from joining か to a lone ゙."""
    if word.end == analysis.text.length:
        return False
    cdef uint32_t code = read(&analysis.text, word.end)
    if (
        Py_UNICODE_ISSPACE(<Py_UCS4>code)
        or following == analysis.tokens.length
        or analysis.tokens.spans[following].start > word.end
    ):
        return True
    if _is_inert(code):
        return False
    cdef str text = analysis.tokens.text
    return not is_normalized(
        "NFC",
        normalize("NFC", text[word.start:word.end])
        + normalize("NFC", text[word.end:analysis.tokens.spans[following].end]),
    )


cdef class Conllu(Formatter):
    cdef Py_ssize_t n_sentences

    cdef int write_path(self, Writing* writing, Analysis analysis) except -1:
        # The text is put together from the forms, so that the two cannot disagree.
        cdef Sink* rows = &writing.scratch
        cdef Sink* output = &writing.output
        cdef const Text* text = &analysis.text
        cdef Py_ssize_t index, n_words = 0, end = 0
        cdef bint is_parted = False
        cdef TokenValues token
        cdef TokenSpanC word
        rows.size = 0
        for index in range(analysis.tokens.length):
            word = _without_spaces(text, analysis.tokens.spans[index])
            if word.start == word.end:
                continue
            if not n_words:
                self.write_comments(writing, analysis)
            elif is_parted:
                _write_gap(output, text, end, word.start)
            n_words += 1
            end = word.end
            is_parted = _is_parted(analysis, word, index + 1)
            self.read(writing, analysis, index, &token)
            _write_value(output, token.surface)
            write_integer(rows, n_words)
            _write_columns(rows, &token)
            if analysis.confidences is not None:
                write_literal(rows, "Confidence=")
                write_float(rows, analysis.confidences[index], c'g', 6)
                write_literal(rows, "|")
            _write_misc(rows, &token, is_parted)
        if n_words:
            write_literal(output, "\n")
            write(output, written(rows, 0))
            write_literal(output, "\n")
        return 0

    cdef int write_comments(self, Writing* writing, Analysis analysis) except -1:
        self.n_sentences += analysis.rank is None or analysis.rank == 1
        write_literal(&writing.output, "# sent_id = ")
        write_integer(&writing.output, self.n_sentences)
        if analysis.rank is not None:
            write_python(
                &writing.output,
                f"-{analysis.rank}\n# cost = {analysis.cost}\n"
                f"# probability = {analysis.probability:.6g}",
            )
        write_literal(&writing.output, "\n")
        if analysis.origin:
            self.write_origin(writing, analysis)
        return write_literal(&writing.output, "# text = ")


cdef int _write_gap(Sink* output, const Text* text, Py_ssize_t start, Py_ssize_t end) except -1:
    cdef Py_ssize_t at
    if start == end:
        write_literal(output, " ")
    for at in range(start, end):
        if read(text, at) in (0xA0, 0x3000, 0x202F, 0x205F) or 0x2002 <= read(text, at) <= 0x200A:
            write_characters(output, text, at, at + 1)
        else:
            write_literal(output, " ")
    return 0


cdef int _write_columns(Sink* row, const TokenValues* token) except -1:
    write_literal(row, "\t")
    _write_value(row, token.surface)
    write_literal(row, "\t")
    _write_value(row, either(token.lemma, token.surface))
    write_literal(row, "\t")
    write(row, token.pos if token.pos.size and not same(token.pos, lit("SPACE")) else lit("X"))
    write_literal(row, "\t")
    _write_value(row, token.tag)
    return write_literal(row, "\t_\t_\t_\t_\t")


cdef int _write_misc(Sink* row, const TokenValues* token, bint is_space_after) except -1:
    cdef Str kind = token.entry.inflection_type, form = token.entry.inflection_form
    if (kind.size or form.size) and not (has_char(kind, c'|') or has_char(form, c'|')):
        write_literal(row, "Inflection=")
        if kind.size:
            _write_value(row, kind)
        if form.size:
            write_literal(row, ";")
            _write_value(row, form)
        write_literal(row, "|")
    _write_pair(row, "LemmaReading=", token.entry.lemma_reading)
    _write_pair(row, "Norm=", token.entry.norm)
    _write_pair(row, "Pronunciation=", token.entry.pronunciation)
    _write_pair(row, "Reading=", token.entry.reading)
    if not is_space_after:
        return write_literal(row, "SpaceAfter=No\n")
    if written(row, row.size - 1).data[0] != c'|':
        return write_literal(row, "_\n")
    row.size -= 1
    return write_literal(row, "\n")
