"""Carries readings chosen for UniDic's words over to other tokens of the same text.

This serves ipadic and juman, merged compounds, and Docs that another tokenizer made.
"""

from collections.abc import Iterator, Sequence

from ...base.kana import has_kanji
from ...lattice.entry import Entry
from ...lattice.tokens import Tokens
from .homographs import (
    Homograph,
    base_reading,
    find_homographs,
    guess_goshu,
    joined,
    plain_spelling,
    pronunciation_of,
    revised,
    with_tag_of,
)
from .spans import SiteMaker

Piece = tuple[str, Entry]  # a token's spelling and entry
_MAX_CACHED = 200_000
_MAX_SHARED_TOKENS = 12
_ENDING_TAGS = ("助動詞", "助詞", "形状詞-助動詞語幹")


def aligned(own: Tokens, unidic: Tokens) -> Iterator[tuple[int, list[Piece], int, list[Piece]]]:
    """Yields the shortest runs of both that cover the same text, each after its first index."""
    text = own.text
    ours, theirs = ([tokens[at] for at in range(len(tokens))] for tokens in (own, unidic))
    at = other = 0
    while at < len(ours) and other < len(theirs):
        start, end, entry = ours[at]
        other_start, other_end, other_entry = theirs[other]
        if end <= other_start or other_end <= start:
            # One of them skipped white space that the other keeps.
            at, other = (at + 1, other) if end <= other_start else (at, other + 1)
            continue
        first, other_first = at, other
        run, other_run = [(text[start:end], entry)], [(text[other_start:other_end], other_entry)]
        at, other = at + 1, other + 1
        while end != other_end:
            if at < len(ours) and ours[at][0] < other_end:
                start, end, entry = ours[at]
                run.append((text[start:end], entry))
                at += 1
            elif other < len(theirs) and theirs[other][0] < end:
                other_start, other_end, other_entry = theirs[other]
                other_run.append((text[other_start:other_end], other_entry))
                other += 1
            else:
                break
        yield first, run, other_first, other_run


class Projector:
    """`own` makes words of the tokens' dictionary, which may be the same as `unidic`."""

    def __init__(self, own: SiteMaker, unidic: SiteMaker) -> None:
        self._own = own
        self._unidic = unidic
        self._cache: dict[tuple[object, ...], list[Entry]] = {}

    def rewrite(self, own: Tokens, unidic: Tokens) -> None:
        for first, run, _, source in aligned(own, unidic):
            for index, entry in enumerate(self.project(run, source), first):
                own.set_entry(index, entry)

    def project(self, run: list[Piece], source: list[Piece]) -> list[Entry]:
        key = (*map(_identity, run), None, *map(_identity, source))
        entries = self._cache.get(key)
        if entries is None:
            if len(self._cache) >= _MAX_CACHED:
                self._cache = {}
            entries = self._cache[key] = self._project(run, source)
        return entries

    def _project(self, run: list[Piece], source: list[Piece]) -> list[Entry]:
        is_same_word = len(run) == len(source) == 1
        if any(entry.is_user and entry.reading for _, entry in run):
            if self._own is self._unidic and is_same_word:
                return [run[0][1]]
            return [self._completed(surface, entry, []) for surface, entry in run]
        if is_same_word and (self._own is self._unidic or not run[0][1].tag):
            return [with_tag_of(source[0][1], run[0][1]) if run[0][1].tag else source[0][1]]
        if is_same_word and source[0][1].reading == "":
            return [run[0][1].replace(reading="", pronunciation="")]

        parts = self._parts(run, source)
        entries = []
        is_whole = len(run) == 1 and parts is not None
        for index, (surface, token) in enumerate(run):
            entry = token if parts is None else with_tag_of(parts[index].entry, token)
            entries.append(self._completed(surface, entry, source if is_whole else []))
        return entries

    def _parts(self, run: list[Piece], source: list[Piece]) -> list[Homograph] | None:
        """Returns the run's words as the source reads them, or None to keep their own readings."""
        if any(entry.reading is None and surface.isalnum() for surface, entry in source):
            return None
        reading = "".join(entry.reading or "" for _, entry in source)
        if not reading or len(run) > _MAX_SHARED_TOKENS:
            return None
        words = [self._own.word(surface, entry) for surface, entry in run]
        is_number = any(entry.tag == "名詞-数詞" for _, entry in source) or any(
            self._own.rules.is_numeral(word.surface) for word in words
        )
        if is_number and len(source) <= 2 and len(run) > 1:
            number = self._own.number_like(words, reading)
            if number is not None:
                return number
        parts = self._own.share_out(words, reading)
        if parts is None:
            return None
        # What the dictionary says of a whole word beats a reading put together from its pieces,
        # and one guessed for a word that UniDic lacks.
        is_listed = all(word.usual.id >= 0 and word.usual.entry.reading for word in words)
        is_new = any(part.id < 0 for part in parts)
        is_one_word = not source[0][1].is_unknown and not any(has_kanji(s) for s, _ in source[1:])
        return None if is_listed and is_new and not (is_number or is_one_word) else parts

    def _completed(self, surface: str, entry: Entry, source: list[Piece]) -> Entry:
        """Adds what UniDic knows of the word. `source` is its UniDic words, if they are known."""
        reading = entry.reading
        if not reading:
            return entry
        spelling = plain_spelling(surface)
        base = entry.lemma or spelling
        of_base = base_reading(spelling, reading, entry)
        word = _head_of(source, entry) or self._look_up(spelling, reading, base, of_base)
        values: dict[str, str | None] = {
            "pronunciation": "".join(e.pronunciation or "" for _, e in source)
            or (word.pronunciation if word and word.reading == reading else None)
            or entry.pronunciation
            or pronunciation_of(spelling, reading),
            "lemma_reading": word.lemma_reading if word else of_base,
            "goshu": word.goshu if word else self._goshu(spelling, reading, entry, source),
        }
        if entry.is_user:
            return entry.replace(**{k: v for k, v in values.items() if not getattr(entry, k)})
        is_name = entry.pos == "PROPN"
        norm = word.norm if word and not is_name else entry.norm
        entry = revised(entry, self._own.dictionary.profile, **values)
        return entry.replace(norm=norm, lemma=word.lemma if word and not entry.tag else entry.lemma)

    def _look_up(self, spelling: str, reading: str, base: str, of_base: str) -> Entry | None:
        for wanted in ((base, of_base), (spelling, reading)):
            for homograph in find_homographs(self._unidic.dictionary, wanted[0]):
                if homograph.entry.reading == wanted[1] and homograph.entry.pos != "PROPN":
                    return homograph.entry
        return None

    def _goshu(self, spelling: str, reading: str, entry: Entry, source: Sequence[Piece]) -> str:
        if entry.pos == "PROPN":
            return "固"
        if source:
            return joined([piece for _, piece in source]).goshu
        return entry.goshu or guess_goshu(spelling, reading, self._unidic.phrases)


def _identity(piece: Piece) -> tuple[object, ...]:
    surface, entry = piece
    values = entry.tag, entry.reading, entry.lemma, entry.inflection_form, entry.is_user
    return surface, entry.feature, values


def _head_of(source: list[Piece], entry: Entry) -> Entry | None:
    """The one UniDic word that a token is, its endings aside: Juman's 行った is 行っ and た."""
    if not source or len(source) > 1 and entry.tag and not entry.inflection_form:
        return None
    has_only_endings = all(piece.tag.startswith(_ENDING_TAGS) for _, piece in source[1:])
    return source[0][1] if has_only_endings else None
