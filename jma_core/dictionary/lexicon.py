"""A converted dictionary, with any user words: what the search runs on."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import cached_property
from typing import Any

from ..lattice.clusters import lookup_characters
from ..lattice.entry import Entry
from ..lattice.searcher import Searcher
from ..lattice.tables import Tables
from ..lattice.tokens import EntryTable
from .binary import checksum
from .cache import Converted, cached_tables
from .system import SystemDictionary

SHIPPED_MODEL = "hybrid.model"
_NO_POS_ID = 0xFFFF
# A smaller dictionary converts in less time than it takes to say so.
_MIN_CACHED_WORDS = 5000


class Lexicon:
    """Immutable. Ids that it takes and gives are MeCab's, not the search's renumbered ones."""

    def __init__(
        self,
        dictionary: SystemDictionary,
        tables: Tables,
        read_user_entry: Callable[[int], Entry] | None = None,
    ) -> None:
        self.dictionary = dictionary
        self.tables = tables
        self.accurate: bool = tables.settings["accurate"]
        self.first_user_entry: int = tables.settings["n_entries"]
        self._read_user_entry = read_user_entry
        self.left_ids, self.right_ids, self._new_left_ids, self._new_right_ids = (
            tables.arrays[name].cast("B").cast("H")
            for name in ("left_ids", "right_ids", "new_left_ids", "new_right_ids")
        )
        self.entries = EntryTable(len(tables), _EntryReader(dictionary, tables, read_user_entry))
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
        return Lexicon(self.dictionary, tables, read_entry)


def _prefixed(values: dict[str, Any]) -> dict[str, Any]:
    return {f"user_{name}": value for name, value in values.items()}


class _EntryReader:
    """Holds no Lexicon, so that dropping one frees it at once."""

    def __init__(
        self,
        dictionary: SystemDictionary,
        tables: Tables,
        read_user_entry: Callable[[int], Entry] | None,
    ) -> None:
        self._dictionary, self._tables, self._read_user_entry = dictionary, tables, read_user_entry

    @cached_property
    def _model_features(self) -> list[str]:
        return bytes(self._tables.arrays["model_features"]).decode().split("\0")

    def __call__(self, entry_id: int) -> Entry:
        dictionary, settings = self._dictionary, self._tables.settings
        past_words = entry_id - len(dictionary.words)
        if past_words < 0:
            return dictionary.profile.entry(dictionary.words.feature(entry_id))
        if entry_id >= settings["n_entries"] and self._read_user_entry is not None:
            return self._read_user_entry(entry_id - settings["n_entries"])
        if past_words < len(dictionary.unknown):
            feature = dictionary.unknown.feature(past_words)
        else:
            feature = self._model_features[past_words - len(dictionary.unknown)]
        is_unknown = entry_id < settings["first_added_entry"]
        if is_unknown:
            feature = dictionary.dicrc.get("unk-feature", feature)
        entry = dictionary.profile.entry(feature, is_unknown)
        # Of a word that a model added from a corpus with no readings, only the tag is known.
        return entry if is_unknown or entry.reading else entry.replace(is_unknown=True)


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
    is_small = len(dictionary.words) < _MIN_CACHED_WORDS

    def convert_now() -> Converted:
        from .convert import convert
        from .source import read_source

        hybrid = None
        if model is not None:
            from .hybrid.model import HybridModel

            hybrid = HybridModel.from_bytes(model, model_name)
            if shipped is not None and not hybrid.fits(dictionary):
                hybrid = None
            else:
                hybrid.check_fit(dictionary, model_name)
        if not is_small and sys.stderr is not None:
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
        return convert(source, dictionary.encoding)

    if is_small:
        return Lexicon(dictionary, Tables(*convert_now()))
    origin = [str(dictionary.folder), mode, shipped is None, model and checksum(model)]
    label = f"{dictionary.profile.name}-{mode}"
    return Lexicon(dictionary, cached_tables(label, origin, dictionary.file_stamps, convert_now))
