cimport cython
from libc.stdint cimport int32_t, uint64_t

from ..base.table cimport Table


@cython.final
cdef class KeyIndex:
    cdef Table _numbers
    cdef list _keys    # arrays of the keys, in their order

    cdef inline int32_t find(self, uint64_t key) noexcept nogil:
        return <int32_t>self._numbers.get(key)
