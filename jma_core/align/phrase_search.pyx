"""Matches phrases by dynamic programming, with t-best and preemptive matching.

The source sentence is cut into phrases from left to right. Each takes an English phrase that is
still free, or takes one from an earlier phrase, which then looks for its next best. Words may
stay outside all phrases. Scores are logarithms of ratios to leaving every word outside.
"""

cimport cython
from libc.math cimport exp, log
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy, memset

import numpy as np

from .key_index cimport KeyIndex

cdef enum:
    MAX_WORDS = 200
    MAX_LENGTH = 5  # of a phrase: the paper's L
    TAG_BITS = 6
    SEQUENCE_BITS = MAX_LENGTH * TAG_BITS
    N_CHOICES = 4  # English phrases kept for each source phrase
    MAX_BEAM = 16
    N_SPANS = MAX_WORDS * MAX_LENGTH

# A source phrase is tried only with English phrases that hold a link this probable.
cdef double MIN_ANCHOR = 0.05
# No phrase pair cuts a link that both directions find this probable. Above 0.5, a word has one.
cdef double SURE = 0.7
# Phrase pairs whose words and lengths fit worse are dropped before their tags are looked up.
cdef double MIN_FIT = 0.2
# A word that would like a link may go without: at this weight in a phrase, and outside all.
cdef double SLACK = 0.02, OUTSIDE = 0.1

LONGEST_PHRASE = MAX_LENGTH


cdef struct Match:
    double score
    uint64_t rule  # both tag sequences
    int16_t start, length, english_start, english_length


cdef struct Hypothesis:
    double score
    uint64_t fingerprint  # the same matches can be reached in two ways
    int n_matches
    uint8_t taken[MAX_WORDS]  # English words
    int16_t matches[MAX_WORDS]  # indices into Scratch.choices


cdef struct Beam:
    int size
    uint8_t order[MAX_BEAM]  # best first
    Hypothesis hypotheses[MAX_BEAM]


cdef struct Pair:
    int n_source, n_english
    const uint8_t* source_tags
    const uint8_t* english_tags
    const float* forward  # by cell: the probability that the source word gave the English one
    const float* backward


cdef struct Scratch:
    Match choices[N_SPANS * N_CHOICES]  # by source start, source length and rank
    int n_choices[N_SPANS]
    double source_slack[MAX_WORDS]  # the weight of a word that has no link in its phrase
    double english_slack[MAX_WORDS]
    double source_outside[MAX_WORDS]  # the weight of a word outside all phrases
    double english_outside[MAX_WORDS]
    int source_partners[MAX_WORDS]  # the other end of a word's sure link, or -1
    int english_partners[MAX_WORDS]
    uint64_t english_sequences[MAX_WORDS][MAX_LENGTH]
    double backward_up_to[MAX_WORDS][MAX_WORDS + 1]
    Beam beams[MAX_LENGTH + 1]  # a ring, by source position
    Hypothesis draft


@cython.final
cdef class Rules:
    """How much likelier two tag sequences are to match than to meet by chance."""

    cdef KeyIndex index
    cdef const float[::1] ratios
    cdef double by_lengths[MAX_LENGTH][MAX_LENGTH]

    def __init__(self, keys, ratios, by_lengths):
        """`by_lengths` weighs every match by its two lengths. Other sequences have ratio 1."""
        self.index = KeyIndex(keys)
        self.ratios = ratios
        self.by_lengths = by_lengths
        if len(self.index) != len(ratios):
            raise ValueError("Each rule needs one ratio.")


def match_phrases(
    block, const float[::1] forward, const float[::1] backward, Rules rules, int beam_width,
    bint preempt=True,
):
    """Finds the best `beam_width` alignments of each pair, given its word posteriors.

    Returns the two posteriors again, now within phrases and averaged over those alignments; the
    rule and weight of each of their matches; and the best alignment's matches, as rows of
    (pair, start, end, English start, English end).
    """
    cdef const uint8_t[::1] source_tags = block.source.tag_ids
    cdef const uint8_t[::1] english_tags = block.english.tag_ids
    cdef const int64_t[::1] source_at = block.source.offsets, english_at = block.english.offsets
    cdef const int64_t[::1] cells_at = block.cell_offsets
    if not 1 <= beam_width <= MAX_BEAM:
        raise ValueError(f"The beam holds 1 to {MAX_BEAM} alignments.")
    if max(block.source.longest(), block.english.longest()) > MAX_WORDS:
        raise ValueError(f"A sentence has over {MAX_WORDS} words.")
    if not forward.shape[0] == backward.shape[0] == cells_at[cells_at.shape[0] - 1]:
        raise ValueError("Each cell needs its two posteriors.")
    cdef float[::1] new_forward = np.zeros(forward.shape[0], np.float32)
    cdef float[::1] new_backward = np.zeros(forward.shape[0], np.float32)
    cdef uint64_t[::1] used_rules = np.empty(source_tags.shape[0] * beam_width, np.uint64)
    cdef float[::1] weights = np.empty(used_rules.shape[0], np.float32)
    cdef int32_t[:, ::1] best = np.empty((source_tags.shape[0], 5), np.int32)
    cdef uint8_t[::1] memory = np.empty(sizeof(Scratch), np.uint8)
    cdef double[::1] choice_weights = np.zeros(N_SPANS * N_CHOICES)
    cdef Scratch* scratch = <Scratch*> &memory[0]
    cdef Py_ssize_t index, cell, n_used = 0, n_best = 0
    cdef int rank, k, choice
    cdef Pair pair
    cdef Beam* beam
    cdef Hypothesis* hypothesis
    cdef Match* match
    with nogil:
        for index in range(cells_at.shape[0] - 1):
            cell = cells_at[index]
            if cell == cells_at[index + 1]:
                continue
            pair.n_source = <int> (source_at[index + 1] - source_at[index])
            pair.n_english = <int> (english_at[index + 1] - english_at[index])
            pair.source_tags = &source_tags[source_at[index]]
            pair.english_tags = &english_tags[english_at[index]]
            pair.forward, pair.backward = &forward[cell], &backward[cell]
            _prepare(pair, scratch)
            _find_choices(pair, rules, scratch)
            beam = _search(pair, beam_width, preempt, scratch)
            _weigh_choices(beam, &choice_weights[0])
            for rank in range(beam.size):
                hypothesis = &beam.hypotheses[beam.order[rank]]
                for k in range(hypothesis.n_matches):
                    choice = hypothesis.matches[k]
                    match = &scratch.choices[choice]
                    if rank == 0:
                        best[n_best, 0] = <int32_t> index
                        best[n_best, 1] = match.start
                        best[n_best, 2] = match.start + match.length
                        best[n_best, 3] = match.english_start
                        best[n_best, 4] = match.english_start + match.english_length
                        n_best += 1
                    if choice_weights[choice] > 0:
                        used_rules[n_used], weights[n_used] = match.rule, choice_weights[choice]
                        n_used += 1
                        _add_links(
                            pair, match, choice_weights[choice], scratch, &new_forward[cell],
                            &new_backward[cell],
                        )
                        choice_weights[choice] = 0
    return (
        np.asarray(new_forward), np.asarray(new_backward), np.array(used_rules[:n_used]),
        np.array(weights[:n_used]), np.array(best[:n_best]),
    )


cdef void _prepare(Pair pair, Scratch* scratch) noexcept nogil:
    cdef int i, j, cell, length
    cdef double unlinked
    cdef uint64_t sequence
    for j in range(pair.n_english):
        scratch.english_partners[j] = -1
    for i in range(pair.n_source):
        scratch.backward_up_to[i][0] = 0
        scratch.source_partners[i] = -1
        for j in range(pair.n_english):
            cell = i * pair.n_english + j
            if pair.forward[cell] > SURE and pair.backward[cell] > SURE:
                scratch.source_partners[i], scratch.english_partners[j] = j, i
            scratch.backward_up_to[i][j + 1] = (
                scratch.backward_up_to[i][j] + pair.backward[i * pair.n_english + j]
            )
        unlinked = max(1 - scratch.backward_up_to[i][pair.n_english], 0)
        scratch.source_slack[i] = unlinked + SLACK
        scratch.source_outside[i] = unlinked + OUTSIDE
    for j in range(pair.n_english):
        unlinked = 1
        for i in range(pair.n_source):
            unlinked -= pair.forward[i * pair.n_english + j]
        scratch.english_slack[j] = max(unlinked, 0) + SLACK
        scratch.english_outside[j] = max(unlinked, 0) + OUTSIDE
        sequence = 0
        for length in range(min(<int> MAX_LENGTH, pair.n_english - j)):
            sequence = sequence << TAG_BITS | pair.english_tags[j + length]
            scratch.english_sequences[j][length] = sequence


cdef void _find_choices(Pair pair, Rules rules, Scratch* scratch) noexcept nogil:
    """Ranks the English phrases for each source phrase: the paper's equations 6 and 7."""
    cdef int start, length, span, i, j, first, english_length, rule, lowest, highest, partner
    cdef int n = pair.n_english
    cdef double inside[MAX_WORDS]  # each English word's probability of coming from the phrase
    cdef double gain[MAX_WORDS]
    cdef double anchors[MAX_WORDS]
    cdef double english_fit, fit, anchor, source_outside
    cdef uint64_t sequence
    cdef Match match
    for start in range(pair.n_source):
        memset(inside, 0, n * sizeof(double))
        memset(anchors, 0, n * sizeof(double))
        sequence, source_outside, lowest, highest = 0, 1, n - 1, 0
        for length in range(1, min(<int> MAX_LENGTH, pair.n_source - start) + 1):
            i = start + length - 1
            span = start * MAX_LENGTH + length - 1
            scratch.n_choices[span] = 0
            sequence = sequence << TAG_BITS | pair.source_tags[i]
            source_outside *= scratch.source_outside[i]
            if scratch.source_partners[i] >= 0:
                lowest = min(lowest, scratch.source_partners[i])
                highest = max(highest, scratch.source_partners[i])
            if highest - lowest >= MAX_LENGTH:
                continue
            for j in range(n):
                inside[j] += pair.forward[i * n + j]
                anchors[j] += 0.5 * (pair.forward[i * n + j] + pair.backward[i * n + j])
                gain[j] = (inside[j] + scratch.english_slack[j]) / scratch.english_outside[j]
            for first in range(max(highest - MAX_LENGTH + 1, 0), lowest + 1):
                english_fit, anchor = 1 / source_outside, 0
                for english_length in range(1, min(<int> MAX_LENGTH, n - first) + 1):
                    partner = scratch.english_partners[first + english_length - 1]
                    if partner >= 0 and not start <= partner < start + length:
                        break
                    english_fit *= gain[first + english_length - 1]
                    anchor += anchors[first + english_length - 1]
                    if anchor < MIN_ANCHOR or first + english_length <= highest:
                        continue
                    fit = english_fit * rules.by_lengths[length - 1][english_length - 1]
                    if fit < MIN_FIT:
                        continue
                    for i in range(start, start + length):
                        fit *= (
                            scratch.backward_up_to[i][first + english_length]
                            - scratch.backward_up_to[i][first] + scratch.source_slack[i]
                        )
                    if fit < MIN_FIT:
                        continue
                    match.rule = (
                        sequence << SEQUENCE_BITS
                        | scratch.english_sequences[first][english_length - 1]
                    )
                    rule = rules.index.find(match.rule)
                    match.score = fit * rules.ratios[rule] if rule >= 0 else fit
                    if match.score > 1:
                        match.start, match.length = start, length
                        match.english_start, match.english_length = first, english_length
                        _rank(match, &scratch.choices[span * N_CHOICES], &scratch.n_choices[span])
            for i in range(span * N_CHOICES, span * N_CHOICES + scratch.n_choices[span]):
                scratch.choices[i].score = log(scratch.choices[i].score)


cdef inline void _rank(Match match, Match* ranked, int* size) noexcept nogil:
    cdef int place = size[0]
    if place < N_CHOICES:
        size[0] += 1
    elif match.score > ranked[N_CHOICES - 1].score:
        place -= 1
    else:
        return
    while place and ranked[place - 1].score < match.score:
        ranked[place] = ranked[place - 1]
        place -= 1
    ranked[place] = match


cdef Beam* _search(Pair pair, int width, bint preempt, Scratch* scratch) noexcept nogil:
    cdef int end, length, span, rank, choice
    cdef Beam* beam = &scratch.beams[0]
    cdef Beam* earlier
    cdef Hypothesis* hypothesis = &beam.hypotheses[0]
    cdef Hypothesis* draft = &scratch.draft
    cdef Match* match
    beam.size, beam.order[0] = 1, 0
    hypothesis.score, hypothesis.fingerprint, hypothesis.n_matches = 0, 0, 0
    memset(hypothesis.taken, 0, pair.n_english)
    for end in range(1, pair.n_source + 1):
        earlier, beam = beam, &scratch.beams[end % (MAX_LENGTH + 1)]
        beam.size = 0
        for rank in range(earlier.size):
            _offer(beam, width, &earlier.hypotheses[earlier.order[rank]], pair.n_english)
        for length in range(1, min(<int> MAX_LENGTH, end) + 1):
            earlier = &scratch.beams[(end - length) % (MAX_LENGTH + 1)]
            span = (end - length) * MAX_LENGTH + length - 1
            for choice in range(span * N_CHOICES, span * N_CHOICES + scratch.n_choices[span]):
                match = &scratch.choices[choice]
                for rank in range(earlier.size):
                    hypothesis = &earlier.hypotheses[earlier.order[rank]]
                    # An ousted phrase seldom gains by moving, so this bounds preemption too.
                    if not _has_room(beam, width, hypothesis.score + match.score):
                        break
                    if _is_free(hypothesis, match):
                        _copy(hypothesis, draft, pair.n_english)
                        _take(draft, choice, scratch)
                    elif preempt:
                        _preempt(hypothesis, choice, pair.n_english, scratch)
                    else:
                        continue
                    _offer(beam, width, draft, pair.n_english)
    return beam


cdef void _preempt(
    const Hypothesis* hypothesis, int choice, int n_english, Scratch* scratch
) noexcept nogil:
    """Drafts `hypothesis` with `choice`. Phrases in its way move to their best free choice."""
    cdef Hypothesis* draft = &scratch.draft
    cdef Match* match = &scratch.choices[choice]
    cdef Match* other
    cdef int ousted[MAX_LENGTH]
    cdef int n_ousted = 0, k, span, next_choice
    draft.score, draft.fingerprint, draft.n_matches = 0, 0, 0
    memset(draft.taken, 0, n_english)
    for k in range(hypothesis.n_matches):
        other = &scratch.choices[hypothesis.matches[k]]
        if (
            other.english_start < match.english_start + match.english_length
            and match.english_start < other.english_start + other.english_length
        ):
            ousted[n_ousted] = hypothesis.matches[k]
            n_ousted += 1
        else:
            _take(draft, hypothesis.matches[k], scratch)
    _take(draft, choice, scratch)
    for k in range(n_ousted):
        span = ousted[k] // N_CHOICES
        for next_choice in range(span * N_CHOICES, span * N_CHOICES + scratch.n_choices[span]):
            if _is_free(draft, &scratch.choices[next_choice]):
                _take(draft, next_choice, scratch)
                break


cdef inline bint _is_free(const Hypothesis* hypothesis, const Match* match) noexcept nogil:
    cdef int j
    for j in range(match.english_start, match.english_start + match.english_length):
        if hypothesis.taken[j]:
            return False
    return True


cdef inline void _take(Hypothesis* hypothesis, int choice, Scratch* scratch) noexcept nogil:
    cdef Match* match = &scratch.choices[choice]
    cdef uint64_t mixed = (choice + 1) * <uint64_t> 0x9E3779B97F4A7C15
    memset(&hypothesis.taken[match.english_start], 1, match.english_length)
    hypothesis.matches[hypothesis.n_matches] = choice
    hypothesis.n_matches += 1
    hypothesis.score += match.score
    hypothesis.fingerprint += (mixed ^ (mixed >> 31)) * <uint64_t> 0xBF58476D1CE4E5B9


cdef inline void _copy(const Hypothesis* source, Hypothesis* copy, int n_english) noexcept nogil:
    copy.score, copy.fingerprint = source.score, source.fingerprint
    copy.n_matches = source.n_matches
    memcpy(copy.taken, source.taken, n_english)
    memcpy(copy.matches, source.matches, source.n_matches * sizeof(int16_t))


cdef inline bint _has_room(const Beam* beam, int width, double score) noexcept nogil:
    return beam.size < width or score > beam.hypotheses[beam.order[width - 1]].score


cdef void _offer(Beam* beam, int width, const Hypothesis* offered, int n_english) noexcept nogil:
    cdef int place, slot
    if not _has_room(beam, width, offered.score):
        return
    for slot in range(beam.size):
        if beam.hypotheses[slot].fingerprint == offered.fingerprint:
            return
    if beam.size < width:
        place = slot = beam.size
        beam.size += 1
    else:
        place, slot = width - 1, beam.order[width - 1]
    while place and beam.hypotheses[beam.order[place - 1]].score < offered.score:
        beam.order[place] = beam.order[place - 1]
        place -= 1
    beam.order[place] = slot
    _copy(offered, &beam.hypotheses[slot], n_english)


cdef void _weigh_choices(const Beam* beam, double* weights) noexcept nogil:
    """Adds to each match the share of the alignments that hold it."""
    cdef double shares[MAX_BEAM]
    cdef double total = 0
    cdef int slot, k
    for slot in range(beam.size):
        shares[slot] = exp(beam.hypotheses[slot].score - beam.hypotheses[beam.order[0]].score)
        total += shares[slot]
    for slot in range(beam.size):
        for k in range(beam.hypotheses[slot].n_matches):
            weights[beam.hypotheses[slot].matches[k]] += shares[slot] / total


cdef void _add_links(
    Pair pair, const Match* match, double weight, Scratch* scratch, float* forward, float* backward
) noexcept nogil:
    """Shares each word of a match among the words opposite, in that match alone."""
    cdef int n = pair.n_english, i, j
    cdef int first = match.english_start, last = match.english_start + match.english_length
    cdef double total
    for j in range(first, last):
        total = scratch.english_slack[j]
        for i in range(match.start, match.start + match.length):
            total += pair.forward[i * n + j]
        for i in range(match.start, match.start + match.length):
            forward[i * n + j] += weight * pair.forward[i * n + j] / total
    for i in range(match.start, match.start + match.length):
        total = (
            scratch.source_slack[i] + scratch.backward_up_to[i][last]
            - scratch.backward_up_to[i][first]
        )
        for j in range(first, last):
            backward[i * n + j] += weight * pair.backward[i * n + j] / total
