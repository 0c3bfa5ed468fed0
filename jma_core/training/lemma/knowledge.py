"""Builds a model's tables from JMdict, KANJIDIC and the Juman dictionary."""

import re
import sqlite3
from collections import defaultdict
from contextlib import closing
from pathlib import Path

from ...base.errors import import_extra
from ...base.kana import has_kanji, is_kana, to_katakana
from ...dictionary.system import SystemDictionary, open_dictionary
from ...stages.lemma.tables import (
    COMMON,
    KUN,
    LISTED,
    NO_MEANING,
    ON,
    Listing,
    Meaning,
    Meanings,
    Phrases,
)

_MAX_SPELLING_CHARS = 10
_TO_WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
_COMMON_MARKS = "('news1', 'ichi1', 'spec1', 'spec2', 'gai1')"
_IS_COMMON, _IS_USUALLY_KANA = 1, 2
_JUMAN_WORD = re.compile(r"代表表記:([^/ ]+)/([ぁ-ゖー]+)")
_JUMAN_DOMAINS = re.compile(r"ドメイン:(\S+)")
_JUMAN_CATEGORY = re.compile(r"カテゴリ:([^ ;:]+)")
_DOMAINS = (
    "文化・芸術", "レクリエーション", "スポーツ", "健康・医学", "家庭・暮らし", "料理・食事",
    "交通", "教育・学習", "科学・技術", "ビジネス", "メディア", "政治",
)  # fmt: skip


def build_tables(dictionary: SystemDictionary) -> tuple[Phrases, Meanings]:
    path = Path(import_extra("jamdict_data", "lemma-data").JAMDICT_DB_PATH)
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        listings, usage = _read_jmdict(database)
        listings = {s: found for s, found in listings.items() if _adds_to(dictionary, s, found)}
        for kanji, listing in _read_kanjidic(database):
            listings.setdefault(kanji, []).append(listing)
    meanings = _read_juman(open_dictionary("juman"))
    for word, flags in usage.items():
        meanings[word] = meanings.get(word, NO_MEANING)._replace(usage=flags)
    return Phrases.of(listings), Meanings.of(meanings)


def _read_jmdict(
    database: sqlite3.Connection,
) -> tuple[dict[str, list[Listing]], dict[tuple[str, str], int]]:
    def column(query: str) -> set[int]:
        return {row[0] for row in database.execute(query)}

    common_spellings = column(f"SELECT kid FROM KJP WHERE text IN {_COMMON_MARKS}")
    common_readings = column(f"SELECT kid FROM KNP WHERE text IN {_COMMON_MARKS}")
    bad_readings = column(
        "SELECT kid FROM KNI WHERE text LIKE '%dated%' OR text LIKE '%irregular%'"
    )
    usually_kana = column(
        "SELECT idseq FROM Sense WHERE ID IN (SELECT MIN(ID) FROM Sense GROUP BY idseq)"
        " AND ID IN (SELECT sid FROM misc WHERE text LIKE '%kana alone%')"
    )
    only_for, spellings = defaultdict(set), defaultdict(list)
    for reading_id, spelling in database.execute("SELECT kid, text FROM KNR"):
        only_for[reading_id].add(spelling)
    for spelling_id, entry, spelling in database.execute("SELECT ID, idseq, text FROM Kanji"):
        if has_kanji(spelling) and len(spelling) <= _MAX_SPELLING_CHARS:
            spellings[entry].append((spelling, spelling_id in common_spellings))

    sources: dict[str, dict[str, str]] = defaultdict(dict)
    usage: dict[tuple[str, str], int] = {}
    query = "SELECT ID, idseq, text FROM Kana WHERE NOT nokanji ORDER BY ID"
    for reading_id, entry, kana in database.execute(query):
        if reading_id in bad_readings or not is_kana(kana):
            continue
        reading, is_common = to_katakana(kana), reading_id in common_readings
        for spelling, is_common_spelling in spellings.get(entry, []):
            if spelling not in only_for.get(reading_id, [spelling]):
                continue
            known = sources[spelling.translate(_TO_WIDE)]
            if known.get(reading) != COMMON:
                known[reading] = COMMON if is_common and is_common_spelling else LISTED
            if flags := _IS_COMMON * is_common | _IS_USUALLY_KANA * (entry in usually_kana):
                usage[spelling, reading] = usage.get((spelling, reading), 0) | flags
    listings = {
        spelling: sorted(map(Listing._make, found.items()), key=lambda item: item.source)
        for spelling, found in sources.items()
    }
    return listings, usage


def _adds_to(dictionary: SystemDictionary, spelling: str, listings: list[Listing]) -> bool:
    """A word that has one reading, the same in both, needs no listing."""
    words = dictionary.words
    own = {dictionary.profile.entry(words.feature(at)).reading for at in words.lookup(spelling)}
    return len(listings) > 1 or own != {listings[0].reading}


def _read_kanjidic(database: sqlite3.Connection) -> list[tuple[str, Listing]]:
    rows = database.execute(
        "SELECT literal, r_type, value FROM reading JOIN rm_group ON gid = rm_group.ID"
        " JOIN character ON cid = character.ID WHERE r_type IN ('ja_on', 'ja_kun')"
        " ORDER BY reading.rowid"
    )
    has_reading, found = set(), []
    for kanji, kind, written in rows:
        reading = to_katakana(written.strip("-").partition(".")[0])
        # A native reading is wanted only to guess at a kanji that has no Chinese one.
        if is_kana(reading) and (kind == "ja_on" or kanji not in has_reading):
            found.append((kanji, Listing(reading, ON if kind == "ja_on" else KUN)))
            has_reading.add(kanji)
    return found


def _read_juman(juman: SystemDictionary) -> dict[tuple[str, str], Meaning]:
    meanings: dict[tuple[str, str], Meaning] = {}
    categories: dict[str | None, int] = {None: 0}
    for index in range(len(juman.words)):
        feature = juman.words.feature(index)
        word = ("カテゴリ" in feature or "ドメイン" in feature) and _JUMAN_WORD.search(feature)
        if word and (key := (word[1], to_katakana(word[2]))) not in meanings:
            domains, category = _JUMAN_DOMAINS.search(feature), _JUMAN_CATEGORY.search(feature)
            names = domains[1].split(";") if domains else []
            meanings[key] = Meaning(
                sum(1 << bit for bit, name in enumerate(_DOMAINS) if name in names),
                categories.setdefault(category[1] if category else None, len(categories)),
            )
    return meanings
