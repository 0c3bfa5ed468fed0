"""Merges neighbouring tokens by rules over their POS codes."""

import functools

from ...dictionary.profile import Profile
from .joining import join_entries
from .rules import parse_rules, read_rules
from .stage import CompoundStage

__all__ = ["make_stage", "read_rules"]


def make_stage(profile: Profile, rules_text: str) -> CompoundStage:
    rules = parse_rules(rules_text, profile, "The compound rules")
    return CompoundStage(rules, functools.partial(join_entries, profile))
