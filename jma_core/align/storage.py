"""The saved model. docs/formats.md describes the format."""

import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.errors import JmaError
from ..base.model_file import read_model, write_model
from .blocks import split_pair_keys
from .corpus import READERS
from .evidence import Seed
from .expectation import Counts, SideCounts
from .rules import RuleCounts
from .word_search import JUMPS_SHAPE
from .words import N_TAGS

_KIND, _VERSION = "alignment", 1


@dataclass(frozen=True)
class Parameters:
    lang: str
    source_keys: list[str]
    english_keys: list[str]
    table: np.ndarray  # the word pairs of `counts.links`, sorted
    counts: Counts
    seeds: list[Seed]


def write_parameters(path: str | os.PathLike[str], parameters: Parameters) -> None:
    counts = parameters.counts
    content = {
        "lang": parameters.lang,
        "source": {"keys": parameters.source_keys, **vars(counts.source)},
        "english": {"keys": parameters.english_keys, **vars(counts.english)},
        "table": parameters.table,
        "links": counts.links,
        "tag_links": counts.tag_links,
        "rules": counts.rules and vars(counts.rules),
        "seeds": parameters.seeds,
    }
    write_model(path, _KIND, _VERSION, content)


def read_parameters(path: str | os.PathLike[str]) -> Parameters:
    content = read_model(path, _KIND, _VERSION)
    try:
        return _parameters(content)
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise JmaError(f"{path} is damaged ({error}). Copy or train it again.") from error


def _parameters(content: dict[str, Any]) -> Parameters:
    """The searches trust these tables, so every size and index is checked here."""
    source, english = _side(content["source"]), _side(content["english"])
    table = _sorted_keys(content["table"])
    rows, columns = split_pair_keys(table)
    if content["lang"] not in READERS:
        raise ValueError("its language is unknown")
    if np.any(rows >= len(source.words)) or np.any(columns >= len(english.words)):
        raise ValueError("it links words that it does not list")
    rules = None
    if (stored := content["rules"]) is not None:
        keys = _sorted_keys(stored["keys"])
        rules = RuleCounts(keys, *(_counts(stored[k], keys.shape) for k in ("counts", "by_chance")))
    links = _counts(content["links"], table.shape)
    counts = Counts(source, english, links, _counts(content["tag_links"], (N_TAGS, N_TAGS)), rules)
    seeds = [(str(a), str(b), bytes([strength])[0]) for a, b, strength in content["seeds"]]
    source_keys, english_keys = content["source"]["keys"], content["english"]["keys"]
    return Parameters(content["lang"], source_keys, english_keys, table, counts, seeds)


def _side(stored: dict[str, Any]) -> SideCounts:
    shape = (len(stored["keys"]),)
    if len({key for key in stored["keys"] if isinstance(key, str)}) != shape[0]:
        raise ValueError("its words are not distinct strings")
    return SideCounts(
        _counts(stored["words"], shape, np.int64),
        _counts(stored["linked"], shape),
        _counts(stored["tags"], (N_TAGS,), np.int64),
        None if stored["jumps"] is None else _counts(stored["jumps"], JUMPS_SHAPE),
    )


def _counts(array: np.ndarray, shape: tuple[int, ...], dtype: type = np.float32) -> np.ndarray:
    if array.shape != shape or not np.all((array >= 0) & (array < 1e15)):
        raise ValueError("a table of counts has the wrong shape or values")
    return array.astype(dtype)


def _sorted_keys(keys: np.ndarray) -> np.ndarray:
    if keys.ndim != 1 or keys.dtype.kind != "u" or np.any(keys[1:] <= keys[:-1]):
        raise ValueError("its keys are out of order")
    return keys.astype(np.uint64)
