"""User words: read from files or given in Python, and attached to a lexicon without compiling.

The way is: listings (as written) -> lattice words (ids and inflected forms) -> costs (for a mode).
The modules behind this one are imported late, so that an Analyzer with no user words opens fast.
"""

from __future__ import annotations

import contextlib
import gc
import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...base.errors import JmaError, JmaWarning

if TYPE_CHECKING:
    from ..lexicon import Lexicon
    from ..system import SystemDictionary
    from .items import Item
    from .listing import Listing, Problem
    from .resolving import LatticeWords

_MAX_WARNINGS = 10


@contextlib.contextmanager
def _gc_paused() -> Iterator[None]:
    """Loading makes many objects and no cycles, so collecting would only cost time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _Part(NamedTuple):
    listings: list[Listing]
    words: LatticeWords


class UserWords:
    """Immutable, and the same for both modes."""

    def __init__(self, dictionary: SystemDictionary, parts: Sequence[_Part] = ()) -> None:
        self._dictionary = dictionary
        self._parts = tuple(part for part in parts if part.listings)
        self._bytes: bytes | None = None

    @classmethod
    def read(
        cls,
        paths: Iterable[str | os.PathLike[str]],
        dictionary: SystemDictionary,
        encoding: str | None = None,
    ) -> UserWords:
        words = cls(dictionary)
        for path in [paths] if isinstance(paths, str | os.PathLike) else paths:
            more, problems = cls.read_leniently(path, dictionary, encoding)
            _report(problems, f"{os.fspath(path)}, line", "; `jma dict check` lists them all")
            words += more
        return words

    @classmethod
    @_gc_paused()
    def read_leniently(
        cls, path: str | os.PathLike[str], dictionary: SystemDictionary, encoding: str | None = None
    ) -> tuple[UserWords, list[Problem]]:
        """Returns the good rows of one file, and what is wrong with the others."""
        from .files import read_listings
        from .grammar import grammar_of

        problems: list[Problem] = []
        is_pos_name = grammar_of(dictionary).pos_names.__contains__
        listings = read_listings(path, dictionary, encoding, is_pos_name, problems)
        return cls._resolved(listings, dictionary, problems), problems

    @classmethod
    @_gc_paused()
    def from_items(cls, words: Item | Iterable[Item], dictionary: SystemDictionary) -> UserWords:
        from .grammar import grammar_of
        from .items import listings_of_items

        problems: list[Problem] = []
        listings = listings_of_items(words, grammar_of(dictionary).pos_names.__contains__, problems)
        resolved = cls._resolved(listings, dictionary, problems)
        _report(problems, "User word")
        return resolved

    @classmethod
    @_gc_paused()
    def from_bytes(cls, data: bytes, dictionary: SystemDictionary) -> UserWords:
        if not data:
            return cls(dictionary)
        from .storage import SOURCE, listings_from_bytes

        problems: list[Problem] = []
        resolved = cls._resolved(listings_from_bytes(data, dictionary), dictionary, problems)
        _report(problems, f"{SOURCE}, word")
        return resolved

    @classmethod
    def _resolved(
        cls, listings: list[Listing], dictionary: SystemDictionary, problems: list[Problem]
    ) -> UserWords:
        from .grammar import grammar_of
        from .resolving import resolve

        words = resolve(listings, grammar_of(dictionary), problems)
        return cls(dictionary, [_Part(listings, words)])

    def to_bytes(self) -> bytes:
        """No words are no bytes."""
        if self._bytes is None and self._parts:
            from .storage import listings_to_bytes

            listings = [listing for part in self._parts for listing in part.listings]
            self._bytes = listings_to_bytes(listings, self._dictionary)
        return self._bytes or b""

    def __add__(self, other: UserWords) -> UserWords:
        return UserWords(self._dictionary, self._parts + other._parts)

    def __len__(self) -> int:
        return sum(len(part.listings) for part in self._parts)

    def lattice_words(self) -> LatticeWords:
        from .resolving import LatticeWords

        words = LatticeWords()
        for part in self._parts:
            words.surfaces += part.words.surfaces
            words.shapes += part.words.shapes
            words.listings += part.words.listings
        return words

    @_gc_paused()
    def attach(self, base_lexicon: Lexicon) -> Lexicon:
        if not self._parts:
            return base_lexicon
        from .attaching import attach
        from .grammar import grammar_of

        return attach(self.lattice_words(), grammar_of(self._dictionary), base_lexicon)


def _report(problems: list[Problem], place: str, remedy: str = "") -> None:
    """Raises the first error, or else warns once of each cause."""
    errors = sorted(problem for problem in problems if problem.is_error)
    if errors:
        others = f" {len(errors):,} are bad in all{remedy}." if len(errors) > 1 else ""
        raise JmaError(f"{place} {errors[0].line}: {errors[0].cause}.{others}")
    lines_of_cause: dict[str, list[int]] = {}
    for problem in problems:
        lines_of_cause.setdefault(problem.cause, []).append(problem.line)
    for cause, lines in list(lines_of_cause.items())[:_MAX_WARNINGS]:
        others = f" (and {len(lines) - 1:,} more)" if len(lines) > 1 else ""
        warnings.warn(f"{place} {lines[0]}{others}: {cause}.", JmaWarning, stacklevel=4)
