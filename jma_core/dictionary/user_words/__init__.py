"""User words: read from files or given in Python, and attached to a lexicon without compiling.

The way is: listings (as written) -> lattice words (ids and inflected forms) -> costs (for a mode).
The modules behind this one are imported late, so that an Analyzer with no user words opens fast.
"""

from __future__ import annotations

import contextlib
import gc
import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from ...base.errors import JmaError, JmaWarning
from ...lattice.entry import split_csv

if TYPE_CHECKING:
    from ..lexicon import Lexicon
    from ..system import SystemDictionary
    from .files import WordFile
    from .items import Item
    from .listing import Listing, Problem
    from .resolving import LatticeWords

_MAX_WARNINGS = 10


@contextlib.contextmanager
def gc_paused() -> Iterator[None]:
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

    def __init__(self, dictionary: SystemDictionary, parts: Iterable[_Part] = ()) -> None:
        self._dictionary = dictionary
        # (earlier parts, last part), so that adding a part copies nothing.
        self._chain: Any = None
        self._n_listings = 0
        self._bytes: bytes | None = None
        self._extend(parts)

    def _extend(self, parts: Iterable[_Part]) -> None:
        for part in parts:
            self._chain = self._chain, part
            self._n_listings += len(part.listings)

    @property
    def _parts(self) -> list[_Part]:
        parts, chain = [], self._chain
        while chain:
            chain, part = chain
            parts.append(part)
        return parts[::-1]

    @classmethod
    def read(
        cls,
        paths: Iterable[str | os.PathLike[str]],
        dictionary: SystemDictionary,
        encoding: str | None = None,
    ) -> UserWords:
        words = cls(dictionary)
        for path in [paths] if isinstance(paths, str | os.PathLike) else paths:
            more, problems, file = cls.read_leniently(path, dictionary, encoding)
            _report(
                problems, f"{os.fspath(path)}, ", file.place, "; `jma dict check` lists them all"
            )
            words += more
        return words

    @classmethod
    def of_dicrc(cls, userdic: str, dictionary: SystemDictionary) -> UserWords:
        """MeCab looks for these files from the working folder. We also look beside the dicrc."""
        paths = []
        for name in filter(None, map(str.strip, split_csv(userdic.strip()))):
            places = name, os.path.join(dictionary.folder, name)
            paths.append(next(filter(os.path.isfile, places), ""))
            if not paths[-1]:
                raise JmaError(
                    f"{dictionary.folder / 'dicrc'}: the userdic {name} does not exist. "
                    "Mend the path, or remove it."
                )
        return cls.read(paths, dictionary)

    @classmethod
    @gc_paused()
    def read_leniently(
        cls, path: str | os.PathLike[str], dictionary: SystemDictionary, encoding: str | None = None
    ) -> tuple[UserWords, list[Problem], WordFile]:
        """Returns the good rows of one file, and what is wrong with the others."""
        from .files import read_word_file
        from .grammar import grammar_of

        problems: list[Problem] = []
        is_pos_name = grammar_of(dictionary).pos_names.__contains__
        file = read_word_file(path, dictionary, encoding, is_pos_name, problems)
        return cls._resolved(file.listings, dictionary, problems), problems, file

    @classmethod
    @gc_paused()
    def from_items(cls, words: Item | Iterable[Item], dictionary: SystemDictionary) -> UserWords:
        from .grammar import grammar_of
        from .items import listings_of_items

        problems: list[Problem] = []
        listings = listings_of_items(words, grammar_of(dictionary).pos_names.__contains__, problems)
        resolved = cls._resolved(listings, dictionary, problems)
        _report(problems, "User word ")
        return resolved

    @classmethod
    @gc_paused()
    def from_bytes(cls, data: bytes, dictionary: SystemDictionary) -> UserWords:
        if not data:
            return cls(dictionary)
        from .storage import SOURCE, listings_from_bytes

        problems: list[Problem] = []
        resolved = cls._resolved(listings_from_bytes(data, dictionary), dictionary, problems)
        _report(problems, f"{SOURCE}, word ")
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
        if self._bytes is None and self:
            from .storage import listings_to_bytes

            listings = [listing for part in self._parts for listing in part.listings]
            self._bytes = listings_to_bytes(listings, self._dictionary)
        return self._bytes or b""

    def __add__(self, other: UserWords) -> UserWords:
        both = UserWords(self._dictionary)
        both._chain, both._n_listings = self._chain, self._n_listings
        both._extend(other._parts)
        return both

    def __len__(self) -> int:
        return self._n_listings

    def count_forms(self) -> int:
        return sum(len(part.words.surfaces) for part in self._parts)

    def has_cuts(self) -> bool:
        return any(any(map(attrgetter("cuts"), part.listings)) for part in self._parts)

    def lattice_words(self) -> LatticeWords:
        from .resolving import LatticeWords

        words = LatticeWords()
        for part in self._parts:
            words.extend(part.words)
        return words

    def attach(self, base_lexicon: Lexicon) -> Lexicon:
        from .user_lexicon import UserLexicon

        return UserLexicon(base_lexicon).with_words(self).lexicon


def _report(
    problems: list[Problem], source: str, place: Callable[[int], str] = str, remedy: str = ""
) -> None:
    """Raises the first error, or else warns once of each cause."""
    errors = sorted(problem for problem in problems if problem.is_error)
    if errors:
        others = f" {len(errors):,} are bad in all{remedy}." if len(errors) > 1 else ""
        raise JmaError(f"{source}{place(errors[0].line)}: {errors[0].cause}.{others}")
    lines_of_cause: dict[str, list[int]] = {}
    for problem in problems:
        lines_of_cause.setdefault(problem.cause, []).append(problem.line)
    for cause, lines in list(lines_of_cause.items())[:_MAX_WARNINGS]:
        others = f" (and {len(lines) - 1:,} more)" if len(lines) > 1 else ""
        warnings.warn(f"{source}{place(lines[0])}{others}: {cause}.", JmaWarning, stacklevel=4)
