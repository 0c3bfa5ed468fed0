"""Writes docs/reference/ from the code's signatures, docstrings and help texts.

    python scripts/reference.py

Run it after changing any of those. tests/docs/test_reference.py fails until you do.
"""

import configparser
import contextlib
import inspect
import io
import os
import pkgutil
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import griffe

ROOT = Path(__file__).parent.parent
FOLDER = ROOT / "docs" / "reference"
PUBLIC_MODULES = (
    "spacy_jma",
    "jma_core",
    "jma_core.furigana",
    "jma_core.romaji",
    "jma_core.models.lemma",
    "jma_core.dictionary.compiler",
    "jma_core.subcat",
    "spacy_jma.subcat",
    "jma_core.align",
    "jma_core.compat.fugashi",
    "jma_core.compat.mecab",
    "jma_core.ijma",
)
_NOTE = "<!-- scripts/reference.py writes this page from the code. -->"
_ARGUMENT = re.compile(r"^([a-z_]+): (.*(?:\n +.*)*)\n?", re.MULTILINE)


def page(name: str) -> str:
    return "\n\n".join([*filter(None, _WRITERS[name]()), _NOTE]) + "\n"


def _python() -> Iterator[str]:
    yield "# Python reference"
    yield "These are the public names. Any other may change between releases."
    # Sources and stubs are read as text, so that annotations are the same in every Python.
    loader = griffe.GriffeLoader(search_paths=[ROOT], allow_inspection=False)
    for package in "jma_core", "spacy_jma":
        loader.load(package)
    for name in PUBLIC_MODULES:
        module, running = loader.modules_collection[name], pkgutil.resolve_name(name)
        yield f"## {name}"
        yield _prose(_docstring(module, name))
        for member in sorted(module.members, key=str.lower):
            source = module[member]
            if source.is_public and member[0] != "_" and callable(getattr(running, member, None)):
                yield from _describe(source, f"{name}:{member}")


def _describe(source: Any, path: str) -> Iterator[str]:
    yield f"### {path.replace(':', '.')}"
    if source.is_attribute:  # a named tuple that a function made
        yield (
            "It has " + ", ".join(f"`{name}`" for name in pkgutil.resolve_name(path)._fields) + "."
        )
        return
    yield f"`{_signature(source)}`"
    yield _prose(_docstring(source, path))
    if source.is_class:
        members = "\n".join(
            _item(_signature(member), _docstring(member, f"{path}.{name}"))
            for name, member in source.all_members.items()
            if _is_shown(member, pkgutil.resolve_name(path))
        )
        yield members and f"It has:\n\n{members}"


def _item(signature: str, docstring: str) -> str:
    return f"- `{signature}`" + f"<br>{_line(docstring)}" * bool(docstring)


def _is_shown(member: Any, owner: type) -> bool:
    if member.name.startswith("_"):
        return member.name == "__call__"
    return hasattr(owner, member.name) or member.name in inspect.get_annotations(owner)


def _signature(source: Any) -> str:
    if source.is_attribute:
        return source.name + _type(": ", source.annotation)
    parts: list[str] = []
    for parameter in source.parameters:
        stars = {"var_positional": "*", "var_keyword": "**"}.get(parameter.kind.name, "")
        if parameter.kind.name == "keyword_only" and not any(p.startswith("*") for p in parts):
            parts.append("*")
        if parameter.name not in ("self", "cls") and not parameter.name.startswith("_"):
            default = "" if stars or parameter.default is None else f" = {parameter.default}"
            parts.append(stars + parameter.name + _type(": ", parameter.annotation) + default)
    if source.is_class:
        return f"class {source.name}" + f"({', '.join(parts)})" * bool(parts)
    # A decorator of ours may change what a function returns.
    returns = (
        None if any(str(each.value)[0] == "_" for each in source.decorators) else source.returns
    )
    return f"{source.name}({', '.join(parts)})" + _type(" -> ", returns)


def _type(mark: str, annotation: Any) -> str:
    return "" if annotation is None else f"{mark}{annotation}"


def _docstring(source: Any, path: str) -> str:
    """A stub seldom repeats the docstring of its compiled module."""
    if source.docstring:
        return source.docstring.value
    if source.filepath.suffix != ".pyi":
        return ""
    return inspect.cleandoc(pkgutil.resolve_name(path).__doc__ or "")


def _prose(docstring: str) -> str:
    listed = _ARGUMENT.sub(lambda found: f"- `{found[1]}`: {_line(found[2])}\n", docstring)
    return re.sub(r"docs/([\w-]+\.md)", r"[\1](../\1)", listed).strip()


def _line(text: str) -> str:
    return " ".join(_prose(text).split())


def _sentence(text: str) -> str:
    return _line(text[:1].upper() + text[1:])


def entry_points(group: str) -> dict[str, Any]:
    config = configparser.ConfigParser()
    config.read(ROOT / "setup.cfg", "utf-8")
    pairs = (line.split(" = ") for line in config["options.entry_points"][group].splitlines()[1:])
    return {name: pkgutil.resolve_name(target) for name, target in pairs}


def _settings() -> Iterator[str]:
    from spacy.language import Language

    from jma_core import Analyzer

    yield "# Settings"
    yield "## The tokenizer and the Analyzer"
    ((name, tokenizer),) = entry_points("spacy_tokenizers").items()
    defaults = _defaults(Analyzer)
    own = " and ".join(
        f"`{setting}`" for setting in defaults if setting not in _defaults(tokenizer)
    )
    yield (
        f"`spacy_jma.blank`, `spacy_jma.replace_tokenizer`, `{name}` in a config and "
        f"`jma_core.Analyzer` take these. Only the Analyzer takes {own}."
    )
    yield _settings_table(defaults, Analyzer)
    for name, factory in entry_points("spacy_factories").items():
        yield f"## {name}"
        yield _prose(_ARGUMENT.sub("", inspect.getdoc(factory) or ""))
        defaults = Language.get_factory_meta(name).default_config
        yield _settings_table(defaults, factory) if defaults else "It has no settings."


def _defaults(function: Callable[..., Any]) -> dict[str, Any]:
    return {name: each.default for name, each in inspect.signature(function).parameters.items()}


def _settings_table(defaults: dict[str, Any], documented: Any) -> str:
    meanings = dict(_ARGUMENT.findall(inspect.getdoc(documented) or ""))
    rows = (
        f"| `{name}` | `{default!r}` | {_sentence(meanings.get(name, ''))} |"
        for name, default in defaults.items()
    )
    return "\n".join(["| Setting | Default | Meaning |", "|---|---|---|", *rows])


def _commands() -> Iterator[str]:
    yield "# Commands"
    yield "Each section is what the command prints for `--help`."
    for name, main in entry_points("console_scripts").items():
        yield from _help_pages(main, [name])


def _help_pages(main: Callable[[list[str]], None], words: list[str]) -> Iterator[str]:
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
        main([*words[1:], "--help"])
    yield f"## {' '.join(words)}"
    yield f"```text\n{printed.getvalue().strip()}\n```"
    listing = printed.getvalue().partition("\nCommands:\n")[2]
    for name in re.findall(r"^  (\S+)", listing, re.MULTILINE):
        yield from _help_pages(main, [*words, name])


_WRITERS = {"python.md": _python, "settings.md": _settings, "commands.md": _commands}

if __name__ == "__main__":
    os.environ["COLUMNS"] = "102"
    for name in _WRITERS:
        (FOLDER / name).write_text(page(name), "utf-8")
