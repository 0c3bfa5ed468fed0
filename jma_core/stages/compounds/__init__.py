"""Merges neighbouring tokens by rules over their POS codes."""

from ...dictionary.profile import Profile
from .rules import parse_rules, read_rules
from .stage import CompoundStage

__all__ = ["make_stage", "read_rules"]


def make_stage(profile: Profile, rules_text: str) -> CompoundStage:
    return CompoundStage(parse_rules(rules_text, profile, "The compound rules"), profile)
