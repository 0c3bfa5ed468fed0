"""The usual readings of names, compounds and Latin words, which scripts/reading_lists gathers.

A line is a spelling and then, for each kind of word that it can be, a tab, the kind's letter and
the reading. The likeliest kind comes first.
"""

cimport cython
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libc.stdint cimport uint64_t

from ...base.arena cimport Arena
from ...base.strings cimport Str, cut, to_python
from ...base.table cimport Table
from .letter_model cimport LetterModel
from .weights cimport ListingsC, key1, read_listings

import functools
from array import array

from ...base.errors import JmaError
from ...base.model_file import read_model
from ...dictionary.cache import cached
from .data_files import DATA
from .letter_model import convert_letter_model

KIND = "reading lists"
VERSION = 1
PATH = DATA / "lists.model"


def lists_stamp():
    """Changes with the file, for the conversions that depend on it."""
    try:
        status = PATH.stat()
    except OSError:
        raise JmaError(f"{PATH} is missing. Install spacy-jma again.") from None
    return [status.st_size, status.st_mtime_ns]


@functools.cache
def shipped_lists():
    return Lists(cached("lists", [VERSION, str(PATH)], lists_stamp(), _convert)[0])


def _convert():
    content = read_model(PATH, KIND, VERSION)
    cdef bytes lines = content["lines"]
    cdef Str text = Str(lines, len(lines))
    cdef Table line_starts = Table()
    cdef Py_ssize_t at, start = 0
    cdef uint64_t key
    keys = array("Q")
    for at in range(text.size):
        if text.data[at] == c'\n':
            start = at + 1
        elif text.data[at] == c'\t' and start >= 0:
            key = key1(cut(text, start, at))
            line_starts.put(key, start)
            keys.append(key)
            start = -1
    arrays = {"lines": lines, "line_starts": line_starts.to_bytes(), "keys": keys.tobytes()}
    return {**arrays, **convert_letter_model(content["letters"])}, {}


@cython.final
cdef class Lists:
    """Immutable."""

    def __cinit__(self, dict arrays not None):
        self.arrays = arrays = {name: memoryview(data) for name, data in arrays.items()}
        lines = arrays["lines"]
        self._lines = Str(<const char*>PyMemoryView_GET_BUFFER(lines).buf, lines.nbytes)
        self._line_starts, self.letters = Table(arrays["line_starts"]), LetterModel(arrays)

    cdef void find(self, Str spelling, ListingsC* listings) noexcept:
        read_listings(self._lines, self._line_starts.get(key1(spelling)), spelling, listings)

    def __getitem__(self, str spelling not None):
        """Returns each kind's letter and reading."""
        cdef Arena arena = Arena()
        cdef ListingsC found
        self.find(arena.of_python(spelling), &found)
        return [
            (chr(found.items[at].source), to_python(found.items[at].reading))
            for at in range(found.size)
        ]

    def firsts(self):
        """Yields each spelling with its likeliest kind and reading."""
        for line in to_python(self._lines).splitlines():
            spelling, first = line.split("\t")[:2]
            yield spelling, first[:1], first[1:]
