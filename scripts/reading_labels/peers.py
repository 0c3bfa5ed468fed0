"""Finds where two other analyzers, haqumei and Sudachi, read a text alike."""

import re
import unicodedata

from jma_core.base.kana import has_kanji, is_kana, sound_of

Ruby = tuple[int, int, str]  # in characters
_has_numeral = re.compile("[0-9０-９]").search


class Peers:
    def __init__(self) -> None:
        import haqumei
        import sudachipy

        self._haqumei = haqumei.Haqumei()
        self._sudachi = sudachipy.Dictionary().tokenizer()

    def agreed(self, text: str) -> list[Ruby]:
        """The shortest stretches with kanji that both cut at the same edges and read alike."""
        theirs = self._by_haqumei(text)
        rubies, start, reading = [], 0, ""
        for word in self._sudachi.tokenize(text):
            end, reading = word.end(), reading + word.reading_form()
            at, other = start, ""
            while at < end and at in theirs:
                at, other = theirs[at][0], other + theirs[at][1]
            if at > end:
                continue
            is_alike = at == end and (reading == other or sound_of(reading) == sound_of(other))
            is_counter = _has_numeral(text[max(start - 1, 0) : end])
            if is_alike and has_kanji(text[start:end]) and is_kana(reading) and not is_counter:
                rubies.append((start, end, reading))
            start, reading = end, ""
        return rubies

    def _by_haqumei(self, text: str) -> dict[int, tuple[int, str]]:
        """By its start, each word's end and reading. It rewrites numbers, which are left out."""
        words, at = {}, 0
        for word in self._haqumei.run_frontend(text):
            spelling = unicodedata.normalize("NFKC", word.string)
            start = text.find(spelling, at, at + len(spelling) + 8)
            if start >= 0 and spelling:
                at = start + len(spelling)
                words[start] = at, word.read
        return words
