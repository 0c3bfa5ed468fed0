"""Reads KNP's format, and Juman's, which is the same without the phrase lines."""

import re
from collections.abc import Iterable, Iterator

from ...base.kana import to_katakana
from .sentence import CaseRole, FormatError, Phrase, Sentence, Word, lay_out

# Older corpora number their phrases.
_PHRASE = re.compile(r"([*+]) (?:\d+ )?(-?\d{1,9})([DPAI])(?: |$)")
_FIELD = r"((?:\\ |[^ ])+)"
WORD_LINE = re.compile(rf"{_FIELD} {_FIELD} {_FIELD} (\S+) \d+ (\S+) \d+ (\S+) \d+ (\S+) \d+(.*)")
# The Kyoto corpus up to version 4 has no numbers, so only the part of speech gives a word away.
POS = r"(\S*詞|特殊|接頭辞|接尾辞|未定義語)"
SHORT_WORD_LINE = re.compile(rf'{_FIELD} {_FIELD} {_FIELD} {POS} (\S+) (\S+) (\S+)( [<"N].*| *)$')
_RELATION = re.compile(r'<rel type="([^"=]+)"[^<>]* sid="([^"]*)" id="(\d{1,9})"')
_LEXEME = re.compile(r'代表表記:([^/ ">]+)/([^ ">+?a-z]+)')


def read(lines: Iterable[str]) -> Iterator[Sentence]:
    sentence_id = None
    words: list[Word] = []
    openings: list[tuple[int, int, int, str]] = []  # line number, first word, head, type
    basic_phrases: list[tuple[int, str]] = []  # first word, line
    for number, line in enumerate(lines, 1):
        if match := _PHRASE.match(line):
            if match[1] == "*":
                openings.append((number, len(words), int(match[2]), match[3]))
            else:
                basic_phrases.append((len(words), line))
        elif match := WORD_LINE.match(line) or SHORT_WORD_LINE.match(line):
            words.append(_make_word(*match.groups()))
        elif line.strip() == "EOS":
            if words:
                yield _make_sentence(sentence_id, words, openings, basic_phrases)
            sentence_id, words, openings, basic_phrases = None, [], [], []
        elif match := re.match(r"# S-ID:(\S+)", line):
            sentence_id = match[1]
        elif line.strip() and not line.startswith(("#", "@ ", ";;")):
            raise FormatError(
                number, "this is not a phrase, EOS, or a word with KNP's 7 fields, or 11 or more."
            )
    if words:
        yield _make_sentence(sentence_id, words, openings, basic_phrases)


def _make_word(*fields: str) -> Word:
    surface, reading, lemma = (" " if field in ("\\ ", "\\␣") else field for field in fields[:3])
    pos, sub_pos, inflection_type, form = (None if field == "*" else field for field in fields[3:7])
    word = Word(0, 0, surface, f"{pos}-{sub_pos}" if sub_pos else pos, inflection_type, form)
    word.lemma = surface if lemma == "*" else lemma
    word.reading = to_katakana(reading.strip()) or None
    if lexeme := _LEXEME.search(fields[7]):
        word.norm, word.lemma_reading = lexeme[1], to_katakana(lexeme[2])
    return word


def _make_sentence(
    sentence_id: str | None,
    words: list[Word],
    openings: list[tuple[int, int, int, str]],
    basic_phrases: list[tuple[int, str]],
) -> Sentence:
    # The format writes spaces as words, so none are lost.
    text = lay_out(words, [""] * len(words))
    stops = [first for _, first, _, _ in openings[1:]] + [len(words)]
    phrases = []
    for (number, first, head, dep), stop in zip(openings, stops, strict=False):
        if first == stop:
            raise FormatError(number, "the phrase has no words.")
        if not 0 <= head < len(openings):
            head = -1  # Corpora that were cut into sentences later have such dangling heads.
        start, end = words[first].start, words[stop - 1].end
        phrases.append(Phrase(start, end, range(first, stop), head, dep))
    sentence = Sentence(text, words, sentence_id, phrases=phrases)
    edges = [*(first for first, _ in basic_phrases), len(words)]
    ranges = list(map(range, edges, edges[1:]))
    sentence.case_roles = [
        CaseRole(predicate, label, ranges[int(target)])
        for predicate, (_, line) in zip(ranges, basic_phrases, strict=True)
        for label, target_sentence, target in _RELATION.findall(line)
        if target_sentence == sentence_id and int(target) < len(ranges)
    ]
    return sentence
