"""Holds docs/reference/ against what the running code offers."""

import importlib
import inspect
import re
import runpy
from pathlib import Path

import pytest
import typer
from spacy.tokens.underscore import Underscore

import jma_core
import spacy_jma
from jma_core.compat.arguments import FLAGS as MECAB_FLAGS
from spacy_jma.cli import analyze, app

ROOT = Path(__file__).parents[2]
SCRIPT = runpy.run_path(str(ROOT / "scripts" / "reference.py"))
ADVICE = "Run `python scripts/reference.py`."


def sections(name, level):
    text = (ROOT / "docs" / name).read_text("utf-8")
    return dict(re.findall(rf"^{level} (.+)\n((?s:.*?))(?=^#{{2,3}} |\Z)", text, re.MULTILINE))


@pytest.mark.parametrize("name", ["python.md", "settings.md"])
def test_the_page_is_current(name):
    assert (ROOT / "docs" / "reference" / name).read_text("utf-8") == SCRIPT["page"](name), ADVICE


def test_every_public_name_and_member_is_there():
    assert {f"jma_core.{name}" for name in jma_core._MODULES} <= set(SCRIPT["PUBLIC_MODULES"])
    described = sections("reference/python.md", "###")
    for module in map(importlib.import_module, SCRIPT["PUBLIC_MODULES"]):
        for name in getattr(module, "__all__", ["Tagger"]):
            value = getattr(module, name)
            if inspect.isclass(value) or inspect.isroutine(value):
                section = described[f"{module.__name__}.{name}"]
                members = vars(value) if inspect.isclass(value) else ()
                assert [m for m in members if m[0] != "_" and f"`{m}" not in section] == [], name


def test_every_setting_has_its_meaning():
    described = sections("reference/settings.md", "##")
    makers = {"The tokenizer and the Analyzer": jma_core.Analyzer}
    for heading, maker in (makers | SCRIPT["entry_points"]("spacy_factories")).items():
        for name in inspect.signature(maker).parameters.keys() - {"nlp", "name"}:
            assert re.search(rf"^\| `{name}` \| `.+` \| \S.+ \|$", described[heading], re.M), name


def test_every_token_attribute_is_explained():
    spacy_jma.blank().add_pipe("jma_subcat")
    (table,) = (text for title, text in sections("spacy.md", "##").items() if "values" in title)
    names = [name for name in Underscore.token_extensions.offered if name[0] != "_"]
    assert "frame" in names and [name for name in names if f"_.{name}`" not in table] == []


def options_by_command(command, words):
    """Reads the commands themselves, since the layout of their help varies with Typer's version."""
    if words == ["jma", "analyze"]:
        options = [(flag.names.split(), flag.help) for flag in analyze._FLAGS.values()]
    elif words == ["jma", "mecab"]:
        options = [([f"--{name}"], text) for name, (_, _, text) in MECAB_FLAGS.items()]
    else:
        options = [
            (each.opts + each.secondary_opts, each.help or "")
            for each in command.params
            if each.param_type_name == "option" and not each.hidden
        ]
    yield " ".join(words), options
    if hasattr(command, "list_commands"):
        for name in command.list_commands(None):
            yield from options_by_command(command.get_command(None, name), [*words, name])


def test_every_command_and_option_is_there():
    described = sections("reference/commands.md", "##")
    commands = dict(options_by_command(typer.main.get_command(app), ["jma"]))
    assert described.keys() == {*commands, *SCRIPT["entry_points"]("console_scripts")}, ADVICE
    for command, options in commands.items():
        heads = re.findall(r"^  (-[\w-]+(?:(?:,| /) -[\w-]+)*)", described[command], re.MULTILINE)
        long_names = {name for names, _ in options for name in names if name.startswith("--")}
        assert set(re.findall(r"--[\w-]+", " ".join(heads))) == long_names | {"--help"}, ADVICE
        for _, text in options:
            assert "".join(text.split()) in "".join(described[command].split()), ADVICE
