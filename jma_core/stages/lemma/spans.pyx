"""Works out the readings of several tokens together: numbers, and listed phrases."""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.sounds cimport replaced
from ...base.strings cimport Str, count_chars, cut, either, lit, put, same
from ...lattice.entry cimport EntryC
from .choices cimport (
    DIGITS, INFLECTED, MAX_CHOICES, MAX_PHRASE_TOKENS, STARTS_PHRASE, AlternativesC, ChoiceC,
    DraftC, FullWordC, HomographC, add_trait, choices_of, kind_of, listing_trait, packed, role_of,
    script_of, set_meaning, stem_reading,
)
from .counters cimport CounterC, SurroundingsC
from .counting cimport (
    CountC, count_of, number_like, regular_counter, spelling_of, spoken_parts, whole_reading,
)
from .homographs cimport with_tag_of
from .numbers cimport SpokenC, speak
from .sharing cimport share_out
from .spellings cimport inflect, normalized
from .weights cimport MAX_LISTINGS, ListingC, ListingsC, digit, key2, key3, key4, said
from .words cimport WordMaker


cdef const AlternativesC* read_phrase(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words
) except? NULL:
    """Returns the listed readings of the words together, or NULL if they have nothing to add."""
    cdef Arena arena = maker.memory
    cdef const FullWordC* last = words[n_words - 1]
    cdef Str name = spelling_of(arena, words, n_words), usual = lit(""), form = lit("compound")
    cdef ListingsC listings
    cdef DraftC drafts[MAX_CHOICES]
    cdef Py_ssize_t index, part, n_drafts = 0
    cdef bint is_settled = True, adds = False
    maker.listings(name, &listings)
    if not listings.size and last.packed.flags & INFLECTED:
        name = arena.concat(
            cut(name, 0, name.size - last.surface.size), either(last.usual.entry.lemma, last.surface)
        )
        maker.listings(name, &listings)
        inflect(arena, &listings, last.surface, last.usual.entry)
    for index in range(n_words):
        is_settled &= words[index].packed.alternatives.n_choices == 1
        usual = arena.concat(usual, words[index].usual.entry.reading)
        if not words[index].packed.flags & STARTS_PHRASE:
            form = lit("clause")
    for index in range(listings.size):
        adds |= not same(listings.items[index].reading, usual)
    if is_settled and not adds:
        return NULL
    adds = False
    for index in range(listings.size):
        if n_drafts < MAX_CHOICES and _draft_listed(
            maker, words, n_words, listings.items[index].reading, &listings, form, drafts + n_drafts
        ):
            for part in range(n_words):
                adds |= drafts[n_drafts].choice.parts[part] < 0
            n_drafts += 1
    if not n_drafts or is_settled and not adds:
        return NULL
    return <AlternativesC*>packed(
        arena, sizeof(AlternativesC), maker.model, name, drafts, n_drafts, True
    )


cdef const AlternativesC* read_number(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, bint has_counter,
    SurroundingsC around,
) except NULL:
    """Returns the rules' reading of a number, and others that are listed for its spelling."""
    cdef Arena arena = maker.memory
    cdef CountC count = count_of(maker, words, n_words, has_counter)
    cdef Str previous = around.previous, reading = lit(""), other
    around.previous = cut(previous, maker.rules.counter_start(previous), previous.size)
    cdef const CounterC* counter = maker.rules.counter(normalized(arena, count.unit), around)
    cdef CounterC regular
    if has_counter and counter == NULL:
        regular = regular_counter(maker, words[n_words - 1])
        counter = &regular
    cdef SpokenC spoken = speak(arena, maker.rules, count.number, counter)
    cdef HomographC* parts = <HomographC*>arena.alloc(n_words * sizeof(HomographC))
    cdef Py_ssize_t index, n_drafts = 1
    cdef bint has_digits = False
    for index in range(spoken_parts(maker, words, n_words, &spoken, counter, parts)):
        reading = arena.concat(reading, parts[index].entry.reading)
    for index in range(n_words):
        has_digits |= words[index].packed.flags & DIGITS != 0

    cdef Str spelling = spelling_of(arena, words, n_words)
    cdef ListingsC listings
    listings.size = 0
    if counter != NULL and not counter.has_conditions:
        if has_digits:
            _add_readings_elsewhere(maker, count, reading, &listings)
        else:
            maker.listings(spelling, &listings)
    cdef DraftC drafts[MAX_CHOICES]
    _draft(maker, words, n_words, parts, reading, True, drafts)
    drafts[0].choice.shape = <uint32_t>key2(lit("number"), script_of(spelling))
    add_trait(drafts, key2(lit("by rule"), said(has_digits)))
    for index in range(listings.size):
        other = listings.items[index].reading
        if n_drafts < MAX_CHOICES and not same(
            replaced(arena, other, utf8("ジッ"), utf8("ジュッ")), reading
        ):
            n_drafts += _draft_listed(
                maker, words, n_words, other, &listings, lit("number"), drafts + n_drafts
            )
    return <AlternativesC*>packed(
        arena, sizeof(AlternativesC), maker.model, _in_kanji(arena, spelling), drafts, n_drafts,
        False,
    )


cdef Str _in_kanji(Arena arena, Str spelling) except *:
    """So that 1日 shares what was learnt of 一日."""
    cdef char* start = <char*>arena.alloc(3 * spelling.size)
    cdef char* stop = start
    cdef Py_ssize_t at, value
    for at in range(spelling.size):
        value = spelling.data[at] - c'1'
        stop = put(
            stop, cut(utf8("一二三四五六七八九"), 3 * value, 3 * value + 3) if 0 <= value < 9
            else cut(spelling, at, at + 1)
        )
    return Str(start, stop - start)


cdef int _add_readings_elsewhere(
    WordMaker maker, CountC count, Str usual, ListingsC* listings
) except -1:
    """Readings that the rules give after some words, and that the model may choose too."""
    cdef const CounterC* row = maker.rules.rows(count.unit)
    cdef SpokenC spoken
    while row != NULL and listings.size < MAX_LISTINGS:
        if row.has_conditions:
            spoken = speak(maker.memory, maker.rules, count.number, row)
            listings.items[listings.size] = ListingC(whole_reading(maker.memory, &spoken), c'C')
            listings.size += spoken.is_native and not same(
                listings.items[listings.size].reading, usual
            )
        row = row.next_row
    return 0


cdef bint _draft_listed(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, Str reading,
    const ListingsC* listings, Str form, DraftC* draft,
) except -1:
    cdef HomographC* parts = <HomographC*>maker.memory.alloc(n_words * sizeof(HomographC))
    cdef bint is_number = same(form, lit("number")), is_new = False
    cdef Py_ssize_t index
    if not (
        is_number and number_like(maker, words, n_words, reading, parts)
        or share_out(maker, words, n_words, reading, parts)
    ):
        return False
    for index in range(n_words):
        is_new |= parts[index].id < 0
    cdef const FullWordC* last = words[n_words - 1]
    cdef Str spelling = spelling_of(maker.memory, words, n_words)
    _draft(maker, words, n_words, parts, stem_reading(last.surface, reading), is_number, draft)
    draft.choice.shape = <uint32_t>key3(form, said(is_new), script_of(spelling))
    add_trait(draft, key3(lit("phrase"), form, said(is_new)))
    add_trait(draft, key3(lit("phrase length"), form, digit(min(count_chars(spelling), 5))))
    add_trait(draft, key4(
        lit("phrase ends"), form, digit(role_of(words[0].usual.entry.tag)),
        digit(role_of(last.usual.entry.tag)),
    ))
    add_trait(draft, listing_trait(reading, listings, form, is_new))
    return True


cdef int _own_choice(const FullWordC* word, Str reading) noexcept:
    """The index of the word's own choice that has this reading, or -1."""
    cdef int index
    for index in range(word.packed.alternatives.n_choices):
        if same(word.packed.alternatives.notes[index].entries[0].reading, reading):
            return index
    return -1


cdef int _draft(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, const HomographC* parts,
    Str label, bint is_number, DraftC* draft,
) except -1:
    cdef Arena arena = maker.memory
    cdef ChoiceC* choice = &draft.choice
    cdef const ChoiceC* placed
    cdef const EntryC* entry
    cdef Py_ssize_t index
    cdef int own
    memset(draft, 0, sizeof(DraftC))
    memset(choice.parts, -1, MAX_PHRASE_TOKENS)
    draft.notes.entries = <const EntryC**>arena.alloc(n_words * sizeof(EntryC*))
    draft.notes.label, choice.entry = label, -1
    for index in range(n_words):
        entry = parts[index].entry
        draft.notes.entries[index] = with_tag_of(arena, entry, words[index].usual.entry)
        own = _own_choice(words[index], entry.reading)
        if index < MAX_PHRASE_TOKENS:
            choice.parts[index] = own
        # Costs are those of the tokens' own choices, so that only the model favours the phrase.
        placed = choices_of(&words[index].packed.alternatives) + (0 if is_number else max(own, 0))
        choice.cost += placed.cost
        if index:
            choice.cost += maker.homographs.connection(choice.right_id, placed.left_id)[0]
        choice.right_id = placed.right_id
        choice.right_kind = kind_of(words[index].surface, entry.tag, maker.goshu(entry))
        if not index:
            choice.left_id, choice.left_kind = placed.left_id, choice.right_kind
    set_meaning(choice, maker.model.meaning(spelling_of(arena, words, n_words), label))
    return 0
