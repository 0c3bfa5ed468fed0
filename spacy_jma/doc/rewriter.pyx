# distutils: language = c++
"""Runs one of the core's stages over a finished Doc, for pipes that revise tokens' values."""

cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector
from murmurhash.mrmr cimport hash64
from preshed.maps cimport PreshMap, map_get
from spacy.attrs cimport IS_SPACE
from spacy.strings cimport Utf8Str
from spacy.structs cimport TokenC
from spacy.tokens.doc cimport Doc
from spacy.typedefs cimport hash_t

from jma_core.lattice.entry cimport Entry
from jma_core.lattice.tokens cimport Tokens, TokenSpanC

from .builder cimport DocBuilder, ValuesC

from spacy.morphology import Morphology

from .morph import FIELDS, POS_CODE, entry_from, features_of

cdef Py_ssize_t _MAX_REMEMBERED = 500_000


cdef inline hash_t _signature(const TokenC* token) noexcept:
    cdef uint64_t parts[4]
    parts[0], parts[1], parts[2], parts[3] = token.lex.orth, token.morph, token.lemma, token.norm
    return hash64(parts, sizeof(parts), 0)


cpdef str text_of(Doc doc):
    """Doc.text makes a Token for each word, which would take longer than all the rest."""
    cdef string utf8
    cdef const Utf8Str* stored
    cdef Py_ssize_t index
    utf8.reserve(8 * doc.length)
    for index in range(doc.length):
        stored = <const Utf8Str*>map_get(doc.vocab.strings._map.c_map, doc.c[index].lex.orth)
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
    """`lookup(surface)` gives the ids of the builder's entries that are spelled so."""

    cdef readonly DocBuilder builder
    cdef object _lookup
    cdef dict _tags_by_code
    cdef PreshMap _entry_ids     # signature -> 1 + entry id
    cdef dict _made_up           # (signature and tag) -> Entry

    def __cinit__(self, DocBuilder builder not None, lookup, dict pos_codes not None):
        self.builder = builder
        self._lookup = lookup
        self._tags_by_code = {code: tag for tag, code in pos_codes.items()}
        self._entry_ids = PreshMap()
        self._made_up = {}

    def read(self, Doc doc not None):
        """Returns the Doc as Tokens, and the index in the Doc of each."""
        cdef vector[TokenSpanC] spans
        cdef vector[int] token_indices
        return self._read(doc, spans, token_indices), token_indices

    def rewrite(self, Doc doc not None, stage):
        """Calls `stage(tokens)`, and writes back each entry that it changed."""
        cdef vector[TokenSpanC] spans
        cdef vector[int] token_indices
        cdef Py_ssize_t index
        cdef Tokens tokens = self._read(doc, spans, token_indices)
        stage(tokens)
        if tokens.length != <Py_ssize_t>spans.size():
            raise ValueError("A stage that runs over a Doc must keep its tokens.")
        for index in range(tokens.length):
            if tokens.spans[index].entry != spans[index].entry:
                self._write(doc.c + token_indices[index], tokens, index, spans[index].entry)

    cdef Tokens _read(self, Doc doc, vector[TokenSpanC]& spans, vector[int]& token_indices):
        cdef list made_up = []
        cdef const TokenC* token
        cdef Py_ssize_t index
        if doc.vocab is not self.builder.vocab:
            raise ValueError("The Doc has another Vocab than the tokenizer.")
        spans.reserve(doc.length)
        token_indices.reserve(doc.length)
        cdef Tokens tokens = self._reuse(doc, spans, token_indices)
        if tokens is not None:
            return tokens
        for index in range(doc.length):
            token = doc.c + index
            if not token.lex.flags & <uint64_t>1 << IS_SPACE:
                spans.push_back(TokenSpanC(
                    token.idx, token.idx + token.lex.length, self._entry_id(token, made_up), 0
                ))
                token_indices.push_back(index)
        tokens = Tokens.create(
            text_of(doc), self.builder.entries, spans.data(), spans.size()
        )
        for entry in made_up:
            tokens.id_of(entry)
        return tokens

    cdef Tokens _reuse(self, Doc doc, vector[TokenSpanC]& spans, vector[int]& token_indices):
        """A pipe mostly gets the Doc that the tokenizer has just built, and need not read it."""
        cdef Tokens built = self.builder.tokens_of(doc)
        cdef Py_ssize_t index
        if built is None:
            return None
        for index in range(doc.length):
            if doc.c[index].lex.flags & <uint64_t>1 << IS_SPACE:
                return None
        for index in range(doc.length):
            spans.push_back(built.spans[index])
            token_indices.push_back(index)
        return built.copy()

    cdef int32_t _entry_id(self, const TokenC* token, list made_up) except? -1:
        cdef hash_t signature = _signature(token)
        cdef size_t remembered = <size_t>map_get(self._entry_ids.c_map, signature)
        if remembered:
            return remembered - 1
        cdef hash_t tagged = hash64(&signature, sizeof(signature), token.tag)
        cdef Entry entry = self._made_up.get(tagged)
        if entry is None:
            entry = self._recover(token)
            if entry.id < 0:
                if len(self._made_up) >= _MAX_REMEMBERED // 10:
                    self._made_up = {}
                self._made_up[tagged] = entry
        if entry.id < 0:
            made_up.append(entry)
            return -<int32_t>len(made_up)
        if len(self._entry_ids) >= _MAX_REMEMBERED:
            self._entry_ids = PreshMap()
        self._entry_ids.set(signature, <void*><size_t>(entry.id + 1))
        return entry.id

    cdef Entry _recover(self, const TokenC* token):
        """Returns the dictionary's entry with this token's values, or else a made-up one."""
        strings = self.builder.vocab.strings
        cdef str surface = strings[token.lex.orth]
        cdef str lemma = strings[token.lemma] or surface, norm = strings[token.norm] or surface
        cdef dict features = Morphology.feats_to_dict(strings[token.morph])
        cdef Entry entry
        features = {field: features[field] for field in FIELDS if field in features}
        for entry_id in self._lookup(surface):
            entry = self.builder.entries.get(entry_id)
            if (entry.norm or surface) == norm and features_of(entry) == features:
                if (entry.lemma or surface) == lemma:
                    return entry
        tag = strings[token.tag]
        if tag == features.get(POS_CODE):
            tag = self._tags_by_code.get(tag, tag)
        return entry_from(features, tag, lemma, norm)

    cdef int _write(self, TokenC* token, Tokens tokens, Py_ssize_t index, int32_t was) except -1:
        cdef ValuesC new = self.builder.values_at(tokens, index)
        cdef int32_t chosen = tokens.spans[index].entry
        tokens.spans[index].entry = was
        cdef ValuesC old = self.builder.values_at(tokens, index)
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
