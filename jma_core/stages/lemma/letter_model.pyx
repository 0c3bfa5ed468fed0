"""Spells a word in kana: a beam search over units, which are some letters and their kana."""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint16_t, uint64_t

from ...base.arena cimport Arena
from ...base.strings cimport Str, cut, hash_of, no_str, to_python
from ...base.table cimport Table

from array import array

cdef enum:
    MAX_LETTERS = 32
    MAX_UNIT_LETTERS = 5
    BEAM_SIZE = 5
    BEAM_WIDTH = 1500         # costs are in 1/256 of a log probability
    EDGE = 0                  # the unit before and after a word
    NO_UNIT = 0xFFFF          # fills the key of a shorter n-gram


cdef struct Path:
    int32_t cost
    uint16_t unit
    uint16_t unit_before
    const Path* previous


cdef inline uint64_t _key(uint64_t first, uint64_t second, uint64_t third) noexcept:
    return first << 32 | second << 16 | third


def convert_letter_model(content):
    """Turns a trained model into the arrays that a LetterModel reads."""
    cdef Table units_of = Table(), ngrams = Table()
    cdef Arena memory = Arena()
    cdef const uint16_t[:, :] ids = content["ngrams"]
    cdef const uint16_t[:] costs = content["costs"], backoffs = content["backoffs"]
    cdef Py_ssize_t at
    cdef uint64_t key
    kana, starts = bytearray(), array("i", [0, 0])
    for unit, line in enumerate(content["units"].splitlines(), 1):
        letters, sounds = line.split("\t")
        key = hash_of(memory.of_python(letters))
        units_of[key] = max(units_of[key], 0) + 1 + (unit << 16) * (units_of[key] < 0)
        kana += sounds.encode()
        starts.append(len(kana))
    for at in range(ids.shape[1]):
        key = _key(ids[0, at], ids[1, at], ids[2, at])
        ngrams.put(key, <int64_t>costs[at] << 16 | backoffs[at])
    return {
        "units": units_of.to_bytes(),
        "ngrams": ngrams.to_bytes(),
        "unit_kana": bytes(kana),
        "unit_starts": starts.tobytes(),
    }


@cython.final
cdef class LetterModel:
    def __cinit__(self, arrays):
        self._units_of, self._ngrams = Table(arrays["units"]), Table(arrays["ngrams"])
        self._kana = arrays["unit_kana"]
        self._kana_starts = memoryview(arrays["unit_starts"]).cast("i")

    def __call__(self, str word not None):
        cdef Arena memory = Arena()
        return to_python(self.spell(memory.of_python(word), memory))

    cdef int32_t _cost(self, uint64_t first, uint64_t second, uint64_t unit) noexcept:
        cdef int64_t found = self._ngrams.get(_key(NO_UNIT, second, unit)), longer
        cdef int32_t cost = max(self._ngrams.get(_key(NO_UNIT, first, second)), 0) & 0xFFFF
        if found >= 0:
            longer = self._ngrams.get(_key(first, second, unit))
            return longer >> 16 if longer >= 0 else cost + (found >> 16)
        cost += max(self._ngrams.get(_key(NO_UNIT, NO_UNIT, second)), 0) & 0xFFFF
        found = self._ngrams.get(_key(NO_UNIT, NO_UNIT, unit))
        return cost + (found >> 16 if found >= 0 else 0xFFFF)

    cdef Str spell(self, Str word, Arena memory) except *:
        """Takes lower-case letters. Returns None for a word that no units spell."""
        cdef Path beams[MAX_LETTERS + 1][BEAM_SIZE]
        cdef int sizes[MAX_LETTERS + 1]
        cdef int64_t units[MAX_UNIT_LETTERS + 1]
        cdef Py_ssize_t start, length, longest, index, unit
        cdef const Path* path
        cdef const Path* best = NULL
        cdef uint64_t key
        cdef int32_t cost, least = INT32_MAX
        cdef Str kana = no_str(), all_kana = Str(<const char*>&self._kana[0], self._kana.shape[0])
        if not 0 < word.size <= MAX_LETTERS:
            return kana
        for start in range(word.size + 1):
            sizes[start] = start == 0
        beams[0][0] = Path(0, EDGE, EDGE, NULL)
        for start in range(word.size):
            longest = min(MAX_UNIT_LETTERS, word.size - start)
            for length in range(1, longest + 1):
                key = hash_of(cut(word, start, start + length))
                units[length] = max(self._units_of.get(key), 0)
            for index in range(sizes[start]):
                path = &beams[start][index]
                if path.cost > beams[start][0].cost + BEAM_WIDTH:
                    break
                for length in range(1, longest + 1):
                    for unit in range(units[length] >> 16, _stop(units[length])):
                        cost = path.cost + self._cost(path.unit_before, path.unit, unit)
                        _offer(
                            beams[start + length], &sizes[start + length],
                            Path(cost, unit, path.unit, path),
                        )
        for index in range(sizes[word.size]):
            path = &beams[word.size][index]
            cost = path.cost + self._cost(path.unit_before, path.unit, EDGE)
            if cost < least:
                best, least = path, cost
        while best != NULL and best.previous != NULL:
            kana = memory.concat(
                cut(all_kana, self._kana_starts[best.unit], self._kana_starts[best.unit + 1]), kana
            )
            best = best.previous
        return kana


cdef inline Py_ssize_t _stop(int64_t units) noexcept:
    return (units >> 16) + (units & 0xFFFF)


cdef inline void _offer(Path* beam, int* size, Path path) noexcept:
    """Keeps the cheapest paths, in order."""
    cdef int at = size[0]
    if at == BEAM_SIZE:
        at -= 1
        if path.cost >= beam[at].cost:
            return
    else:
        size[0] += 1
    while at and beam[at - 1].cost > path.cost:
        beam[at] = beam[at - 1]
        at -= 1
    beam[at] = path
