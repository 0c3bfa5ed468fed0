"""The hybrid model's costs from character and type n-grams. One row holds all that one says."""

from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t

from ..base.buffer cimport prefetch
from .cells cimport FIRST_CELL, Cell
from .tables cimport CharacterModel, NgramRow, hash_ngram

cdef enum:
    _GRAM_BITS = 21


cdef inline uint32_t _slot(uint64_t hashed, uint32_t displacement, uint32_t mask) noexcept nogil:
    return (<uint32_t>(hashed >> 40) + displacement * (<uint32_t>(hashed >> 16) | 1)) & mask


cdef inline uint32_t _bucket(uint64_t hashed, uint32_t mask) noexcept nogil:
    return <uint32_t>(hashed >> 22) & mask


cdef inline const NgramRow* _fetch(
    const CharacterModel* model, uint64_t key, int16_t* fingerprint
) noexcept nogil:
    cdef uint64_t hashed = hash_ngram(key)
    cdef uint32_t displacement = model.displacements[_bucket(hashed, model.displacement_mask)]
    cdef const NgramRow* row = model.rows + _slot(hashed, displacement, model.row_mask)
    prefetch(row)
    fingerprint[0] = <int16_t>hashed
    return row


cdef inline const NgramRow* _confirm(
    const NgramRow* row, int16_t fingerprint, const NgramRow* blank
) noexcept nogil:
    return blank + ((row - blank) & -<Py_ssize_t>(row.boundary[3] == fingerprint))


cdef void score_cells(
    const CharacterModel* model, Cell* cells, CellRows* rows, Py_ssize_t n_cells
) noexcept nogil:
    """Sets each cell's rows and boundary cost."""
    cdef Py_ssize_t index
    cdef uint64_t key = <uint64_t>cells[0].gram << _GRAM_BITS | cells[0].gram
    cdef uint32_t gram, types = cells[0].type << 4 | cells[1].type
    cdef const NgramRow* blank = model.rows + model.row_mask + 1
    cdef CellRows* at
    for index in range(1, n_cells + 1):
        gram = cells[index].gram
        key = (key << _GRAM_BITS | gram) & (1ULL << 3 * _GRAM_BITS) - 1
        types = (types << 4 | cells[index + 1].type) & 0xFFFF
        at = rows + index
        at.unigram = model.type_rows + model.unigram_rows[gram if gram < 0x10000 else 0]
        at.bigram = _fetch(model, key & (1ULL << 2 * _GRAM_BITS) - 1, &at.fingerprints[0])
        at.trigram = _fetch(model, key, &at.fingerprints[1])
        at.types = model.type_rows + types
        prefetch(at.unigram)
        prefetch(at.types)
    # A second pass, by which time the rows have reached the cache.
    for index in range(1, n_cells + 1):
        at = rows + index
        at.bigram = _confirm(at.bigram, at.fingerprints[0], blank)
        at.trigram = _confirm(at.trigram, at.fingerprints[1], blank)
    for index in range(FIRST_CELL, n_cells):
        at = rows + index
        # The same sum is models/hybrid/features.py's BOUNDARY_TEMPLATES.
        cells[index].boundary_cost = (
            at[1].unigram.boundary[0] + at[0].unigram.boundary[1]
            + (at - 1).unigram.boundary[2] + (at - 2).unigram.boundary[3]
            + at[1].bigram.boundary[0] + at[0].bigram.boundary[1] + (at - 1).bigram.boundary[2]
            + at[1].trigram.boundary[0] + at[0].trigram.boundary[1] + (at - 1).trigram.boundary[2]
            + at[0].types.boundary[0]
        )
    if cells[FIRST_CELL].offset == 0:
        cells[FIRST_CELL].boundary_cost = 0


def hash_rows(keys, weights):
    """Puts distinct 2-grams and 3-grams in a perfect hash table. Returns rows, displacements."""
    import numpy as np

    cdef const uint64_t[::1] key_view = np.ascontiguousarray(keys, np.uint64)
    cdef Py_ssize_t index, n_placed, first = 0, stop, n = key_view.shape[0]
    cdef uint32_t row_mask = (1 << int(n * 1.25).bit_length()) - 1
    cdef uint32_t bucket, slot, displacement, bucket_mask = row_mask >> 2
    cdef uint64_t[::1] hashes = np.empty(n, np.uint64)
    cdef uint32_t[::1] buckets = np.empty(n, np.uint32)
    for index in range(n):
        hashes[index] = hash_ngram(key_view[index])
        buckets[index] = _bucket(hashes[index], bucket_mask)
    sizes = np.bincount(buckets)[np.asarray(buckets)]
    cdef const Py_ssize_t[::1] order = np.lexsort((buckets, -sizes))  # crowded buckets first
    cdef int32_t[::1] owners = np.full(row_mask + 2, -1, np.int32)
    cdef uint16_t[::1] displacements = np.zeros(bucket_mask + 1, np.uint16)
    while first < n:
        bucket = buckets[order[first]]
        stop = first
        while stop < n and buckets[order[stop]] == bucket:
            stop += 1
        # If no displacement parts two keys, their bucket is left out: it is too rare to matter.
        for displacement in range(0x10000):
            n_placed = 0
            while first + n_placed < stop:
                slot = _slot(hashes[order[first + n_placed]], displacement, row_mask)
                if owners[slot] >= 0:
                    break
                owners[slot] = <int32_t>order[first + n_placed]
                n_placed += 1
            if first + n_placed == stop:
                displacements[bucket] = <uint16_t>displacement
                break
            for index in range(first, first + n_placed):
                owners[_slot(hashes[order[index]], displacement, row_mask)] = -1
        first = stop
    rows = np.zeros((n + 1, 8), np.int16)
    rows[:n] = weights
    rows[:n, 3] = np.asarray(hashes).astype(np.int16)
    return rows[np.asarray(owners)], np.asarray(displacements)
