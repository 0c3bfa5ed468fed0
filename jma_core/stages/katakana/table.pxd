cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t


cdef struct CellC:
    uint32_t check      # the hash's upper half, made odd; 0 is an empty cell
    int32_t value


@cython.final
cdef class Table:
    cdef CellC* cells
    cdef uint64_t mask

    cdef inline CellC* cell(self, uint64_t hashed) noexcept:
        cdef uint64_t at = hashed & self.mask
        while self.cells[at].check and self.cells[at].check != <uint32_t>(hashed >> 32) | 1:
            at = (at + 1) & self.mask
        return self.cells + at

    cdef inline int32_t get(self, uint64_t hashed) noexcept:
        return self.cell(hashed).value - 1

    cdef inline void put(self, uint64_t hashed, int32_t value) noexcept:
        self.cell(hashed)[0] = CellC(<uint32_t>(hashed >> 32) | 1, value + 1)
