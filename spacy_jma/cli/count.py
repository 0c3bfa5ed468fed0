"""`jma count`."""

import csv
import io
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from jma_core import Analyzer, Morpheme, SettingError
from jma_core.base.errors import check_choice
from jma_core.base.spreadsheet import text_cell
from jma_core.base.stop_words import read_stop_words
from jma_core.base.text_columns import read_texts
from jma_core.dictionary.profile import Profile
from jma_core.dictionary.system import open_dictionary
from jma_core.engine.counting import WordCounter
from jma_core.lattice.entry import UNIVERSAL_POS

from . import options as opt
from .analyze import has_lemma_model
from .streams import open_output, write_through

_ALL_POS = [pos for pos in UNIVERSAL_POS if pos and pos != "SPACE"]
_POS_GROUPS = {
    "words": [pos for pos in _ALL_POS if pos not in ("PUNCT", "SYM")],
    "content": ["NOUN", "PROPN", "VERB", "ADJ", "ADV"],
    "all": _ALL_POS,
}


class _Row(NamedTuple):
    word: str
    pos: str  # its commonest
    n_uses: int


def command(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE]...",
            help="Text, CSV, TSV, Excel or JSON. By default, standard input.",
            show_default=False,
        ),
    ] = None,
    by: Annotated[
        str,
        typer.Option(metavar="FORM", help="norm (which joins spellings), lemma or surface."),
    ] = "norm",
    pos: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAMES",
            help="Count only these: Universal POS (NOUN,VERB), tags (名詞-固有名詞), content, or "
            "all. By default, all but marks and symbols.",
        ),
    ] = None,
    stop_words: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Leave out the words in this file. May be repeated."),
    ] = None,
    top: Annotated[
        int | None, typer.Option("--top", "-n", min=1, metavar="N", help="Only the N commonest.")
    ] = None,
    min_count: Annotated[
        int, typer.Option(min=1, metavar="N", help="Only words that come this often.")
    ] = 1,
    output_format: Annotated[
        str | None,
        typer.Option(
            "--output-format",
            "-O",
            metavar="FORMAT",
            help="table, csv or tsv. By default, what --out's name ends with, or else table.",
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help="Write to this file.")
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The column of a table that holds the text.")
    ] = None,
    encoding: opt.Encoding = None,
    dictionary: opt.Dictionary = "unidic",
    user_dicts: opt.UserDicts = None,
    mode: opt.Mode = "accurate",
    model: opt.Model = None,
    units: opt.Units = "short",
    split_katakana: opt.SplitKatakana = False,
    compounds: opt.Compounds = False,
    compound_rules: opt.CompoundRules = None,
    lemmatize: Annotated[
        bool | None,
        typer.Option(
            "--lemmatize/--no-lemmatize",
            help="Choose lemmas in context. By default, on in accurate mode, but for --by surface.",
            show_default=False,
        ),
    ] = None,
    lemma_model: opt.LemmaModel = None,
    threads: opt.Threads = None,
) -> None:
    """Count words, commonest first."""
    check_choice("form to count by", by, ("norm", "lemma", "surface"))
    suffix = out.suffix[1:].lower() if out else ""
    if suffix in ("xls", "xlsx"):
        raise SettingError(f"We write no workbooks. Excel opens {Path(out or '').stem}.csv.")
    output_format = output_format or (suffix if suffix in ("csv", "tsv") else "table")
    check_choice("output format", output_format, ("table", "csv", "tsv"))
    profile = open_dictionary(dictionary).profile
    has_pos, dropped = _pos_filter(pos or ["words"], profile), read_stop_words(*stop_words or ())
    if lemmatize is None:
        lemmatize = mode == "accurate" and by != "surface" and has_lemma_model(profile)
    analyzer = Analyzer(
        dictionary, mode, user_dicts or [], "japanese", model, split_katakana,
        compound_rules or compounds, lemma_model or lemmatize, units,
    )  # fmt: skip

    paths, counter = files or [Path("-")], WordCounter()
    with open_output(out, paths) as file:
        texts = (row.text for path in paths for row in read_texts(path, column, encoding))
        for tokens in analyzer.engine.tokens_batch(texts, threads):
            counter.add(tokens)
        kept = (
            (word, n)
            for word, n in counter.counts()
            if has_pos(word) and dropped.isdisjoint((word.surface, word.lemma, word.norm))
        )
        rows = [row for row in _add_up(kept, by) if row.n_uses >= min_count][:top]
        text = "".join(_table(rows)) if output_format == "table" else _cells(rows, output_format)
        write_through(file, text.encode(errors="backslashreplace"))


def _pos_filter(written: list[str], profile: Profile) -> Callable[[Morpheme], bool]:
    universal: set[str] = set()
    tags: list[str] = []
    names = unicodedata.normalize("NFKC", " ".join(written)).replace("、", " ").replace(",", " ")
    for name in names.split() or [""]:
        if name.upper() in _ALL_POS or name.lower() in _POS_GROUPS:
            universal.update(_POS_GROUPS.get(name.lower(), [name.upper()]))
        elif any(f"{tag}-".startswith(f"{name}-") for tag in profile.pos_codes):
            tags.append(f"{name}-")
        else:
            levels = dict.fromkeys(tag.partition("-")[0] for tag in profile.pos_codes)
            check_choice("POS", name, [*_POS_GROUPS, *_ALL_POS, *levels])
    return lambda word: word.pos in universal or f"{word.tag}-".startswith(tuple(tags))


def _add_up(counts: Iterable[tuple[Morpheme, int]], by: str) -> list[_Row]:
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for word, n in counts:
        form = getattr(word, by)
        # A word that the dictionary lacks has no lexeme to join its widths.
        form = unicodedata.normalize("NFKC", form) if by == "norm" else form
        totals[form][word.pos or ""] += n
    rows = (_Row(form, uses.most_common(1)[0][0], uses.total()) for form, uses in totals.items())
    return sorted((row for row in rows if row.word.strip()), key=lambda r: (-r.n_uses, r.word))


def _table(rows: list[_Row]) -> Iterator[str]:
    width = max(len("count"), len(str(rows[0].n_uses)) if rows else 0)
    for word, pos, count in [("word", "pos", "count"), *rows]:
        # Control characters in the text must not drive the terminal.
        shown = "".join(ascii(c)[1:-1] if unicodedata.category(c) == "Cc" else c for c in word)
        yield f"{count:>{width}}  {pos:5}  {shown}\n"


def _cells(rows: list[_Row], output_format: str) -> str:
    text = io.StringIO()
    if output_format == "csv":
        text.write("\ufeff")  # without it, Excel reads Shift JIS
        writer = csv.writer(text)
    else:
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(("word", "pos", "count"))
    writer.writerows((text_cell(word), pos, count) for word, pos, count in rows)
    return text.getvalue()
