"""Gathers split expressions from parallel text and from labelled corpora."""

import itertools
import unicodedata
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ...base.errors import JmaError, JmaWarning
from ...base.progress import progress
from ...base.text_files import Source, read_lines, source_name
from ...stages.katakana.spelling import KATAKANA, NEVER_FIRST, dotted_runs
from ..corpora import read_corpus
from .back_transliteration import split_by_translation
from .lists import Expression


def harvest(
    parallel_files: Sequence[Source], corpora: Sequence[Source], encoding: str | None = None
) -> list[Expression]:
    """Returns each run once, in its commonest split, sorted."""
    found: dict[str, list[Expression]] = defaultdict(list)
    with progress("Matching katakana") as advance:
        for item in itertools.chain(
            *(_from_parallel_text(path, encoding) for path in parallel_files),
            *(_from_corpus(path, encoding) for path in corpora),
        ):
            found[item.text].append(item)
            advance()
    return [_commonest(found[text]) for text in sorted(found)]


def _commonest(items: list[Expression]) -> Expression:
    pieces = Counter(item.pieces for item in items).most_common(1)[0][0]
    return next(item for item in items if item.pieces == pieces)


def _from_parallel_text(path: Source, encoding: str | None) -> Iterator[Expression]:
    n_pairs, lone_lines = 0, []
    for number, line in enumerate(read_lines(path, encoding), 1):
        japanese, *others = line.split("\t")
        if others:
            n_pairs += 1
            english = others[0]
            if dotted_runs(english) and not dotted_runs(japanese):
                japanese, english = english, japanese
            # Text that comes tokenized has spaces inside its runs, which another tool put there.
            yield from split_by_translation(japanese.replace(" ", ""), english)
        elif line.strip() and not line.startswith("#"):
            lone_lines.append(number)
    name, rule = source_name(path), "Each line needs Japanese, a tab and English."
    if not n_pairs:
        raise JmaError(f"{name} holds no pairs. {rule}")
    if lone_lines:
        message = (
            f"{name}: skipped {len(lone_lines)} with no tab, from line {lone_lines[0]}. {rule}"
        )
        warnings.warn(message, JmaWarning, stacklevel=2)


def _from_corpus(path: Source, encoding: str | None) -> Iterator[Expression]:
    for sentence in read_corpus(path, encoding):
        pieces: list[str] = []
        end = 0
        for word in [] if sentence.is_partial else [*sentence.words, None]:
            piece = unicodedata.normalize("NFKC", word.surface) if word else ""
            is_piece = KATAKANA.fullmatch(piece) and piece[0] not in NEVER_FIRST
            if pieces and not (word and is_piece and word.start == end):
                yield Expression(tuple(pieces))
                pieces = []
            if word and is_piece:
                pieces.append(piece)
                end = word.end
