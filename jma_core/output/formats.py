"""The output formats of `jma analyze`. Each one's module is imported when it is asked for."""

from __future__ import annotations

import functools
import importlib
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ..base.errors import SettingError, check_choice
from ..dictionary.profile import RAW
from .formatter import Formatter

if TYPE_CHECKING:
    from ..engine.engine import Engine

PLAIN_TEMPLATES = {"node": r"%m\t%H\n", "eos": r"EOS\n"}
# A module here, and its Formatter or its function from Tokens to a line.
_BUILT_IN = {
    "table": "table.Table",
    "wakati": "plain.Wakati",
    "chasen": "plain.Chasen",
    "yomi": "plain.Yomi",
    "bunsetsu": "plain.Rendered",
    "furigana": "furigana.to_text",
    "furigana-html": "furigana.to_html",
    "romaji": "romaji.to_text",
    "json": "json_lines.JsonLines",
    "conllu": "conllu.Conllu",
}
_RENDERINGS = ("bunsetsu", "yomi", "furigana", "furigana-html", "romaji")
_KEEP_ALL_TEXT = (*_RENDERINGS, "conllu")
_ONE_LINE = (*_RENDERINGS, "wakati")


def make_formatter(
    name: str, engine: Engine, stop_words: frozenset[str], templates: Mapping[str, str]
) -> Formatter:
    """`templates` replace those of MeCab's plain format, by kind: node, unk, bos, eos."""
    dictionary = engine.dictionary
    dicrc = dictionary.dicrc
    in_dicrc = named_formats(dicrc)
    check_choice(
        "output format", name, dict.fromkeys([*_BUILT_IN, "mecab", "features", "svg", *in_dicrc])
    )
    if stop_words and name in _KEEP_ALL_TEXT:
        raise SettingError(f"-O {name} keeps all the text, so it cannot drop --stop-words.")
    if templates and name not in ("mecab", "features"):
        raise SettingError(f"--node-format and its kin make a format of their own: drop -O {name}.")

    # Our own chasen and yomi know user words and readings in context, which columns may lack.
    follows_dicrc = name not in _BUILT_IN or (
        name in ("chasen", "yomi")
        and (engine.settings.mode == "mecab" or dictionary.profile.name == RAW)
    )
    if name == "mecab":
        name = "" if templates else dicrc.get("output-format-type", "").strip()
        if name not in ("", "lattice", "wakati", *in_dicrc):
            raise SettingError(
                f"{dictionary.folder / 'dicrc'} asks for the format {name!r}, but has no "
                f"node-format-{name}. Add it, or use -O features."
            )
    if name in ("", "lattice", "features"):
        formatter = _by_templates(engine, {**PLAIN_TEMPLATES, **templates})
    elif name in in_dicrc and follows_dicrc and name != "wakati":
        formatter = _by_templates(engine, named_templates(dicrc, name))
    else:
        formatter = _built_in(name, engine)
    formatter.stop_words, formatter.alphabet_tags = stop_words, engine.alphabet_tags
    formatter.is_one_line = name in _ONE_LINE
    return formatter


def needs_stages(engine: Engine) -> bool:
    """Whether a stage may change what MeCab's templates print, which show no Universal POS."""
    settings = engine.settings
    return settings.mode != "mecab" or engine.moves_boundaries or bool(settings.lemmatize)


def named_formats(dicrc: Mapping[str, str]) -> list[str]:
    return [key.removeprefix("node-format-") for key in dicrc if key.startswith("node-format-")]


def named_templates(dicrc: Mapping[str, str], name: str) -> dict[str, str]:
    from .mecab import KINDS

    return {kind: dicrc.get(f"{kind}-format-{name}", "") for kind in KINDS}


def _by_templates(engine: Engine, templates: Mapping[str, str]) -> Formatter:
    from .mecab import MecabFormat
    from .mecab_nodes import NodeSource

    return MecabFormat(NodeSource(engine.lexicon), templates)


def _built_in(name: str, engine: Engine) -> Formatter:
    module, _, member = _BUILT_IN[name].partition(".")
    found = getattr(importlib.import_module(f"{__package__}.{module}"), member)
    if name == "bunsetsu":
        from ..stages.units import bunsetsu_line, load_chunker

        return found(functools.partial(bunsetsu_line, load_chunker(engine.dictionary.profile)))
    if isinstance(found, type):
        return found()
    from .plain import Rendered

    return Rendered(found)
