"""MeCab's command line, and the mecabrc behind it."""

import getopt
import math
import os
import sys
from collections.abc import Sequence

from ..base.errors import SettingError
from ..dictionary.mecab_files import parse_dicrc

# The long name, which is also the key in a mecabrc: its letter, its value and what it does.
FLAGS = {
    "rcfile": ("r", "FILE", "Read this mecabrc."),
    "dicdir": ("d", "DIR", "The dictionary's folder, or unidic, ipadic, juman or korean."),
    "userdic": ("u", "FILE,...", "User dictionaries, compiled or not."),
    "output-format-type": ("O", "TYPE", "wakati, none, or a format of the dicrc."),
    "nbest": ("N", "N", "Print the N best paths, up to 512."),
    "partial": ("p", "", "Read partly analysed sentences, each ended by EOS."),
    "marginal": ("m", "", "Work out each word's probability, for %P."),
    "theta": ("t", "FLOAT", "With -m, how much a unit of cost weighs. By default 0.75."),
    "lattice-level": ("l", "INT", "2 is -m."),
    "node-format": ("F", "TEMPLATE", "The output for a word."),
    "unk-format": ("U", "TEMPLATE", "The output for an unknown word."),
    "bos-format": ("B", "TEMPLATE", "The output for a sentence's start."),
    "eos-format": ("E", "TEMPLATE", "The output for a sentence's end."),
    "eon-format": ("S", "TEMPLATE", "The output after the N best paths."),
    "unk-feature": ("x", "TEXT", "The feature of every unknown word."),
    "output": ("o", "FILE", "Write to this file."),
    "input-buffer-size": ("b", "INT", "Has no effect: a line may be of any length."),
    "max-grouping-size": ("M", "24", "No other size is supported."),
    "cost-factor": ("c", "INT", "Has no effect on analysis, as in MeCab."),
    "allocate-sentence": ("C", "", "Has no effect: results own their text."),
    "mode": ("", "MODE", "Not MeCab's: accurate gives spacy-jma's own analysis."),
    "lemmatize": ("", "", "Not MeCab's: choose among homographs by their context."),
    "dictionary-info": ("D", "", "Describe the dictionaries and exit."),
    "version": ("v", "", "Show the version and exit."),
    "help": ("h", "", "Show this message and exit."),
}
_REFUSED = {"all-morphs": ("a", "", ""), "dump-config": ("P", "", "")}
_SYSTEM_RC_FILES = ("/usr/local/etc/mecabrc", "/etc/mecabrc", "/opt/homebrew/etc/mecabrc")
_WINDOWS_RC_FILES = (r"%ProgramFiles%\MeCab\etc\mecabrc", r"%ProgramFiles(x86)%\MeCab\etc\mecabrc")
# MeCab's built-in defaults override these in a mecabrc or a dicrc.
_ONLY_AS_FLAGS = (
    "nbest", "theta", "lattice-level", "max-grouping-size", "node-format", "unk-format",
    "bos-format", "eos-format", "eon-format",
)  # fmt: skip
MAX_PATHS = 512


class ArgumentError(SettingError, RuntimeError):
    """fugashi and MeCab raise a RuntimeError where a tagger cannot be made."""


def parse_flags(arguments: Sequence[str]) -> tuple[dict[str, str], list[str]]:
    """Returns the values by long name, and the files."""
    flags = FLAGS | _REFUSED
    letters = "".join(letter + ":" * bool(value) for letter, value, _ in flags.values() if letter)
    try:
        pairs, files = getopt.gnu_getopt(
            list(arguments), letters, [name + "=" * bool(flags[name][1]) for name in flags]
        )
    except getopt.GetoptError as error:
        raise ArgumentError(f"The {error.msg.replace('not rec', 'is not rec')}.") from None
    names = {f"-{flags[name][0]}": name for name in flags}
    given = {names.get(flag, flag[2:]): value for flag, value in pairs}
    given |= {name: "1" for name in given if not flags[name][1]}
    for name, (letter, _, _) in _REFUSED.items():
        if name in given:
            raise ArgumentError(f"MeCab's -{letter} (--{name}) is not supported. Drop it.")
    if given.get("max-grouping-size", "24") != "24":
        raise ArgumentError("MeCab's -M (--max-grouping-size) is supported only at 24. Drop it.")
    return given, files


def with_rc_file(given: dict[str, str]) -> dict[str, str]:
    """Adds the settings of the mecabrc that MeCab would read, if there is one."""
    path = given.get("rcfile") or _find_rc_file()
    if path is None:
        return given
    settings = overridable(parse_dicrc(path)) | given
    if "dicdir" in settings:
        settings["dicdir"] = settings["dicdir"].replace("$(rcpath)", os.path.dirname(path) or ".")
    return settings


def overridable(settings: dict[str, str]) -> dict[str, str]:
    """Returns those settings of a mecabrc or a dicrc that count."""
    return {name: value for name, value in settings.items() if name not in _ONLY_AS_FLAGS}


def _find_rc_file() -> str | None:
    if os.path.isfile(own := os.path.expanduser("~/.mecabrc")):
        return own
    is_windows = sys.platform == "win32"
    usual = map(os.path.expandvars, _WINDOWS_RC_FILES if is_windows else _SYSTEM_RC_FILES)
    return os.environ.get("MECABRC") or next(filter(os.path.isfile, usual), None)


def count_paths(written: object) -> int:
    if not (str(written).isdecimal() and 1 <= int(str(written)) <= MAX_PATHS):
        raise ArgumentError(f"Ask for 1 to {MAX_PATHS} paths (-N), not {written!r}.")
    return int(str(written))


def read_theta(written: str | float) -> float:
    try:
        if 0 <= float(written) < math.inf:
            return float(written)
    except ValueError:
        pass
    raise ArgumentError(
        f"-t (--theta) takes a number from 0, not {written!r}. For a text, use `jma analyze -t`."
    )
