"""Works out the tag, lemma and readings of a merged token."""

from collections.abc import Sequence

from ...base.kana import is_kana, to_katakana
from ...dictionary.profile import Profile
from ...dictionary.rows import join_csv
from ...lattice.entry import Entry
from .rules import Rule, code_of


def join_entries(
    profile: Profile, rule: Rule, surfaces: tuple[str, ...], entries: tuple[Entry, ...]
) -> tuple[Entry, int]:
    """Returns the entry, and the index of the part whose Universal POS it takes, or -1."""
    last = len(entries) - 1
    if _adds_auxiliaries(rule, entries):
        rule = rule._replace(code=None, head=0, keeps_lemma=True)
    # The lemma ends with this part's.
    head = rule.head if rule.keeps_lemma else last
    giver = rule.tag_giver(entries)
    pos: str | None
    if giver is None:
        tags = {code: tag for tag, code in profile.pos_codes.items()}
        tag = tags.get(rule.code or "", rule.code or "")
        code, pos = profile.describe_tag(tag)
    else:
        tag, code, pos = entries[giver].tag, entries[giver].pos_code, entries[giver].pos

    readings = [_sound(e.reading, s) for e, s in zip(entries, surfaces, strict=True)]
    pronunciations = [_sound(e.pronunciation, s) for e, s in zip(entries, surfaces, strict=True)]
    norms = [
        surface if entry.inflection_type else entry.norm or surface
        for entry, surface in zip(entries[:head], surfaces, strict=False)
    ]
    values = {
        "lemma": "".join(surfaces[:head]) + (entries[head].lemma or surfaces[head]),
        "norm": "".join(norms) + (entries[head].norm or surfaces[head]),
        "reading": _join(readings),
        "pronunciation": _join(pronunciations) if "pronunciation" in profile.columns else None,
        "lemma_reading": _join([*readings[:head], entries[head].lemma_reading]),
        "goshu": _join_goshu(entries[: head + 1], pos),
        "inflection_type": entries[head].inflection_type,
        "inflection_form": entries[last].inflection_form,
    }
    entry = Entry(
        _write_feature(tag, {**values, "surface": "".join(surfaces)}, profile),
        tag,
        code,
        pos,
        is_unknown=any(entry.is_unknown for entry in entries),
        is_user=False,
        **values,
    )
    return entry, head if giver == head else -1


def _adds_auxiliaries(rule: Rule, entries: tuple[Entry, ...]) -> bool:
    """A plain rule such as `V-G AUV V-G` should give 食べる, not 食べた."""
    return (
        rule.code == code_of(entries[0])
        and entries[0].pos in ("VERB", "ADJ")
        and all(entry.pos in ("AUX", "SCONJ", "ADP") for entry in entries[1:])
    )


def _sound(reading: str | None, surface: str) -> str | None:
    return to_katakana(surface) if reading is None and is_kana(surface) else reading


def _join(pieces: Sequence[str | None]) -> str | None:
    """Half a reading would mislead, so one that lacks a piece is None."""
    return None if None in pieces else "".join(filter(None, pieces))


def _join_goshu(entries: Sequence[Entry], pos: str | None) -> str | None:
    origins = {entry.goshu for entry in entries}
    if None in origins:
        return None
    if "固" in origins and pos == "PROPN":
        return "固"
    return origins.pop() if len(origins) == 1 else "混"


def _write_feature(tag: str, values: dict[str, str | None], profile: Profile) -> str:
    """The dictionary's own columns, with * in those that cannot be joined."""
    columns = ["*"] * profile.n_columns
    levels = tag.split("-", profile.tag_columns - 1)
    columns[: len(levels)] = levels
    places = list(profile.columns.values())
    for name, column in profile.columns.items():
        # A column that holds several values has a syntax of its own.
        if (value := values.get(name)) and places.count(column) == 1:
            columns[column] = value
    return join_csv(columns)
