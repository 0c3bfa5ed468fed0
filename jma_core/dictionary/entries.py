"""Works out every entry's values once, when a dictionary is converted."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..lattice.entries import EntryBlock
from .cache import Converted, cached
from .system import SystemDictionary

if TYPE_CHECKING:
    from .source import Source

# Raise it whenever the tables change their layout, or a value is read otherwise.
VERSION = 2


def system_entries(dictionary: SystemDictionary) -> EntryBlock:
    """Every mode and model of a dictionary shares them."""

    def convert() -> Converted:
        from .entry_tables import EntryWriter

        words, read = dictionary.words, dictionary.profile.entry
        spellings: list[str | None] = [None] * len(words)
        for key, first, count in zip(*words.keys(), strict=True):
            spellings[first : first + count] = [key] * count
        writer = EntryWriter(words.features)
        for spelling, offset in zip(
            spellings, words.tokens["feature_offset"].tolist(), strict=True
        ):
            writer.add(read(words.feature_at(offset), False, False, spelling), spelling, offset)
        for index in range(len(dictionary.unknown)):
            feature = dictionary.dicrc.get("unk-feature", dictionary.unknown.feature(index))
            writer.add(read(feature, True), None)
        return writer.arrays(), {}

    if dictionary.is_small:
        arrays, _ = convert()
    else:
        stamp = [*dictionary.file_stamps, dictionary.profile.checksum]
        origin = [VERSION, str(dictionary.folder)]
        arrays, _ = cached(f"{dictionary.profile.name}-entries", origin, stamp, convert)
    return EntryBlock(arrays, dictionary.words.features)


def added_entries(
    dictionary: SystemDictionary,
    features: Sequence[str],
    n_tags: int,
    spellings: Sequence[str | None],
) -> dict[str, Any]:
    """Returns the tables of a model's entries: its tags for unknown words, then its words."""
    from .entry_tables import EntryWriter

    writer = EntryWriter()
    for index, (feature, spelling) in enumerate(zip(features, spellings, strict=True)):
        if index < n_tags:
            entry = dictionary.profile.entry(dictionary.dicrc.get("unk-feature", feature), True)
        else:
            entry = dictionary.profile.entry(feature, spelling=spelling)
        # Of a word that a model added from a corpus with no readings, only the tag is known.
        writer.add(entry if entry.reading else entry.replace(is_unknown=True), spelling)
    return writer.arrays()


def dictionary_ids(source: Source, first_entry: int) -> Any:
    """Returns the dictionary's own left and right id of each entry from this one on."""
    import numpy as np

    sides = (source.left, source.left_origins), (source.right, source.right_origins)
    ids = [own[first_entry:] if old is None else old[own[first_entry:]] for own, old in sides]
    return np.stack(ids, axis=1).astype(np.uint16)
