"""The candidate readings of a text's words."""

from ...engine.analyzer import Analyzer
from ...stages.lemma.model_file import ModelSetting
from ...stages.lemma.stage import Candidate

__all__ = ["Candidate", "candidates"]


def candidates(analyzer: Analyzer, text: str, model: ModelSetting = None) -> list[list[Candidate]]:
    """Returns the candidates of each word of `analyzer.analyze(text)`, likeliest first.

    `model` is the path of a model from `jma train lemma`, if not the shipped one.
    """
    return analyzer.engine.lemma_stage(model).candidates(analyzer.engine.tokens(text))
