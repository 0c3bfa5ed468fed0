"""Bunsetsu and search terms, which both start from short units. See docs/units.md."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..lattice.morpheme import Morpheme
from ..lattice.tokens import Tokens
from ..stages import katakana, units
from ..stages.units.bunsetsu import group_morphemes
from ..stages.units.terms import find_terms

if TYPE_CHECKING:
    from .engine import Engine, Stage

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


class Units:
    """An engine's stages, in the orders that these need. Each method takes a search's tokens."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._short = [stage for name, stage in engine.stages.items() if name not in _MERGING]
        self._merging = [stage for name, stage in engine.stages.items() if name in _MERGING]
        self._has_chunker = engine.dictionary.profile.file(units.MODEL_FILE) is not None

    @cached_property
    def _chunker(self) -> units.Chunker:
        return units.load_chunker(
            self._engine.dictionary.profile, self._engine.settings.units_model
        )

    @cached_property
    def _term_stages(self) -> list[Stage]:
        engine = self._engine
        if "katakana" in engine.stages:
            return self._short
        return [katakana.make_stage(engine.system_lexicon, lambda: engine.lexicon), *self._short]

    def bunsetsu(self, tokens: Tokens) -> list[Bunsetsu]:
        for stage in self._short:
            stage(tokens)
        words = self._chunker.label_tokens(tokens)
        for stage in self._merging:
            stage(tokens)
        return group_morphemes(words, tokens, self._engine.alphabet_tags, Bunsetsu)

    def terms(self, tokens: Tokens) -> list[Term]:
        for stage in self._term_stages:
            stage(tokens)
        return find_terms(tokens, self._chunker if self._has_chunker else None, Term)
