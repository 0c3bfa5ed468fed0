"""Best paths for Python: of one text or many, as tokens or as spaced text, without the GIL."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from cpython.unicode cimport PyUnicode_FromKindAndData
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy

from ..base.strings cimport put_char
from .best_path cimport Search
from ..base.buffer cimport Buffer, release, reserve
from .fast_path cimport FastSearch, text_between
from .patterns cimport Pattern, PatternsC
from .tables cimport Tables, TablesC
from .text cimport Text, constrained_text_of, read, text_of
from .entries cimport EntryTable
from .tokens cimport Tokens, TokenSpanC

from ..base.errors import TextError

cdef enum:
    _MAX_KEPT_SPANS = 1 << 18  # a worker that held more is freed, not kept for the next call
    _SHORT_WORD_BYTES = 32
    _LINE_STEP = 1024         # characters

# What a caller needs of a search.
cdef enum:
    _BOUNDARIES, _ENTRIES, _COST


cdef struct Job:
    Text text
    Py_ssize_t stop           # its spans end here
    int64_t cost
    Py_ssize_t first_byte     # of its spaced text
    Py_ssize_t n_characters


ctypedef fused Character:
    uint8_t
    uint16_t
    uint32_t


cdef inline char* _put_word(
    char* output, const char* word, Py_ssize_t n_bytes, const char* readable_end
) noexcept nogil:
    """A fixed size saves a branch that is hard to predict. The output needs that much slack."""
    if n_bytes <= _SHORT_WORD_BYTES <= readable_end - word:
        memcpy(output, word, _SHORT_WORD_BYTES)
    else:
        memcpy(output, word, n_bytes)
    return output + n_bytes


cdef Py_ssize_t _join(
    const Character* text, Py_ssize_t length, const TokenSpanC* spans, Py_ssize_t n_spans,
    Character* output,
) noexcept nogil:
    cdef Character* end = output
    cdef Py_ssize_t index
    for index in range(n_spans):
        end = <Character*>_put_word(
            <char*>end, <const char*>(text + spans[index].start),
            (spans[index].end - spans[index].start) * sizeof(Character),
            <const char*>(text + length),
        )
        end[0] = c' '
        end += 1
    return end - output - 1 if n_spans else 0


cdef inline const void* _address(view) noexcept:
    return PyMemoryView_GET_BUFFER(view).buf


cpdef str checked_text(text):
    if type(text) is str:
        return <str>text
    if isinstance(text, str):
        return str.__str__(text)
    raise _NotTextError(f"Expected a str to analyse, but got {type(text).__name__}.")


class _NotTextError(TextError, TypeError):
    pass


@cython.final
cdef class _Worker:
    cdef Search search
    cdef FastSearch fast
    cdef const TokenSpanC* spans  # the results of each `run` since `clear`
    cdef Py_ssize_t n_spans
    cdef Buffer jobs, output, utf8, byte_offsets

    def __cinit__(self):
        self.search, self.fast = Search(), FastSearch()

    def __dealloc__(self):
        release(&self.jobs)
        release(&self.output)
        release(&self.utf8)
        release(&self.byte_offsets)

    cdef void clear(self) noexcept nogil:
        self.n_spans = self.search.n_spans = self.fast.n_spans = 0

    cdef int run(self, Searcher searcher, const Text* text, int wanted) except -1 nogil:
        cdef const TablesC* tables = &searcher.tables.c
        if searcher.patterns.states == NULL or wanted == _COST or text.rules != NULL:
            self.search.run(tables, text)
            self.spans, self.n_spans = self.search.spans, self.search.n_spans
        else:
            self.fast.run(tables, &searcher.patterns, text, wanted == _ENTRIES)
            self.spans, self.n_spans = self.fast.spans, self.fast.n_spans
        return 0

    cdef Py_ssize_t join(self, const Text* text, Py_ssize_t at_byte) except -1 nogil:
        """Writes the search's tokens with spaces between, and returns how many characters."""
        cdef const TokenSpanC* spans = self.spans
        cdef Py_ssize_t n = self.n_spans
        reserve(&self.output, at_byte + (text.length + n) * text.kind + _SHORT_WORD_BYTES)
        cdef void* output = <char*>self.output.data + at_byte
        if text.kind == 2:
            return _join(<const uint16_t*>text.data, text.length, spans, n, <uint16_t*>output)
        if text.kind == 1:
            return _join(<const uint8_t*>text.data, text.length, spans, n, <uint8_t*>output)
        return _join(<const uint32_t*>text.data, text.length, spans, n, <uint32_t*>output)

    cdef Py_ssize_t encode_line(self, const Text* block, Py_ssize_t start) except -1 nogil:
        """Puts the line from `start` in `utf8` and `byte_offsets`, and returns its length."""
        cdef Text rest = text_between(block, start, block.length)
        cdef Py_ssize_t stop, at = 0, n_bytes = 0
        cdef Py_ssize_t* offsets
        cdef char* utf8
        cdef uint32_t character
        while True:
            stop = min(at + _LINE_STEP, rest.length)
            reserve(&self.utf8, 4 * stop + _SHORT_WORD_BYTES)
            reserve(&self.byte_offsets, (stop + 1) * sizeof(Py_ssize_t))
            utf8, offsets = <char*>self.utf8.data, <Py_ssize_t*>self.byte_offsets.data
            while at < stop and (character := read(&rest, at)) != c'\n':
                offsets[at] = n_bytes
                n_bytes = put_char(utf8 + n_bytes, character) - utf8
                at += 1
            if at < stop or at == rest.length:
                offsets[at] = n_bytes
                return at

    cdef Py_ssize_t write_line(self, Py_ssize_t length, Py_ssize_t n_bytes) except -1 nogil:
        """Appends the encoded line's tokens as `mecab -Owakati` does. Returns the new size."""
        cdef const Py_ssize_t* offsets = <Py_ssize_t*>self.byte_offsets.data
        cdef const char* utf8 = <char*>self.utf8.data
        cdef const char* readable_end = utf8 + offsets[length] + _SHORT_WORD_BYTES
        cdef const TokenSpanC* spans = self.spans
        cdef Py_ssize_t index, first, stop, n_spans = self.n_spans
        reserve(&self.output, n_bytes + offsets[length] + n_spans + 1 + _SHORT_WORD_BYTES)
        cdef char* output = <char*>self.output.data + n_bytes
        for index in range(n_spans):
            first, stop = offsets[spans[index].start], offsets[spans[index].end]
            output = _put_word(output, utf8 + first, stop - first, readable_end)
            output[0] = c' '
            output += 1
        output[0] = c'\n'
        return output + 1 - <char*>self.output.data


@cython.final
cdef class Searcher:
    """Serves many threads: each call borrows a worker, which an error leaves to be freed."""

    cdef readonly Tables tables
    cdef readonly EntryTable entries
    cdef PatternsC patterns
    cdef list _idle

    def __cinit__(self, Tables tables not None, EntryTable entries not None):
        self.tables = tables
        self.entries = entries
        self._idle = []
        if "pattern_states" in tables.arrays:
            self.patterns = PatternsC(
                <const Pattern*>_address(tables.arrays["pattern_states"]),
                <const uint16_t*>_address(tables.arrays["pattern_labels"]),
                <const int32_t*>_address(tables.arrays["pattern_types"]),
            )

    cdef _Worker _borrow(self):
        cdef _Worker worker = <_Worker>self._idle.pop() if self._idle else _Worker()
        worker.clear()
        return worker

    cdef _give_back(self, _Worker worker):
        cdef Py_ssize_t size = max(worker.n_spans, worker.fast.cutter.stop)
        if max(size, worker.output.n_bytes // 16) <= _MAX_KEPT_SPANS:
            self._idle.append(worker)

    cdef _Worker _search_all(self, list texts, int wanted):
        cdef _Worker worker = self._borrow()
        cdef Py_ssize_t index, n = len(texts), n_bytes = 0
        reserve(&worker.jobs, n * sizeof(Job))
        cdef Job* jobs = <Job*>worker.jobs.data
        cdef Job* job
        for index in range(n):
            jobs[index].text = text_of(<str>texts[index])
        with nogil:
            for index in range(n):
                job = jobs + index
                worker.run(self, &job.text, wanted)
                job.stop, job.cost = worker.n_spans, worker.search.cost
                if wanted == _BOUNDARIES:
                    job.first_byte, job.n_characters = n_bytes, worker.join(&job.text, n_bytes)
                    n_bytes += job.n_characters * job.text.kind + 3 & ~3
                    worker.clear()
        return worker

    def tokens(self, text, rules=None):
        cdef str string = checked_text(text)
        cdef Text source = constrained_text_of(string, rules)
        cdef _Worker worker = self._borrow()
        with nogil:
            worker.run(self, &source, _ENTRIES)
        tokens = Tokens.create(string, self.entries, worker.spans, worker.n_spans)
        self._give_back(worker)
        return tokens

    def wakati(self, text):
        cdef str string = checked_text(text)
        cdef Text source = text_of(string)
        cdef Py_ssize_t n_characters
        cdef _Worker worker = self._borrow()
        with nogil:
            worker.run(self, &source, _BOUNDARIES)
            n_characters = worker.join(&source, 0)
        spaced = PyUnicode_FromKindAndData(source.kind, worker.output.data, n_characters)
        self._give_back(worker)
        return spaced

    def tokens_of_all(self, texts):
        cdef list strings = [checked_text(text) for text in texts], results = []
        cdef _Worker worker = self._search_all(strings, _ENTRIES)
        cdef const Job* job = <Job*>worker.jobs.data
        cdef Py_ssize_t first = 0
        for string in strings:
            results.append(Tokens.create(
                <str>string, self.entries, worker.spans + first, job.stop - first
            ))
            first = job.stop
            job += 1
        self._give_back(worker)
        return results

    def wakati_of_all(self, texts):
        cdef list strings = [checked_text(text) for text in texts], results = []
        cdef _Worker worker = self._search_all(strings, _BOUNDARIES)
        cdef const Job* job = <Job*>worker.jobs.data
        for _ in strings:
            results.append(PyUnicode_FromKindAndData(
                job.text.kind, <char*>worker.output.data + job.first_byte, job.n_characters
            ))
            job += 1
        self._give_back(worker)
        return results

    def costs_of_all(self, texts):
        cdef list strings = [checked_text(text) for text in texts]
        cdef _Worker worker = self._search_all(strings, _COST)
        costs = [(<Job*>worker.jobs.data)[index].cost for index in range(len(strings))]
        self._give_back(worker)
        return costs

    def wakati_lines(self, str block not None):
        """Returns what `mecab -Owakati` writes for the block's lines, in UTF-8."""
        cdef Text line, text = text_of(block)
        cdef Py_ssize_t start = 0, n_bytes = 0
        cdef _Worker worker = self._borrow()
        with nogil:
            while start < text.length:
                line = text_between(&text, start, start + worker.encode_line(&text, start))
                worker.clear()
                worker.run(self, &line, _BOUNDARIES)
                n_bytes = worker.write_line(line.length, n_bytes)
                start += line.length + 1
        output = PyBytes_FromStringAndSize(<char*>worker.output.data, n_bytes)
        self._give_back(worker)
        return output

    def count_work(self, texts):
        """Searches the texts, and returns how much work it took."""
        cdef Searcher fresh = Searcher(self.tables, self.entries)
        cdef Search search = fresh._search_all([checked_text(text) for text in texts], _COST).search
        return {
            "transitions": search.window.matches.n_transitions,
            "nodes": search.n_words,
            "connections": search.n_connections,
            "peak_nodes": search.peak_nodes,
        }
