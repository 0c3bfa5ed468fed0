"""Lemmas and readings in context. See docs/lemmas-and-readings.md."""

from typing import TYPE_CHECKING

from .model import ModelSetting, load_model
from .stage import Candidate, Stage

if TYPE_CHECKING:
    from ...analyzer import Analyzer

__all__ = ["Candidate", "candidates"]


def make_stage(analyzer: "Analyzer", model: ModelSetting = None) -> Stage:
    return Stage(analyzer, load_model(model))


def candidates(
    analyzer: "Analyzer", text: str, model: ModelSetting = None
) -> list[list[Candidate]]:
    """Returns the candidates of each word of `analyzer.analyze(text)`, likeliest first.

    `model` is the path of a model from `jma train lemma`, if not the shipped one.
    """
    return make_stage(analyzer, model).candidates(analyzer._tokens(text))
