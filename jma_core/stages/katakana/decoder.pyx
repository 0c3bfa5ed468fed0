"""Finds a katakana run's best pieces. `compiling.py` says what the model's tables hold.

A Decoder has one scratch space, and keeps the GIL while it uses it: a run takes microseconds.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from ...base.table cimport Table
from .codes cimport DOT, PAD, can_start, code_of, extend_hash, fold_codes, read_codes
from .sound_index cimport N_DISTANCES, SoundIndex

import numpy as np

PRESPLITS = ("none", "greedy", "fewest")

cdef enum:
    # A profile's columns, after the four places: whole, first, last and middle.
    AS_HEAD = 4
    AS_TAIL = 5
    IS_WORD = 6
    IS_SETTLED = 7
    AS_VARIANT = 8
    N_LINKS = 3
    MIN_HEARD_CHARS = 4
    N_HEARD_LENGTHS = 6
    OVERLAP = 32        # the kana at a window's end, which the next window decodes again

# A piece is looked up by sound, which is slow, only if its best path is this near the best.
cdef float SOUND_MARGIN = 4
# For a cut through a word that the analyzer found in its own dictionary.
cdef float KNOWN_PENALTY = 3


cdef void _presplit(
    const uint32_t* lengths, Py_ssize_t n_codes, bint fewest, uint8_t* taken
) noexcept:
    """Bit n of lengths[k] says that a word of n kana starts at k. Sets the length to take there.

    A kana in no word is taken alone, which counts as two pieces.
    """
    cdef int32_t cost[WINDOW + 1]
    cdef Py_ssize_t at, length
    cost[n_codes] = 0
    for at in range(n_codes - 1, -1, -1):
        taken[at], cost[at] = 1, cost[at + 1] + 2
        for length in range(1, min(MAX_PIECE, n_codes - at) + 1):
            if lengths[at] >> length & 1 and (not fewest or cost[at + length] < cost[at]):
                taken[at], cost[at] = length, cost[at + length] + 1


def presplit(list word_lengths not None, bint fewest):
    """The lengths of the pieces that the dictionary alone gives. See `_presplit`."""
    cdef uint32_t lengths[WINDOW]
    cdef uint8_t taken[WINDOW]
    cdef Py_ssize_t at, n = len(word_lengths)
    if n > WINDOW:
        raise ValueError("The run is longer than a window.")
    for at in range(n):
        lengths[at] = word_lengths[at]
    _presplit(lengths, n, fewest, taken)
    pieces, at = [], 0
    while at < n:
        pieces.append(taken[at])
        at += taken[at]
    return pieces


def _scores(dict model, str name, *shape):
    scores = np.ascontiguousarray(model[name].reshape(shape) * model["unit"], np.float32)
    if not np.isfinite(scores).all():
        raise ValueError(f"its {name} are not finite")
    return scores


@cython.final
cdef class Decoder:
    """A model that does not hold together raises ValueError, KeyError or TypeError."""

    def __cinit__(self, dict model not None):
        self._presplit = PRESPLITS.index(model["presplit"])
        self._profiles = _scores(model, "profiles", 10, -1).T.copy()
        self._unlisted = _scores(model, "unlisted", 4, MAX_PIECE + 1)
        self._presplit_scores = _scores(model, "presplit_scores", MAX_PIECE + 1, MAX_PIECE, 3)
        self._ngram_scores = _scores(model, "ngram_scores", len(model["ngrams"]), 5, 3)
        self._joined_scores = _scores(model, "joined_scores", 2, -1)
        n_classes = self._joined_scores.shape[1] // N_LINKS - 1
        self._sound_scores = _scores(
            model, "sound_scores", 2, 3, N_HEARD_LENGTHS, n_classes * N_DISTANCES
        )
        self._sounds = SoundIndex(model["sounds"], model["sound_classes"])

        profile_of, n_english = model["profile_of"].astype(np.int32), model["n_english"]
        self._profile_of = profile_of
        self._first_english = np.cumsum(np.append(0, n_english), dtype=np.int32)
        self._english = model["english"].astype(np.int32)
        cdef const int32_t[::1] heads = np.repeat(
            np.arange(len(model["n_tails"]), dtype=np.int32), model["n_tails"]
        )
        cdef const int32_t[::1] tails = model["tails"].astype(np.int32)
        cdef const uint8_t[::1] joinings = model["joinings"]
        if not (
            len(profile_of) == len(n_english) == len(model["shared"])
            and ((profile_of >= 0) & (profile_of < self._profiles.shape[0])).all()
            and n_english.dtype == np.uint8
            and n_english.sum() == self._english.shape[0]
            and heads.shape[0] == tails.shape[0] == joinings.shape[0]
            and (model["joinings"] < self._joined_scores.shape[1]).all()
            and (model["sound_classes"] < n_classes).all()
        ):
            raise ValueError("its tables do not fit together")
        self._index_words(model["shared"], np.frombuffer(model["words"], np.uint8))

        cdef Py_ssize_t at
        cdef const uint32_t[::1] ngrams = model["ngrams"]
        self._ngrams = Table()
        for at in range(ngrams.shape[0]):
            self._ngrams.put(extend_hash(0, ngrams[at]), <int32_t>at)
        self._joined = Table()
        for at in range(heads.shape[0]):
            self._joined.put(extend_hash(extend_hash(0, heads[at]), tails[at]), joinings[at])

    cdef int _index_words(self, const uint8_t[::1] shared, const uint8_t[::1] tails) except -1:
        cdef uint64_t hashes[MAX_PIECE + 1]
        cdef uint64_t hashed
        cdef uint8_t codes[MAX_PIECE]
        cdef uint8_t folded[MAX_PIECE]
        cdef Py_ssize_t word, kana, at = 0, length = 0
        self._words, self._variants = Table(), Table()
        hashes[0] = 0
        for word in range(shared.shape[0]):
            if shared[word] > length:
                raise ValueError("its words are malformed")
            length = shared[word]
            while at < tails.shape[0] and 0 < tails[at] < PAD and length < MAX_PIECE:
                codes[length] = tails[at]
                hashes[length + 1] = extend_hash(hashes[length], tails[at])
                length += 1
                at += 1
            if at == tails.shape[0] or tails[at]:
                raise ValueError("its words are malformed")
            at += 1
            self._words.put(hashes[length], <int32_t>word)
            fold_codes(codes, length, folded)
            hashed = 0
            for kana in range(length):
                hashed = extend_hash(hashed, folded[kana]) if folded[kana] else hashed
            self._variants.put(hashed, <int32_t>word)
        return 0

    def split(self, str text not None):
        cdef bytearray marks = bytearray(len(text))
        self.mark_text(text, 0, len(text), marks)
        cdef list starts = [at for at in range(len(text)) if marks[at] & STARTS_PIECE]
        return [text[start:end] for start, end in zip(starts, [*starts[1:], len(text)])]

    cdef void mark_text(self, str text, Py_ssize_t first, Py_ssize_t stop, uint8_t* marks) noexcept:
        """Adds STARTS_PIECE to marks, one a character. A stretch of other characters is a piece."""
        cdef uint8_t codes[WINDOW]
        cdef uint8_t code_marks[WINDOW]
        cdef Py_ssize_t offsets[WINDOW + 1]
        cdef Py_ssize_t n, n_kept, at, start = first
        while start < stop:
            n = read_codes(text, start, stop, codes, offsets, WINDOW)
            if start == first or n == 0 or can_start(codes[0]):
                marks[start - first] |= STARTS_PIECE
            if n == 0:
                while start < stop and not (
                    code_of(text[start]) and can_start(code_of(text[start]))
                ):
                    start += 1
                continue
            for at in range(n):
                code_marks[at] = marks[offsets[at] - first]
            self._mark_codes(codes, n, code_marks)
            n_kept = n
            if n == WINDOW:
                for at in range(1, n):
                    if code_marks[at] & STARTS_PIECE and (at <= WINDOW - OVERLAP or n_kept == n):
                        n_kept = at
            for at in range(1, n_kept):
                marks[offsets[at] - first] = code_marks[at]
            start = offsets[n_kept]

    cdef void _mark_codes(self, const uint8_t* codes, Py_ssize_t n_codes, uint8_t* marks) noexcept:
        """Takes at most WINDOW codes. A dot is a piece."""
        cdef Py_ssize_t first = 0, at
        for at in range(n_codes + 1):
            if at == n_codes or codes[at] == DOT:
                if at > first:
                    self._decode(codes + first, at - first, marks + first)
                if at < n_codes:
                    marks[at] |= STARTS_PIECE
                first = at + 1
        for at in range(1, n_codes):
            if not can_start(codes[at]):
                marks[at] &= ~STARTS_PIECE

    cdef void _decode(self, const uint8_t* codes, Py_ssize_t n_codes, uint8_t* marks) noexcept:
        cdef uint64_t hashed = 0
        cdef Py_ssize_t at, n_known = 0
        marks[0] |= STARTS_PIECE
        for at in range(n_codes):
            hashed = extend_hash(hashed, codes[at])
            n_known += marks[at] & STARTS_KNOWN != 0
        cdef int32_t word = self._words.get(hashed)
        if word >= 0 and n_known < 2 and self._profiles[self._profile_of[word], IS_SETTLED]:
            return
        self._run.codes, self._run.n_codes = codes, n_codes
        self._find_words()
        self._score_labels()
        self._list_pieces(marks)
        self._search()
        self._add_sounds()
        self._search()
        at = n_codes
        while at:
            at = self._run.last_start[at]
            marks[at] |= STARTS_PIECE

    cdef void _find_words(self) noexcept:
        cdef RunC* run = &self._run
        cdef Py_ssize_t start, length
        cdef uint64_t hashed
        for start in range(run.n_codes):
            memset(run.word_at[start], -1, sizeof(run.word_at[start]))
            if start and not can_start(run.codes[start]):
                continue
            hashed = 0
            for length in range(1, min(MAX_PIECE, run.n_codes - start) + 1):
                hashed = extend_hash(hashed, run.codes[start + length - 1])
                if start + length == run.n_codes or can_start(run.codes[start + length]):
                    run.word_at[start][length] = self._words.get(hashed)

    cdef void _score_labels(self) noexcept:
        cdef RunC* run = &self._run
        cdef Py_ssize_t first, at, length, n = run.n_codes
        cdef uint32_t ngram
        cdef int32_t row
        memset(run.labels, 0, (n + 8) * sizeof(run.labels[0]))
        for first in range(-3, n + 1):
            ngram = 0
            for at in range(first, first + 3):
                ngram = ngram << 7 | (run.codes[at] if 0 <= at < n else PAD)
                row = self._ngrams.get(extend_hash(0, ngram))
                if row >= 0:
                    _add(run.labels[first + 3], &self._ngram_scores[row, 0, 0], 15)
        if self._presplit == 0:
            return

        cdef uint32_t lengths[WINDOW]
        cdef uint8_t taken[WINDOW]
        for at in range(n):
            lengths[at] = 0
            for length in range(1, min(MAX_PIECE, n - at) + 1):
                row = run.word_at[at][length]
                if row >= 0 and self._profiles[self._profile_of[row], IS_WORD]:
                    lengths[at] |= 1 << length
        _presplit(lengths, n, self._presplit == 2, taken)
        at = 0
        while at < n:
            _add(run.labels[at + 4], &self._presplit_scores[taken[at], 0, 0], 3 * taken[at])
            at += taken[at]

    cdef void _list_pieces(self, const uint8_t* marks) noexcept:
        cdef RunC* run = &self._run
        cdef Py_ssize_t start, end, length, n_before, n = run.n_codes
        cdef int32_t word, place
        cdef float score
        cdef uint8_t folded[WINDOW]
        cdef uint8_t kana
        cdef uint64_t hashed
        cdef PieceC* piece
        cdef bint has_known  # no piece may reach into two words of the dictionary
        fold_codes(run.codes, n, folded)
        run.n_pieces = 0
        for start in range(n):
            if start and not can_start(run.codes[start]):
                continue
            n_before, hashed, has_known = run.n_pieces, 0, False
            for end in range(start + 1, n + 1):
                length = end - start
                if length > MAX_PIECE and run.n_pieces > n_before:
                    break
                if has_known and marks[end - 1] & STARTS_KNOWN:
                    break
                has_known |= marks[end - 1] & (STARTS_KNOWN | INSIDE_KNOWN) != 0
                # A first kana lengthens no vowel before it.
                kana = folded[end - 1] or (run.codes[start] if length == 1 else 0)
                hashed = extend_hash(hashed, kana) if kana else hashed
                if end < n and not can_start(run.codes[end]):
                    continue
                word = run.word_at[start][length] if length <= MAX_PIECE else -1
                place = 2 * (start > 0) + (end < n)
                score = (
                    self._profiles[self._profile_of[word], place] if word >= 0
                    else self._unlisted[place, min(length, MAX_PIECE)]
                )
                if length == 1:
                    score += run.labels[start + 4][2]
                else:
                    score += run.labels[start + 4][0] + run.labels[end + 3][1]
                if marks[start] & INSIDE_KNOWN:
                    score -= KNOWN_PENALTY
                piece = run.pieces + run.n_pieces
                piece[0] = PieceC(<int32_t>start, <int32_t>end, word, score, False)
                run.n_pieces += 1
                if MIN_HEARD_CHARS <= length <= MAX_PIECE:
                    self._add_joined(piece)
                    word = self._variants.get(hashed) if word < 0 else -1
                    if word >= 0:
                        piece.score += self._profiles[
                            self._profile_of[word], AS_VARIANT + (place == 0)
                        ]

    cdef void _add_joined(self, PieceC* piece) noexcept:
        """Scores a piece of two words whose English makes one word (マザー, ボード) or a phrase."""
        cdef int32_t head, tail, found, best = 0, best_head = 0, best_tail = 0
        cdef Py_ssize_t cut, first, second
        for cut in range(piece.start + 1, piece.end):
            head = self._run.word_at[piece.start][cut - piece.start]
            tail = self._run.word_at[cut][piece.end - cut]
            if head < 0 or tail < 0:
                continue
            for first in range(self._first_english[head], self._first_english[head + 1]):
                for second in range(self._first_english[tail], self._first_english[tail + 1]):
                    found = self._joined.get(
                        extend_hash(extend_hash(0, self._english[first]), self._english[second])
                    )
                    if found > best:
                        best, best_head, best_tail = found, head, tail
        if best:
            piece.score += self._joined_scores[piece.end - piece.start == self._run.n_codes, best]
        if best >= N_LINKS:
            piece.is_joined = True
            piece.score += self._profiles[self._profile_of[best_head], AS_HEAD]
            piece.score += self._profiles[self._profile_of[best_tail], AS_TAIL]

    cdef void _add_sounds(self) noexcept:
        cdef RunC* run = &self._run
        cdef PieceC* piece
        cdef Py_ssize_t at, length
        cdef int match
        cdef float lowest = run.before[run.n_codes] - SOUND_MARGIN
        for at in range(run.n_codes):
            run.after[at] = -INFINITY
        run.after[run.n_codes] = 0
        for at in range(run.n_pieces - 1, -1, -1):
            piece = run.pieces + at
            run.after[piece.start] = max(run.after[piece.start], piece.score + run.after[piece.end])
        cdef Py_ssize_t n_near = 0, n_best = 0
        for at in range(run.n_pieces):
            piece = run.pieces + at
            if run.before[piece.start] + piece.score + run.after[piece.end] >= lowest:
                run.pieces[n_near] = piece[0]
                n_near += 1
        at = run.n_codes
        while at:
            at = run.last_start[at]
            n_best += 1
        run.n_pieces = n_near
        if n_near == n_best:    # the best path has no rival
            return
        for at in range(n_near):
            piece = run.pieces + at
            length = piece.end - piece.start
            if length < MIN_HEARD_CHARS:
                continue
            match = self._sounds.find(run.codes + piece.start, length)
            if match >= 0:
                piece.score += self._sound_scores[
                    piece.is_joined,
                    0 if length == run.n_codes else 1 + (piece.word >= 0),
                    min(length - MIN_HEARD_CHARS, N_HEARD_LENGTHS - 1),
                    match,
                ]

    cdef void _search(self) noexcept:
        cdef RunC* run = &self._run
        cdef const PieceC* piece
        cdef Py_ssize_t at
        run.before[0] = 0
        for at in range(1, run.n_codes + 1):
            run.before[at], run.last_start[at] = -INFINITY, 0
        for at in range(run.n_pieces):
            piece = run.pieces + at
            if run.before[piece.start] + piece.score > run.before[piece.end]:
                run.before[piece.end] = run.before[piece.start] + piece.score
                run.last_start[piece.end] = piece.start


cdef inline void _add(float* totals, const float* scores, Py_ssize_t n) noexcept:
    cdef Py_ssize_t at
    for at in range(n):
        totals[at] += scores[at]
