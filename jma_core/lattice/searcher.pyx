"""Best paths for Python: of one text or many, as tokens or as spaced text, without the GIL."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.unicode cimport PyUnicode_FromKindAndData
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t

from ..base.strings cimport put_char
from .best_path cimport Search
from ..base.buffer cimport Buffer, release, reserve
from .tables cimport Tables
from .text cimport Text, constrained_text_of, read, text_of
from .entries cimport EntryTable
from .tokens cimport Tokens, TokenSpanC

from ..base.errors import TextError

cdef enum:
    _MAX_KEPT_SPANS = 1 << 18  # a worker that held more is freed, not kept for the next call


cdef struct Job:
    Text text
    Py_ssize_t stop           # its spans end here
    int64_t cost


ctypedef fused Character:
    uint8_t
    uint16_t
    uint32_t


cdef Py_ssize_t _join(
    const Character* text, const TokenSpanC* spans, Py_ssize_t n_spans, Character* output
) noexcept nogil:
    cdef Py_ssize_t index, at, n = 0
    for index in range(n_spans):
        for at in range(spans[index].start, spans[index].end):
            output[n] = text[at]
            n += 1
        output[n] = c' '
        n += 1
    return n - 1 if n else 0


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
    cdef Buffer jobs, output

    def __cinit__(self):
        self.search = Search()

    def __dealloc__(self):
        release(&self.jobs)
        release(&self.output)

    cdef str spaced(self, const Text* text, Py_ssize_t first, Py_ssize_t stop):
        cdef const TokenSpanC* spans = self.search.spans + first
        cdef Py_ssize_t n = stop - first
        reserve(&self.output, (text.length + n + 1) * text.kind)
        if text.kind == 2:
            n = _join(<const uint16_t*>text.data, spans, n, <uint16_t*>self.output.data)
        elif text.kind == 1:
            n = _join(<const uint8_t*>text.data, spans, n, <uint8_t*>self.output.data)
        else:
            n = _join(<const uint32_t*>text.data, spans, n, <uint32_t*>self.output.data)
        return PyUnicode_FromKindAndData(text.kind, self.output.data, n)

    cdef Py_ssize_t write_line(self, const Text* line, Py_ssize_t n_bytes) except -1 nogil:
        """Appends the search's tokens as `mecab -Owakati` does. Returns the new size."""
        cdef Py_ssize_t index, at
        reserve(&self.output, n_bytes + 5 * line.length + 1)
        cdef char* output = <char*>self.output.data + n_bytes
        for index in range(self.search.n_spans):
            for at in range(self.search.spans[index].start, self.search.spans[index].end):
                output = put_char(output, read(line, at))
            output[0] = c' '
            output += 1
        output[0] = c'\n'
        return output + 1 - <char*>self.output.data


@cython.final
cdef class Searcher:
    """Serves many threads: each call borrows a worker, which an error leaves to be freed."""

    cdef readonly Tables tables
    cdef readonly EntryTable entries
    cdef list _idle

    def __cinit__(self, Tables tables not None, EntryTable entries not None):
        self.tables = tables
        self.entries = entries
        self._idle = []

    cdef _Worker _borrow(self):
        cdef _Worker worker = <_Worker>self._idle.pop() if self._idle else _Worker()
        worker.search.n_spans = 0
        return worker

    cdef _give_back(self, _Worker worker):
        if worker.search.n_spans <= _MAX_KEPT_SPANS:
            self._idle.append(worker)

    cdef _Worker _search(self, const Text* text):
        cdef _Worker worker = self._borrow()
        with nogil:
            worker.search.run(&self.tables.c, text)
        return worker

    cdef _Worker _search_all(self, list texts):
        cdef _Worker worker = self._borrow()
        cdef Py_ssize_t index, n = len(texts)
        reserve(&worker.jobs, n * sizeof(Job))
        cdef Job* jobs = <Job*>worker.jobs.data
        for index in range(n):
            jobs[index].text = text_of(<str>texts[index])
        with nogil:
            for index in range(n):
                worker.search.run(&self.tables.c, &jobs[index].text)
                jobs[index].stop = worker.search.n_spans
                jobs[index].cost = worker.search.cost
        return worker

    def tokens(self, text, rules=None):
        cdef str string = checked_text(text)
        cdef Text source = constrained_text_of(string, rules)
        cdef _Worker worker = self._search(&source)
        tokens = Tokens.create(string, self.entries, worker.search.spans, worker.search.n_spans)
        self._give_back(worker)
        return tokens

    def wakati(self, text):
        cdef str string = checked_text(text)
        cdef Text source = text_of(string)
        cdef _Worker worker = self._search(&source)
        spaced = worker.spaced(&source, 0, worker.search.n_spans)
        self._give_back(worker)
        return spaced

    def tokens_of_all(self, texts):
        cdef list strings = [checked_text(text) for text in texts], results = []
        cdef _Worker worker = self._search_all(strings)
        cdef const Job* job = <Job*>worker.jobs.data
        cdef Py_ssize_t first = 0
        for string in strings:
            results.append(Tokens.create(
                <str>string, self.entries, worker.search.spans + first, job.stop - first
            ))
            first = job.stop
            job += 1
        self._give_back(worker)
        return results

    def wakati_of_all(self, texts):
        cdef list strings = [checked_text(text) for text in texts], results = []
        cdef _Worker worker = self._search_all(strings)
        cdef const Job* job = <Job*>worker.jobs.data
        cdef Py_ssize_t first = 0
        for _ in strings:
            results.append(worker.spaced(&job.text, first, job.stop))
            first = job.stop
            job += 1
        self._give_back(worker)
        return results

    def costs_of_all(self, texts):
        cdef list strings = [checked_text(text) for text in texts]
        cdef _Worker worker = self._search_all(strings)
        costs = [(<Job*>worker.jobs.data)[index].cost for index in range(len(strings))]
        self._give_back(worker)
        return costs

    def wakati_lines(self, str block not None):
        """Returns what `mecab -Owakati` writes for the block's lines, in UTF-8."""
        cdef Text line, text = text_of(block)
        cdef Py_ssize_t start = 0, stop, n_bytes = 0
        cdef _Worker worker = self._borrow()
        with nogil:
            while start < text.length:
                stop = start
                while stop < text.length and read(&text, stop) != c'\n':
                    stop += 1
                line = text
                line.data = <const char*>text.data + start * text.kind
                line.length = stop - start
                worker.search.n_spans = 0
                worker.search.run(&self.tables.c, &line)
                n_bytes = worker.write_line(&line, n_bytes)
                start = stop + 1
        output = PyBytes_FromStringAndSize(<char*>worker.output.data, n_bytes)
        if n_bytes <= 16 * _MAX_KEPT_SPANS:
            self._give_back(worker)
        return output

    def count_work(self, texts):
        """Searches the texts, and returns how much work it took."""
        cdef Searcher fresh = Searcher(self.tables, self.entries)
        cdef Search search = fresh._search_all([checked_text(text) for text in texts]).search
        return {
            "transitions": search.window.matches.n_transitions,
            "nodes": search.n_words,
            "connections": search.n_connections,
            "peak_nodes": search.peak_nodes,
        }
