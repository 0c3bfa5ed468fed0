"""Saves user words as they were written, so that any dictionary can take them back."""

from collections.abc import Sequence

from ...base.errors import JmaError
from ...base.model_file import model_from_bytes, model_to_bytes
from ..profile import RAW, load_profile, profile_names
from ..system import SystemDictionary
from .entries import listing_of_row
from .listing import Listing

_KIND = "user-words"
_VERSION = 2
SOURCE = "The saved user dictionary"
_NUMBERS = ("left_id", "right_id", "cost")
_COLUMNS = Listing._fields[1:]
_NEW_IN_VERSION_2 = ("norm", "cuts")


def listings_to_bytes(listings: Sequence[Listing], dictionary: SystemDictionary) -> bytes:
    columns = {name: [each[at] for each in listings] for at, name in enumerate(_COLUMNS, 1)}
    # Words that need nothing newer keep their bytes, by which a stopped corpus job knows them.
    version = _VERSION if any(any(columns[name]) for name in _NEW_IN_VERSION_2) else 1
    for name in _NEW_IN_VERSION_2 if version == 1 else ():
        del columns[name]
    content = {
        "profile": dictionary.profile.name,
        "n_ids": [dictionary.n_left_ids, dictionary.n_right_ids],
        "columns": columns,
    }
    return model_to_bytes(_KIND, version, content)


def listings_from_bytes(data: bytes, dictionary: SystemDictionary) -> list[Listing]:
    content = model_from_bytes(data, _KIND, _VERSION, SOURCE)
    try:
        empty = dict.fromkeys(_NEW_IN_VERSION_2, [""] * len(content["columns"]["surface"]))
        columns = [(empty | content["columns"])[name] for name in _COLUMNS]
        for name, column in zip(_COLUMNS, columns, strict=True):
            if not set(map(type, column)) <= ({int, type(None)} if name in _NUMBERS else {str}):
                raise ValueError(f"a {name} has the wrong type")
        if not all(columns[0]):
            raise ValueError("a word is empty")
        lines = range(1, len(columns[0]) + 1)
        listings = list(map(Listing._make, zip(lines, *columns, strict=True)))
        profile, n_ids = content["profile"], content["n_ids"]
    except (KeyError, TypeError, ValueError) as error:
        raise JmaError(f"{SOURCE} is damaged ({error}). Save it again.") from error
    if (profile, n_ids) == (
        dictionary.profile.name,
        [dictionary.n_left_ids, dictionary.n_right_ids],
    ):
        return listings
    # Ids and costs mean nothing to another dictionary, and its features have other columns.
    listings = [each._replace(left_id=None, right_id=None, cost=None) for each in listings]
    if profile == dictionary.profile.name:
        return listings
    saved_with = load_profile(profile if profile in profile_names() else RAW)
    return [listing_of_row(each, saved_with) if each.feature else each for each in listings]
