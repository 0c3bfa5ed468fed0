"""Finds the English word that some katakana sounds most like.

Only words with the same *skeleton* are compared: the same consonants, coarsely told apart.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport int32_t, uint8_t, uint64_t

from ...base.table cimport Table
from .codes cimport extend_hash
from .sounds cimport MAX_SOUNDS, distance, hear

import numpy as np

from .codes import encode

cdef enum:
    MAX_SKELETONS = 8       # of one word
    MAX_CANDIDATES = 32

cdef float DISTANCE_STEP = 0.15
# How much nearer a word counts for each step of its class, which rises with its frequency.
cdef float CLASS_BONUS = 0.008

_GROUPS = ["k", "g", "szSJ", "tCT", "d", "nm", "bv", "p", "r"]   # not f, since フ is also an h
# What an English sound may be heard as. "-" is silence.
_DOUBTFUL = {"K": "kts", "G": "gs", "D": "st", "Z": "sd", "R": "-r", "T": "ts"}
cdef uint8_t BONES[128][4]      # 0 ends the list, and 1 is silence
cdef uint8_t SILENT = 1


cdef _fill_bones():
    bones = {sound: ord(group[0]) for group in _GROUPS for sound in group}
    for sound in map(chr, range(128)):
        for at, heard in enumerate(_DOUBTFUL.get(sound, sound)):
            BONES[ord(sound)][at] = bones.get(heard, SILENT)


_fill_bones()


cdef Py_ssize_t _skeletons(const uint8_t* sounds, Py_ssize_t n_sounds, uint64_t* hashes) noexcept:
    """Writes the hash of each skeleton that the sounds may have, and returns how many."""
    cdef Py_ssize_t n = 1, n_before, at, which, choice
    cdef const uint8_t* bones
    hashes[0] = BONES[sounds[0]][0] == SILENT
    for at in range(n_sounds):
        bones, n_before = BONES[sounds[at]], n
        for which in range(n_before):
            choice = 1
            while bones[choice] and n < MAX_SKELETONS:
                hashes[n] = extend_hash(hashes[which], bones[choice])
                n += 1
                choice += 1
            if bones[0] != SILENT:
                hashes[which] = extend_hash(hashes[which], bones[0])
    return n


@cython.final
cdef class SoundIndex:
    """`sounds` holds each word's sounds and a line feed, and `classes` a byte for each word."""

    def __cinit__(self, bytes sounds not None, const uint8_t[::1] classes):
        letters = np.frombuffer(sounds, np.uint8)
        starts = np.flatnonzero(np.concatenate([[10], letters]) == 10).astype(np.int32)
        sizes = np.diff(starts) - 1
        if len(sizes) != len(classes) or (letters > 127).any() or (sizes > MAX_SOUNDS).any():
            raise ValueError("its English words are malformed")
        self._sounds = sounds
        cdef const uint8_t* text = sounds
        cdef const int32_t[::1] start = starts
        cdef uint64_t[::1] hashes = np.empty(MAX_SKELETONS * len(sizes) + 1, np.uint64)
        cdef int32_t[::1] word_of = np.empty(hashes.shape[0], np.int32)
        cdef Py_ssize_t n = 0, at, word, n_new
        # Likely words first: they set a limit that cuts the comparison of the others short.
        for word in np.argsort(~np.asarray(classes), kind="stable").tolist():
            n_new = _skeletons(text + start[word], start[word + 1] - start[word] - 1, &hashes[n])
            for at in range(n, n + n_new):
                word_of[at] = <int32_t>word
            n += n_new

        # A counting sort by skeleton.
        self._first_item = Table()
        cdef int32_t[::1] stop = np.zeros(n + 1, np.int32)
        cdef int32_t[::1] leader = np.empty(n + 1, np.int32)
        for at in range(n):
            leader[at] = self._first_item.get(hashes[at])
            if leader[at] < 0:
                leader[at] = <int32_t>at
                self._first_item.put(hashes[at], leader[at])
            stop[leader[at]] += 1
        cdef int32_t[::1] place = np.cumsum(stop, dtype=np.int32) - stop
        self._items = <ItemC*>PyMem_Malloc((n + 1) * sizeof(ItemC))
        if self._items == NULL:
            raise MemoryError()
        for at in range(n):
            if leader[at] == at:
                self._first_item.put(hashes[at], place[at])
            word = word_of[at]
            stop[leader[at]] -= 1
            self._items[place[leader[at]]] = ItemC(
                start[word], start[word + 1] - start[word] - 1, classes[word], stop[leader[at]] == 0
            )
            place[leader[at]] += 1

    def __dealloc__(self):
        PyMem_Free(self._items)

    cdef int find(self, const uint8_t* codes, Py_ssize_t n_codes) noexcept:
        """Returns the nearest word's class × N_DISTANCES + its distance in steps, or -1."""
        cdef uint8_t heard[MAX_SOUNDS]
        cdef uint64_t hashes[MAX_SKELETONS]
        cdef Py_ssize_t n_heard = hear(codes, n_codes, heard)
        if n_heard == 0:
            return -1
        _skeletons(heard, n_heard, hashes)
        cdef Py_ssize_t first = self._first_item.get(hashes[0]), at
        if first < 0:
            return -1
        cdef const uint8_t* text = self._sounds
        cdef const ItemC* item
        cdef float found, limit, best = N_DISTANCES * DISTANCE_STEP
        cdef int match = -1
        for at in range(first, first + MAX_CANDIDATES):
            item = self._items + at
            limit = min(best + CLASS_BONUS * item.word_class, (N_DISTANCES - 0.01) * DISTANCE_STEP)
            found = distance(heard, n_heard, text + item.offset, item.n_sounds, limit)
            if found < limit:
                best = found - CLASS_BONUS * item.word_class
                self._found = item
                match = item.word_class * N_DISTANCES + <int>(found / DISTANCE_STEP)
            if item.is_last:
                break
        return match

    def nearest(self, str katakana not None):
        """Returns the nearest word's class and its distance in steps, or None."""
        cdef bytes codes = encode(katakana)
        cdef int match = self.find(codes, len(codes))
        return None if match < 0 else (match // N_DISTANCES, match % N_DISTANCES)

    def nearest_sounds(self, str katakana not None, int max_steps):
        """Returns the nearest word's sounds, or None if it is further than that."""
        match = self.nearest(katakana)
        if match is None or match[1] > max_steps:
            return None
        return self._sounds[self._found.offset:self._found.offset + self._found.n_sounds]
