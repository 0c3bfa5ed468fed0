"""Works out the readings that a word can have."""

from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memcmp, memset

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.scripts cimport has_kanji, is_kana
from ...base.strings cimport (
    Str, count_chars, cut, either, ends_with, find, hash_of, head, lit, no_str, same, starts_with,
    without_last,
)
from ...base.table cimport Table
from ...lattice.entry cimport EntryC
from .choices cimport (
    ASCII, CASE_PARTICLE, CONTENT, COUNTED, COUNTER, CUE, DIGITS, ENDS_SENTENCE, FOREIGN, GENITIVE,
    HAS_KANJI, IN_PHRASE, INFLECTED, LATIN, MAX_CHOICES, MAX_PHRASE_TOKENS, NUMBER_SIGN, NUMERAL,
    SIGN, STARTS_PHRASE, DraftC, FullWordC, HomographC, HomographsC, WordC, add_trait, kind_of,
    listing_of, listing_trait, packed, role_of, script_of, set_meaning, sound_change_of,
    stem_reading,
)
from .guesses cimport GuessC, guess_goshu, guess_reading, joined, no_guess
from .homographs cimport (
    GOSHU, LEMMA_READING, NORM, PRONUNCIATION, READING, Homographs, copy_of, made_up, with_tag_of,
)
from .latin cimport is_latin, read_latin
from .lists cimport WORD, kind_of_source
from .signs cimport is_sign
from .spellings cimport (
    base_reading, inflect, is_alphabetic, normalized, plain_spelling, pronunciation_of, widened,
)
from .weights cimport (
    MAX_LISTINGS, ListingC, ListingsC, ModelTables, digit, extended, key1, key2, key3, key4, key5,
    said,
)

from .counters import number_rules
from .data_files import data_rows
from .lists import shipped_lists

cdef enum:
    MAX_GUESSES = 2
    MAX_ADDED = MAX_CHOICES + MAX_GUESSES + 2  # candidates beyond the dictionary's
    JOINING_FLAGS = (
        STARTS_PHRASE | IN_PHRASE | NUMBER_SIGN | COUNTER | NUMERAL | COUNTED | SIGN | LATIN | ASCII
    )


cdef inline bint _is_function_word(Str tag) noexcept:
    return starts_with(tag, utf8("助詞")) or starts_with(tag, utf8("助動詞"))


cdef inline bint _is_sign(Str tag) noexcept:
    return (
        starts_with(tag, utf8("補助記号")) or starts_with(tag, utf8("記号"))
        or starts_with(tag, utf8("空白"))
    )


cdef inline bint _is_name(Str tag) noexcept:
    return starts_with(tag, utf8("名詞-固有名詞"))


cdef Str _kind_in_lists(Str tag) noexcept:
    if not _is_name(tag):
        return lit("W")
    if find(tag, utf8("人名")) < 0:
        return lit("P") if find(tag, utf8("地名")) >= 0 else lit("T")
    if ends_with(tag, utf8("姓")):
        return lit("S")
    return lit("G") if ends_with(tag, utf8("-名")) else lit("N")


cdef void _weigh_usual(
    Str surface, const EntryC* token, const EntryC* entry, const ListingsC* usual, DraftC* draft,
    const DraftC* cheapest,
) noexcept:
    """Notes whether the reading is the usual one for the token's kind of word, and for any kind."""
    cdef const ListingC* listing = listing_of(usual, entry.reading)
    cdef Str kind = _kind_in_lists(token.tag), as_kind = lit("unlisted")
    cdef int at
    for at in range(usual.size):
        if kind_of_source(usual.items[at].source) == kind.data[0]:
            as_kind = said(same(usual.items[at].reading, entry.reading))
    cdef int rank = 0 if listing == NULL else 1 if listing == &usual.items[0] else 2
    add_trait(draft, key5(lit("usual"), kind, script_of(surface), as_kind, digit(rank)))
    # The lists know better than UniDic's costs which reading of a name is the common one.
    if _is_name(token.tag) and same(entry.tag, token.tag) and same(as_kind, said(True)):
        draft.choice.cost = min(draft.choice.cost, cheapest.choice.cost)


cdef uint32_t _flags_of_tag(Str tag) noexcept:
    return (
        CONTENT * (
            starts_with(tag, utf8("名詞-普通")) or starts_with(tag, utf8("名詞-固有"))
            or starts_with(tag, utf8("動詞-一般")) or starts_with(tag, utf8("形容詞-一般"))
            or starts_with(tag, utf8("形状詞-一般"))
        )
        | (0 if _is_sign(tag) else IN_PHRASE | STARTS_PHRASE * (not _is_function_word(tag)))
        | COUNTER * (find(tag, utf8("助数詞")) >= 0)
        | ENDS_SENTENCE * same(tag, utf8("補助記号-句点"))
        | CASE_PARTICLE * same(tag, utf8("助詞-格助詞"))
    )


cdef bint _may_be(Str surface, const EntryC* token, const EntryC* entry, bint is_lenient) noexcept:
    """`is_lenient` doubts the tag of a word in kana, since the tokenizer had little to go on."""
    cdef bint is_same_tag = same(entry.tag, token.tag)
    if not same(entry.inflection_form, token.inflection_form):
        return False
    if entry.inflection_form.size:
        if same(token.tag, utf8("助動詞")):
            return is_same_tag and same(entry.inflection_type, token.inflection_type)
        if (
            starts_with(entry.inflection_type, utf8("文語"))
            != starts_with(token.inflection_type, utf8("文語"))
        ):
            return False
        if not has_kanji(surface) and not is_lenient:
            return is_same_tag
        return not same(entry.tag, utf8("助動詞")) and (
            (find(entry.tag, utf8("形容詞")) < 0) == (find(token.tag, utf8("形容詞")) < 0)
        )
    if is_same_tag:
        return True
    if not has_kanji(surface):
        return starts_with(entry.tag, utf8("名詞-普通")) and (
            starts_with(token.tag, utf8("名詞-普通")) or is_lenient and is_kana(surface) and (
                _is_name(token.tag) or starts_with(token.tag, utf8("副詞"))
            )
        )
    if starts_with(entry.tag, utf8("名詞-固有名詞-人名")):
        return _is_name(token.tag)
    if _is_name(entry.tag):
        return _is_name(token.tag) or count_chars(surface) > 1
    return not (_is_sign(entry.tag) or _is_function_word(entry.tag))


cdef void _add_candidates(
    Str surface, const EntryC* token, HomographsC homographs, HomographsC* candidates,
    bint is_lenient,
) noexcept:
    """Adds the words that the token could be: those of its own tag first, and each only once."""
    cdef const EntryC* entry
    cdef const EntryC* other
    cdef int sweep, index, at, n_tagged = 0
    for sweep in range(2):
        for index in range(homographs.size):
            entry = homographs.items[index].entry
            if same(entry.tag, token.tag) == sweep:
                continue
            if not _may_be(surface, token, entry, is_lenient):
                continue
            for at in range(candidates.size):
                other = candidates.items[at].entry
                if same(entry.reading, other.reading) and (
                    at < n_tagged or role_of(entry.tag) == role_of(other.tag)
                    if sweep and has_kanji(surface)
                    else same(entry.norm, other.norm)
                    and same(entry.lemma_reading, other.lemma_reading)
                ):
                    break
            else:
                candidates.items[candidates.size] = homographs.items[index]
                candidates.size += 1
        n_tagged = candidates.size


cdef bint _has_reading(HomographsC homographs, Str reading) noexcept:
    cdef int index
    for index in range(homographs.size):
        if same(homographs.items[index].entry.reading, reading):
            return True
    return False


cdef bint _comes_before(Str left, Str right) noexcept:
    cdef int order = memcmp(left.data, right.data, min(left.size, right.size))
    return order < 0 or order == 0 and left.size < right.size


cdef class WordMaker:
    """Serves one thread at a time."""

    def __init__(self, lexicon, ModelTables model not None):
        dictionary = lexicon.dictionary
        self.memory, self.homographs = Arena(), Homographs(lexicon)
        self.model, self.rules = model, number_rules()
        self.lists = shipped_lists() if model.uses_lists else None
        self._said_as, self._unknown_ids, self._pronunciations = Table(), Table(), []
        for norm, kana, sound in data_rows("pronunciations.tsv"):
            key = key2(self.memory.of_python(norm), self.memory.of_python(kana))
            self._said_as.put(key, len(self._pronunciations))
            self._pronunciations.append(sound)
        # A word that the dictionary lacks connects as an unknown word of its tag does.
        for index in reversed(range(len(dictionary.unknown))):
            tag = dictionary.profile.entry(dictionary.unknown.feature(index)).tag
            left_id, right_id, _, _ = dictionary.unknown.word(index)
            self._unknown_ids.put(hash_of(self.memory.of_python(tag)), left_id << 16 | right_id)

    cdef const FullWordC* word(self, Str written, const EntryC* token) except NULL:
        """`token` gives the tag and the inflection. Its values count only if it is a user's.

        The word may point to the strings of both arguments.
        """
        cdef Arena arena = self.memory
        cdef Str surface = plain_spelling(arena, written), name = surface, base
        cdef HomographsC homographs = self._homographs_of(written, surface, token)
        cdef HomographsC candidates = HomographsC(
            <HomographC*>arena.alloc((homographs.size + MAX_ADDED) * sizeof(HomographC)), 0
        )
        cdef bint has_own_reading = token.is_user and token.reading.size
        cdef int index, n_kept = 0, n_guesses = 0, n_tagged = 0
        cdef const EntryC* guesses[MAX_GUESSES]
        cdef ListingsC listings, by_kind
        if not token.is_user:
            _add_candidates(surface, token, homographs, &candidates, self.lists is not None)
        cdef bint is_listed = candidates.size and same(candidates.items[0].entry.tag, token.tag)
        if not candidates.size:
            self._add_stand_ins(surface, token, homographs, &candidates)
            n_guesses = candidates.size
            guesses[0] = candidates.items[0].entry
            guesses[1] = candidates.items[n_guesses - 1].entry
        cdef HomographC usual = candidates.items[0]
        if not same(usual.entry.tag, token.tag):
            usual = made_up(usual, with_tag_of(arena, usual.entry, token))
        listings.size = by_kind.size = 0
        if has_kanji(surface) and not has_own_reading:
            self._add_listed(surface, usual, &candidates, &listings)
            if self.lists is not None and not token.inflection_form.size:
                self._add_usual(surface, token, usual, &candidates, &by_kind)
        for index in range(candidates.size):
            if candidates.items[index].entry.reading.size:
                candidates.items[n_kept] = candidates.items[index]
                n_kept += 1
        candidates.size = n_kept or candidates.size

        cdef DraftC drafts[MAX_CHOICES]
        cdef int n_drafts = min(candidates.size, MAX_CHOICES)
        cdef const EntryC* entry
        for index in range(n_drafts):
            self._draft(surface, token, candidates.items[index], drafts + index)
            entry = candidates.items[index].entry
            if n_drafts > 1:
                self._describe(
                    surface, token, candidates.items[index], &listings,
                    no_str() if not n_guesses else digit(0) if entry == guesses[0]
                    else digit(1) if entry == guesses[1] else lit("listed"),
                    drafts + index,
                )
            if by_kind.size:
                _weigh_usual(surface, token, entry, &by_kind, drafts + index, drafts)
        for index in range(candidates.size if token.inflection_form.size else 0):
            base = either(candidates.items[index].entry.lemma, surface)
            if not index or _comes_before(base, name):
                name = base
        for index in range(homographs.size):
            n_tagged += same(homographs.items[index].entry.tag, token.tag)

        cdef WordC* word = <WordC*>packed(
            arena, sizeof(WordC), self.model, name, drafts, n_drafts, False
        )
        cdef bint is_settled = n_drafts == 1 and drafts[0].choice.entry >= 0 and n_tagged == 1
        is_settled &= same(written, surface) or not has_kanji(surface)
        word.alternatives.rewrites = not (
            has_own_reading or is_settled or not drafts[0].notes.entries[0].reading.size
        )
        word.flags = self._flags(surface, token)
        if not (
            is_listed or token.id >= 0 or token.spelling.size or token.is_unknown or token.is_user
            or word.flags & (NUMERAL | COUNTED)
        ):
            word.flags |= FOREIGN
        _set_features(word, surface, usual.entry, self.goshu(usual.entry))
        cdef long long meaning = max(self._meaning(usual.entry), 0) if word.flags & CONTENT else 0
        word.domains, word.category = meaning & 0xFFFF, meaning >> 16 & 0xFF
        cdef FullWordC* full = <FullWordC*>arena.alloc(sizeof(FullWordC))
        full[0] = FullWordC(word, surface, usual, homographs)
        return full

    cdef int listings(self, Str spelling, ListingsC* listings) except -1:
        """Gives the readings that the model lists for a word, not those of a kanji."""
        cdef int index, n_kept = 0
        self.model.listed(widened(self.memory, spelling), listings)
        for index in range(listings.size):
            if listings.items[index].source in (c'C', c'L'):
                listings.items[n_kept] = listings.items[index]
                n_kept += 1
        listings.size = n_kept
        return 0

    cdef Str goshu(self, const EntryC* entry) noexcept:
        """The goshu that features may see."""
        return entry.goshu if self.model.uses_goshu else no_str()

    cdef HomographC with_reading(self, Str surface, HomographC base, Str reading) except *:
        """Makes up a word that is like `base`, but read otherwise."""
        cdef Arena arena = self.memory
        cdef EntryC* entry = copy_of(arena, base.entry)
        entry.reading = entry.lemma_reading = reading
        entry.pronunciation = pronunciation_of(arena, surface, reading)
        entry.norm, entry.accent = either(entry.lemma, surface), -1
        if entry.inflection_form.size:
            entry.lemma_reading = base_reading(arena, surface, reading, entry)
        if _is_name(entry.tag):
            entry.goshu = utf8("固")
        elif entry.inflection_form.size:
            entry.goshu = utf8("和")
        else:
            entry.goshu = guess_goshu(arena, self.model, surface, reading)
        self.homographs.revise(arena, entry, READING | PRONUNCIATION | LEMMA_READING | NORM | GOSHU)
        return made_up(base, entry)

    cdef int forget(self) except -1:
        """Frees all that it has returned."""
        self.memory.clear()
        return 0

    cdef GuessC compose(self, Str surface) except *:
        """Reads an unknown word by its pieces, which only a Reader can."""
        return no_guess()

    cdef long long _meaning(self, const EntryC* entry) noexcept:
        cdef long long meaning = self.model.meaning(entry.norm, entry.lemma_reading)
        if meaning < 0 and not same(entry.lemma, entry.norm):
            return self.model.meaning(entry.lemma, entry.lemma_reading)
        return meaning

    cdef HomographsC _homographs_of(self, Str written, Str surface, const EntryC* token) except *:
        cdef Arena arena = self.memory
        cdef Str[3] spellings = [surface, widened(arena, surface), written]
        # The search may take an entry with a compatibility kanji for the usual one.
        cdef HomographsC added
        cdef HomographsC found = self.homographs.find(arena, spellings, 3 - has_kanji(surface))
        if not found.size:
            found = self.homographs.find(arena, spellings, 3)
        cdef EntryC* entry
        cdef Str sound
        cdef int64_t row
        cdef int index
        # A word that the tokenizer's model adds with a reading of its own competes with its like.
        if token.id >= self.homographs.n_words and token.spelling.size and token.reading.size:
            if not token.is_user and not _has_reading(found, token.reading):
                added = self.homographs.find_added(arena, token.spelling)
                found = added if added.size else found
        for index in range(found.size):
            entry = <EntryC*>found.items[index].entry
            row, sound = self._said_as.get(key2(entry.norm, entry.reading)), entry.pronunciation
            if row >= 0:
                sound = arena.of_python(<str>self._pronunciations[row])
            elif self.lists is not None and same(entry.reading, surface):
                if find(surface, utf8("ヴ")) >= 0:  # UniDic says ブ, and loses what the writer meant
                    sound = entry.reading
            if not same(sound, entry.pronunciation):
                entry.pronunciation = sound
                entry.id = found.items[index].id = -1
                self.homographs.revise(arena, entry, PRONUNCIATION)
        return found

    cdef int _add_stand_ins(
        self, Str surface, const EntryC* token, HomographsC homographs, HomographsC* candidates
    ) except -1:
        """Reads a word that the dictionary lacks: by its pieces, and kanji by kanji."""
        cdef Arena arena = self.memory
        cdef int64_t ids = self._unknown_ids.get(hash_of(token.tag))
        if ids < 0:
            ids = max(self._unknown_ids.get(hash_of(utf8("名詞-普通名詞-一般"))), 0)
        cdef HomographC like = HomographC(token, 0, -1, ids >> 16, ids & 0xFFFF)
        cdef GuessC[MAX_GUESSES] guesses = [no_guess(), no_guess()]
        cdef EntryC* entry
        cdef int index
        # A hybrid model may add a word with a tag of its own, and lend it a homograph's values.
        if not (
            _is_sign(token.tag) and not is_alphabetic(surface, False)
            or token.reading.size and (
                token.is_user or token.id < 0 and token.spelling.size  # an earlier stage read it
                or _has_reading(homographs, token.reading)
            )
        ):
            for index in range(homographs.size):
                if homographs.items[index].entry.reading.size:
                    guesses[0] = joined(arena, &homographs.items[index].entry, 1)
                    break
            else:
                if has_kanji(surface):
                    guesses[0] = self.compose(surface)
                if self.lists is not None and is_latin(surface):
                    guesses[0] = read_latin(arena, self.lists, surface)
                else:
                    guesses[1] = guess_reading(arena, self.model, surface)
        if same(guesses[0].reading, guesses[1].reading):
            guesses[0] = no_guess()
        for index in range(MAX_GUESSES):
            if guesses[index].reading.data == NULL:
                continue
            entry = copy_of(arena, token)
            if not same(entry.reading, guesses[index].reading):
                entry.accent = -1
            entry.reading = guesses[index].reading
            entry.pronunciation = guesses[index].pronunciation
            entry.goshu = utf8("固") if _is_name(token.tag) else guesses[index].goshu
            if not token.inflection_form.size:
                entry.lemma_reading = entry.reading
            candidates.items[candidates.size] = made_up(like, entry)
            candidates.size += 1
        if not candidates.size:
            candidates.items[0], candidates.size = like, 1
        return 0

    cdef int _add_listed(
        self, Str surface, HomographC usual, HomographsC* candidates, ListingsC* listings
    ) except -1:
        """Adds the readings that only the model lists, and gives all that it lists."""
        cdef HomographsC known = candidates[0]
        cdef HomographC like = usual
        cdef bint is_inflected = usual.entry.inflection_form.size > 0
        cdef ListingsC forms
        cdef Str base = surface
        cdef int index, other, at
        cdef bint is_done
        for index in range(known.size - 1 if is_inflected else 0, -1, -1):
            if is_inflected:
                base, is_done = either(known.items[index].entry.lemma, surface), False
                for other in range(known.size - 1, -1, -1):
                    if same(either(known.items[other].entry.lemma, surface), base):
                        like, is_done = known.items[other], is_done or other > index
                if is_done:
                    continue
            self.listings(base, &forms)
            if is_inflected and forms.size:
                inflect(self.memory, &forms, surface, like.entry)
            for at in range(min(forms.size, MAX_LISTINGS - listings.size)):
                listings.items[listings.size] = forms.items[at]
                listings.size += 1
                # Verbs in る conjugate in several ways, and a listing does not say which.
                if candidates.size < known.size + MAX_CHOICES and (
                    not ends_with(base, utf8("る")) if is_inflected
                    else forms.items[at].source == c'C' or count_chars(surface) > 1
                ) and not _has_reading(known, forms.items[at].reading):
                    candidates.items[candidates.size] = self.with_reading(
                        surface, like, forms.items[at].reading
                    )
                    candidates.size += 1
        return 0

    cdef int _add_usual(
        self, Str surface, const EntryC* token, HomographC like, HomographsC* candidates,
        ListingsC* usual,
    ) except -1:
        """Gives the usual reading of each kind, and adds those that the token is likely to have."""
        cdef char kind, own_kind = _kind_in_lists(token.tag).data[0]
        cdef bint is_doubtful = like.id < 0 or own_kind != WORD
        cdef int at, n_before = candidates.size
        self.lists.find(surface, usual)
        for at in range(usual.size if count_chars(surface) > 1 or own_kind != WORD else 0):
            kind = kind_of_source(usual.items[at].source)
            if (
                (kind == own_kind or at == 0 and is_doubtful) and candidates.size < n_before + 2
                and not _has_reading(candidates[0], usual.items[at].reading)
            ):
                candidates.items[candidates.size] = self.with_reading(
                    surface, like, usual.items[at].reading
                )
                candidates.size += 1
        return 0

    cdef int _draft(
        self, Str surface, const EntryC* token, HomographC candidate, DraftC* draft
    ) except -1:
        cdef const EntryC* entry = candidate.entry
        memset(draft, 0, sizeof(DraftC))
        memset(draft.choice.parts, -1, MAX_PHRASE_TOKENS)
        draft.notes.entries = <const EntryC**>self.memory.alloc(sizeof(EntryC*))
        draft.notes.entries[0] = with_tag_of(self.memory, entry, token)
        if self.lists is not None and not (same(entry.tag, token.tag) or has_kanji(surface)):
            (<EntryC*>draft.notes.entries[0]).norm = entry.norm  # さくら was no name after all
        draft.choice.entry = candidate.id if same(entry.tag, token.tag) else -1
        draft.choice.cost = candidate.cost
        draft.choice.left_id, draft.choice.right_id = candidate.left_id, candidate.right_id
        draft.choice.left_kind = kind_of(surface, entry.tag, self.goshu(entry))
        draft.choice.right_kind = draft.choice.left_kind
        return 0

    cdef int _describe(
        self, Str surface, const EntryC* token, HomographC candidate, const ListingsC* listings,
        Str guess, DraftC* draft,
    ) except -1:
        """Adds what the model needs to weigh a choice. `guess` is its place among the guesses."""
        cdef Arena arena = self.memory
        cdef const EntryC* entry = candidate.entry
        cdef Str script = script_of(surface), change = sound_change_of(entry)
        cdef Str goshu = self.goshu(entry)
        cdef Str own_role = digit(role_of(entry.tag)), token_role = digit(role_of(token.tag))
        cdef long long meaning = max(self._meaning(entry), 0)
        cdef Str has_category = said(meaning >> 16 & 255)
        cdef bint is_same_tag = same(entry.tag, token.tag)
        set_meaning(&draft.choice, meaning)
        draft.choice.shape = <uint32_t>key5(script, own_role, goshu, change, said(is_same_tag))
        add_trait(draft, key5(lit("origin"), script, goshu, change, token_role))
        add_trait(draft, key4(lit("usage"), script, digit(meaning >> 24), has_category))
        if not is_same_tag:
            add_trait(draft, key1(lit("other tag")))
            add_trait(draft, key3(lit("other tag"), token_role, own_role))
        if guess.size:
            add_trait(draft, key4(lit("guess"), guess, script, goshu))
            add_trait(draft, key3(lit("guess"), guess, token.tag))
        if not has_kanji(surface):
            if not is_same_tag and self.lists is not None:
                add_trait(draft, key4(lit("retagged"), script, token.tag, entry.tag))
            draft.notes.label = arena.concat(
                arena.concat(either(entry.norm, lit("None")), lit(" ")),
                either(entry.lemma_reading, lit("None")),
            )
            return 0
        draft.notes.label = stem_reading(surface, entry.reading)
        add_trait(draft, listing_trait(entry.reading, listings, script, candidate.id < 0))
        if same(either(entry.lemma, surface), entry.norm):
            add_trait(draft, key2(lit("spelled as its lexeme"), script))
        return 0

    cdef uint32_t _flags(self, Str surface, const EntryC* token) except? 0:
        cdef uint32_t flags = _flags_of_tag(token.tag), digits = 0
        cdef Py_ssize_t at, counter_start = 0
        if has_kanji(surface):
            flags |= HAS_KANJI | STARTS_PHRASE | IN_PHRASE
        if token.inflection_form.size:
            flags |= INFLECTED
        flags |= SIGN * is_sign(extended(0, surface)) | LATIN * is_latin(surface)
        flags |= ASCII * (count_chars(surface) == surface.size)
        if same(surface, utf8("の")):
            flags = flags & ~CASE_PARTICLE | GENITIVE
        if self.rules.is_numeral(head(surface, 1)):
            for at in range(surface.size):
                digits |= DIGITS * (c'0' <= surface.data[at] <= c'9')
            if self.rules.is_numeral(surface) and (
                digits or same(token.tag, utf8("名詞-数詞")) or same(surface, utf8("何"))
            ):
                flags |= NUMERAL | digits
            elif digits or not _is_name(token.tag):
                counter_start = self.rules.counter_start(surface)
                flags |= COUNTED | digits if counter_start else 0
        elif count_chars(surface) == 1 and find(utf8(",.:/-・"), surface) >= 0:
            flags |= NUMBER_SIGN
        if self.rules.rows(normalized(self.memory, surface)) and not _is_function_word(token.tag):
            flags |= COUNTER
        if self.rules.is_cue(cut(surface, counter_start, surface.size)):
            flags |= CUE
        return flags & ~JOINING_FLAGS if token.is_user else flags


cdef void _set_features(WordC* word, Str surface, const EntryC* usual, Str goshu) noexcept:
    """Sets what the word's neighbours see of it."""
    cdef Str base = either(usual.lemma, surface), tag = usual.tag
    cdef Py_ssize_t dash = find(tag, lit("-"))
    word.spelling, word.n_chars = extended(0, surface), min(count_chars(surface), 255)
    word.base_spelling, word.n_base_chars = extended(0, base), min(count_chars(base), 255)
    word.lexeme = <uint32_t>key1(lit("0") if word.flags & DIGITS else either(usual.norm, surface))
    word.tag = <uint32_t>key2(tag, either(head(usual.inflection_form, 2), lit("")))
    word.shape = <uint32_t>(
        key1(surface) if _is_function_word(tag) else key4(
            tag if dash < 0 else cut(tag, 0, dash), digit(role_of(tag)), script_of(surface), goshu
        )
    )
    word.first_char = <uint32_t>key1(head(surface, 1))
    word.last_char = <uint32_t>key1(cut(surface, without_last(surface, 1).size, surface.size))
