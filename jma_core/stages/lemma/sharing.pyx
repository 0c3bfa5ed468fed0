"""Gives each of several words its part of one reading. Indices in a reading count bytes."""

from libc.stdint cimport uint32_t

from ...base.arena cimport Arena
from ...base.kanji_readings cimport is_known_reading
from ...base.literals cimport utf8
from ...base.scripts cimport has_kanji, is_kana
from ...base.sounds cimport in_katakana
from ...base.strings cimport (
    Str, count_chars, cut, either, ends_with, find, has_at, has_char, next_char, same,
    without_last,
)
from ...lattice.entry cimport EntryC
from .choices cimport NAME_ROLE, FullWordC, HomographC, role_of
from .homographs cimport PRONUNCIATION, READING, copy_of, made_up
from .spellings cimport MAX_SOUND_CHANGES, pronunciation_of, sound_changes
from .words cimport WordMaker


cdef struct FormC:         # a way to read a word
    Str sound
    HomographC homograph


cdef struct FormsC:
    FormC* items
    int size


cdef struct StepC:         # some words from one end, which take the reading up to `at`
    Py_ssize_t at
    const FormC* form      # of the innermost
    const StepC* outer
    StepC* other           # of as many words


cdef bint share_out(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, Str reading, HomographC* parts
) except -1:
    """What no homograph explains goes to one run of words, as short as can be."""
    if _take_own(words, n_words, reading, parts):
        return True
    cdef Arena arena = maker.memory
    cdef FormsC* forms = <FormsC*>arena.alloc(n_words * sizeof(FormsC))
    cdef StepC** heads = <StepC**>arena.alloc(2 * (n_words + 1) * sizeof(StepC*))
    cdef StepC** tails = heads + n_words + 1
    cdef StepC opening = StepC(0, NULL, NULL, NULL), closing = StepC(reading.size, NULL, NULL, NULL)
    cdef const StepC* head
    cdef const StepC* tail
    cdef Py_ssize_t index, first, n_open
    heads[0], tails[0] = &opening, &closing
    for index in range(n_words):
        forms[index] = _forms(maker, words[index], reading)
    for index in range(n_words):
        heads[index + 1] = _steps(arena, heads[index], forms[index], reading, False)
        tails[index + 1] = _steps(arena, tails[index], forms[n_words - 1 - index], reading, True)
    head = heads[n_words]
    while head != NULL:
        if head.at == reading.size:
            _write(head, parts + n_words - 1, -1)
            return True
        head = head.other
    for n_open in range(1, n_words + 1):
        for first in range(n_words - n_open + 1):
            head = heads[first]
            for index in range(first, first + n_open):
                if is_kana(words[index].surface) and words[index].usual.entry.reading.size:
                    head = NULL
            while head != NULL:
                tail = tails[n_words - first - n_open]
                while tail != NULL:
                    if head.at < tail.at and _divide(
                        maker, words + first, n_open, cut(reading, head.at, tail.at), parts + first
                    ):
                        _write(head, parts + first - 1, -1)
                        _write(tail, parts + first + n_open, 1)
                        return True
                    tail = tail.other
                head = head.other
    return False


cdef bint _take_own(
    const FullWordC** words, Py_ssize_t n_words, Str reading, HomographC* parts
) noexcept:
    """Whether each word has just one homograph of its own tag and form that goes on."""
    cdef Py_ssize_t index, which, n_found, at = 0
    cdef const EntryC* token
    cdef const EntryC* entry
    for index in range(n_words):
        token, n_found = words[index].usual.entry, 0
        for which in range(words[index].homographs.size):
            entry = words[index].homographs.items[which].entry
            if (
                entry.reading.size and has_at(reading, at, entry.reading)
                and same(entry.tag, token.tag)
                and same(entry.inflection_form, token.inflection_form)
            ):
                parts[index], n_found = words[index].homographs.items[which], n_found + 1
        if n_found != 1:
            return False
        at += parts[index].entry.reading.size
    return at == reading.size


cdef void _write(const StepC* step, HomographC* parts, int direction) noexcept:
    while step.form != NULL:
        parts[0] = step.form.homograph
        step, parts = step.outer, parts + direction


cdef StepC* _steps(
    Arena arena, const StepC* outer, FormsC forms, Str reading, bint is_backward
) except? NULL:
    """Takes one more word. Of the ways to reach a place, the first is kept."""
    cdef StepC* first = NULL
    cdef StepC** link
    cdef Py_ssize_t at
    cdef int index
    while outer != NULL:
        for index in range(forms.size):
            at = outer.at + forms.items[index].sound.size * (-1 if is_backward else 1)
            if not has_at(reading, min(at, outer.at), forms.items[index].sound):
                continue
            link = &first
            while link[0] != NULL and link[0].at != at:
                link = &link[0].other
            if link[0] == NULL:
                link[0] = <StepC*>arena.alloc(sizeof(StepC))
                link[0][0] = StepC(at, forms.items + index, outer, NULL)
        outer = outer.other
    return first


cdef bint _is_new(FormsC forms, Str sound, Str reading) noexcept:
    cdef int index
    for index in range(forms.size):
        if same(forms.items[index].sound, sound):
            return False
    return find(reading, sound) >= 0


cdef FormsC _forms(WordMaker maker, const FullWordC* word, Str reading) except *:
    """The ways to read a word that occur in `reading`, the dictionary's own first."""
    cdef Arena arena = maker.memory
    cdef const EntryC* token = word.usual.entry
    cdef EntryC* entry
    cdef HomographC homograph
    cdef Str sounds[MAX_SOUND_CHANGES]
    cdef int sweep, rank, index, which
    cdef bint is_same_form, is_same_tag, is_name
    cdef FormsC forms = FormsC(
        <FormC*>arena.alloc((2 + MAX_SOUND_CHANGES * word.homographs.size) * sizeof(FormC)), 0
    )
    if not has_kanji(word.surface) and token.reading.size:
        forms.items[0] = FormC(token.reading, word.usual)
        forms.items[1] = FormC(either(token.pronunciation, token.reading), word.usual)
        return FormsC(forms.items, 2)
    for sweep in range(2):
        for rank in range(8):
            for index in range(word.homographs.size):
                homograph = word.homographs.items[index]
                is_same_form = same(homograph.entry.inflection_form, token.inflection_form)
                if is_same_form != (rank < 4) or not homograph.entry.reading.size:
                    continue
                is_same_tag = same(homograph.entry.tag, token.tag)
                is_name = role_of(homograph.entry.tag) == NAME_ROLE
                if rank & 3 != 2 * (not is_same_tag) + is_name:
                    continue
                sounds[0] = homograph.entry.reading
                for which in range(sound_changes(arena, sounds[0], sounds) if sweep else 1):
                    if not _is_new(forms, sounds[which], reading):
                        continue
                    forms.items[forms.size] = FormC(sounds[which], homograph)
                    if sweep:
                        entry = copy_of(arena, homograph.entry if is_same_form else token)
                        entry.reading = sounds[which]
                        entry.accent = entry.accent if is_same_form else -1
                        entry.pronunciation = pronunciation_of(arena, word.surface, sounds[which])
                        maker.homographs.revise(arena, entry, READING | PRONUNCIATION)
                        forms.items[forms.size].homograph = made_up(homograph, entry)
                    elif not is_same_form or is_name and not is_same_tag:
                        forms.items[forms.size].homograph = maker.with_reading(
                            word.surface, word.usual, sounds[which]
                        )
                    forms.size += 1
    return forms


cdef Py_ssize_t _known_cut(
    Str surface, Str reading, const Py_ssize_t* cuts, Py_ssize_t last
) except -1:
    """The last cut up to which the kana are a known reading of the word's kanji, or 0."""
    while last and not is_known_reading(surface, cut(reading, cuts[0], cuts[last])):
        last -= 1
    return last


cdef bint _divide(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, Str reading, HomographC* parts
) except -1:
    """Cuts a reading that belongs to the words together (一日 ツイタチ): by the known readings of
    their kanji, or else by their lengths.
    """
    cdef Arena arena = maker.memory
    cdef Py_ssize_t* cuts = <Py_ssize_t*>arena.alloc((reading.size + 1) * sizeof(Py_ssize_t))
    cdef Py_ssize_t index, n_chars, n_taken, n_later, at = 0, n_cuts = 0, n_chars_left = 0
    cdef Str surface, sound, last
    cdef uint32_t kana
    while at < reading.size:
        cuts[n_cuts] = at
        kana = next_char(reading, &at)
        n_cuts += not has_char(utf8("ァィゥェォャュョッンー"), kana)
    if n_cuts < n_words or cuts[0]:
        return False
    for index in range(n_words):
        n_chars_left += count_chars(words[index].surface)
    for index in range(n_words):
        surface, n_later = words[index].surface, n_words - 1 - index
        n_chars = count_chars(surface)
        n_taken = min(max(n_cuts * n_chars // n_chars_left, 1), n_cuts - n_later)
        if n_later and maker.lists is not None:
            n_taken = _known_cut(surface, reading, cuts, n_cuts - n_later) or n_taken
        sound = cut(reading, cuts[0], cuts[n_taken] if n_later else reading.size)
        cuts, n_cuts, n_chars_left = cuts + n_taken, n_cuts - n_taken, n_chars_left - n_chars
        last = cut(surface, without_last(surface, 1).size, surface.size)
        if is_kana(last) and not ends_with(sound, in_katakana(arena, last)):
            return False
        parts[index] = maker.with_reading(surface, words[index].usual, sound)
        if n_words > 1 and not same(parts[index].entry.goshu, utf8("固")):
            (<EntryC*>parts[index].entry).goshu = utf8("和")
    return True
