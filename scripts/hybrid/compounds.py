"""Finds the compounds that a model cuts in the wrong place, such as 外国|人参|政権."""

import functools
import itertools
import re
from collections.abc import Iterator

from word_lists import jmdict_spellings

from jma_core.base.kana import KANJI
from jma_core.dictionary.lexicon import Lexicon
from jma_core.training.corpora import Sentence

_is_compound = re.compile(f"[{KANJI}]{{3,8}}").fullmatch
_PARTICLES = "のをがはにと"


@functools.cache
def _listed_cuts() -> dict[str, set[int]]:
    """Takes the words of JMdict that SudachiDict lists with their A units."""
    import sudachipy

    tokenizer, cuts = sudachipy.Dictionary().tokenizer(mode="C"), {}
    for compound in filter(_is_compound, jmdict_spellings()):
        whole, *others = tokenizer.tokenize(compound)
        if not others and len(parts := whole.split("A")) > 1:
            cuts[compound] = {part.begin() for part in parts} - {0}
    return cuts


def miscut_compounds(lexicon: Lexicon) -> Iterator[Sentence]:
    """Longer or shorter units may be a dictionary's habit, so only cuts that cross count."""
    has_short_units = lexicon.dictionary.profile.name == "unidic"
    for (compound, wanted), particle in zip(_listed_cuts().items(), itertools.cycle(_PARTICLES)):
        text = compound + particle
        found = {start for start, _, _ in lexicon.searcher.tokens(text)} - {0, len(compound)}
        if found - wanted and wanted - found:
            cuts = [*wanted, len(compound)] if has_short_units else [len(compound)]
            yield Sentence(text, boundaries=cuts, no_boundaries=found - wanted)
