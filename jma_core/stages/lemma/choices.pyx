"""One way to read a token or a span, and how the model sees a word."""

from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.scripts cimport has_kanji, is_hiragana, is_kanji, is_katakana
from ...base.strings cimport (
    Str, count_chars, find, first_char, has_char, head, last_char, lit, same, starts_with,
    to_python, without_last,
)
from ...lattice.entry cimport Entry, EntryC
from .weights cimport ListingC, ListingsC, ModelTables, feature_key, key1, key5, said

from collections import namedtuple

MOST_PHRASE_TOKENS = MAX_PHRASE_TOKENS
KINDS = N_KINDS

# `trait_keys` are the features that no context changes. The first is the choice's own bias.
Choice = namedtuple(
    "Choice", "entries cost left_id right_id left_kind right_kind label trait_keys"
)


cdef class Alternatives:
    """An AlternativesC for Python: for training, and for a token's candidates."""

    cdef readonly str name
    cdef readonly list choices
    cdef readonly bint rewrites, is_phrase


cdef object described(const AlternativesC* alternatives, Py_ssize_t n_tokens):
    cdef Alternatives result = Alternatives()
    cdef const ChoiceC* choice
    cdef const NotesC* notes
    cdef Py_ssize_t index, at
    result.name, result.choices = to_python(alternatives.notes.name), []
    result.rewrites, result.is_phrase = alternatives.rewrites, alternatives.is_phrase
    for index in range(alternatives.n_choices):
        choice, notes = choices_of(alternatives) + index, alternatives.notes + index
        keys = [notes.traits[at] for at in range(notes.n_traits)]
        result.choices.append(Choice(
            tuple([Entry.of_values(notes.entries[at]) for at in range(n_tokens)]), choice.cost,
            choice.left_id, choice.right_id, choice.left_kind, choice.right_kind,
            to_python(notes.label) or "", [feature_key(alternatives.key, choice.label), *keys],
        ))
    return result


cdef void* packed(
    Arena arena, Py_ssize_t n_head_bytes, ModelTables model, Str name, DraftC* drafts, int n_drafts,
    bint is_phrase,
) except NULL:
    """Returns a zeroed head that ends with an AlternativesC, and then the choices."""
    cdef char* memory = <char*>arena.alloc(n_head_bytes + n_drafts * sizeof(ChoiceC))
    cdef ChoiceC* choices = <ChoiceC*>(memory + n_head_bytes)
    cdef AlternativesC* alternatives = <AlternativesC*>choices - 1
    cdef NotesC* notes = <NotesC*>arena.alloc(n_drafts * sizeof(NotesC))
    cdef int index, at
    memset(memory, 0, n_head_bytes)
    alternatives.key, alternatives.notes, alternatives.n_choices = key1(name), notes, n_drafts
    alternatives.rewrites, alternatives.is_phrase = True, is_phrase
    for index in range(n_drafts):
        choices[index], notes[index] = drafts[index].choice, drafts[index].notes
        notes[index].name = name
        if n_drafts > 1 or is_phrase:
            choices[index].label = <uint16_t>key1(notes[index].label) | 1
            choices[index].prior = model.weight(feature_key(alternatives.key, choices[index].label))
            for at in range(notes[index].n_traits):
                choices[index].prior += model.weight(notes[index].traits[at])
    return memory


cdef void add_trait(DraftC* draft, uint64_t key) noexcept:
    if draft.notes.n_traits < MAX_TRAITS:
        draft.notes.traits[draft.notes.n_traits] = feature_key(key, 0)
        draft.notes.n_traits += 1


cdef void set_meaning(ChoiceC* choice, long long meaning) noexcept:
    if meaning > 0:
        choice.domains, choice.category = meaning & 0xFFFF, meaning >> 16 & 0xFF


cdef int role_of(Str tag) noexcept:
    """The part that a word can play in a compound; 0 for none."""
    if starts_with(tag, utf8("名詞")):
        return 1 if starts_with(tag, utf8("名詞-固有")) else 3 - starts_with(tag, utf8("名詞-数詞"))
    return 4 if starts_with(tag, utf8("接頭辞")) else 5 if starts_with(tag, utf8("接尾辞")) else 0


cdef int kind_of(Str surface, Str tag, Str goshu) noexcept:
    """The class of a word at the CRF's edges."""
    cdef Py_ssize_t at = find(utf8("和漢外混固"), goshu) if goshu.size == 3 else -1
    cdef bint is_one_kanji = head(surface, 1).size == surface.size and has_kanji(surface)
    return (role_of(tag) * 6 + (at // 3 + 1 if at >= 0 else 0)) * 2 + is_one_kanji


cdef Str script_of(Str surface) noexcept:
    cdef Py_ssize_t n_chars = count_chars(surface)
    if is_kanji(last_char(surface)):
        return lit("kanji1") if n_chars == 1 else lit("kanji2") if n_chars == 2 else lit("kanji3")
    if has_kanji(surface):
        return lit("mixed")
    if is_hiragana(first_char(surface)):
        return lit("hiragana")
    return lit("katakana") if is_katakana(first_char(surface)) else lit("other")


cdef Str stem_reading(Str surface, Str reading) noexcept:
    """The reading without the kana that end the spelling, so the same for every inflection."""
    cdef Py_ssize_t n_chars = count_chars(reading)
    while is_hiragana(last_char(surface)):
        surface, n_chars = without_last(surface, 1), n_chars - 1
    return head(reading, max(n_chars, 1)) if reading.size else lit("")


cdef Str sound_change_of(const EntryC* entry) noexcept:
    """Names how a compound has changed a word's sound."""
    cdef uint32_t onset = first_char(entry.reading), base = first_char(entry.lemma_reading)
    if not onset or not base:
        return lit("")
    cdef bint is_cut = last_char(entry.reading) == 0x30C3 and not entry.inflection_form.size
    if base < onset <= base + 2 and has_char(
        utf8("ガギグゲゴザジズゼゾダヂヅデドバビブベボパピプペポ"), onset
    ):
        return lit("voicedgeminated") if is_cut else lit("voiced")
    return lit("geminated") if is_cut else lit("")


cdef const ListingC* listing_of(const ListingsC* listings, Str reading) noexcept:
    """The first that has this reading, or NULL."""
    cdef int at
    for at in range(listings.size):
        if same(listings.items[at].reading, reading):
            return &listings.items[at]
    return NULL


cdef uint64_t listing_trait(Str reading, const ListingsC* listings, Str form, bint is_new) noexcept:
    """Whether a reading is listed for its spelling, as common or not, and first or not."""
    cdef Str place = lit("none")
    cdef bint has_common = False
    cdef int at
    for at in range(listings.size - 1, -1, -1):
        has_common |= listings.items[at].source == c'C'
        if not same(listings.items[at].reading, reading):
            continue
        if listings.items[at].source == c'C':
            place = lit("C False") if at else lit("C True")
        else:
            place = lit("L False") if at else lit("L True")
    return key5(lit("listed"), form, said(is_new), said(has_common), place)
