"""Splits katakana runs by matching them to the English words of their translation."""

import re
import unicodedata
from collections.abc import Iterator

from ...stages.katakana.sounds import compare
from ...stages.katakana.spelling import MAX_PIECE_CHARS, MAX_RUN_CHARS, NEVER_FIRST, dotted_runs
from .lists import Expression

MIN_SIMILARITY = 0.6
MAX_ENGLISH_WORDS = 400
# A loan often drops these: "bill of lading" would still match without its "of".
_DROPPED_WORDS = frozenset(["a", "an", "and", "of", "the", "de", "for", "to"])
_DROP_COST = 0.4
_WORD_COST = 0.1
_WORD = re.compile(r"[A-Za-z]+(?:['-][A-Za-z]+)*|[,;:()!?/]")
_ACCENT = re.compile("[\u0300-\u036f]")
_Match = list[tuple[str, str]]  # pieces, each with its English word


def split_by_translation(
    japanese: str, english: str, min_similarity: float = MIN_SIMILARITY
) -> Iterator[Expression]:
    """Yields each katakana run that sounds like neighbouring English words.

    A middle dot is always a boundary.
    """
    runs = [parts for parts in dotted_runs(japanese) if 1 < sum(map(len, parts)) <= MAX_RUN_CHARS]
    if not runs:
        return
    plain = _ACCENT.sub("", unicodedata.normalize("NFKD", english)).replace("’", "'")
    words = _WORD.findall(plain)[:MAX_ENGLISH_WORDS]
    for parts in runs:
        matches = [_match(part, words, min_similarity) for part in parts]
        if all(matches):
            pieces, sources = zip(*(pair for match in matches for pair in match), strict=True)
            yield Expression(pieces, sources)


def _match(run: str, words: list[str], min_similarity: float) -> _Match:
    """The cheapest way to spell the whole run with consecutive words, or [] if there is none."""
    cuts = [at for at in range(1, len(run)) if run[at] not in NEVER_FIRST] + [len(run)]
    best: tuple[float, _Match] = (float("inf"), [])
    # By the characters that they cover: matches that end with the previous word.
    open_matches: dict[int, tuple[float, _Match]] = {}
    for word in words:
        extended = {}
        if word.lower() in _DROPPED_WORDS:
            extended = {at: (cost + _DROP_COST, done) for at, (cost, done) in open_matches.items()}
        for start, (cost, done) in [(0, (0.0, [])), *open_matches.items()]:
            longest = min(3 * len(word) + 2, MAX_PIECE_CHARS)
            for end in cuts:
                if not 0 < end - start <= longest:
                    continue
                distance, similarity = compare(run[start:end], word)
                total = cost + distance + _WORD_COST
                # A long word stays similar with a whole syllable too many, so bound that too.
                is_close = similarity >= min_similarity and distance < 0.7 + 0.08 * (end - start)
                if is_close and total < extended.get(end, best)[0]:
                    extended[end] = total, [*done, (run[start:end], word)]
        best = min(best, extended.pop(len(run), best))
        open_matches = extended
    return best[1]
