"""Memory that never moves, and is freed all at once."""

cimport cython
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ
from libc.stdlib cimport free, malloc

from .strings cimport Str, no_str, put, put_char

cdef enum:
    FIRST_CHUNK_BYTES = 1000
    MOST_CHUNK_BYTES = 1 << 16


@cython.final
@cython.no_gc
cdef class Arena:
    """Serves one thread at a time. Its strings may be None, and stay so."""

    def __dealloc__(self):
        self.clear()
        free(self._last_chunk)

    cdef void* alloc(self, Py_ssize_t n_bytes) except NULL nogil:
        """The memory is not zeroed."""
        cdef Py_ssize_t size
        cdef void** chunk
        n_bytes = n_bytes + 7 & ~7
        if self._free == NULL or n_bytes > self._stop - self._free:
            size = max(n_bytes, min(FIRST_CHUNK_BYTES + self.n_bytes, MOST_CHUNK_BYTES)) + 8
            chunk = <void**>malloc(size)
            if chunk == NULL:
                with gil:
                    raise MemoryError()
            chunk[0], self._last_chunk = self._last_chunk, chunk
            self._free, self._stop = <char*>chunk + 8, <char*>chunk + size
            self.n_bytes += size
        self._free += n_bytes
        return self._free - n_bytes

    cdef void clear(self) noexcept nogil:
        """Frees everything, but keeps the last chunk for use again."""
        cdef void** last = <void**>self._last_chunk
        cdef void** chunk
        if last != NULL:
            while last[0] != NULL:
                chunk = <void**>last[0]
                last[0] = chunk[0]
                free(chunk)
            self._free = <char*>last + 8
            self.n_bytes = self._stop - <char*>last

    cdef Str keep(self, Str text) except *:
        return text if text.data == NULL else self.concat(text, no_str())

    cdef Str concat(self, Str first, Str second) except *:
        """None counts as empty here."""
        cdef char* joined = <char*>self.alloc(first.size + second.size)
        put(put(joined, first), second)
        return Str(joined, first.size + second.size)

    cdef Str of_python(self, str text) except *:
        return no_str() if text is None else self.of_span(text, 0, len(text))

    cdef Str of_span(self, str text, Py_ssize_t start_char, Py_ssize_t end_char) except *:
        cdef int kind = PyUnicode_KIND(text)
        cdef char* start = <char*>self.alloc((end_char - start_char) * (3 if kind < 4 else 4))
        cdef char* stop = start
        cdef Py_ssize_t at
        for at in range(start_char, end_char):
            stop = put_char(stop, PyUnicode_READ(kind, PyUnicode_DATA(text), at))
        return Str(start, stop - start)
