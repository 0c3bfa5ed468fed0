"""Lets Matcher patterns name our Token attributes, although a token's value may be None.

Matcher stops with a TypeError on a None, and any digit or line end lacks a reading and a goshu.
It reads values with `token._.get`, as programs do, which are owed the None. That leaves its pattern
compiler to wrap: a test of one of our attributes reads a twin that is never None. Patterns are
stored as written, and no other pattern changes.
"""

import copyreg
from collections.abc import Callable
from functools import partial
from typing import Any

from spacy.matcher import DependencyMatcher, Matcher, matcher
from spacy.tokens import Token

from .extensions import offer

_twins: dict[str, str] = {}


class _NoNumber(int):
    """Neither above nor below any number. Matcher needs an int that fits in 64 bits."""

    def __lt__(self, other: object) -> bool:
        return False

    __le__ = __gt__ = __ge__ = __lt__


NO_NUMBER = _NoNumber(2**63 - 1)


def allow_in_patterns(name: str, lacking: str | int) -> None:
    """Patterns will see `lacking` where the attribute is None."""
    _twins[name] = f"_jma_{name}"
    offer(_twins[name], getter=partial(_get_for_pattern, name, lacking))


def _get_for_pattern(name: str, lacking: str | int, token: Token) -> Any:
    value = token._.get(name)  # The program may have taken the name since.
    return lacking if value is None else value


def _twin_of(name: str) -> str:
    return name if Token.has_extension(name) else _twins.get(name, name)


def _with_twins(spec: Any) -> Any:
    if not isinstance(spec, dict) or not isinstance(spec.get("_"), dict):
        return spec
    return {**spec, "_": {_twin_of(name): test for name, test in spec["_"].items()}}


def _compile(spacys_compiler: Callable[..., Any], pattern: list[Any], *more: Any) -> Any:
    return spacys_compiler([_with_twins(spec) for spec in pattern], *more)


def _needs_twins(patterns: Any) -> bool:
    if isinstance(patterns, dict):
        return _with_twins(patterns) != patterns or _needs_twins(list(patterns.values()))
    return isinstance(patterns, list) and any(map(_needs_twins, patterns))


def set_up_when_unpickling(set_up: Callable[[], None]) -> None:
    """Unpickling compiles the patterns, perhaps in a process that has not yet imported us."""
    for kind in Matcher, DependencyMatcher:
        copyreg.pickle(kind, partial(_reduce, set_up))


def _reduce(set_up: Callable[[], None], rules: Any) -> Any:
    rebuild, arguments, *rest = reduced = rules.__reduce__()
    if not _needs_twins(list(arguments)):
        return reduced
    return _rebuild, (set_up, rebuild, *arguments), *rest


def _rebuild(set_up: Callable[[], None], rebuild: Callable[..., Any], *arguments: Any) -> Any:
    set_up()
    return rebuild(*arguments)


if "_preprocess_pattern" in vars(matcher):
    vars(matcher)["_preprocess_pattern"] = partial(_compile, vars(matcher)["_preprocess_pattern"])
