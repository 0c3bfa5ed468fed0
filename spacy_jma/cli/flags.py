"""Flags as plain data, with a parser and help for the commands that start without Typer."""

import getopt
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

from .windows import expand_wildcards


class UsageError(Exception):
    """The command line is wrong."""


class Flag(NamedTuple):
    """One with no `metavar` is a switch, which a name that starts with --no- turns off."""

    names: str
    metavar: str | None
    help: str
    convert: Callable[[str], Any] = str
    default: Any = None
    is_repeated: bool = False


def whole_number(most: int) -> Callable[[str], int]:
    def convert(written: str) -> int:
        if not 1 <= int(written) <= most:
            raise ValueError
        return int(written)

    convert.__doc__ = f"a whole number from 1 to {most}"
    return convert


DICTIONARY = Flag(
    "--dictionary --dict -d",
    "DICT",
    "unidic, ipadic, juman, korean, or the folder of a compiled MeCab dictionary.",
    default="unidic",
)
USER_DICTS = Flag(
    "--user-dict -u", "FILE", "A user dictionary. May be repeated.", Path, is_repeated=True
)
MODE = Flag(
    "--mode",
    "MODE",
    "accurate, mecab for exactly MeCab's result, or fast for very large texts.",
    default="accurate",
)
TAG_FORMAT = Flag(
    "--tag-format",
    "FORMAT",
    "japanese (名詞-普通名詞-一般) or alphabet (NC-G).",
    default="japanese",
)
MODEL = Flag("--model", "FILE", "A model from `jma train hybrid` or `jma train fast`.", Path)
SPLIT_KATAKANA = Flag("--split-katakana", None, "Split katakana compounds into their words.")
COMPOUNDS = Flag("--compounds", None, "Merge nouns with their prefixes and suffixes.")
COMPOUND_RULES = Flag(
    "--compound-rules", "RULES", "Merge by these rules: nouns, verbs, all, or a file."
)
UNITS = Flag(
    "--units",
    "UNITS",
    "short, or with unidic long (国立国会図書館, について), or a model from `jma train units`.",
    default="short",
)
LEMMA_MODEL = Flag("--lemma-model", "FILE", "A model from `jma train lemma`.", Path)
ENCODING = Flag(
    "--encoding",
    "NAME",
    "The input's encoding, such as utf-8, cp932 or euc-jp. By default it is detected.",
)
THREADS = Flag("--threads -j", "N", "By default, one a core, up to 4.", whole_number(256))
_HELP = Flag("--help -h", None, "Show this message and exit.")


def parse(
    command: str, summary: str, flags: Mapping[str, Flag], arguments: Sequence[str]
) -> SimpleNamespace:
    """Returns the values under the keys of `flags`, and the other arguments as `files`."""
    flags = {**flags, "help": _HELP}
    keys = {name: key for key, flag in flags.items() for name in flag.names.split()}
    short = [name[1] + ":" * bool(flags[keys[name]].metavar) for name in keys if len(name) == 2]
    long = [name[2:] + "=" * bool(flags[keys[name]].metavar) for name in keys if len(name) > 2]
    try:
        pairs, files = getopt.gnu_getopt(list(arguments), "".join(short), long)
    except getopt.GetoptError as error:
        raise UsageError(_explain(error, list(keys))) from None
    values: dict[str, Any] = {
        key: [] if flag.is_repeated else flag.default for key, flag in flags.items()
    }
    for name, written in pairs:
        flag = flags[keys[name]]
        try:
            value = flag.convert(written) if flag.metavar else not name.startswith("--no-")
        except ValueError:
            raise UsageError(f"{name} takes {flag.convert.__doc__}, not {written!r}.") from None
        values[keys[name]] = [*values[keys[name]], value] if flag.is_repeated else value
    if values.pop("help"):
        print(describe(command, summary, flags.values()))
        sys.exit(0)
    return SimpleNamespace(files=[Path(name) for name in expand_wildcards(files)], **values)


def _explain(error: getopt.GetoptError, names: list[str]) -> str:
    from difflib import get_close_matches

    given = ("-" if len(error.opt) == 1 else "--") + error.opt
    if given in names:
        return f"{error.msg.capitalize()[:1]}{error.msg[1:]}."
    similar = get_close_matches(given, names, cutoff=0.7)
    return f"No such option: {given}." + f" Did you mean {' or '.join(similar)}?" * bool(similar)


def describe(command: str, summary: str, flags: Iterable[Flag]) -> str:
    from textwrap import wrap

    lines = [f"Usage: {command} [OPTIONS] [FILE]...", "", *wrap(summary, 96), "", "Options:"]
    for flag in flags:
        names = ", ".join(sorted(flag.names.split(), key=lambda name: len(name) > 2))
        heading = f"  {names} {flag.metavar or ''}".ljust(32) + " "
        text = flag.help + f" [default: {flag.default}]" * bool(flag.default)
        lines += wrap(text, 100, initial_indent=heading, subsequent_indent=" " * 33)
    return "\n".join(lines)
