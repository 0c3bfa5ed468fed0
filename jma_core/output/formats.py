"""The output formats of `jma analyze`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ..base.errors import SettingError, check_choice
from ..dictionary.profile import RAW
from . import plain, records, table
from .base import Analysis, Formatter
from .mecab import PLAIN_TEMPLATES, MecabFormat, dicrc_templates

if TYPE_CHECKING:
    from ..engine.engine import Engine

__all__ = ["Analysis", "Formatter", "make_formatter"]

_BUILT_IN: dict[str, type[Formatter]] = {
    "table": table.Table,
    "wakati": plain.Wakati,
    "chasen": plain.Chasen,
    "yomi": plain.Yomi,
    "furigana": plain.FuriganaText,
    "furigana-html": plain.FuriganaHtml,
    "json": records.JsonLines,
    "conllu": records.Conllu,
}
_KEEP_ALL_TEXT = ("yomi", "furigana", "furigana-html", "conllu")


def make_formatter(
    name: str, engine: Engine, stop_words: frozenset[str], templates: Mapping[str, str]
) -> Formatter:
    """`templates` replace those of MeCab's plain format, by kind: node, unk, bos, eos."""
    dictionary = engine.dictionary
    dicrc = dictionary.dicrc
    in_dicrc = [key.removeprefix("node-format-") for key in dicrc if key.startswith("node-format-")]
    check_choice(
        "output format", name, dict.fromkeys([*_BUILT_IN, "mecab", "features", "svg", *in_dicrc])
    )
    if stop_words and name in _KEEP_ALL_TEXT:
        raise SettingError(f"-O {name} keeps all the text, so it cannot drop --stop-words.")
    if templates and name not in ("mecab", "features"):
        raise SettingError(f"--node-format and its kin make a format of their own: drop -O {name}.")

    if name == "mecab" and not templates:
        name = dicrc.get("output-format-type", "").strip()
        if name in ("", "lattice"):
            name = "features"
        elif name != "wakati":
            if name not in in_dicrc:
                raise SettingError(
                    f"{dictionary.folder / 'dicrc'} asks for the format {name!r}, but has no "
                    f"node-format-{name}. Add it, or use -O features."
                )
            return MecabFormat(engine, dicrc_templates(dicrc, name), stop_words)
    if name in ("mecab", "features"):
        return MecabFormat(engine, {**PLAIN_TEMPLATES, **templates}, stop_words)
    # Our own chasen and yomi know user words and readings in context, which columns may lack.
    follows_dicrc = name in ("chasen", "yomi") and (
        engine.settings.mode == "mecab" or dictionary.profile.name == RAW
    )
    if name in in_dicrc and (follows_dicrc or name not in _BUILT_IN):
        return MecabFormat(engine, dicrc_templates(dicrc, name), stop_words)
    return _BUILT_IN[name](stop_words)
