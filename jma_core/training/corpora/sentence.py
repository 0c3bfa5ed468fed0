"""A labelled sentence, whichever format it came from. Offsets count characters."""

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(slots=True)
class Word:
    """A value that the corpus lacks is None."""

    start: int
    end: int
    surface: str
    tag: str | None = None  # levels joined by "-", with no conjugation
    inflection_type: str | None = None
    inflection_form: str | None = None
    pos: str | None = None
    lemma: str | None = None
    norm: str | None = None
    reading: str | None = None
    pronunciation: str | None = None
    lemma_reading: str | None = None
    head: int | None = None  # an index in the sentence's words; -1 for the root
    dep: str | None = None


class Phrase(NamedTuple):
    """A bunsetsu."""

    start: int
    end: int
    words: range
    head: int  # an index in the sentence's phrases; -1 for the root
    dep: str  # D, P, A or I
    head_word: int | None = None  # an index in the sentence's words


class CaseRole(NamedTuple):
    """An argument of a predicate in the same sentence. The ranges are of words."""

    predicate: range
    label: str  # KNP's: ガ, ヲ, 外の関係
    argument: range


class Ruby(NamedTuple):
    """The reading of a span, in katakana. It says nothing of where words begin and end."""

    start: int
    end: int
    reading: str


class Sentence:
    """A partial sentence lists only the words that are known, which may be none."""

    def __init__(
        self,
        text: str,
        words: Iterable[Word] = (),
        id: str | None = None,
        boundaries: Iterable[int] = (),
        no_boundaries: Iterable[int] = (),
        rubies: Iterable[Ruby] = (),
        phrases: Iterable[Phrase] = (),
        long_units: Iterable[Word] = (),
    ) -> None:
        self.text = text
        self.words = list(words)
        self.id = id
        self.rubies = list(rubies)
        self.phrases = list(phrases)
        self.case_roles: list[CaseRole] = []
        self.long_units = list(long_units)  # where a corpus in short units marks them too
        self._marked_boundaries = tuple(boundaries)
        self._marked_no_boundaries = tuple(no_boundaries)

    @functools.cached_property
    def boundaries(self) -> set[int]:
        """Where a word must begin or end, the two ends of the text aside."""
        edges = (edge for word in self.words for edge in (word.start, word.end))
        return {*edges, *self._marked_boundaries} - {0, len(self.text)}

    @functools.cached_property
    def no_boundaries(self) -> set[int]:
        """Where no word may begin or end."""
        insides = (at for word in self.words for at in range(word.start + 1, word.end))
        return {*insides, *self._marked_no_boundaries}

    @functools.cached_property
    def is_partial(self) -> bool:
        """Whether some character other than white space lies in no word."""
        covered = "".join(word.surface for word in self.words)
        return len("".join(covered.split())) < len("".join(self.text.split()))

    def __repr__(self) -> str:
        return f"Sentence({self.text!r}, {len(self.words)} words)"


class FormatError(Exception):
    """A fault in a corpus. `read_corpus` adds the file's name."""

    def __init__(self, line_number: int, cause: str) -> None:
        super().__init__(f"line {line_number}: {cause}")


def lay_out(words: Sequence[Word], spaces_after: Sequence[str] | None = None) -> str:
    """Sets the words' offsets, and returns their text.

    Where the format has lost the spaces, one is put back between two Latin words or two numbers.
    """
    pieces = []
    at = 0
    for index, word in enumerate(words):
        word.start, word.end = at, at + len(word.surface)
        if index + 1 == len(words):
            space = ""
        elif spaces_after is not None:
            space = spaces_after[index]
        else:
            joint = word.surface[-1] + words[index + 1].surface[0]
            space = " " if joint.isascii() and (joint.isalpha() or joint.isdigit()) else ""
        pieces.append(word.surface + space)
        at = word.end + len(space)
    return "".join(pieces)


@functools.lru_cache(maxsize=4096)
def split_tag(written: str) -> tuple[str | None, str | None]:
    """Parts a tag from the conjugation type that may follow it: 動詞-一般-五段-カ行."""
    levels = [level for level in written.replace(",", "-").split("-") if level not in ("", "*")]
    if levels[:1] == ["助動詞"]:
        depth = 1
    elif levels[:1] in (["動詞"], ["形容詞"]) or levels[1:2] in (["動詞的"], ["形容詞的"]):
        depth = 2
    else:
        depth = len(levels)
    return "-".join(levels[:depth]) or None, "-".join(levels[depth:]) or None


def split_inflection(written: str | None) -> tuple[str | None, str | None]:
    """Parts spaCy's Inflection feature, 五段-カ行;連用形-一般, into type and form."""
    inflection_type, _, form = (written or "").partition(";")
    return inflection_type or None, form or None
