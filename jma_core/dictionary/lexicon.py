"""A converted dictionary, with any user words: what the search runs on."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from ..lattice.clusters import lookup_characters
from ..lattice.entries import EntryBlock, EntryTable
from ..lattice.entry import Entry
from ..lattice.searcher import Searcher
from ..lattice.tables import VERSION, Tables
from .binary import checksum
from .cache import Converted, cached
from .entries import VERSION as ENTRIES_VERSION
from .entries import added_entries, dictionary_ids, system_entries
from .profile import SUPPLEMENT
from .system import SystemDictionary

SHIPPED_MODEL = "hybrid.model"
_NO_POS_ID = 0xFFFF


class Lexicon:
    """Immutable. Ids that it takes and gives are MeCab's, not the search's renumbered ones."""

    def __init__(
        self, dictionary: SystemDictionary, tables: Tables, entries: EntryTable | None = None
    ) -> None:
        self.dictionary = dictionary
        self.tables = tables
        self.accurate: bool = tables.settings["accurate"]
        self.first_user_entry: int = tables.settings["n_entries"]
        self.left_ids, self.right_ids, self._new_left_ids, self._new_right_ids = (
            tables.arrays[name].cast("B").cast("H")
            for name in ("left_ids", "right_ids", "new_left_ids", "new_right_ids")
        )
        self.entries = _entry_table(dictionary, tables) if entries is None else entries
        self.searcher = Searcher(tables, self.entries)

    def lookup(self, surface: str) -> list[int]:
        return self.tables.lookup(lookup_characters(surface, self.accurate))

    def word(self, entry_id: int) -> tuple[int, int, int, int]:
        """Returns an entry's left id, right id, cost and POS id."""
        left, right, cost = self.tables.word(entry_id)
        pos_id = _NO_POS_ID
        for file in self.dictionary.words, self.dictionary.unknown:
            if 0 <= entry_id < len(file):
                pos_id = file.word(entry_id)[3]
            entry_id -= len(file)
        return self.left_ids[left], self.right_ids[right], cost, pos_id

    def connection(self, right_id: int, left_id: int) -> int:
        return self.tables.connection(self._new_right_ids[right_id], self._new_left_ids[left_id])

    def path_costs(self, surfaces: list[str]) -> Any:
        """Returns the cost of the best path over each surface by itself, from BOS to EOS."""
        import numpy as np

        costs: list[int] = []
        for first in range(0, len(surfaces), 4096):
            costs += self.searcher.costs_of_all(surfaces[first : first + 4096])
        return np.array(costs, np.int64).clip(-(2**30), 2**30).astype(np.int32)

    def with_user_words(
        self,
        surfaces: list[str],
        left_ids: Any,
        right_ids: Any,
        costs: Any,
        listed: Any,
        read_entry: Callable[[int], Entry],
    ) -> Lexicon:
        """Returns a lexicon with these user words, in place of any that this one has.

        `read_entry` takes an index in `surfaces`. `listed` is 1 for a word that also replaces the
        tokens that it spans exactly, and 2 for one that does so unless they are one known word.
        """
        import numpy as np

        from ..lattice.openings import build_openings
        from .word_index import Keys, build_word_index, make_words

        words = make_words(
            np.asarray(self._new_left_ids)[left_ids],
            np.asarray(self._new_right_ids)[right_ids],
            costs,
            self.first_user_entry,
        )
        if not len(surfaces) == len(words) == len(listed):
            raise ValueError("Each user word needs a surface, two ids, a cost and a flag.")
        keys = Keys(surfaces, self.accurate)
        arrays, settings = build_word_index(keys, np.arange(len(words)), words)
        arrays["openings"] = build_openings(keys.codes[keys.characters], keys.offsets)
        tables = self.tables.replace(
            {"listed": np.array(listed, np.uint8), **_prefixed(arrays)}, **_prefixed(settings)
        )
        return Lexicon(
            self.dictionary, tables, self.entries.with_user_words(len(words), read_entry)
        )


def _prefixed(values: dict[str, Any]) -> dict[str, Any]:
    return {f"user_{name}": value for name, value in values.items()}


def _entry_table(dictionary: SystemDictionary, tables: Tables) -> EntryTable:
    arrays = tables.arrays
    if "entry_records" not in arrays:  # tables made for training
        packed = bytes(arrays.get("model_features", b"")).decode()
        features = packed.split("\0") if packed else []
        n_tags = (
            tables.settings["first_added_entry"] - len(dictionary.words) - len(dictionary.unknown)
        )
        arrays = added_entries(dictionary, features, n_tags, [None] * len(features))
    return EntryTable(system_entries(dictionary), EntryBlock(arrays))


def open_lexicon(
    dictionary: SystemDictionary, accurate: bool, model: bytes | None = None, model_name: str = ""
) -> Lexicon:
    """`model` is the content of a hybrid model's file, and errors call it `model_name`.

    With none, accurate mode takes the shipped one, if that was made for this dictionary.
    """
    shipped = dictionary.profile.file(SHIPPED_MODEL) if accurate and model is None else None
    if shipped is not None:
        model, model_name = shipped.read_bytes(), str(shipped)
    mode = "accurate" if accurate else "mecab"

    def convert_now() -> Converted:
        from .convert import convert
        from .old_spellings import hide_old_spellings
        from .open_classes import add_open_classes
        from .source import read_source

        hybrid = None
        if model is not None:
            from .hybrid.model import HybridModel

            hybrid = HybridModel.from_bytes(model, model_name)
            if shipped is not None and not hybrid.fits(dictionary):
                hybrid = None
            else:
                hybrid.check_fit(dictionary, model_name)
        if not dictionary.is_small and sys.stderr is not None:
            print(
                f"spacy-jma: converting the dictionary {dictionary.name} for {mode} mode. "
                "This takes a few seconds, once.",
                file=sys.stderr,
                flush=True,
            )
        source = read_source(dictionary, accurate)
        if hybrid is not None:
            from .hybrid.folding import fold

            fold(hybrid, source, dictionary)
        if source.has_respellings:
            hide_old_spellings(source, dictionary)
        if accurate:
            add_open_classes(source, dictionary)
        arrays, settings = convert(source, dictionary.encoding)
        first = len(dictionary.words) + len(dictionary.unknown)
        spellings = [
            source.surfaces[key] if key >= 0 else None for key in source.key_of_entry[first:]
        ]
        n_tags = source.first_added_entry - first
        arrays["added_ids"] = dictionary_ids(source, first)
        return arrays | added_entries(
            dictionary, source.model_features, n_tags, spellings
        ), settings

    if dictionary.is_small:
        return Lexicon(dictionary, Tables(*convert_now()))
    origin = [VERSION, str(dictionary.folder), mode, shipped is None, model and checksum(model)]
    stamp = [*dictionary.file_stamps, dictionary.profile.checksum, ENTRIES_VERSION]
    # A later release's supplement changes the words of a model that stays the same.
    if model is not None and (supplement := dictionary.profile.file(SUPPLEMENT)):
        stamp.append(supplement.stat().st_size)
    converted = cached(f"{dictionary.profile.name}-{mode}", origin, stamp, convert_now)
    return Lexicon(dictionary, Tables(*converted))
