"""One JSON object for each analysis."""

from libc.stdint cimport uint8_t, uint64_t

from ..base.strings cimport Str, either, lit, next_char, put, put_char
from ..lattice.tokens cimport TokenSpanC
from .columns cimport Column, take_column, take_piece
from .formatter cimport Analysis, Formatter, Memo, TokenValues, Writing, word_key
from .sink cimport (
    Sink, end_at, room, write_characters, write_float, write_integer, write_literal, write_python,
    written,
)

# The bytes that may start a character to escape.
cdef uint8_t[256] _IS_DOUBTFUL
for byte in (*range(0x20), *b'"\\\xc2\xe2'):
    _IS_DOUBTFUL[byte] = True


cdef char* _put_escaped(char* output, Str text) noexcept:
    """Needs room for six times the text."""
    cdef Py_ssize_t at = 0
    cdef unsigned int code, shift
    cdef const char* digits = "0123456789abcdef"
    cdef const char* letters = "btn?fr"
    while at < text.size:
        if not _IS_DOUBTFUL[<uint8_t>text.data[at]]:
            output[0] = text.data[at]
            output += 1
            at += 1
            continue
        code = next_char(text, &at)
        if code == c'"' or code == c'\\':
            output = put_char(put_char(output, c'\\'), code)
        elif 8 <= code <= 13 and code != 11:
            output = put_char(put_char(output, c'\\'), letters[code - 8])
        # Python's splitlines, and many readers of lines with it, also cut at the last three.
        elif code < 0x20 or code in (0x85, 0x2028, 0x2029):
            output = put(output, lit("\\u"))
            for shift in range(4):
                output = put_char(output, digits[code >> 12 - 4 * shift & 15])
        else:
            output = put_char(output, code)
    return output


cdef inline int _write_value(Sink* sink, Str before, Str value) except -1:
    cdef char* output = put(room(sink, before.size + 6 * value.size + 4), before)
    if value.data == NULL:
        return end_at(sink, put(output, lit("null")))
    return end_at(sink, put_char(_put_escaped(put_char(output, c'"'), value), c'"'))


cdef int _write_features(Sink* sink, Str feature) except -1:
    cdef char* start = room(sink, 6 * feature.size)
    cdef char* output = start
    cdef Column column
    while take_column(&feature, &column):
        output = put_char(output, c'"') if output == start else put(output, lit(', "'))
        while column.text.size > 0:
            output = _put_escaped(output, take_piece(&column))
        output = put_char(output, c'"')
    return end_at(sink, output)


cdef class JsonLines(Formatter):
    cdef Memo memo

    def __cinit__(self):
        self.memo = Memo()

    cdef int write_path(self, Writing* writing, Analysis analysis) except -1:
        cdef Sink* output = &writing.output
        cdef Py_ssize_t index, n_written = 0
        writing.scratch.size = 0
        write_characters(&writing.scratch, &analysis.text, 0, analysis.text.length)
        _write_value(output, lit('{"text": '), written(&writing.scratch, 0))
        if analysis.origin:
            for name, value in analysis.origin.items():
                write_python(output, f', "{name}": ')
                if isinstance(value, str):
                    utf8 = value.encode()
                    _write_value(output, lit(""), Str(<bytes>utf8, len(utf8)))
                else:
                    write_integer(output, value)
        if analysis.rank is not None:
            write_python(
                output,
                f', "rank": {analysis.rank}, "cost": {analysis.cost}, '
                f'"probability": {analysis.probability!r}',
            )
        write_literal(output, ', "tokens": [')
        for index in range(analysis.tokens.length):
            if not self.is_dropped(analysis, index):
                write_literal(output, ", {" if n_written else "{")
                self.write_token(writing, analysis, index)
                if analysis.confidences is not None:
                    write_literal(output, ', "confidence": ')
                    write_float(output, analysis.confidences[index], c'g', 6)
                write_literal(output, "}")
                n_written += 1
        return write_literal(output, "]}\n")

    cdef int write_token(self, Writing* writing, Analysis analysis, Py_ssize_t index) except -1:
        cdef Sink* output = &writing.output
        cdef const TokenSpanC* span = analysis.tokens.spans + index
        cdef uint64_t key = word_key(analysis, index)
        cdef TokenValues token
        writing.scratch.size = 0
        write_characters(&writing.scratch, &analysis.text, span.start, span.end)
        _write_value(output, lit('"surface": '), written(&writing.scratch, 0))
        write_literal(output, ', "start": ')
        write_integer(output, span.start)
        write_literal(output, ', "end": ')
        write_integer(output, span.end)
        cdef Py_ssize_t start_byte = output.size
        if not self.memo.recall(key, output):
            self.read(writing, analysis, index, &token)
            _write_values(output, &token)
            if self.shows_accent and token.entry.accent < 0:
                write_literal(output, ', "accent": null')
            elif self.shows_accent:
                write_literal(output, ', "accent": ')
                write_integer(output, token.entry.accent)
            self.memo.remember(key, written(output, start_byte))
        return 0


cdef int _write_values(Sink* output, const TokenValues* token) except -1:
    _write_value(output, lit(', "tag": '), token.tag)
    _write_value(output, lit(', "pos": '), token.pos)
    _write_value(output, lit(', "lemma": '), either(token.lemma, token.surface))
    _write_value(output, lit(', "norm": '), either(token.norm, token.surface))
    _write_value(output, lit(', "pos_code": '), token.entry.pos_code)
    _write_value(output, lit(', "reading": '), token.entry.reading)
    _write_value(output, lit(', "pronunciation": '), token.entry.pronunciation)
    _write_value(output, lit(', "lemma_reading": '), token.entry.lemma_reading)
    _write_value(output, lit(', "goshu": '), token.entry.goshu)
    _write_value(output, lit(', "inflection_type": '), token.entry.inflection_type)
    _write_value(output, lit(', "inflection_form": '), token.entry.inflection_form)
    write_literal(output, ', "is_unknown": ')
    write_literal(output, "true" if token.entry.is_unknown else "false")
    write_literal(output, ', "features": [')
    _write_features(output, token.entry.feature)
    return write_literal(output, "]")
