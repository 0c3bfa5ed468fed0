"""A table for people to read, aligned for a terminal."""

from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memset

from ..base.buffer cimport reserve
from ..base.strings cimport Str, lit, next_char, put, put_char
from .formatter cimport Analysis, Formatter, TokenValues, Writing
from .sink cimport Sink, end_at, room, write_float, write_literal, write_python

from unicodedata import category, east_asian_width

cdef enum:
    _N_COLUMNS = 8
    _MAX_PADDED_WIDTH = 40    # one very long token must not push every row out
    _N_CODES = 0x110000

cdef tuple _HEADINGS = (
    b"surface", b"tag", b"pos", b"lemma", b"norm", b"reading", b"inflection", b"confidence"
)
cdef uint8_t[_N_CODES] _WIDTHS  # plus 1, and 0 until the character is first met


cdef struct Cell:
    Py_ssize_t start_byte     # in the scratch
    Py_ssize_t size
    Py_ssize_t width          # in the terminal's cells


cdef int _learn_width(uint32_t code) except -1:
    character = chr(code)
    width = 2 if east_asian_width(character) in "WF" else 1
    _WIDTHS[code] = 1 if category(character) in ("Mn", "Me", "Cf") else 1 + width
    return 0


cdef int _extend(Sink* shown, Cell* cell, Str text) except -1:
    """Adds to the cell that was written last."""
    cdef char* output = room(shown, 4 * text.size)
    cdef const char* digits = "0123456789abcdef"
    cdef Py_ssize_t at = 0
    cdef uint32_t code
    while at < text.size:
        code = next_char(text, &at)
        # Control characters in the text must not drive the terminal.
        if code < 0x20 or 0x7F <= code < 0xA0:
            output = put_char(put(output, lit("\\x")), digits[code >> 4])
            output = put_char(output, digits[code & 15])
            cell.width += 4
            continue
        if not _WIDTHS[code]:
            _learn_width(code)
        cell.width += _WIDTHS[code] - 1
        output = put_char(output, code)
    end_at(shown, output)
    cell.size = shown.size - cell.start_byte
    return 0


cdef inline int _fill(Sink* shown, Cell* cell, Str text) except -1:
    cell[0] = Cell(shown.size, 0, 0)
    return _extend(shown, cell, text)


cdef int _fill_row(Sink* shown, Cell* row, const TokenValues* token, confidence) except -1:
    _fill(shown, row, token.surface)
    _fill(shown, row + 1, token.tag)
    _fill(shown, row + 2, token.pos)
    _fill(shown, row + 3, token.lemma)
    _fill(shown, row + 4, token.norm)
    _fill(shown, row + 5, token.entry.reading)
    _fill(shown, row + 6, token.entry.inflection_type)
    if token.entry.inflection_type.size and token.entry.inflection_form.size:
        _extend(shown, row + 6, lit(" "))
    _extend(shown, row + 6, token.entry.inflection_form)
    row[7] = Cell(shown.size, 0, 0)
    if confidence is not None:
        write_float(shown, confidence, c'f', 3)
        row[7].size = row[7].width = shown.size - row[7].start_byte
    return 0


cdef int _lay_out(Writing* writing, const Cell* cells, Py_ssize_t n_rows) except -1:
    """The first row is the headings. A column with nothing under its heading is left out."""
    cdef Py_ssize_t[_N_COLUMNS] widths
    cdef Py_ssize_t row, column, n_spaces
    cdef const char* shown = <char*>writing.scratch.buffer.data
    cdef const Cell* cell
    cdef char* start
    cdef char* output
    for column in range(_N_COLUMNS):
        widths[column] = 0
        for row in range(1, n_rows):
            cell = cells + row * _N_COLUMNS + column
            if cell.size:
                widths[column] = max(widths[column], cells[column].width)
            if cell.width <= _MAX_PADDED_WIDTH:
                widths[column] = max(widths[column], cell.width)
    start = output = room(
        &writing.output, writing.scratch.size + n_rows * _N_COLUMNS * (_MAX_PADDED_WIDTH + 3)
    )
    for row in range(n_rows):
        for column in range(_N_COLUMNS):
            cell = cells + row * _N_COLUMNS + column
            if widths[column]:
                output = put(output, Str(shown + cell.start_byte, cell.size))
                n_spaces = max(widths[column] - cell.width, 0) + 2
                memset(output, c' ', n_spaces)
                output += n_spaces
        while output > start and (output - 1)[0] == c' ':
            output -= 1
        output = put_char(output, c'\n')
    return end_at(&writing.output, output)


cdef class Table(Formatter):
    cdef int write_path(self, Writing* writing, Analysis analysis) except -1:
        cdef Py_ssize_t index, n_rows = 1
        cdef TokenValues token
        reserve(&writing.records, (analysis.tokens.length + 1) * _N_COLUMNS * sizeof(Cell))
        cdef Cell* cells = <Cell*>writing.records.data
        writing.scratch.size = 0
        for index in range(_N_COLUMNS):
            _fill(&writing.scratch, cells + index, lit(<bytes>_HEADINGS[index]))
        for index in range(analysis.tokens.length):
            if self.read(writing, analysis, index, &token):
                confidence = None if analysis.confidences is None else analysis.confidences[index]
                _fill_row(&writing.scratch, cells + n_rows * _N_COLUMNS, &token, confidence)
                n_rows += 1
        if n_rows == 1:
            return 0
        if analysis.origin:
            self.write_origin(writing, analysis)
        if analysis.rank is not None:
            write_python(
                &writing.output,
                f"#{analysis.rank}  cost {analysis.cost}  probability {analysis.probability:.4f}\n",
            )
        _lay_out(writing, cells, n_rows)
        return write_literal(&writing.output, "\n")
