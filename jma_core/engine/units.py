"""Bunsetsu and search terms, which both start from short units. See docs/units.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, Protocol

from ..dictionary.lexicon import Lexicon
from ..lattice.morpheme import Morpheme
from ..lattice.tokens import Tokens
from ..stages import katakana, units
from ..stages.units.bunsetsu import group_morphemes
from ..stages.units.terms import find_terms
from .settings import Settings

_Stage = Callable[[Tokens], None]
_MERGING = ("long_units", "compounds")


class Bunsetsu(NamedTuple):
    """A content word with the particles, auxiliaries and marks that go with it."""

    surface: str
    start: int  # in characters
    end: int
    morphemes: list[Morpheme]
    head: Morpheme  # the last content word

    def __str__(self) -> str:
        return self.surface


class Term(NamedTuple):
    """Something to index. A whole compound has the position of its first part."""

    text: str
    start: int  # in characters
    end: int
    position: int

    def __str__(self) -> str:
        return self.text


Bunsetsu.__module__ = Term.__module__ = "jma_core"


class _Staged(Protocol):
    """What is used of an Engine, which itself imports this module."""

    settings: Settings
    system_lexicon: Lexicon
    alphabet_tags: bool

    @property
    def lexicon(self) -> Lexicon: ...
    @property
    def stages(self) -> dict[str, _Stage]: ...


class Units:
    """Runs an engine's stages in the order that these need. A method takes a search's tokens."""

    def __init__(self, engine: _Staged) -> None:
        self._engine = engine
        self._profile = engine.settings.dictionary.profile
        self._has_chunker = self._profile.file(units.MODEL_FILE) is not None

    @cached_property
    def _chunker(self) -> units.Chunker:
        return units.load_chunker(self._profile, self._engine.settings.units_model)

    @cached_property
    def _katakana(self) -> _Stage:
        return katakana.make_stage(self._engine.system_lexicon, lambda: self._engine.lexicon)

    def bunsetsu(self, tokens: Tokens) -> list[Bunsetsu]:
        words = None
        for name, stage in self._engine.stages.items():
            if words is None and name in _MERGING:
                words = self._chunker.label_tokens(tokens)
            stage(tokens)
        words = words or self._chunker.label_tokens(tokens)
        return group_morphemes(words, tokens, self._engine.alphabet_tags, Bunsetsu)

    def terms(self, tokens: Tokens) -> list[Term]:
        stages = self._engine.stages
        if "katakana" not in stages:
            self._katakana(tokens)
        for name, stage in stages.items():
            if name not in _MERGING:
                stage(tokens)
        return find_terms(tokens, self._chunker if self._has_chunker else None, Term)
