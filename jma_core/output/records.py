"""The formats for programs to read: JSON Lines and CoNLL-U."""

import functools
import json
from collections.abc import Sequence

from ..lattice.entry import Entry
from ..lattice.morpheme import Morpheme
from .base import Analysis, Formatter

_dump = json.JSONEncoder(ensure_ascii=False).encode
_ENTRY_VALUES = (
    "pos_code", "reading", "pronunciation", "lemma_reading", "goshu", "inflection_type",
    "inflection_form", "is_unknown", "features",
)  # fmt: skip
# Python's splitlines, and many readers of lines with it, also cut at these.
_OTHER_LINE_ENDS = "\x0b\x0c\x1c\x1d\x1e\x85\u2028\u2029"


class JsonLines(Formatter):
    def _format_one(self, text: str, analysis: Analysis) -> str:
        head: dict[str, object] = {"text": text}
        if analysis.rank is not None:
            head.update(rank=analysis.rank, cost=analysis.cost, probability=analysis.probability)
        tokens = ", ".join([_json_token(word) for word in self._kept(analysis)])
        line = f'{_dump(head)[:-1]}, "tokens": [{tokens}]}}\n'
        for line_end in _OTHER_LINE_ENDS:
            if line_end in text:
                line = line.replace(line_end, f"\\u{ord(line_end):04x}")
        return line


def _json_token(word: Morpheme) -> str:
    before, after = _json_values(word._entry, word.surface, word.tag, word.pos)
    confidence = "" if word.confidence is None else f', "confidence": {word.confidence:.6g}'
    return f'{before}, "start": {word.start}, "end": {word.end}, {after}{confidence}}}'


@functools.lru_cache(maxsize=1 << 15)
def _json_values(entry: Entry, surface: str, tag: str, pos: str | None) -> tuple[str, str]:
    """The parts of a token's object that do not depend on where it stands."""
    values = {"tag": tag, "pos": pos, "lemma": entry.lemma or surface}
    values["norm"] = entry.norm or surface
    values.update({name: getattr(entry, name) for name in _ENTRY_VALUES})
    return _dump({"surface": surface})[:-1], _dump(values)[1:-1]


class Conllu(Formatter):
    _n_sentences = 0

    def format(self, text: str, analyses: Sequence[Analysis]) -> str:
        if not text.strip():
            return ""
        self._n_sentences += 1
        return super().format(text, analyses)

    def _format_one(self, text: str, analysis: Analysis) -> str:
        if analysis.rank is None:
            lines = [f"# sent_id = {self._n_sentences}"]
        else:
            lines = [
                f"# sent_id = {self._n_sentences}-{analysis.rank}",
                f"# cost = {analysis.cost}",
                f"# probability = {analysis.probability:.6g}",
            ]
        lines.append(f"# text = {_one_line(text.strip())}")
        words = [word for word in analysis.morphemes if not word.surface.isspace()]
        for number, word in enumerate(words, 1):
            columns, misc = _conllu_values(word._entry, word.surface, word.tag, word.pos)
            if word.confidence is not None:
                misc = (f"Confidence={word.confidence:.6g}", *misc)
            if not text[word.end : word.end + 1].isspace():
                misc = (*misc, "SpaceAfter=No")
            lines.append(f"{number}\t{columns}\t{'|'.join(misc) or '_'}")
        return "\n".join(lines) + "\n\n"


@functools.lru_cache(maxsize=1 << 15)
def _conllu_values(
    entry: Entry, surface: str, tag: str, pos: str | None
) -> tuple[str, tuple[str, ...]]:
    inflection = ";".join([entry.inflection_type or "", entry.inflection_form or ""])
    misc = {
        "Inflection": inflection.removesuffix(";"),
        "LemmaReading": entry.lemma_reading,
        "Norm": entry.norm,
        "Pronunciation": entry.pronunciation,
        "Reading": entry.reading,
    }
    columns = [surface, entry.lemma or surface, pos or "X", tag, "_", "_", "_", "_"]
    return "\t".join(map(_one_line, columns)), tuple(
        f"{name}={_one_line(value)}" for name, value in misc.items() if value and "|" not in value
    )


_AS_SPACES = dict.fromkeys(map(ord, "\t\r\n" + _OTHER_LINE_ENDS), " ")


def _one_line(text: str) -> str:
    return text.translate(_AS_SPACES)
