"""Lets Matcher patterns name our Token attributes, although a token's value may be None.

Matcher stops with a TypeError on a None, and any digit or line end lacks a reading and a goshu.
It has no hook for this, so its pattern compiler is wrapped: a test of one of our attributes reads
a twin that gives "" for None. Patterns are stored as written, and no other pattern changes.
"""

from collections.abc import Callable
from typing import Any

from spacy.matcher import matcher

TwinOf = Callable[[str], str]


class _PatternCompiler:
    def __init__(self, original: Callable[..., Any], twin_of: TwinOf) -> None:
        self._original = original
        self._twin_of = twin_of

    def __call__(self, pattern: list[Any], *more: Any) -> Any:
        return self._original([self._with_twins(spec) for spec in pattern], *more)

    def _with_twins(self, spec: Any) -> Any:
        if not isinstance(spec, dict) or not isinstance(spec.get("_"), dict):
            return spec
        return {**spec, "_": {self._twin_of(name): test for name, test in spec["_"].items()}}


def redirect_patterns(twin_of: TwinOf) -> None:
    """`twin_of(name)` gives the attribute that Matcher is to read for a name in a pattern."""
    compiler = vars(matcher).get("_preprocess_pattern")
    if compiler is not None and not isinstance(compiler, _PatternCompiler):
        vars(matcher)["_preprocess_pattern"] = _PatternCompiler(compiler, twin_of)
