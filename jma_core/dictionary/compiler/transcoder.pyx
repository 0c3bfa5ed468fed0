"""Converts source rows between UTF-8, EUC-JP and CP932, and finds those that do not convert.

Python's codecs are asked once for each distinct character, which is three times as fast as
decoding and encoding the text.
"""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint8_t
from libc.string cimport memchr, memcpy

cdef enum:
    UNASKED = 0
    REFUSED = 255
    TABLE_SIZE = 0x20000  # Characters of one or two bytes, then those of three.

cdef struct ConvertedC:
    uint8_t data[7]
    uint8_t size


@cython.final
cdef class Transcoder:
    """`convert` takes the bytes of one character, and returns None if they do not convert."""

    cdef object _convert
    cdef bint _is_utf8
    cdef uint8_t _widths[256]
    cdef ConvertedC _table[TABLE_SIZE]

    def __init__(self, str source_codec not None, convert):
        cdef int lead
        self._convert = convert
        self._is_utf8 = source_codec == "utf-8"
        for lead in range(256):
            if self._is_utf8:
                self._widths[lead] = 1 + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0)
            elif source_codec == "euc_jp":
                self._widths[lead] = 3 if lead == 0x8F else 1 + (lead >= 0x80)
            else:
                self._widths[lead] = 1 + (0x81 <= lead <= 0x9F or 0xE0 <= lead <= 0xFC)

    def convert_lines(self, bytes block not None, on_refused):
        """Converts LF-ended lines.

        A line that does not convert is replaced by `on_refused(index_in_block, line)`.
        """
        cdef const uint8_t* at = block
        cdef const uint8_t* stop = at + len(block)
        cdef const uint8_t* line_end
        cdef Py_ssize_t n_lines = 0, n_written = 0, size
        cdef bytes replacement
        # A half-width kana grows from one byte to three. Each character is copied as eight.
        cdef bytes scratch = PyBytes_FromStringAndSize(NULL, 3 * len(block) + 8)
        cdef uint8_t* out = scratch
        while at < stop:
            line_end = <const uint8_t*>memchr(at, 10, stop - at)
            if line_end == NULL:
                raise ValueError("The block must end with a line end.")
            size = self._convert_line(at, line_end, out + n_written)
            if size < 0:
                replacement = on_refused(n_lines, at[:line_end - at])
                size = len(replacement)
                if size > line_end - at:
                    raise ValueError("A replacement must be no longer than its line.")
                memcpy(out + n_written, <const char*>replacement, size)
            out[n_written + size] = 10
            n_written += size + 1
            n_lines += 1
            at = line_end + 1
        return out[:n_written]

    cdef Py_ssize_t _convert_line(
        self, const uint8_t* at, const uint8_t* stop, uint8_t* out
    ) except -2:
        cdef uint8_t* start = out
        cdef ConvertedC uncached
        cdef ConvertedC* converted
        cdef int width
        while at < stop:
            if at[0] < 0x80:
                out[0] = at[0]
                out += 1
                at += 1
                continue
            width = self._widths[at[0]]
            if width > stop - at:
                return -1
            if width == 2:
                converted = &self._table[at[0] << 8 | at[1]]
            elif width == 3 and self._is_utf8:
                if at[1] & 0xC0 != 0x80 or at[2] & 0xC0 != 0x80:
                    return -1
                converted = &self._table[
                    0x10000 | (at[0] & 15) << 12 | (at[1] & 63) << 6 | at[2] & 63
                ]
            elif width == 3:
                converted = &self._table[0x10000 | at[1] << 8 | at[2]]
            elif width == 1:
                converted = &self._table[at[0]]
            else:
                uncached.size = UNASKED
                converted = &uncached
            if converted.size == UNASKED:
                self._ask(at[:width], converted)
            if converted.size == REFUSED:
                return -1
            memcpy(out, converted, sizeof(ConvertedC))
            out += converted.size
            at += width
        return out - start

    cdef int _ask(self, bytes character, ConvertedC* converted) except -1:
        cdef bytes answer = self._convert(character)
        if not answer or len(answer) > min(4, 3 * len(character)):
            converted.size = REFUSED
        else:
            converted.size = len(answer)
            memcpy(converted.data, <const char*>answer, converted.size)
        return 0
