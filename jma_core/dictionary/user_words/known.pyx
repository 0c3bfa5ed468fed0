"""Tells which of many words the system dictionary has, without a Python call for each."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

from ...lattice.tables cimport Tables, Trie, code_of

from ...lattice.clusters import key_arrays


def are_known(Tables tables not None, list surfaces not None):
    import numpy as np

    cdef const uint32_t[::1] characters
    cdef const int64_t[::1] offsets
    characters, offsets = key_arrays(surfaces, tables.c.accurate)
    found = np.zeros(len(surfaces), np.uint8)
    cdef uint8_t[::1] is_known = found
    cdef const Trie* trie = &tables.c.system
    cdef Py_ssize_t word, at
    cdef int32_t state, child
    with nogil:
        for word in range(is_known.shape[0]):
            state = 0
            for at in range(offsets[word], offsets[word + 1]):
                child = trie.units[state].base + code_of(trie, characters[at])
                if trie.units[child].check != state:
                    break
                state = child
            else:
                is_known[word] = trie.units[state].all_words != 0
    return found.view(bool)
