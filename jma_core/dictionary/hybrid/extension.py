"""Adds a model's inventory to a dictionary, and describes the result for the features."""

from dataclasses import dataclass

import numpy as np

from ...base.errors import JmaError
from ...lattice.entry import Entry
from ..source import INVOKE_SHIFT, LENGTH_SHIFT, Source
from ..system import SystemDictionary
from ..typical_words import typical_words
from .features import CLASS_BITS, Ids, Words, describe_spellings, mix, name_hashes
from .model import CharacterTag, Inventory
from .supplement import AddedWord, open_supplement

_COST_BAND = 2000
_MAX_IDS = 0xFFFF


@dataclass
class Description:
    words: Words
    rights: Ids
    lefts: Ids
    tags: np.ndarray  # the hashed tag of each of the inventory's


def extend(source: Source, dictionary: SystemDictionary, inventory: Inventory) -> Description:
    """Changes `source`. Its costs stay the dictionary's own."""
    supplement = open_supplement(dictionary) if inventory.has_supplement else None
    added = inventory.words + (supplement.words if supplement else [])
    _add_entries(source, inventory.tags, added)
    n_entries = len(source.cost)
    unknown = slice(source.first_unknown_entry, source.first_added_entry)
    tags = [dictionary.profile.entry(tag.feature).tag for tag in inventory.tags]
    kind = np.zeros(n_entries, np.uint64)
    kind[source.first_added_entry :] = [1 + word.origin for word in added]
    for category, entries in zip(dictionary.categories, source.unknown_entries, strict=False):
        kind[entries] = name_hashes([category])
    kind[source.tag_entries] = name_hashes(["character nodes"])

    lefts = _describe_ids(dictionary, "left_id", dictionary.n_left_ids)
    rights = _describe_ids(dictionary, "right_id", dictionary.n_right_ids)
    spellings = {
        name: np.append(values, np.zeros(1, values.dtype))[source.key_of_entry]
        for name, values in describe_spellings(source.surfaces).items()
    }
    spellings["spelling"][unknown] = spellings["first"][unknown] = kind[unknown]
    spellings["last"][unknown] = kind[unknown]
    entry_tags = lefts["tag"][source.left]
    identities = mix(spellings["spelling"], entry_tags)
    words = Words(
        kind=kind,
        tag=entry_tags,
        goshu=lefts["goshu"][source.left],
        left_id=source.left.copy(),
        cost=source.cost.copy(),
        cost_band=source.cost.clip(0) // _COST_BAND,
        frequency=supplement.bands_of(identities) if supplement else np.zeros(n_entries, np.uint8),
        **spellings,
    )

    has_own_ids = np.isin(identities, inventory.own_ids)
    source.common_entries = np.flatnonzero(has_own_ids)
    has_own_ids[unknown] = True
    left_origins = _give_own_ids(source.left, lefts, identities, has_own_ids)
    right_origins = _give_own_ids(source.right, rights, identities, has_own_ids)
    source.matrix = source.matrix.take(left_origins, 0).take(right_origins, 1)
    source.left_origins, source.right_origins = left_origins, right_origins
    return Description(words, rights, lefts, name_hashes(tags))


def classes_of(names: list[str]) -> np.ndarray:
    return name_hashes(names) >> np.uint64(32 - CLASS_BITS)


def identities_of(words: list[tuple[str, str]]) -> np.ndarray:
    """Hashes each spelling and tag."""
    spellings = describe_spellings([surface for surface, _ in words])["spelling"]
    return mix(spellings, classes_of([tag for _, tag in words]))


def _add_entries(source: Source, tags: list[CharacterTag], words: list[AddedWord]) -> None:
    items: list[CharacterTag | AddedWord] = [*tags, *words]
    first_tag = len(source.cost)
    source.tag_entries = list(range(first_tag, first_tag + len(tags)))
    source.first_added_entry = first_tag + len(tags)
    source.model_features = [item.feature for item in items]
    keys = [-1] * len(tags) + list(range(len(source.surfaces), len(source.surfaces) + len(words)))
    source.surfaces = source.surfaces + [word.surface for word in words]
    for name, added in (
        ("key_of_entry", keys),
        ("left", [item.left_id for item in items]),
        ("right", [item.right_id for item in items]),
        ("cost", [0] * len(tags) + [word.cost for word in words]),
    ):
        setattr(source, name, np.append(getattr(source, name), np.array(added, np.int32)))
    if tags:
        # Character nodes do the work of the short unknown words that MeCab tries everywhere.
        source.infos[source.infos >> INVOKE_SHIFT == 1] &= ~np.uint32(15 << LENGTH_SHIFT)


def _describe_ids(dictionary: SystemDictionary, side: str, n_ids: int) -> Ids:
    typical = typical_words(dictionary, side)
    edge = Entry("", "")
    entries = [typical[id_][1] if id_ and id_ in typical else edge for id_ in range(n_ids)]
    return {
        "pos": classes_of([entry.tag.split("-")[0] for entry in entries]),
        "tag": classes_of([entry.tag for entry in entries]),
        "form": classes_of([f"{entry.tag} {entry.inflection_form}" for entry in entries]),
        "goshu": classes_of([entry.goshu or "" for entry in entries]),
        "tag_goshu": classes_of([f"{entry.tag} {entry.goshu}" for entry in entries]),
        "word": np.arange(n_ids, dtype=np.uint64),
    }


def _give_own_ids(
    ids: np.ndarray, classes: Ids, identities: np.ndarray, is_chosen: np.ndarray
) -> np.ndarray:
    """Changes `ids` and `classes`, and returns the dictionary's id behind each id."""
    n_ids = len(classes["word"])
    names = mix(identities[is_chosen], ids[is_chosen]) >> np.uint64(64 - CLASS_BITS)
    names, firsts, places = np.unique(names, return_index=True, return_inverse=True)
    origins = np.append(np.arange(n_ids), ids[is_chosen][firsts])
    if len(origins) > _MAX_IDS:
        raise JmaError("The dictionary has too many connection ids to take a hybrid model.")
    ids[is_chosen] = n_ids + places
    for name, values in classes.items():
        classes[name] = values[origins]
    classes["word"][n_ids:] = names
    return origins
