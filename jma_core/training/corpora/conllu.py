"""Reads CoNLL-U, with the Japanese values that treebanks keep in its last column."""

import itertools
import unicodedata
from collections.abc import Iterable, Iterator

from ...lattice.entry import split_csv
from .sentence import FormatError, Phrase, Sentence, Word, lay_out, split_inflection, split_tag


def read(lines: Iterable[str]) -> Iterator[Sentence]:
    comments: dict[str, str] = {}
    rows: list[tuple[int, list[str]]] = []
    for number, line in enumerate(lines, 1):
        is_comment = line.startswith("#")
        # A comment or a first word also ends a sentence whose blank line is missing.
        if rows and (is_comment or not line.strip() or line.startswith("1\t")):
            yield _make_sentence(comments, rows)
            comments, rows = {}, []
        if is_comment:
            key, _, value = line[1:].partition("=")
            comments[key.strip()] = value.strip(" \t")
        elif line.strip():
            columns = line.rstrip().split("\t")
            if len(columns) != 10:
                raise FormatError(
                    number, f"CoNLL-U has 10 columns parted by tabs, and this has {len(columns)}."
                )
            # Ranges (1-2) and empty nodes (1.1) are not words of the text.
            if "-" not in columns[0] and "." not in columns[0]:
                rows.append((number, columns))
    if rows:
        yield _make_sentence(comments, rows)


def _make_sentence(comments: dict[str, str], rows: list[tuple[int, list[str]]]) -> Sentence:
    words, spaces_after, marks = [], [], []
    for index, (number, columns) in enumerate(rows, 1):
        if columns[0].strip() != str(index):
            raise FormatError(number, f"the word's ID is {columns[0]!r}, but {index} comes next.")
        if not columns[1]:
            raise FormatError(number, "the FORM column is empty.")
        head = columns[6]
        if head != "_" and not (head.isdecimal() and len(head) < 9 and int(head) <= len(rows)):
            raise FormatError(number, f"HEAD is {head!r}. It must be _, 0 or a word's ID.")
        values = _read_pairs(columns[5]) | _read_pairs(columns[9])
        words.append(_make_word(columns, values))
        marks.append(values)
        spaces_after.append("" if values.get("SpaceAfter") == "No" else " ")
    text = comments.get("text")
    if text is None or not _find_in(text, words):
        # With no SpaceAfter at all, the file has not recorded spaces.
        text = lay_out(words, spaces_after if "" in spaces_after else None)
    phrases, long_units = _read_phrases(words, marks), _read_long_units(text, words, marks)
    return Sentence(text, words, comments.get("sent_id"), phrases=phrases, long_units=long_units)


def _groups(marks: list[dict[str, str]], name: str) -> list[range]:
    """The runs of words that B and I labels mark. None are read if a word lacks its label."""
    if not all(name in values for values in marks):
        return []
    firsts = [at for at, values in enumerate(marks) if at == 0 or values[name] == "B"]
    return [range(*pair) for pair in itertools.pairwise([*firsts, len(marks)])]


def _read_phrases(words: list[Word], marks: list[dict[str, str]]) -> list[Phrase]:
    groups = _groups(marks, "BunsetuBILabel")
    phrase_of = {at: number for number, group in enumerate(groups) for at in group}
    phrases = []
    for group in groups:
        heads = [at for at in group if marks[at].get("BunsetuPositionType") in ("SEM_HEAD", "ROOT")]
        outside = [
            head for at in group if (head := words[at].head) is not None and head not in group
        ]
        head = phrase_of.get(outside[-1], -1) if outside else -1
        start, end = words[group[0]].start, words[group[-1]].end
        phrases.append(Phrase(start, end, group, head, "D", heads[-1] if heads else None))
    return phrases


def _read_long_units(text: str, words: list[Word], marks: list[dict[str, str]]) -> list[Word]:
    units = []
    for group in _groups(marks, "LUWBILabel"):
        start, end, values = words[group[0]].start, words[group[-1]].end, marks[group[0]]
        unit = Word(start, end, text[start:end], *split_tag(values.get("LUWPOS", "")))
        unit.lemma_reading, unit.norm = (value or None for value in _unidic_info(values)[8:10])
        units.append(unit)
    return units


def _read_pairs(column: str) -> dict[str, str]:
    pairs = (pair.partition("=") for pair in column.split("|"))
    return {key: value for key, _, value in pairs if value}


def _make_word(columns: list[str], values: dict[str, str]) -> Word:
    surface = columns[1]
    lemma, pos, written_tag, _, head, dep = (None if c in ("_", "") else c for c in columns[2:8])
    tag, type_in_tag = split_tag(written_tag or "")
    inflection_type, inflection_form = split_inflection(values.get("Inflection"))
    word = Word(
        0, 0, surface, tag, inflection_type or type_in_tag, inflection_form, pos, lemma,
        values.get("Norm"), values.get("Reading"), values.get("Pronunciation"),
        values.get("LemmaReading"), None if head is None else int(head) - 1, dep,
    )  # fmt: skip
    if "UnidicInfo" in values:
        _add_unidic_info(word, _unidic_info(values))
    return word


def _unidic_info(values: dict[str, str]) -> list[str]:
    """Eight fields of the short unit, and then the reading and lexeme of its long unit."""
    return [*split_csv(values.get("UnidicInfo", "")), *[""] * 10]


def _add_unidic_info(word: Word, info: list[str]) -> None:
    word.norm = word.lemma  # in such treebanks the LEMMA column holds the lexeme
    reading, _, spelling, base, pronunciation = info[:5]
    if info[9] and spelling and not _spell_alike(spelling, word.surface):
        # A long unit. The first fields list its short units, or tell of only one of them.
        *spellings, last = spelling.split(";")
        is_listed = _spell_alike("".join([*spellings, last]), word.surface)
        reading, word.norm = info[8], info[9]
        if word.inflection_type is None:
            base = word.surface
        else:
            base = word.surface.removesuffix(last) + base.split(";")[-1] if is_listed else info[9]
        pronunciation = pronunciation.replace(";", "") if is_listed else ""
    word.lemma = base or word.lemma
    word.lemma_reading = reading or None
    word.pronunciation = pronunciation or None


def _spell_alike(first: str, second: str) -> bool:
    return (
        len({"".join(unicodedata.normalize("NFKC", text).split()) for text in (first, second)}) == 1
    )


def _find_in(text: str, words: list[Word]) -> bool:
    """Sets the words' offsets, if they spell the text with only white space between."""
    at = 0
    for word in words:
        word.start = text.find(word.surface, at)
        if word.start < 0 or text[at : word.start].strip():
            return False
        at = word.end = word.start + len(word.surface)
    return not text[at:].strip()
