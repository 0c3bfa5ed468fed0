"""Words and their possible readings, packed for the search."""

cimport cython
from libc.stdint cimport uint16_t, uint32_t

from ...base.buffer cimport release, reserve_zeroed
from .weights cimport Weights, feature_key, spelling_factor, spelling_hash, text_key

MOST_CHOICES = MAX_CHOICES
MOST_PHRASE_TOKENS = MAX_PHRASE_TOKENS
KINDS = N_KINDS


cdef uint16_t _label(choice):
    return <uint16_t>text_key(choice.label) | 1


def trait_keys(Site site not None, Py_ssize_t index):
    """The features of a choice that no context changes. The first is its own bias."""
    choice = site.choices[index]
    keys = [feature_key(site.key, site.c[index].label)]
    for trait in choice.traits:
        keys.append(feature_key(text_key(trait), 0))
    return keys


@cython.final
@cython.no_gc
cdef class Site:
    """The choices for one token, or for a number or a phrase of several.

    Sites of one `name` share what was learnt of contexts. Unless `rewrites`, the token is left
    as it is.
    """

    def __cinit__(
        self, str name not None, list choices not None, Weights weights not None,
        bint rewrites=True, bint is_phrase=False,
    ):
        cdef ChoiceC* packed
        cdef Py_ssize_t index, part
        if not 0 < len(choices) <= MAX_CHOICES:
            raise ValueError(f"A site has 1 to {MAX_CHOICES} choices.")
        self.name = name
        self.key = text_key(name)
        self.choices = choices
        self.entries = [tuple(choice.entries) for choice in choices]
        self.n_choices = len(choices)
        self.rewrites = rewrites
        self.is_phrase = is_phrase
        self.c = &self._only
        if self.n_choices > 1:
            reserve_zeroed(&self._memory, self.n_choices * sizeof(ChoiceC))
            self.c = <ChoiceC*>self._memory.data
        for index, choice in enumerate(choices):
            packed = self.c + index
            packed.cost = choice.cost
            packed.entry = choice.entry_id
            packed.left_id, packed.right_id = choice.left_id, choice.right_id
            packed.left_kind = choice.left_kind % N_KINDS
            packed.right_kind = choice.right_kind % N_KINDS
            for part in range(MAX_PHRASE_TOKENS):
                packed.parts[part] = choice.parts[part] if part < len(choice.parts) else -1
            if self.n_choices > 1 or is_phrase:
                packed.label = _label(choice)
                packed.shape = <uint32_t>text_key(choice.shape)
                packed.domains, packed.category = choice.meaning.domains, choice.meaning.category
                for key in trait_keys(self, index):
                    packed.prior += weights.weight(key)

    def __dealloc__(self):
        release(&self._memory)


@cython.final
@cython.no_gc
cdef class Word:
    """A spelling with a tag and an inflection. Which homograph the tokenizer chose is no part of
    it, so that reading a text twice gives the same result.

    `usual` is its cheapest homograph, which stands for it as another word's context.
    """

    def __cinit__(
        self, str identity not None, str surface not None, Site site not None, usual,
        list homographs not None, int flags, str shape not None, meaning,
    ):
        entry = usual.entry
        cdef str base = entry.lemma or surface
        self.surface = surface
        self.site = site
        self.usual = usual
        self.homographs = homographs
        self.c.identity = text_key(identity)
        self.c.spelling = spelling_hash(surface)
        self.c.spelling_factor = spelling_factor(surface)
        self.c.base_spelling = spelling_hash(base)
        self.c.base_factor = spelling_factor(base)
        self.c.lexeme = <uint32_t>text_key("0" if flags & DIGITS else entry.norm or surface)
        self.c.tag = <uint32_t>text_key(f"{entry.tag} {(entry.inflection_form or '')[:2]}")
        self.c.shape = <uint32_t>text_key(shape)
        self.c.first_char = <uint32_t>text_key(surface[:1])
        self.c.last_char = <uint32_t>text_key(surface[len(surface) - 1:])
        self.c.flags = flags
        self.c.domains, self.c.category = meaning.domains, meaning.category

    @property
    def flags(self):
        return self.c.flags
