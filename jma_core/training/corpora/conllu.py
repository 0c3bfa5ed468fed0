"""Reads CoNLL-U, with the Japanese values that treebanks keep in its last column."""

from collections.abc import Iterable, Iterator

from ...lattice.entry import split_csv
from .sentence import FormatError, Sentence, Word, lay_out, split_inflection, split_tag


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
    words, spaces_after = [], []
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
        spaces_after.append("" if values.get("SpaceAfter") == "No" else " ")
    text = comments.get("text")
    if text is None or not _find_in(text, words):
        # With no SpaceAfter at all, the file has not recorded spaces.
        text = lay_out(words, spaces_after if "" in spaces_after else None)
    return Sentence(text, words, comments.get("sent_id"))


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
        # In such treebanks the LEMMA column holds the lexeme.
        info = [*split_csv(values["UnidicInfo"]), "", "", "", "", ""]
        word.norm = lemma
        word.lemma = info[3] or lemma
        word.lemma_reading = info[0] or None
        word.pronunciation = info[4] or None
    return word


def _find_in(text: str, words: list[Word]) -> bool:
    """Sets the words' offsets, if they spell the text with only white space between."""
    at = 0
    for word in words:
        word.start = text.find(word.surface, at)
        if word.start < 0 or text[at : word.start].strip():
            return False
        at = word.end = word.start + len(word.surface)
    return not text[at:].strip()
