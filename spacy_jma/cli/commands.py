"""The tree of subcommands, for Typer."""

import importlib
from collections.abc import Mapping
from typing import Any, ClassVar, NamedTuple

import typer
from typer.core import TyperCommand, TyperGroup

from jma_core import __version__

from .running import make_app
from .windows import with_wildcards


class _Lazy(NamedTuple):
    """`module` has a function `command`, a Typer `app`, or a `main` that reads its own flags."""

    module: str
    summary: str


class _Lean(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.params["arguments"] = args
        return []


class _LazyGroup(TyperGroup):
    members: ClassVar[Mapping[str, _Lazy]] = {}
    _is_listing = False

    def list_commands(self, ctx: Any) -> list[str]:
        return [*self.members, *super().list_commands(ctx)]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        self._is_listing = True
        try:
            super().format_help(ctx, formatter)
        finally:
            self._is_listing = False

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in self.members:
            return super().get_command(ctx, cmd_name)
        member = self.members[cmd_name]
        if self._is_listing:
            return TyperCommand(cmd_name, help=member.summary)
        module = importlib.import_module(f"{__package__}.{member.module}")
        if hasattr(module, "main"):
            return _Lean(cmd_name, callback=module.main)
        holder = make_app()
        if hasattr(module, "app"):
            holder.add_typer(module.app, name=cmd_name)
            return typer.main.get_group(holder).commands[cmd_name]
        holder.command(cmd_name)(with_wildcards(module.command))
        return typer.main.get_command(holder)


class _Jma(_LazyGroup):
    members = {
        "analyze": _Lazy("analyze", "Split text into words, with tags, lemmas and readings."),
        "mecab": _Lazy("mecab", "Take MeCab's options, and print what MeCab prints."),
        "count": _Lazy("count", "Count the words of text files or of a table's column."),
        "dict": _Lazy("dictionary", "Compile, check and describe dictionaries."),
        "corpus": _Lazy("corpus", "Analyse a large corpus on many cores or machines."),
        "align": _Lazy("align", "Align the words and phrases of a parallel text."),
        "subcat": _Lazy("subcat", "Show a verb's case frames."),
        "katakana-pairs": _Lazy("katakana_pairs", "Split katakana runs by their translation."),
        "serve": _Lazy("serve", "Explore analyses in a browser."),
    }


class _Train(_LazyGroup):
    members = {
        "hybrid": _Lazy("train_hybrid", "Train the model that finds words and tags."),
        "fast": _Lazy("train_fast", "Train fast mode's model on raw text."),
        "lemma": _Lazy("train_lemma", "Train the model that chooses lemmas and readings."),
        "katakana": _Lazy("train_katakana", "Train the splitter of katakana compounds."),
        "pos": _Lazy("train_pos", "Train the model of Universal POS in context."),
        "units": _Lazy("train_units", "Train the model of long units and bunsetsu."),
        "subcat": _Lazy("train_subcat", "Train the model of verbs' case frames."),
    }


class _Evaluate(_LazyGroup):
    members = {
        "words": _Lazy("evaluate_words", "Score words, tags and Universal POS (the default)."),
        "lemma": _Lazy("evaluate_lemma", "Score lemmas and readings."),
        "katakana": _Lazy("evaluate_katakana", "Score the splitting of katakana compounds."),
        "units": _Lazy("evaluate_units", "Score long units and bunsetsu."),
        "subcat": _Lazy("evaluate_subcat", "Score the model of verbs' case frames."),
    }

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if args and args[0] not in (*self.members, *ctx.help_option_names):
            args = ["words", *args]
        return super().parse_args(ctx, args)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"spacy-jma {__version__}")
        raise typer.Exit


app = make_app(cls=_Jma, no_args_is_help=True)
app.add_typer(make_app(cls=_Train, no_args_is_help=True), name="train", help="Train a model.")
app.add_typer(
    make_app(cls=_Evaluate, no_args_is_help=True),
    name="evaluate",
    help="Score the analyzer or a model against labelled text.",
)


@app.callback()
def _jma(
    version: bool = typer.Option(
        False, "--version", callback=_print_version, is_eager=True, help="Show the version."
    ),
) -> None:
    """Japanese morphological analysis."""
