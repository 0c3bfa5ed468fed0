"""The formats that give a line of text for each analysis, and ChaSen's."""

from ..base.scripts cimport katakana_of
from ..base.strings cimport Str, either, put_char
from ..lattice.entry cimport EntryC
from ..lattice.text cimport read
from ..lattice.tokens cimport TokenSpanC
from .formatter cimport Analysis, Formatter, TokenValues, Writing
from .sink cimport Sink, end_at, room, write, write_characters, write_literal, write_python


cdef class Wakati(Formatter):
    cdef int write_path(self, Writing* writing, Analysis analysis) except -1:
        cdef const TokenSpanC* spans = analysis.tokens.spans
        cdef Sink* output = &writing.output
        cdef Py_ssize_t index
        if analysis.origin:
            self.write_origin(writing, analysis)
        for index in range(analysis.tokens.length):
            if not self.is_dropped(analysis, index):
                write_characters(output, &analysis.text, spans[index].start, spans[index].end)
                write_literal(output, " ")
        return write_literal(output, "\n")


cdef class Yomi(Formatter):
    cdef int write_path(self, Writing* writing, Analysis analysis) except -1:
        cdef Sink* output = &writing.output
        cdef const TokenSpanC* span
        cdef EntryC entry
        cdef Py_ssize_t index, at, end = 0
        if analysis.origin:
            self.write_origin(writing, analysis)
        for index in range(analysis.tokens.length):
            span = analysis.tokens.spans + index
            write_characters(output, &analysis.text, end, span.start)
            end = span.end
            analysis.tokens.values_at(index, &entry)
            # A silent token, such as the comma of 1,200, has an empty reading.
            if entry.reading.data != NULL:
                write(output, entry.reading)
                continue
            for at in range(span.start, end):
                end_at(output, put_char(room(output, 4), katakana_of(read(&analysis.text, at))))
        return write_literal(output, "\n")


cdef class Rendered(Formatter):
    """A line that `render(tokens)` makes."""

    cdef object render

    def __init__(self, render):
        self.render = render

    cdef int write_path(self, Writing* writing, Analysis analysis) except -1:
        if analysis.origin:
            self.write_origin(writing, analysis)
        write_python(&writing.output, self.render(analysis.tokens))
        return write_literal(&writing.output, "\n")


cdef class Chasen(Formatter):
    cdef int write_path(self, Writing* writing, Analysis analysis) except -1:
        cdef Sink* output = &writing.output
        cdef TokenValues token
        cdef Py_ssize_t index
        if analysis.origin:
            self.write_origin(writing, analysis)
        for index in range(analysis.tokens.length):
            if self.read(writing, analysis, index, &token):
                _write_cell(output, token.surface)
                _write_cell(output, either(token.entry.reading, token.surface))
                _write_cell(output, token.lemma)
                _write_cell(output, token.tag)
                _write_cell(output, token.entry.inflection_type)
                write(output, token.entry.inflection_form)
                write_literal(output, "\n")
        return write_literal(output, "EOS\n")


cdef inline int _write_cell(Sink* output, Str cell) except -1:
    write(output, cell)
    return write_literal(output, "\t")
