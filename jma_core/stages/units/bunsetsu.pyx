"""Groups tokens into bunsetsu. They may have been merged since their words were labelled."""

from cpython.unicode cimport PyUnicode_Substring

from ...lattice.tokens cimport Tokens
from .chunker cimport UnitWords
from .words cimport BLANK, BUNSETSU, UnitWordC

cdef object _new_tuple = tuple.__new__


cdef struct GroupC:
    Py_ssize_t first          # these three index the tokens
    Py_ssize_t stop
    Py_ssize_t head
    Py_ssize_t word           # the first of the token `stop`


cdef bint _next_group(UnitWords words, Tokens tokens, GroupC* group) noexcept:
    """Moves on to the next bunsetsu, if there is one."""
    cdef const UnitWordC* word
    group.first = -1
    while group.stop < tokens.length and group.word < words.length:
        word = words.at + group.word
        if group.first >= 0 and (word.label == BUNSETSU or word.label == BLANK):
            break
        if group.first < 0 and word.label != BLANK:
            group.first = group.head = group.stop
        while group.word < words.length and word.start < tokens.spans[group.stop].end:
            if word.is_head:
                group.head = group.stop
            group.word += 1
            word += 1
        group.stop += 1
    return group.first >= 0


cdef inline str _surface(Tokens tokens, const GroupC* group):
    return PyUnicode_Substring(
        tokens.text, tokens.spans[group.first].start, tokens.spans[group.stop - 1].end
    )


def group_surfaces(UnitWords words not None, Tokens tokens not None):
    cdef GroupC group = GroupC(0, 0, 0, 0)
    cdef list surfaces = []
    while _next_group(words, tokens, &group):
        surfaces.append(_surface(tokens, &group))
    return surfaces


def group_morphemes(
    UnitWords words not None, Tokens tokens not None, alphabet_tags, bunsetsu_class
):
    cdef GroupC group = GroupC(0, 0, 0, 0)
    cdef list morphemes = tokens.morphemes(alphabet_tags), found = []
    while _next_group(words, tokens, &group):
        found.append(_new_tuple(bunsetsu_class, (
            _surface(tokens, &group), tokens.spans[group.first].start,
            tokens.spans[group.stop - 1].end, morphemes[group.first:group.stop],
            morphemes[group.head],
        )))
    return found
