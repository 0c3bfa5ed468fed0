"""Finds the cost at which a user word wins where the visitor selected it."""

from collections.abc import Iterator

from jma_core import Analyzer
from jma_core.dictionary.rows import MIN_COST

from .analyzer_pool import AnalyzerPool
from .answers import Cost
from .bodies import CostRequest

_FIRST_STEP = 500


def winning_cost(pool: AnalyzerPool, request: CostRequest) -> Cost:
    """The usual cost is cautious, so a word can lose to tokens that cross its edges."""
    span = request.start, request.start + len(request.word.surface)

    def with_cost(cost: int | None) -> Analyzer:
        word = request.word.model_copy(update={"cost": cost})
        return pool.open(request.dictionary, request.mode, [*request.words, word]).analyzer

    def wins(analyzer: Analyzer) -> bool:
        return any(token[:2] == span for token in analyzer.engine.search(request.text))

    usual = with_cost(None)
    if wins(usual):
        return {"cost": None}
    costs = _lower_costs(usual, request.word.surface)
    return {"cost": next((cost for cost in costs if wins(with_cost(cost))), None)}


def _lower_costs(analyzer: Analyzer, surface: str) -> Iterator[int]:
    lexicon = analyzer.engine.lexicon
    own = [entry for entry in lexicon.lookup(surface) if entry >= lexicon.first_user_entry]
    usual = min((lexicon.word(entry)[2] for entry in own), default=0)
    step = _FIRST_STEP
    while usual - step > MIN_COST:
        yield usual - step or -1  # A cost of 0 asks for the usual one.
        step += max(_FIRST_STEP, step // 2)
