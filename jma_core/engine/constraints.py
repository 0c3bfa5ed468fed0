"""What a caller knows about a text's tokens, and its form for the search."""

from __future__ import annotations

import operator
import struct
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..base.errors import SettingError
from ..lattice.clusters import normalise
from ..lattice.entry import Entry

if TYPE_CHECKING:
    from ..dictionary.lexicon import Lexicon

CUT, JOIN = 1, 2  # as in lattice/text.pxd
_FORCED_TOKEN = struct.Struct("=iii")
_WORD = struct.Struct("=HHiiHH")
_N_SPARE_WORDS = 4


class Constraints:
    """Offsets count characters, as `Morpheme.start` does.

    tokens: spans that must be one token: (start, end), or (start, end, tag). A tag may be an
        alphabet code, or only its first levels, such as 名詞-固有名詞.
    boundaries: offsets where a boundary must fall.
    no_boundaries: offsets where none may.
    """

    __module__ = "jma_core"

    def __init__(
        self,
        tokens: Iterable[Sequence[Any]] = (),
        boundaries: Iterable[int] = (),
        no_boundaries: Iterable[int] = (),
    ) -> None:
        self.tokens = _merged(sorted(map(_token, tokens), key=lambda token: token[:2]))
        self.boundaries = frozenset(map(_offset, boundaries))
        self.no_boundaries = frozenset(map(_offset, no_boundaries))
        if both := self.boundaries & self.no_boundaries:
            raise _contradiction(f"{min(both)} is in both boundaries and no_boundaries")
        for start, end, _ in self.tokens:
            if start in self.no_boundaries or end in self.no_boundaries:
                raise _contradiction(f"the token {start}:{end} has an edge in no_boundaries")
        edges = sorted(self.boundaries, reverse=True)
        for start, end, _ in self.tokens:
            while edges and edges[-1] <= start:
                edges.pop()
            if edges and edges[-1] < end:
                raise _contradiction(f"the boundary {edges[-1]} lies in the token {start}:{end}")

    def __repr__(self) -> str:
        return (
            f"Constraints(tokens={list(self.tokens)}, boundaries={sorted(self.boundaries)}, "
            f"no_boundaries={sorted(self.no_boundaries)})"
        )


def _contradiction(cause: str) -> SettingError:
    return SettingError(f"The constraints contradict each other: {cause}. Drop one of them.")


def _offset(value: Any) -> int:
    try:
        if operator.index(value) >= 0:
            return operator.index(value)
    except TypeError:
        pass
    raise SettingError(f"A constraint's offset is a whole number from 0, not {value!r}.")


def _token(token: Any) -> tuple[int, int, str | None]:
    if not isinstance(token, tuple | list) or len(token) not in (2, 3):
        raise SettingError(
            f"A token constraint is (start, end) or (start, end, tag), not {token!r}."
        )
    start, end, tag = _offset(token[0]), _offset(token[1]), token[2] if len(token) == 3 else None
    if start >= end or not isinstance(tag, str | None):
        raise SettingError(
            f"The token constraint {token!r} needs start < end, and a str as its tag."
        )
    return start, end, tag


def _merged(tokens: list[tuple[int, int, str | None]]) -> tuple[tuple[int, int, str | None], ...]:
    merged = tokens[:1]
    for start, end, tag in tokens[1:]:
        last_start, last_end, last_tag = merged[-1]
        if start >= last_end:
            merged.append((start, end, tag))
        elif (start, end) != (last_start, last_end):
            raise _contradiction(f"the tokens {last_start}:{last_end} and {start}:{end} overlap")
        elif tag and last_tag and tag != last_tag:
            raise _contradiction(f"the token {start}:{end} has the tags {last_tag} and {tag}")
        else:
            merged[-1] = start, end, tag or last_tag
    return tuple(merged)


def compile_rules(
    constraints: Constraints, text: str, lexicon: Lexicon
) -> tuple[tuple[bytes, bytes, bytes], dict[int, Entry]]:
    """Returns the search's rules, and the entries to put in for tokens whose tag no word gave."""
    if not isinstance(constraints, Constraints):
        raise SettingError(f"constraints takes a jma_core.Constraints, not {constraints!r}.")
    ends = [end for _, end, _ in constraints.tokens[-1:]]
    last = max([*constraints.boundaries, *constraints.no_boundaries, *ends], default=0)
    if last > len(text):
        raise SettingError(f"The constraint at {last} lies past the text's {len(text)} characters.")
    if not constraints.no_boundaries.isdisjoint([0, len(text)]):
        raise _contradiction("a text's start and end are always boundaries")
    places = bytearray(len(text) + 1)
    for offset in constraints.boundaries:
        places[offset] = CUT
    for offset in constraints.no_boundaries:
        places[offset] = JOIN
    forced, stand_ins = [], {}
    for start, end, tag in constraints.tokens:
        entry_ids, stand_in = _entries_for(text[start:end], tag, lexicon)
        if stand_in is not None:
            stand_ins[start] = stand_in
        forced.append((start, end, [(*lexicon.tables.word(each), each) for each in entry_ids]))
    return pack_rules(places, forced), stand_ins


def pack_rules(
    places: bytearray, forced: Iterable[tuple[int, int, Sequence[tuple[int, ...]]]]
) -> tuple[bytes, bytes, bytes]:
    """A forced token has its span and its words: renumbered left and right ids, cost, entry."""
    tokens, words = bytearray(), bytearray()
    for start, end, candidates in forced:
        places[start : end + 1] = bytes([CUT, *[JOIN] * (end - start - 1), CUT])
        tokens += _FORCED_TOKEN.pack(start, end, len(words) // _WORD.size)
        for candidate in candidates:
            words += _WORD.pack(*candidate, 1, len(candidates))
    tokens += _FORCED_TOKEN.pack(-1, -1, 0)
    words += bytes(_N_SPARE_WORDS * _WORD.size)
    return bytes(places), bytes(tokens), bytes(words)


def _has_tag(entry: Entry, tag: str | None) -> bool:
    return tag is None or tag == entry.pos_code or f"{entry.tag}-".startswith(f"{tag}-")


def _entries_for(surface: str, tag: str | None, lexicon: Lexicon) -> tuple[list[int], Entry | None]:
    tag = tag and tag.replace(",", "-").replace("-*", "")
    first = normalise(surface[:2])[0] if lexicon.accurate else surface[0]
    settings = lexicon.tables.settings
    for entry_ids in (
        lexicon.lookup(surface)[:0xFFFF],
        lexicon.tables.unknown_entries(ord(first)),
        range(settings["first_unknown_entry"], settings["first_added_entry"]),
    ):
        if fitting := [index for index in entry_ids if _has_tag(lexicon.entries[index], tag)]:
            return fitting, None

    from ..dictionary.typical_words import typical_words

    profile = lexicon.dictionary.profile
    for entry_id, entry in typical_words(lexicon.dictionary, "left_id").values():
        if _has_tag(entry, tag):
            return [entry_id], profile.entry(",".join(entry.features[: profile.tag_columns]), True)
    raise SettingError(
        f"The dictionary {lexicon.dictionary.name} has no tag {tag!r}. `jma dict info` lists them."
    )
