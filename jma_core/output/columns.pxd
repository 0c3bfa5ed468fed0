# A feature string's columns, cut as `split_csv` cuts them, but without a copy.

from libc.string cimport memchr

from ..base.strings cimport Str


cdef struct Column:
    Str text
    bint has_doubled_quotes   # each of its quotes stands twice


cdef inline const char* _find(const char* at, const char* end, char wanted) noexcept nogil:
    # Columns are too short for memchr's call to pay.
    while at < end and at[0] != wanted:
        at += 1
    return at


cdef inline bint take_column(Str* rest, Column* column) noexcept nogil:
    """Moves past the first column. Returns whether there was one."""
    cdef const char* at = rest.data
    cdef const char* end = rest.data + rest.size
    cdef const char* stop
    if rest.size <= 0:
        return False
    while at < end and (at[0] == c' ' or at[0] == c'\t'):
        at += 1
    column.has_doubled_quotes = False
    if at < end and at[0] == c'"':
        stop = _find(at + 1, end, c'"')
        while stop + 1 < end and stop[1] == c'"':
            column.has_doubled_quotes = True
            stop = _find(stop + 2, end, c'"')
        column.text = Str(at + 1, stop - at - 1)
        stop = _find(stop, end, c',')
    else:
        stop = _find(at, end, c',')
        column.text = Str(at, stop - at)
    rest[0] = Str(stop + 1, end - stop - 1)
    return True


cdef inline Str take_piece(Column* column) noexcept nogil:
    """Moves past the longest start of the column that stands as it is meant."""
    cdef Str piece = column.text
    cdef const char* quote = NULL
    if column.has_doubled_quotes:
        quote = <const char*>memchr(piece.data, c'"', piece.size)
    column.text.size = 0
    if quote != NULL:
        column.text = Str(quote + 2, piece.data + piece.size - quote - 2)
        piece.size = quote + 1 - piece.data
    return piece
