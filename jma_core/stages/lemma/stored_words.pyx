"""Works out every dictionary word's choices once, into a table that a Reader maps."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memcpy, memset

from ...base.buffer cimport Buffer, release, reserve
from ...base.strings cimport same
from ...lattice.entry cimport EntryC
from .choices cimport ChoiceC, WordC
from .words cimport WordMaker


def convert_words(WordMaker maker not None):
    """Returns each entry's place in the words, in units of 8 bytes, and the words.

    Each is a WordC and its choices. The place 0 is for an entry that has none.
    """
    cdef bytes places = bytes(maker.homographs.n_words * sizeof(uint32_t))
    cdef uint32_t* place_of = <uint32_t*><char*>places
    cdef Buffer words = Buffer(NULL, 0)
    cdef Py_ssize_t size, n_bytes = 8
    cdef int32_t entry_id, earlier
    cdef EntryC entry, other
    cdef const WordC* word
    try:
        reserve(&words, n_bytes)
        memset(words.data, 0, n_bytes)
        for entry_id in range(maker.homographs.n_words):
            maker.homographs.entries.values(entry_id, &entry)
            for earlier in range(entry_id - 1, -1, -1):
                maker.homographs.entries.values(earlier, &other)
                if not same(entry.spelling, other.spelling):
                    break
                if (
                    same(entry.tag, other.tag)
                    and same(entry.inflection_type, other.inflection_type)
                    and same(entry.inflection_form, other.inflection_form)
                ):
                    place_of[entry_id] = place_of[earlier]
                    break
            if place_of[entry_id] or not entry.spelling.size:
                continue
            maker.forget()
            word = maker.word(entry.spelling, &entry).packed
            size = sizeof(WordC) + word.alternatives.n_choices * sizeof(ChoiceC)
            reserve(&words, n_bytes + size)
            memcpy(<char*>words.data + n_bytes, word, size)
            (<WordC*>(<char*>words.data + n_bytes)).alternatives.notes = NULL
            place_of[entry_id] = n_bytes // 8
            n_bytes += size + 7 & ~7
        return {"places": places, "words": PyBytes_FromStringAndSize(<char*>words.data, n_bytes)}
    finally:
        release(&words)
