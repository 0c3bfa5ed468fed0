"""Reads labelled corpora, telling their format from their content."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator

from ...base.errors import JmaError, check_choice
from ...base.text_files import Source, decode_lines, read_chunks, source_name
from . import conllu, docbin, knp, mecab, partial
from .partial import dump_partial, format_partial
from .sentence import FormatError, Phrase, Ruby, Sentence, Word

__all__ = [
    "FORMATS", "Phrase", "Ruby", "Sentence", "Word", "dump_partial", "format_partial",
    "read_corpus",
]  # fmt: skip

_TEXT_READERS: dict[str, Callable[[Iterable[str]], Iterator[Sentence]]] = {
    "conllu": conllu.read,
    "knp": knp.read,
    "mecab": mecab.read,
    "wakati": mecab.read_wakati,
    "partial": partial.read,
    "ruby": partial.read_ruby,
}
FORMATS = ("docbin", *_TEXT_READERS)
_N_SAMPLE_LINES = 300
# Formats that we do not read, and whose labels would pass for words or marks. Each pattern fits
# most lines of such a file.
_LOOK_ALIKES = {
    "JSON": r'^\s*(\[?\{\s*"|\[\s*["\[]|"[^"]*"(:|,?$)|[][{}],?$)',
    "XML": r"^\s*<[?/]?[A-Za-z][^<>]*>",
    "bracketed trees": r"^\s*(\( ?)+[A-Z]\S* ",
    "CoNLL-U with spaces for tabs": r"^\d+( +\S+){2} +([A-Z]+|_)( +\S+){6} *$",
    "a word a line with its labels": (
        r"^\S+ +((\S+ +){0,3}(O|[BIESLU]-[\w-]+) *$|(\S+ +){0,2}(\S{1,3}詞|記号)([ ,-]|$))"
    ),
    "KyTea's partial annotation": r"^(?=.*[^-]-)(?=.*\|)(.(/[^-| ]+)?[-| ?]){2,}.(/[^-| ]+)?$",
    "words with tags attached": r"^(?!\[)(?=\S+ +\S)([^ ][^ /_|]*[/_|][^ ]+( +|$))+$",
    "CSV": r'^[0-9A-Za-z_.-]+,("[^"]*"$|[^\0-\x7f])',
}
_UNKNOWN_FORMAT = (
    "A corpus is CoNLL-U, DocBin, KNP, MeCab's output, words parted by spaces, text with rubies, "
    f"or marked text under `{partial.HEADER}`."
)


def read_corpus(
    path: Source, encoding: str | None = None, format: str | None = None
) -> Iterator[Sentence]:
    """`format` is one of FORMATS. A file with no sentences is an error."""
    name = source_name(path)
    if format is not None:
        check_choice("corpus format", format, FORMATS)
    chunks = read_chunks(path)
    head = next(chunks, b"")
    chunks = itertools.chain([head], chunks)
    if format == "docbin" or format is None and docbin.has_signature(head):
        sentences = docbin.read(b"".join(chunks))
    else:
        lines = decode_lines(chunks, name, encoding)
        sample = list(itertools.islice(lines, _N_SAMPLE_LINES))
        read = _TEXT_READERS[format or _recognise_format(sample, name)]
        sentences = read(itertools.chain(sample, lines))
    try:
        first = next(sentences, None)
        if first is None:
            raise JmaError(f"{name} holds no sentences. Check that it is the right file.")
        yield first
        yield from sentences
    except FormatError as error:
        raise JmaError(f"{name}, {error}") from None
    except docbin.DamagedError as error:
        raise JmaError(f"{name} is damaged, or is not a DocBin. Save it again.") from error


def _recognise_format(sample: list[str], name: str) -> str:
    lines = [line for line in sample if line.strip() and not line.startswith("# ")]

    def share(pattern: str | re.Pattern[str]) -> float:
        return sum(re.search(pattern, line) is not None for line in lines) / len(lines)

    if not lines or ".partial" in name.lower()[-12:] or any(map(partial.HEADER_LINE.match, sample)):
        return "partial"
    if share(r"^\d+(\t[^\t]*){7}") > 0.5:
        return "conllu"
    if any(map(knp.WORD_LINE.match, lines)) or share(knp.SHORT_WORD_LINE) > 0.4:
        return "knp"
    if share(rf"^([^\t]+\t){{3}}{knp.POS}(\t[^\t]+){{3}}") > 0.4:
        raise JmaError(f"{name} looks like Juman's format with tabs. Part its fields with spaces.")
    if share(r"^EOS\s*$") and share("\t") or share(r"^[^\t]+\t[^\t,]+,[^\t,]+,") > 0.8:
        return "mecab"
    if share(r"^EOS\s*$|^\* (\d+ )?-?\d+[DPAI]( |$)"):
        return "knp"  # Its reader names the first line that it cannot take.
    for kind, pattern in _LOOK_ALIKES.items():
        if share(pattern) > 0.5:
            raise JmaError(f"{name} looks like {kind}, which we do not read. {_UNKNOWN_FORMAT}")
    if share(r"[^ ]\||\[[^ ].*\]") >= 0.5:
        return "partial"
    text = "\n".join(lines).replace("\xa0", " ")
    if not share("\t") and 0 < text.count(" ") >= len(re.findall(r"[^\0-\x7f]", text)) / 6:
        return "wakati"
    if share(partial.ANGLE_RUBY) or share(partial.ROUND_RUBY):
        return "ruby"
    raise JmaError(f"{name} has no labels that we know. {_UNKNOWN_FORMAT}")
