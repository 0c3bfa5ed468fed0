"""Turns a dictionary into the arrays that the search reads fastest. See docs/how-it-works.md."""

from typing import Any

import numpy as np

from ..base.errors import JmaError
from ..lattice.pruning import beaten_by_homographs, beaten_by_parts, connection_bounds
from .respellings import respelling_arrays
from .source import N_LENGTHS, Source
from .word_index import N_SPARE_WORDS, WORD, Keys, build_word_index, make_words

_TILE = 32
_N_BOUNDED_IDS = 1000
_MAX_MATRIX_CELLS = 2**30
_MAX_UNKNOWN_LENGTHS = 16
# Characters that are one in EUC-JP and Shift-JIS, but that decoders map differently.
_LEGACY_TWINS = ("〜～", "−－", "‖∥", "¢￠", "£￡", "¬￢", "—―")


def convert(source: Source, encoding: str) -> tuple[dict[str, np.ndarray], dict[str, Any]]:
    """Returns the arrays and the settings of `Tables`."""
    if source.matrix.size > _MAX_MATRIX_CELLS:
        raise JmaError(f"The dictionary's matrix has over {_MAX_MATRIX_CELLS:,} cells.")
    keys = Keys(source.surfaces, source.accurate)
    use = _estimated_use(source, keys)
    n_left_ids, n_right_ids = source.matrix.shape
    left_ids, right_ids = (
        _by_use(source.left, use, n_left_ids),
        _by_use(source.right, use, n_right_ids),
    )
    new_lefts, new_rights = np.argsort(left_ids), np.argsort(right_ids)
    words = make_words(new_lefts[source.left], new_rights[source.right], source.cost)
    matrix = np.empty(source.matrix.shape, np.int16)
    for new, old in enumerate(left_ids):
        np.take(source.matrix[old], right_ids, out=matrix[new])
    n_bounded = min(_N_BOUNDED_IDS, n_left_ids, n_right_ids)
    left_bounds = connection_bounds(matrix[:n_bounded])
    right_bounds = connection_bounds(np.ascontiguousarray(matrix[:, :n_bounded].T))

    def find_hopeless(listed: np.ndarray, units: np.ndarray) -> np.ndarray:
        common = listed.view(np.uint8), left_bounds, right_bounds
        penalties = np.zeros(len(listed), np.int16)
        if source.space_penalties is not None:
            penalties = source.space_penalties[listed["entry"]]
        is_hopeless = beaten_by_homographs(*common, penalties)
        # In accurate mode the text decides what a boundary costs, and whether it may fall.
        if not source.accurate:
            is_hopeless |= beaten_by_parts(*common, units, matrix, _may_start(source, keys))
        return is_hopeless

    arrays, settings = build_word_index(keys, source.key_of_entry, words, find_hopeless)
    if encoding != "utf-8":
        _join_twins(arrays["codes"])
    most_unknown = max(map(len, source.unknown_entries))
    settings["max_candidates"] += most_unknown * _MAX_UNKNOWN_LENGTHS
    arrays |= _unknown_lists(source, words) | source.model_arrays
    arrays |= {
        "infos": source.infos,
        "matrix": _tiled(matrix),
        "bounds": (right_bounds >> 8).astype(np.uint8),
        "left_ids": _in_dictionary(left_ids, source.left_origins),
        "right_ids": _in_dictionary(right_ids, source.right_origins),
        "new_left_ids": new_lefts.astype(np.uint16),
        "new_right_ids": new_rights.astype(np.uint16),
    }
    if source.model_arrays:
        arrays["tags"] = np.append(words[source.tag_entries], np.zeros(1, WORD))
    if source.has_respellings:
        arrays |= respelling_arrays()
    if source.model_features:
        arrays["model_features"] = np.frombuffer(
            "\0".join(source.model_features).encode(), np.uint8
        )
    if source.space_penalties is not None:
        arrays["space_penalties"] = source.space_penalties
    return arrays, {
        **settings,
        "accurate": source.accurate,
        "n_entries": len(words),
        "first_unknown_entry": source.first_unknown_entry,
        "first_added_entry": source.first_added_entry,
        "base_endings": source.base_endings,
        "n_left_ids": n_left_ids,
        "n_right_ids": n_right_ids,
        "n_bounded_ids": n_bounded,
        "temperature": source.temperature,
    }


def _estimated_use(source: Source, keys: Keys) -> np.ndarray:
    """Guesses how often each entry comes up in a lattice, from the dictionary alone."""
    shares = (keys.counts + 0.01) / (keys.counts.sum() + 1)
    # Running text has far more hiragana than a word list has.
    shares[0x3041:0x3097] = np.maximum(shares[0x3041:0x3097], 0.004)
    shares[[ord(mark) for mark in "、。「」()（）0123456789"]] = 0.01
    sums = np.concatenate([[0], np.cumsum(np.log(shares)[keys.characters])])
    by_chance = np.append(np.exp(np.diff(sums[keys.offsets])), 0)[source.key_of_entry]
    use = by_chance + 1e-4 * np.exp(-source.cost.clip(0) / 1000)
    use[source.first_unknown_entry : source.first_added_entry] = 0.05
    if source.common_entries is not None:
        use[source.common_entries] += 1e-3
    return use


def _by_use(ids: np.ndarray, use: np.ndarray, n_ids: int) -> np.ndarray:
    totals = np.bincount(ids, use, n_ids)
    totals[0] = np.inf  # BOS and EOS keep their id
    return np.argsort(-totals, kind="stable")


def _in_dictionary(ids: np.ndarray, origins: np.ndarray | None) -> np.ndarray:
    return (ids if origins is None else origins[ids]).astype(np.uint16)


def _tiled(matrix: np.ndarray) -> np.ndarray:
    """Lays the costs out as connect.h reads them. A vector load may read one cost too far."""
    n_lefts, n_rights = matrix.shape
    n_tiles = -(-n_lefts // _TILE)
    cells = np.zeros(n_tiles * n_rights * _TILE + 1, np.uint16)
    for index, tile in enumerate(cells[:-1].reshape(n_tiles, n_rights, _TILE)):
        rows = matrix[index * _TILE : (index + 1) * _TILE]
        tile[:, : len(rows)] = (rows.view(np.uint16) ^ 0x8000).T
    return cells


def _may_start(source: Source, keys: Keys) -> np.ndarray:
    infos = np.append(source.infos, np.full(len(keys.rare_characters), source.infos[0]))
    may_start = np.zeros(keys.codes.max() + 1, np.uint8)
    may_start[keys.codes] = infos & source.infos[ord(" ")] & 0x3FFFF == 0
    return may_start


def _unknown_lists(source: Source, words: np.ndarray) -> dict[str, np.ndarray]:
    """Lays out a list for each category and length."""
    lists = [entries for entries in source.unknown_entries for _ in range(N_LENGTHS)]
    sizes = [len(entries) for entries in lists]
    firsts = np.cumsum([0, *sizes[:-1]], dtype=np.int32)
    unknown = words[np.concatenate(lists)]
    lengths = np.repeat(np.arange(len(lists)) % N_LENGTHS, sizes)
    unknown["n_cells"] = lengths + 1
    if source.unknown_costs is not None:
        rows = unknown["entry"] - source.first_unknown_entry
        has_row = rows < len(source.unknown_costs)
        unknown["cost"][has_row] = source.unknown_costs[rows[has_row], lengths[has_row]]
    unknown["n_homographs"][firsts] = sizes
    return {
        "unknown_words": np.append(unknown, np.zeros(N_SPARE_WORDS, WORD)),
        "first_unknown": firsts,
    }


def _join_twins(codes: np.ndarray) -> None:
    for twins in _LEGACY_TWINS:
        places = [ord(character) for character in twins]
        if not codes[places].all():
            codes[places] = codes[places].max()
