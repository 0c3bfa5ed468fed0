"""How accurate mode reads text: normalised, and in pieces that no token may split.

A cluster is a grapheme cluster (Unicode Standard Annex 29), an address or a kaomoji.
"""

import unicodedata

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t

from ..base.kaomoji cimport MAX_KAOMOJI, kaomoji_length, may_start_kaomoji
from ..base.scripts cimport is_hiragana, is_katakana
from .addresses cimport address_end
from .text cimport Text, continues, read, text_of

cdef enum:
    _N_DESCRIBED = 0x20000
    _MAX_COMPOSITIONS = 2048
    _MARK = 64                # always belongs to the cluster before it
    _PICTOGRAPH = 128
    _LONG_MARK = 0x30FC
    _JOINER = 0x200D

cdef uint8_t[_N_DESCRIBED] _properties
cdef uint16_t[0x10000] _folded
cdef uint32_t[_MAX_COMPOSITIONS] _pairs     # base << 16 | mark, in order
cdef uint16_t[_MAX_COMPOSITIONS] _composed
cdef Py_ssize_t _n_pairs = 0

TYPE_NAMES = (
    "edge", "symbol", "kanji", "hiragana", "katakana", "lower case", "digit", "kanji numeral",
    "long mark", "opaque", "number mark", "small kana", "upper case", "middle dot", "blank",
    "other letter",
)
BLANKS = "\t\n\v\f\r \x85\xa0\u1680\u2028\u2029\u202f\u205f" + "".join(
    map(chr, range(0x2000, 0x200B))
)
# The radicals that fonts share with a Japanese kanji, but that NFKC leaves or makes Chinese.
_RADICALS = (
    "⺟母 ⺠民 ⻁虎 ⻄西 ⻆角 ⻑長 ⻗雨 ⻘青 ⻝食 ⻣骨 ⻤鬼 ⻨麦 ⻩黄 ⻫斉 ⻭歯 ⻯竜 ⻱龜 ⻲亀 ⺒巳 ⺎兀 "
    "\u2f3e戸 \u2fad青 \u2fc8黄 \u2fca黒"
)
_PICTOGRAPHS = (
    (0xA9, 0xA9), (0xAE, 0xAE), (0x203C, 0x203C), (0x2049, 0x2049), (0x2122, 0x2122),
    (0x2139, 0x2139), (0x2194, 0x2199), (0x21A9, 0x21AA), (0x231A, 0x231B), (0x2328, 0x2328),
    (0x23CF, 0x23FA), (0x24C2, 0x24C2), (0x25AA, 0x25AB), (0x25B6, 0x25B6), (0x25C0, 0x25C0),
    (0x25FB, 0x25FE), (0x2600, 0x2767), (0x2794, 0x27BF), (0x2934, 0x2935), (0x2B05, 0x2B55),
    (0x3030, 0x3030), (0x303D, 0x303D), (0x3297, 0x3297), (0x3299, 0x3299), (0x1F000, 0x1F0FF),
    (0x1F170, 0x1FAFF), (0x1FC00, 0x1FFFD),
)


cdef void _set_type(Py_ssize_t first, Py_ssize_t last, uint8_t kind) noexcept:
    cdef Py_ssize_t character
    for character in range(first, last + 1):
        _properties[character] = _properties[character] & ~TYPE_MASK | kind


cdef _describe_characters():
    cdef Py_ssize_t character, first, last
    cdef str category
    category_of = unicodedata.category
    _set_type(0, _N_DESCRIBED - 1, SYMBOL)
    for first, last in (0, 0x33FF), (0xA000, 0xABFF), (0xFB00, 0x11FFF), (0x16A00, 0x1EFFF):
        for character in range(first, last + 1):
            category = category_of(chr(character))
            if category[0] == "M":
                _properties[character] |= _MARK | EXTENDS
            elif category[0] == "L":
                is_latin = character < 0x2B0 or character >> 8 == 0x1E or character >> 4 == 0xFB0
                _properties[character] = (
                    OTHER_LETTER if not is_latin else UPPER_CASE if category == "Lu" else LOWER_CASE
                )
    for first, last in _PICTOGRAPHS:
        for character in range(first, last + 1):
            _properties[character] |= _PICTOGRAPH | SPECIAL
    for character in 0x200C, _JOINER, 0xFF9E, 0xFF9F, 0xE33, 0xEB3, *range(0x1F3FB, 0x1F400):
        _properties[character] |= _MARK | EXTENDS
    for character in 0x309B, 0x309C, *range(0x1160, 0x1200):  # only where they compose
        _properties[character] |= EXTENDS
    for first, last, kind in (
        (0x3400, 0x4DBF, KANJI), (0x4E00, 0x9FFF, KANJI), (0xF900, 0xFAFF, KANJI),
        (0x3005, 0x3006, KANJI), (0x3041, 0x3096, HIRAGANA), (0x309D, 0x309E, HIRAGANA),
        (0x30A1, 0x30FE, KATAKANA), (0x30, 0x39, DIGIT), (0xAC00, 0xD7A3, OTHER_LETTER),
    ):
        _set_type(first, last, kind)
    for characters, kind in (
        ("〇一二三四五六七八九十百千万億兆", KANJI_NUMERAL), ("ー", LONG_MARK), (",.", NUMBER_MARK),
        ("ァィゥェォッャュョヮ", SMALL_KANA), ("・", MIDDLE_DOT), (BLANKS + "\u3000", BLANK),
    ):
        for character in map(ord, characters):
            _set_type(character, character, kind)
    for character in range(0xFB00, 0xFB07):  # ligatures, which join the letters beside them
        _properties[character] |= SPECIAL
    for character in range(0x10000):
        if 0x20 < character < 0x7F or 0xD800 <= character < 0xE000 or (
            may_start_kaomoji(character) or is_dash(character)
        ):
            _properties[character] |= SPECIAL


cdef _describe_normalisation():
    global _n_pairs
    cdef Py_ssize_t character, first, last
    for character in range(0x10000):
        _folded[character] = <uint16_t>character
    # Kangxi radicals and compatibility ideographs come in text that was copied from PDF files.
    for first, last in (0xFF01, 0xFF9F), (0x2F00, 0x2FD5), (0xF900, 0xFAFF):
        for character in range(first, last + 1):
            normal = unicodedata.normalize("NFKC", chr(character))
            if len(normal) == 1 and ord(normal) < 0x10000:
                _folded[character] = ord(normal)
                _properties[character] |= SPECIAL
    for radical, kanji in _RADICALS.split():
        _folded[ord(radical)] = ord(kanji)
        _properties[ord(radical)] |= SPECIAL
    compositions = {}
    for first, last in (0xC0, 0x4FF), (0x1E00, 0x1EFF), (0x3040, 0x30FF):
        for character in range(first, last + 1):
            parts = unicodedata.decomposition(chr(character)).split()
            if len(parts) == 2 and parts[0][0] != "<":
                compositions[int(parts[0], 16) << 16 | int(parts[1], 16)] = character
    for pair in sorted(compositions)[:_MAX_COMPOSITIONS]:
        _pairs[_n_pairs] = pair
        _composed[_n_pairs] = compositions[pair]
        _n_pairs += 1


_describe_characters()
_describe_normalisation()


cdef const uint8_t* character_properties() noexcept nogil:
    """Covers the characters below U+10000."""
    return _properties


cdef inline uint8_t _properties_of(uint32_t character) noexcept nogil:
    if character < _N_DESCRIBED:
        return _properties[character]
    return _MARK | EXTENDS if 0xE0020 <= character <= 0xE01EF else SYMBOL


cdef uint32_t fold(uint32_t character) noexcept nogil:
    return _folded[character] if character < 0x10000 else character


cdef inline bint _is_flag_letter(uint32_t character) noexcept nogil:
    return 0x1F1E6 <= character <= 0x1F1FF


cdef uint32_t compose(uint32_t base, uint32_t mark) noexcept nogil:
    """Returns 0 if the two make no one character."""
    cdef Py_ssize_t middle, low = 0, high = _n_pairs
    if 0x1100 <= base <= 0x1112 and 0x1161 <= mark <= 0x1175:
        return 0xAC00 + ((base - 0x1100) * 21 + mark - 0x1161) * 28
    if 0xAC00 <= base <= 0xD7A3 and (base - 0xAC00) % 28 == 0 and 0x11A8 <= mark <= 0x11C2:
        return base + mark - 0x11A7
    if base >= 0x10000 or mark >= 0x10000:
        return 0
    if mark == 0x309B or mark == 0x309C:
        mark -= 2
    cdef uint32_t pair = base << 16 | mark
    while low < high:
        middle = (low + high) // 2
        if _pairs[middle] < pair:
            low = middle + 1
        else:
            high = middle
    return _composed[low] if low < _n_pairs and _pairs[low] == pair else 0


cdef inline uint32_t _mix(uint32_t key, uint32_t character) noexcept nogil:
    """Hashes into the numbers above Unicode."""
    key = (key * 0x9E3779B1U ^ character) * 0x85EBCA6BU
    return (key ^ key >> 15) | 0x80000000U


cdef inline Py_ssize_t _kaomoji_end(const Text* text, Py_ssize_t start) noexcept nogil:
    cdef Py_ssize_t n, stop = text.length
    if text.rules != NULL:
        stop = start + 1
        while stop <= start + MAX_KAOMOJI and continues(text, stop):
            stop += 1
    n = kaomoji_length(text.data, text.kind, start, stop)
    return start + n if n else 0


cdef inline uint32_t _folded_at(const Text* text, Py_ssize_t at) noexcept nogil:
    return fold(read(text, at)) if 0 <= at < text.length else 0


cdef inline bint _is_in_katakana_word(uint32_t code) noexcept nogil:
    return is_katakana(code) or code in (_LONG_MARK, 0x3099, 0x309A) or is_dash(code)


cdef bint _is_long_vowel(const Text* text, Py_ssize_t dash) noexcept nogil:
    """Whether a dash can part no two words, so that it is ー even in an unknown one."""
    cdef uint32_t before = _folded_at(text, dash - 1), after = _folded_at(text, dash + 1)
    if not is_katakana(before) and before not in (0x3099, 0x309A):
        return False
    if is_hiragana(after):  # but long dashes close a subtitle
        return <Py_UCS4>after in "がをにはのでともや" and read(text, dash) not in (0x2014, 0x2015)
    return is_katakana(after) and not (
        _is_in_katakana_word(_folded_at(text, dash - 2))
        and _is_in_katakana_word(_folded_at(text, dash + 2))
    )


cdef Cluster read_cluster(const Text* text, Py_ssize_t at) noexcept nogil:
    cdef uint32_t composed, following, last = fold(read(text, at))
    cdef Cluster cluster = Cluster(last, last, <int32_t>(at + 1), PLAIN)
    cdef Py_ssize_t end = _kaomoji_end(text, at) if may_start_kaomoji(last) else 0
    if end:
        cluster.kind = KAOMOJI
    elif last < 0x7F and (end := address_end(text, at)):
        cluster.kind = ADDRESS
    if end:
        for at in range(at + 1, end):
            cluster.key = _mix(cluster.key, fold(read(text, at)))
        cluster.end = <int32_t>end
    elif is_dash(last) and _is_long_vowel(text, at):
        cluster.key = cluster.base = _LONG_MARK
    if last < 0x20 or 0x7F <= last < 0xA0:
        return cluster
    cdef bint is_pictograph = _properties_of(last) & _PICTOGRAPH
    if is_pictograph and last >= 0x10000:
        cluster.kind = EMOJI
    while continues(text, cluster.end):
        following = fold(read(text, cluster.end))
        composed = 0
        if _properties_of(following) & EXTENDS and cluster.key == cluster.base:
            composed = compose(cluster.base, following)
        if composed:
            cluster.key = cluster.base = composed
        elif is_selector(following) and _properties_of(last) & TYPE_MASK != BLANK:
            if following == 0xFE0F and is_pictograph:
                cluster.kind = EMOJI
        elif (
            _properties_of(following) & _MARK
            or last == _JOINER and is_pictograph and _properties_of(following) & _PICTOGRAPH
            or _is_flag_letter(following) and _is_flag_letter(cluster.key)
            or 0x1160 <= following < 0x1200 and (0x1100 <= last < 0x1200 or last >> 12 in (11, 12))
        ):
            cluster.key = _mix(cluster.key, following)
            if is_pictograph or following == 0x20E3:
                cluster.kind = EMOJI
        else:
            break
        last = following
        cluster.end += 1
    return cluster


def lookup_characters(str text not None, bint accurate):
    """Returns what tries look up for each cell of the text."""
    cdef Text source = text_of(text)
    cdef Cluster cluster = Cluster(0, 0, 0, PLAIN)
    cdef list keys = []
    if not accurate:
        return [ord(character) for character in text]
    while cluster.end < source.length:
        cluster = read_cluster(&source, cluster.end)
        keys.append(cluster.key)
    return keys


def key_arrays(list surfaces not None, bint accurate):
    """Returns the look-up characters of many words in one array, and where each word starts."""
    import numpy as np

    cdef uint32_t[::1] keys = np.empty(sum(map(len, surfaces)), np.uint32)
    cdef int64_t[::1] offsets = np.zeros(len(surfaces) + 1, np.int64)
    cdef Py_ssize_t index, at, n_keys = 0
    cdef Cluster cluster
    cdef Text source
    for index in range(len(surfaces)):
        source = text_of(<str?>surfaces[index])
        at = 0
        while at < source.length:
            if accurate:
                cluster = read_cluster(&source, at)
            else:
                cluster = Cluster(read(&source, at), 0, <int32_t>at + 1, PLAIN)
            keys[n_keys] = cluster.key
            n_keys += 1
            at = cluster.end
        offsets[index + 1] = n_keys
    return np.asarray(keys)[:n_keys], np.asarray(offsets)


def normalise(str text not None):
    """Returns the spelling that accurate mode looks up."""
    cdef Text source = text_of(text)
    cdef Py_ssize_t at = 0
    cdef Cluster cluster
    cdef list pieces = []
    while at < source.length:
        cluster = read_cluster(&source, at)
        if cluster.key == cluster.base:
            pieces.append(chr(cluster.key))
        else:
            pieces += [chr(fold(read(&source, index))) for index in range(at, cluster.end)]
        at = cluster.end
    return "".join(pieces)


def character_types():
    """Returns the type of each character below U+10000, a byte each."""
    return bytes([_properties[character] & TYPE_MASK for character in range(0x10000)])
