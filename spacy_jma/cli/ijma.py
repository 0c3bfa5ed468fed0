"""iJMA's two programs, `jma_run` and `jma_encode_sysdict`."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from jma_core import ijma
from jma_core.base.encodings import encode_text
from jma_core.base.text_files import read_lines

from . import options as opt
from .running import make_app, run
from .streams import write_through
from .windows import is_console


def _run(
    context: typer.Context,
    sentence: Annotated[
        int | None,
        typer.Option(min=1, max=1000, metavar="N", help="Print each input line's N best analyses."),
    ] = None,
    string: Annotated[bool, typer.Option("--string", help="Analyse each input line.")] = False,
    stream: Annotated[
        tuple[Path, Path] | None,
        typer.Option(metavar="IN OUT", help="Analyse a file into another."),
    ] = None,
    dictionary: Annotated[
        str | None,
        typer.Option(
            "--dict",
            metavar="PATH",
            help="A compiled dictionary, or a name. By default ipadic if installed, else unidic.",
        ),
    ] = None,
    user_dicts: opt.UserDicts = None,
    encoding: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="eucjp, sjis or utf8, for both input and output."),
    ] = None,
) -> None:
    """Analyse text as iJMA's demo does."""
    if [sentence is not None, string, stream is not None].count(True) != 1:
        context.fail("Give one of --sentence N, --string and --stream IN OUT.")
    knowledge = ijma.Knowledge()
    if dictionary is not None:
        knowledge.set_system_dict(dictionary)
    for path in user_dicts or []:
        knowledge.add_user_dict(path)
    if encoding is not None:
        knowledge.set_encode_type(encoding)
    knowledge._load(knowledge._settings)
    analyzer = ijma.Analyzer()
    analyzer.set_knowledge(knowledge)
    if stream is not None:
        analyzer._run_with_stream(*stream)
        return

    analyzer.set_option(ijma.OptionType.NBEST, sentence or 1)
    if sys.stdin is not None and sys.stdin.isatty():
        print("Type a line of text. Ctrl-C ends.", file=sys.stderr)
    written_as = "utf-8" if encoding is None or is_console(sys.stdout) else encoding
    for line in read_lines("-", "utf-8" if is_console(sys.stdin) else encoding):
        answer = analyzer.run_with_string(line) if string else _list_candidates(analyzer, line)
        write_through(sys.stdout.buffer, encode_text(f"{answer}\n", written_as))


def _list_candidates(analyzer: ijma.Analyzer, text: str) -> str:
    sentence = ijma.Sentence(text)
    analyzer.run_with_sentence(sentence)
    lines = []
    for candidate in range(sentence.get_list_size()):
        words = "".join(
            f"{sentence.get_lexicon(candidate, at)}/{sentence.get_str_pos(candidate, at)}  "
            for at in range(sentence.get_count(candidate))
        )
        lines.append(f"{candidate + 1}\t{sentence.get_score(candidate):.4f}\t{words}\n")
    return "".join(lines)


def _encode(
    source: Annotated[Path, typer.Argument(metavar="SRC", help="The folder of source files.")],
    destination: Annotated[Path, typer.Argument(metavar="DST", help="The folder to write.")],
    encode: Annotated[str, typer.Option(metavar="NAME", help="eucjp, sjis or utf8.")] = "eucjp",
) -> None:
    """Compile a system dictionary."""
    from jma_core.dictionary.compiler import compile_dictionary

    compile_dictionary(source, destination, encode)


def run_main(arguments: Sequence[str] | None = None) -> None:
    app = make_app()
    app.command()(_run)
    run(app, "jma_run", arguments)


def encode_main(arguments: Sequence[str] | None = None) -> None:
    app = make_app()
    app.command()(_encode)
    run(app, "jma_encode_sysdict", arguments)
