"""Puts a few words into a copy of the user words' index, which is quicker than building it anew.

The layout is word_index.py's. A search in another thread goes on with the arrays that it has.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...lattice.clusters import key_arrays
from ...lattice.openings import build_openings
from ...lattice.tables import Tables
from ..word_index import N_SPARE_WORDS, WORD

_BASE, _CHECK, _BEST_WORDS, _ALL_WORDS = range(4)
_FREE_UNIT = np.array([0, -1, 0, 0], np.int32)
# Each insertion leaves some rows unused, and loosens the bound on candidates.
_MAX_INSERTED = 256
_MAX_AT_ONCE = 16
_MAX_CANDIDATES = 1 << 12
_N_TRIED_BASES = 1 << 12


def insert_words(
    tables: Tables, surfaces: list[str], words: NDArray[Any], listed: NDArray[Any]
) -> Tables | None:
    """Returns None where the index should be built anew."""
    settings, n_inserted = tables.settings, tables.settings.get("n_inserted", 0) + len(words)
    if "user_units" not in tables.arrays or len(words) > _MAX_AT_ONCE or n_inserted > _MAX_INSERTED:
        return None
    cells, offsets = key_arrays(surfaces, settings["accurate"])
    if cells.max(initial=0) >= 0x10000 or settings["user_max_candidates"] > _MAX_CANDIDATES:
        return None
    old: dict[str, Any] = {
        name: view.obj for name, view in tables.arrays.items() if name.startswith("user_")
    }
    codes = old["user_codes"].copy()
    max_label = int(max(codes.max(), old["user_rare_codes"].max(initial=0)))
    for cell in cells.tolist():
        if not codes[cell]:
            codes[cell] = max_label = max_label + 1
    labels = codes[cells]
    trie = _GrowingTrie(old["user_units"], max_label)
    lists = old["user_words"][:-N_SPARE_WORDS]
    places = np.append(old["user_places"], np.zeros(len(words), np.int32))
    first_entry, spare = settings["n_entries"], np.zeros(N_SPARE_WORDS, WORD)
    for index, key in enumerate(np.split(labels, offsets[1:-1])):
        state = trie.add(key.tolist())
        first = trie.units[state, _ALL_WORDS]
        # A spelling's words stand together, so the earlier ones are written again.
        homographs = _joined(lists[first : first + lists[first]["n_homographs"]], words[[index]])
        homographs["n_cells"], homographs["n_homographs"][0] = len(key), len(homographs)
        trie.units[state, [_BEST_WORDS, _ALL_WORDS]] = len(lists)
        places[homographs["entry"] - first_entry] = len(lists) + np.arange(len(homographs))
        lists = _joined(lists, homographs, spare)[:-N_SPARE_WORDS]
    # The number of keys decides the table's size, and empty ones add nothing to it.
    n_empty_keys = len(old["user_openings"]) - len(words)
    openings = build_openings(labels, np.append(np.zeros(n_empty_keys, np.int64), offsets))
    arrays = {
        "user_units": trie.units,
        "user_words": _joined(lists, spare),
        "user_places": places,
        "user_codes": codes,
        "user_openings": openings | old["user_openings"],
        "listed": np.append(tables.arrays["listed"], listed.astype(np.uint8)),
    }
    return tables.replace(
        arrays,
        n_inserted=n_inserted,
        user_longest_key=max(settings["user_longest_key"], int(np.diff(offsets).max())),
        user_max_candidates=settings["user_max_candidates"] + len(words),
    )


def _joined(*parts: NDArray[Any]) -> NDArray[Any]:
    """As bytes, since numpy copies records field by field."""
    return np.concatenate([part.view(np.uint8) for part in parts]).view(WORD)


class _GrowingTrie:
    def __init__(self, units: NDArray[Any], max_label: int) -> None:
        self._max_label = max_label
        self.units = units
        self._make_room(int(units[:, _BASE].max()))
        self.units = units.copy() if self.units is units else self.units

    def add(self, labels: list[int]) -> int:
        """Returns the key's state."""
        state = 0
        for label in labels:
            base = int(self.units[state, _BASE])
            if not base or self.units[base + label, _CHECK] not in (state, -1):
                base = self._move_children(state, label)
            self.units[base + label, _CHECK], state = state, base + label
        return state

    def _children(self, state: int) -> NDArray[Any]:
        base = self.units[state, _BASE]
        checks = self.units[base : base + self._max_label + 1, _CHECK]
        return np.flatnonzero(checks == state) if base else np.zeros(0, np.intp)

    def _move_children(self, state: int, new_label: int) -> int:
        """Returns a base at which there is room for one more child."""
        labels, old_base = self._children(state), self.units[state, _BASE]
        base = self._free_base([new_label, *labels.tolist()])
        self._make_room(base)
        units = self.units
        if len(labels):
            units[base + labels] = units[old_base + labels]
            units[old_base + labels] = _FREE_UNIT
            # The grandchildren name their parents.
            low, high = (bound(units[base + labels, _BASE]) for bound in (np.min, np.max))
            checks = units[low : high + self._max_label + 1, _CHECK]
            checks[np.isin(checks, old_base + labels)] += base - old_base
        units[state, _BASE] = base
        return base

    def _free_base(self, labels: list[int]) -> int:
        """Looks among the last rows, and else past them."""
        low = max(1, len(self.units) - self._max_label - _N_TRIED_BASES)
        is_free = np.append(self.units[low:, _CHECK] < 0, np.ones(self._max_label + 1, bool))
        fits = np.ones(len(self.units) - low + 1, bool)
        for label in labels:
            fits &= is_free[label : label + len(fits)]
        return low + int(fits.argmax())

    def _make_room(self, base: int) -> None:
        """No label may lead out of the rows."""
        if (n_lacking := base + self._max_label + 1 - len(self.units)) > 0:
            self.units = np.concatenate([self.units, np.tile(_FREE_UNIT, (n_lacking + 256, 1))])
