"""Merges neighbouring tokens by rules over their POS codes."""

import functools
from typing import Any

from .joining import join_entries
from .rules import parse_rules, read_rules
from .stage import CompoundStage

__all__ = ["make_stage", "read_rules"]


def make_stage(analyzer: Any, rules_text: str) -> CompoundStage:
    profile = analyzer._dictionary.profile
    rules = parse_rules(rules_text, profile, "The compound rules")
    return CompoundStage(rules, functools.partial(join_entries, profile))
