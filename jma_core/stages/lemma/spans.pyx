"""Works out the readings of several tokens together: numbers, and listed phrases."""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.sounds cimport replaced
from ...base.strings cimport (
    Str, count_chars, cut, either, last_char, lit, next_char, no_str, put, same,
)
from ...lattice.entry cimport EntryC
from .choices cimport (
    DIGITS, HAS_KANJI, INFLECTED, LATIN, MAX_CHOICES, MAX_PHRASE_TOKENS, STARTS_PHRASE,
    AlternativesC, ChoiceC, DraftC, FullWordC, HomographC, add_trait, choices_of, kind_of,
    listing_of, listing_trait, packed, role_of, script_of, set_meaning, stem_reading,
)
from .counters cimport CounterC, NumeralC, SurroundingsC
from .counting cimport (
    CountC, count_of, number_like, regular_counter, spelling_of, spoken_parts, whole_reading,
)
from .homographs cimport LEMMA_READING, PRONUNCIATION, READING, copy_of, made_up, with_tag_of
from .latin cimport listed_latin
from .lists cimport PLACE, TITLE, WORD, kind_of_source
from .numbers cimport SpokenC, speak
from .sharing cimport share_out
from .signs cimport SaidC
from .spellings cimport inflect, normalized, pronunciation_of
from .weights cimport MAX_LISTINGS, ListingC, ListingsC, digit, key2, key3, key4, key5, said
from .words cimport WordMaker


cdef const AlternativesC* read_phrase(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words
) except? NULL:
    """Returns the listed readings of the words together, or NULL if they have nothing to add."""
    cdef Arena arena = maker.memory
    cdef const FullWordC* last = words[n_words - 1]
    cdef Str name = spelling_of(arena, words, n_words), usual = lit(""), form = lit("compound")
    cdef ListingsC listings, by_kind, both
    cdef DraftC drafts[MAX_CHOICES]
    cdef Py_ssize_t index, part, n_drafts = 0
    cdef bint is_settled = True, adds = False
    maker.listings(name, &listings)
    by_kind.size = 0
    if maker.lists is not None:
        maker.lists.find(name, &by_kind)
    if not (listings.size or by_kind.size) and last.packed.flags & INFLECTED:
        name = arena.concat(
            cut(name, 0, name.size - last.surface.size),
            either(last.usual.entry.lemma, last.surface)
        )
        maker.listings(name, &listings)
        inflect(arena, &listings, last.surface, last.usual.entry)
    for index in range(n_words):
        is_settled &= words[index].packed.alternatives.n_choices == 1
        usual = arena.concat(usual, words[index].usual.entry.reading)
        if not words[index].packed.flags & STARTS_PHRASE:
            form = lit("clause")
    both = listings
    for index in range(min(by_kind.size, MAX_LISTINGS - listings.size)):
        if listing_of(&both, by_kind.items[index].reading) == NULL:
            both.items[both.size] = by_kind.items[index]
            both.size += 1
    for index in range(both.size):
        adds |= not same(both.items[index].reading, usual)
    if is_settled and not adds:
        return NULL
    adds = False
    for index in range(both.size):
        if n_drafts < MAX_CHOICES and _draft_listed(
            maker, words, n_words, both.items[index].reading, &listings, form, drafts + n_drafts
        ):
            if by_kind.size:
                _describe_usual(words, n_words, both.items[index], &by_kind, drafts + n_drafts)
            for part in range(n_words):
                adds |= drafts[n_drafts].choice.parts[part] < 0
            # What was learnt of a kanji in other words says nothing of it in a long name.
            if count_chars(name) > 2 and _is_name(&by_kind, both.items[index].reading):
                memset(drafts[n_drafts].choice.parts, -1, MAX_PHRASE_TOKENS)
            n_drafts += 1
    if not n_drafts or is_settled and not adds:
        return NULL
    return <AlternativesC*>packed(
        arena, sizeof(AlternativesC), maker.model, name, drafts, n_drafts, True
    )


cdef bint _is_name(const ListingsC* by_kind, Str reading) noexcept:
    cdef const ListingC* found = listing_of(by_kind, reading)
    return found != NULL and kind_of_source(found.source) != WORD


cdef void _describe_usual(
    const FullWordC** words, Py_ssize_t n_words, ListingC listing, const ListingsC* by_kind,
    DraftC* draft,
) noexcept:
    """Adds the traits of a reading whose spelling the lists have."""
    cdef const ListingC* found = listing_of(by_kind, listing.reading)
    cdef Str source = lit("none") if found == NULL else Str(&found.source, 1)
    cdef Str first_role = digit(role_of(words[0].usual.entry.tag))
    cdef Str last_role = digit(role_of(words[n_words - 1].usual.entry.tag))
    cdef Py_ssize_t index, n_chars = 0
    cdef bint is_new = False, has_particle = False
    for index in range(n_words):
        n_chars += words[index].packed.n_chars
        is_new |= draft.choice.parts[index] < 0
        has_particle |= not words[index].packed.flags & STARTS_PHRASE
    cdef Str length = digit(min(n_chars, 5)), in_jmdict = said(listing.source in (c'C', c'L'))
    add_trait(draft, key4(lit("usual"), source, said(found == &by_kind.items[0]), in_jmdict))
    add_trait(draft, key5(lit("usual length"), source, length, said(is_new), said(has_particle)))
    add_trait(draft, key5(lit("usual ends"), source, said(n_chars > 2), first_role, last_role))
    if _is_name(by_kind, listing.reading):
        draft.choice.shape = <uint32_t>key3(lit("name"), source, said(n_chars > 2))


cdef const AlternativesC* _settled(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, const HomographC* parts
) except NULL:
    cdef DraftC draft
    _draft(maker, words, n_words, parts, lit(""), True, &draft)
    return <AlternativesC*>packed(
        maker.memory, sizeof(AlternativesC), maker.model, lit(""), &draft, 1, False
    )


cdef HomographC _said_as(WordMaker maker, const FullWordC* word, SaidC sign) except *:
    cdef int index
    # A sign stays a sign, although UniDic also lists 〜 as the particle から.
    for index in range(word.homographs.size if word.packed.flags & HAS_KANJI else 0):
        if same(word.homographs.items[index].entry.reading, sign.reading):
            return word.homographs.items[index]
    cdef EntryC* entry = copy_of(maker.memory, word.usual.entry)
    entry.reading = entry.lemma_reading = sign.reading
    entry.pronunciation = pronunciation_of(maker.memory, word.surface, sign.reading)
    entry.accent = -1
    if sign.is_moved:
        entry.pronunciation = lit("")
    maker.homographs.revise(maker.memory, entry, READING | PRONUNCIATION | LEMMA_READING)
    return made_up(word.usual, entry)


cdef const AlternativesC* read_as(WordMaker maker, const FullWordC* word, SaidC sign) except NULL:
    """Returns a sign as a rule reads it."""
    cdef HomographC part = _said_as(maker, word, sign)
    return _settled(maker, &word, 1, &part)


cdef const AlternativesC* read_latin_words(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words
) except? NULL:
    """Returns the listed reading of the words together, as of Wi-Fi, or NULL."""
    cdef Str spelling = spelling_of(maker.memory, words, n_words)
    cdef Str reading = listed_latin(maker.memory, maker.lists, spelling)
    cdef HomographC parts[MAX_PHRASE_TOKENS]
    cdef Py_ssize_t index
    cdef bint has_sign = False
    if not reading.size:
        return NULL
    for index in range(n_words):
        has_sign |= not words[index].packed.flags & (LATIN | DIGITS)
    if has_sign or not share_out(maker, words, n_words, reading, parts):
        for index in range(n_words):
            parts[index] = _said_as(maker, words[index], SaidC(reading, False))
            reading = lit("")
    return _settled(maker, words, n_words, parts)


cdef Str _as_word(WordMaker maker, CountC count, Str spelling) except *:
    """The reading of kanji numerals that are a word before they are a number: 七五三, 十三駅."""
    cdef ListingsC listings
    cdef const NumeralC* numeral
    cdef Py_ssize_t at = 0
    cdef bint are_digits = count_chars(count.number) > 1 + (count.unit.size > 0)
    while at < count.number.size:
        numeral = maker.rules.numeral(next_char(count.number, &at))
        are_digits &= numeral != NULL and numeral.digit > 0
    if are_digits:
        maker.listings(spelling, &listings)
        if listings.size:
            return listings.items[0].reading
    if maker.lists is not None and count_chars(spelling) > 2:
        maker.lists.find(spelling, &listings)
        if listings.size and (
            are_digits and listings.items[0].source == WORD
            or listings.items[0].source in (PLACE, TITLE)
            and <Py_UCS4>last_char(spelling) in "駅町島線港区"
        ):
            return listings.items[0].reading
    return no_str()


cdef const AlternativesC* read_number(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, bint has_counter,
    SurroundingsC around,
) except NULL:
    """Returns the rules' reading of a number, and others that are listed for its spelling."""
    cdef Arena arena = maker.memory
    cdef CountC count = count_of(maker, words, n_words, has_counter)
    cdef Str previous = around.previous, reading = lit(""), other
    around.previous = cut(previous, maker.rules.counter_start(previous), previous.size)
    cdef const CounterC* counter = maker.rules.counter(
        normalized(arena, either(around.unit, count.unit)), around
    )
    cdef CounterC regular
    if has_counter and counter == NULL:
        regular = regular_counter(maker, words[n_words - 1])
        counter = &regular
    cdef SpokenC spoken = speak(arena, maker.rules, count.number, counter, around.layout)
    if around.currency.size and counter == NULL and spoken.said == NULL:
        _add_currency(maker, count.number, around, &spoken)
    cdef HomographC* parts = <HomographC*>arena.alloc(n_words * sizeof(HomographC))
    cdef Py_ssize_t index, n_drafts = 1
    cdef bint has_digits = False
    for index in range(spoken_parts(maker, words, n_words, &spoken, counter, parts)):
        reading = arena.concat(reading, parts[index].entry.reading)
    for index in range(n_words):
        has_digits |= words[index].packed.flags & DIGITS != 0

    cdef Str spelling = spelling_of(arena, words, n_words)
    cdef Str word = no_str() if has_digits else _as_word(maker, count, spelling)
    cdef HomographC* word_parts = <HomographC*>arena.alloc(n_words * sizeof(HomographC))
    if word.size and share_out(maker, words, n_words, word, word_parts):
        return _settled(maker, words, n_words, word_parts)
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


cdef int _add_currency(
    WordMaker maker, Str number, SurroundingsC around, SpokenC* spoken
) except -1:
    """The sign before a price is said after it."""
    cdef const CounterC* row = maker.rules.rows(around.currency)
    cdef CounterC counter = maker.rules.regular_counter(around.currency, utf8("外"))
    cdef SpokenC price = speak(
        maker.memory, maker.rules, number, &counter if row == NULL else row, around.layout
    )
    cdef Py_ssize_t last = price.n_chars - 1
    while last and not price.sounds[last].size:
        last -= 1
    price.sounds[last] = maker.memory.concat(price.sounds[last], price.counter)
    spoken.said = price.sounds
    return 0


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
        # A phrase costs what its tokens' usual choices do, so that only the model weighs it: the
        # オオ of 大掃除 is no less likely for being rare elsewhere. Version 1 charged for that.
        placed = choices_of(&words[index].packed.alternatives)
        if maker.lists is None and not is_number:
            placed += max(own, 0)
        choice.cost += placed.cost
        if index:
            choice.cost += maker.homographs.connection(choice.right_id, placed.left_id)[0]
        choice.right_id = placed.right_id
        choice.right_kind = kind_of(words[index].surface, entry.tag, maker.goshu(entry))
        if not index:
            choice.left_id, choice.left_kind = placed.left_id, choice.right_kind
    set_meaning(choice, maker.model.meaning(spelling_of(arena, words, n_words), label))
    return 0
