"""`jma dict`: compiles, checks and describes dictionaries."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jma_core import JmaError

from . import options as opt
from .running import make_app
from .windows import with_wildcards

if TYPE_CHECKING:
    from jma_core.dictionary.system import SystemDictionary

app = make_app(no_args_is_help=True, help="Compile, check and describe dictionaries.")

_Destination = Annotated[Path, typer.Argument(metavar="DST", help="The folder to write.")]


def _note(message: str) -> None:
    print(message, file=sys.stderr)


@app.command("compile")
def compile_sources(
    source: Annotated[Path, typer.Argument(metavar="SRC", help="A folder of MeCab sources.")],
    destination: _Destination,
    encode: Annotated[
        str, typer.Option("--encode", metavar="NAME", help="utf8, eucjp or sjis.")
    ] = "utf8",
) -> None:
    """Compile MeCab sources into a dictionary that MeCab opens too."""
    from jma_core.dictionary.compiler import compile_dictionary

    n_words = compile_dictionary(source, destination, encode, report=_note)
    print(f"Compiled {_count(n_words, 'word')} into {destination}.")


@app.command("extend-juman")
def extend(destination: _Destination) -> None:
    """Build the Juman dictionary with IPA's proper nouns added."""
    from jma_core.dictionary.extend_juman import extend_juman

    n_added, n_words = extend_juman(destination)
    print(f"Added {n_added:,} proper nouns. {destination} has {n_words:,} words.")


@app.command()
@with_wildcards
def check(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="User dictionaries.")],
    dictionary: opt.Dictionary = "unidic",
    mode: opt.Mode = "accurate",
    encoding: opt.Encoding = None,
) -> None:
    """List a user dictionary's bad rows, and its words that would not come out whole."""
    from jma_core import Analyzer
    from jma_core.base.text_files import source_name
    from jma_core.dictionary.user_words.checking import check_file

    analyzer = Analyzer(dictionary=dictionary, mode=mode)
    has_errors = False
    for path in files:
        file, n_words, problems = check_file(path, analyzer.engine.lexicon, encoding)
        name = source_name(path)
        print(f"{name}: the format is {file.format}.")
        for line, cause, is_error in problems:
            print(f"{name}, {file.place(line)}: {'' if is_error else 'warning: '}{cause}.")
        n_errors = sum(problem.is_error for problem in problems)
        has_errors |= n_errors > 0
        print(f"{name}: {_count(n_words, 'word')} read, {_count(n_errors, 'fault')}.")
    if has_errors:
        raise typer.Exit(1)


@app.command()
def info(
    name: Annotated[
        str | None, typer.Argument(metavar="[DICT]", help="A dictionary's name or folder.")
    ] = None,
    dictionary: Annotated[
        str | None, typer.Option("--dictionary", "--dict", "-d", metavar="DICT", help="The same.")
    ] = None,
) -> None:
    """Show the installed dictionaries, or one dictionary with its tags and POS names."""
    from jma_core.dictionary.profile import load_profile, profile_names
    from jma_core.dictionary.system import open_dictionary

    if chosen := name or dictionary:
        _describe(open_dictionary(chosen), in_full=True)
        return
    for each in profile_names():
        try:
            if load_profile(each).package:
                _describe(open_dictionary(each), in_full=False)
        except JmaError as error:
            print(f"{each}\n  {error}\n")
    print("`jma dict info DICT` lists all of a dictionary's tags, codes and POS names.")


def _describe(dictionary: SystemDictionary, in_full: bool) -> None:
    from jma_core.dictionary.system import FILES
    from jma_core.dictionary.user_words.grammar import grammar_of

    profile, grammar = dictionary.profile, grammar_of(dictionary)
    used = (profile.entry(",".join(map(str, each.key))).tag for each in grammar.classes.all)
    tags = list(profile.pos_codes) or sorted(set(used))
    top_levels = dict.fromkeys(tag.split("-")[0] for tag in tags)
    n_bytes = sum((dictionary.folder / file).stat().st_size for file in FILES)
    facts = {
        "folder": dictionary.folder,
        "profile": profile.name,
        "size": f"{n_bytes / 1e6:,.1f} MB",
        "words": f"{len(dictionary.words):,}",
        "ids": f"{dictionary.n_left_ids:,} left, {dictionary.n_right_ids:,} right",
        "encoding": dictionary.encoding.upper().replace("_", "-"),
        "default POS": profile.entry(",".join(grammar.default_pos)).tag,
        "tags": f"{len(tags):,}, under {' '.join(list(top_levels)[:60])}",
    }
    print(dictionary.name)
    for label, value in facts.items():
        print(f"  {label:<12} {value}")
    print()
    if not in_full:
        return
    names: dict[str, list[str]] = {}
    for simple_name, fields in grammar.pos_names.simple_names.items():
        names.setdefault(profile.entry(",".join(fields)).tag, []).append(simple_name)
    print(f"  {'code':<8} {'UPOS':<6} tag (simple POS names)")
    for tag in dict.fromkeys([*tags, *names]):
        code, pos = profile.describe_tag(tag)
        simple = f" ({', '.join(names[tag])})" if tag in names else ""
        print(f"  {code or '-':<8} {pos:<6} {tag}{simple}")


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
