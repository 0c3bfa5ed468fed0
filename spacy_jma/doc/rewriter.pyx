# distutils: language = c++
"""Runs one of the core's stages over a finished Doc, for pipes that revise tokens' values."""

cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector
from preshed.maps cimport MapStruct, map_get
from spacy.attrs cimport IS_SPACE
from spacy.strings cimport Utf8Str
from spacy.structs cimport TokenC
from spacy.tokens.doc cimport Doc

from jma_core.base.buffer cimport prefetch
from jma_core.base.table cimport mix
from jma_core.lattice.entries cimport EntryTable
from jma_core.lattice.entry cimport Entry
from jma_core.lattice.tokens cimport Tokens, TokenSpanC

from .builder cimport DocBuilder, Source, ValuesC, checksum, source_of

from spacy.morphology import Morphology

from .morph import ACCENT, FIELDS, POS_CODE, entry_from, features_of

cdef enum:
    MAX_RECOVERED = 1 << 15


cpdef str text_of(Doc doc):
    """Doc.text makes a Token for each word, which would take longer than all the rest."""
    cdef string utf8
    cdef const Utf8Str* stored
    cdef Py_ssize_t index
    cdef const MapStruct* strings = doc.vocab.strings._map.c_map
    utf8.reserve(8 * doc.length)
    for index in range(doc.length):
        prefetch(strings.cells + (doc.c[index].lex.orth & strings.length - 1))
    for index in range(doc.length):
        prefetch(map_get(strings, doc.c[index].lex.orth))
    for index in range(doc.length):
        stored = <const Utf8Str*>map_get(strings, doc.c[index].lex.orth)
        # StringStore keeps a length and then the bytes: in place, or behind a pointer.
        if stored != NULL and 0 < stored.s[0] < sizeof(stored.s):
            utf8.append(<const char*>&stored.s[1], stored.s[0])
        elif stored != NULL and stored.p[0] < 255:
            utf8.append(<const char*>&stored.p[1], stored.p[0])
        else:
            utf8.append(<string>doc.vocab.strings[doc.c[index].lex.orth].encode())
        if doc.c[index].spacy:
            utf8.push_back(b" ")
    return utf8.decode("utf-8")


@cython.final
cdef class DocRewriter:
    """Gives the builder's Docs, and any other of its Vocab, as Tokens of one lexicon."""

    cdef readonly DocBuilder builder
    cdef readonly object lexicon
    cdef EntryTable _entries
    cdef dict _tags_by_code
    cdef dict _recovered         # by a token's signature: its Entry
    cdef Source _last_rewritten

    def __cinit__(self, DocBuilder builder not None, lexicon):
        self.builder, self.lexicon, self._entries = builder, lexicon, lexicon.entries
        pos_codes = lexicon.dictionary.profile.pos_codes
        self._tags_by_code = {code: tag for tag, code in pos_codes.items()}
        self._recovered = {}

    def read(self, Doc doc not None):
        """Returns the Doc as Tokens, and the index in the Doc of each."""
        cdef vector[int] token_indices
        return self._read(doc, source_of(doc), token_indices), token_indices

    def rewrite(self, Doc doc not None, stage):
        """Calls `stage(tokens)`, and writes back each entry that it changed."""
        cdef vector[int] token_indices
        cdef vector[TokenSpanC] spans
        cdef Py_ssize_t index
        cdef Source source = source_of(doc)
        cdef Tokens tokens = self._read(doc, source, token_indices)
        spans.assign(tokens.spans, tokens.spans + tokens.length)
        stage(tokens)
        if tokens.length != <Py_ssize_t>spans.size():
            raise ValueError("A stage that runs over a Doc must keep its tokens.")
        self.builder.begin(tokens)
        for index in range(tokens.length):
            if tokens.spans[index].entry != spans[index].entry:
                self._write(doc.c + token_indices[index], tokens, index, spans[index].entry)
        if source is not None:
            # These tokens hold the stage's memory, so only the next pipe gets them.
            if self._last_rewritten is not None:
                self._last_rewritten.tokens = None
            source.tokens, source.checksum, self._last_rewritten = tokens, checksum(doc), source

    cdef Tokens _read(self, Doc doc, Source source, vector[int]& token_indices):
        cdef const TokenC* token
        cdef Py_ssize_t index, at = 0, n_read = 0
        cdef vector[TokenSpanC] spans
        cdef Tokens tokens
        if doc.vocab is not self.builder.vocab:
            raise ValueError("The Doc has another Vocab than the tokenizer.")
        token_indices.reserve(doc.length)
        for index in range(doc.length):
            if not doc.c[index].lex.flags & <uint64_t>1 << IS_SPACE:
                token_indices.push_back(index)
        if source is not None and source.tokens.entries.origin is self._entries.origin:
            tokens = source.tokens.copy()
            for at in range(tokens.length):  # white space is left out
                if n_read < <Py_ssize_t>token_indices.size() and (
                    tokens.spans[at].start == doc.c[token_indices[n_read]].idx
                ):
                    tokens.spans[n_read] = tokens.spans[at]
                    n_read += 1
            tokens.length = n_read
            if n_read == <Py_ssize_t>token_indices.size():
                return tokens
        for index in token_indices:
            token = doc.c + index
            spans.push_back(TokenSpanC(token.idx, token.idx + token.lex.length, 0, 0))
        tokens = Tokens.create(text_of(doc), self._entries, spans.data(), spans.size())
        for at in range(tokens.length):
            tokens.spans[at].entry = tokens.id_of(self._entry_of(doc.c + token_indices[at]))
        return tokens

    cdef Entry _entry_of(self, const TokenC* token):
        key = mix(mix(mix(mix(token.lex.orth, token.morph), token.lemma), token.norm), token.tag)
        cdef Entry entry = self._recovered.get(key)
        if entry is None:
            if len(self._recovered) >= MAX_RECOVERED:
                self._recovered = {}
            entry = self._recovered[key] = self._recover(token)
        return entry

    cdef Entry _recover(self, const TokenC* token):
        """Returns the dictionary's entry with this token's values, or else a made-up one."""
        strings = self.builder.vocab.strings
        cdef str surface = strings[token.lex.orth]
        cdef str lemma = strings[token.lemma] or surface, norm = strings[token.norm] or surface
        cdef dict features = Morphology.feats_to_dict(strings[token.morph])
        cdef Entry entry
        features = {field: features[field] for field in FIELDS if field in features}
        for entry_id in self.lexicon.lookup(surface):
            entry = self._entries.get(entry_id)
            own = features_of(entry)
            if ACCENT not in features:  # Docs that were stored before there were accents
                own.pop(ACCENT, None)
            if (entry.lemma or surface, entry.norm or surface, own) == (lemma, norm, features):
                return entry
        tag = strings[token.tag]
        if tag == features.get(POS_CODE):
            tag = self._tags_by_code.get(tag, tag)
        return entry_from(features, tag, lemma, norm)

    cdef int _write(self, TokenC* token, Tokens tokens, Py_ssize_t index, int32_t was) except -1:
        cdef ValuesC old, new
        self.builder.values_at(tokens, index, &new)
        cdef int32_t chosen = tokens.spans[index].entry
        tokens.spans[index].entry = was
        self.builder.values_at(tokens, index, &old)
        tokens.spans[index].entry = chosen
        token.lemma = new.lemma or token.lex.orth
        token.norm = new.norm or token.lex.orth
        # What a tagger or a morphologizer has set stays.
        if token.tag == old.tag:
            token.tag = new.tag
        if token.pos == old.pos:
            token.pos = new.pos
        if token.morph == old.morph:
            token.morph = new.morph
        else:
            vocab = self.builder.vocab
            features = Morphology.feats_to_dict(vocab.strings[token.morph])
            foreign = {field: value for field, value in features.items() if field not in FIELDS}
            token.morph = vocab.morphology.add(foreign | features_of(tokens.entry_at(index)))
        return 0
