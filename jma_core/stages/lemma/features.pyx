"""The CRF's feature templates, for both training and use. Stored models depend on them."""

from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from ...base.table cimport mix
from .choices cimport CASE_PARTICLE, CONTENT, ENDS_SENTENCE, N_DOMAINS, ChoiceC, WordC
from .weights cimport feature_key

cdef enum:
    NEAR_TOKENS = 4
    TOPIC_TOKENS = 12

cdef enum Template:
    LEFT_WORD = 1
    RIGHT_WORD
    LEFT_TAG
    RIGHT_TAG
    LEFT_SHAPE
    RIGHT_SHAPE
    LEFT_CHAR
    RIGHT_CHAR
    LEFT_WORDS
    RIGHT_WORDS
    LEFT_CONTENT
    RIGHT_CONTENT
    LEFT_CATEGORY
    RIGHT_CATEGORY
    CASE
    TOPIC_WORD
    DOMAIN
    SHAPE_AFTER
    SHAPE_BEFORE
    SAME_DOMAIN
    CATEGORY_GOVERNOR
    EDGE

cdef WordC _NOTHING
memset(&_NOTHING, 0, sizeof(WordC))


cdef inline void _add(
    ContextC* context, uint64_t name_key, Template template, uint64_t value
) noexcept nogil:
    context.keys[context.n_keys] = mix(name_key + template, value)
    context.n_keys += 1


cdef inline uint64_t _pair(uint32_t left, uint32_t right) noexcept nogil:
    return <uint64_t>left << 32 | right


cdef inline void _add_topic(ContextC* context, uint64_t name_key, const WordC* word) noexcept nogil:
    _add(context, name_key, TOPIC_WORD, word.lexeme)
    context.repeated_domains |= context.domains & word.domains
    context.domains |= word.domains


cdef void describe_context(
    const WordC** words, Py_ssize_t n_words, Py_ssize_t first, Py_ssize_t stop, uint64_t name_key,
    ContextC* context,
) noexcept nogil:
    cdef Py_ssize_t at, low = first, high = stop
    cdef int domain
    while low > max(first - TOPIC_TOKENS, 0) and not words[low - 1].flags & ENDS_SENTENCE:
        low -= 1
    while high < min(stop + TOPIC_TOKENS, n_words) and not words[high].flags & ENDS_SENTENCE:
        high += 1
    cdef const WordC* left = words[first - 1] if first > low else &_NOTHING
    cdef const WordC* right = words[stop] if stop < high else &_NOTHING
    cdef const WordC* second_left = words[first - 2] if first - 1 > low else &_NOTHING
    cdef const WordC* second_right = words[stop + 1] if stop + 1 < high else &_NOTHING
    cdef const WordC* left_content = &_NOTHING
    cdef const WordC* right_content = &_NOTHING
    cdef uint32_t particle = 0
    for at in range(first - 1, max(first - NEAR_TOKENS, low) - 1, -1):
        if words[at].flags & CONTENT:
            left_content = words[at]
            break
    for at in range(stop, min(stop + NEAR_TOKENS, high)):
        if words[at].flags & CONTENT:
            right_content = words[at]
            break
    for at in range(first - 1, low - 1, -1):
        if words[at].flags & CASE_PARTICLE:
            particle = words[at].lexeme
            break

    context.n_keys = 0
    context.left_shape, context.right_shape = left.shape, right.shape
    context.governor = right_content.lexeme
    _add(context, name_key, LEFT_WORD, left.lexeme)
    _add(context, name_key, RIGHT_WORD, right.lexeme)
    _add(context, name_key, LEFT_TAG, left.tag)
    _add(context, name_key, RIGHT_TAG, right.tag)
    _add(context, name_key, LEFT_SHAPE, left.shape)
    _add(context, name_key, RIGHT_SHAPE, right.shape)
    _add(context, name_key, LEFT_CHAR, left.last_char)
    _add(context, name_key, RIGHT_CHAR, right.first_char)
    _add(context, name_key, CASE, particle)
    context.n_broad_keys = context.n_keys
    _add(context, name_key, LEFT_WORDS, _pair(second_left.lexeme, left.lexeme))
    _add(context, name_key, RIGHT_WORDS, _pair(right.lexeme, second_right.lexeme))
    if left_content != &_NOTHING:
        _add(context, name_key, LEFT_CONTENT, left_content.lexeme)
        if left_content.category:
            _add(context, name_key, LEFT_CATEGORY, left_content.category)
    if right_content != &_NOTHING:
        _add(context, name_key, RIGHT_CONTENT, right_content.lexeme)
        if right_content.category:
            _add(context, name_key, RIGHT_CATEGORY, right_content.category)
    context.n_near_keys = context.n_keys

    context.domains = context.repeated_domains = 0
    for at in range(low, high):
        if words[at].flags & CONTENT and not first <= at < stop:
            _add_topic(context, name_key, words[at])
    if context.domains:
        for domain in range(N_DOMAINS):
            if context.domains >> domain & 1:
                _add(context, name_key, DOMAIN, domain)


cdef int shared_features(
    const ContextC* context, const ChoiceC* choice, uint64_t* keys
) noexcept nogil:
    """Writes the keys of the features that all words share, and returns their number."""
    cdef int n_keys = 2
    cdef uint16_t shared = choice.domains & context.domains
    keys[0] = feature_key(mix(SHAPE_AFTER, _pair(context.left_shape, choice.shape)), 0)
    keys[1] = feature_key(mix(SHAPE_BEFORE, _pair(choice.shape, context.right_shape)), 0)
    if shared:
        keys[n_keys] = feature_key(mix(SAME_DOMAIN, 0), 0)
        keys[n_keys + 1] = feature_key(mix(SAME_DOMAIN, shared), 0)
        n_keys += 2
        if shared & context.repeated_domains:
            keys[n_keys] = feature_key(mix(SAME_DOMAIN, 1 << N_DOMAINS), 0)
            n_keys += 1
    if choice.category and context.governor:
        keys[n_keys] = feature_key(
            mix(CATEGORY_GOVERNOR, _pair(choice.category, context.governor)), 0
        )
        n_keys += 1
    return n_keys


cpdef uint64_t edge_key(int right_kind, int left_kind) noexcept nogil:
    """The feature of two neighbours' kinds: their goshu, and their roles in a compound."""
    return feature_key(mix(EDGE, _pair(right_kind, left_kind)), 0)
