"""The formats that give a line of text for each analysis, and ChaSen's."""

from ..base.kana import to_katakana
from . import furigana
from .base import Analysis, Formatter


class Wakati(Formatter):
    def _format_one(self, text: str, analysis: Analysis) -> str:
        return "".join([f"{word.surface} " for word in self._kept(analysis)]) + "\n"


class Yomi(Formatter):
    def _format_one(self, text: str, analysis: Analysis) -> str:
        pieces: list[str] = []
        end = 0
        for word in analysis.morphemes:
            # A silent token, such as the comma of 1,200, has an empty reading.
            reading = to_katakana(word.surface) if word.reading is None else word.reading
            pieces += text[end : word.start], reading
            end = word.end
        return "".join(pieces) + "\n"


class FuriganaText(Formatter):
    def _format_one(self, text: str, analysis: Analysis) -> str:
        return furigana.to_text(analysis.morphemes, text) + "\n"


class FuriganaHtml(Formatter):
    def _format_one(self, text: str, analysis: Analysis) -> str:
        return furigana.to_html(analysis.morphemes, text) + "\n"


class Chasen(Formatter):
    def _format_one(self, text: str, analysis: Analysis) -> str:
        rows = [
            f"{word.surface}\t{word.reading or word.surface}\t{word.lemma}\t{word.tag}\t"
            f"{word.inflection_type or ''}\t{word.inflection_form or ''}\n"
            for word in self._kept(analysis)
        ]
        return "".join(rows) + "EOS\n"
