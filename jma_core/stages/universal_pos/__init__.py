"""Universal POS in context: a dictionary's rules, and in accurate mode its trained model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...dictionary.binary import checksum
from ...dictionary.cache import cached
from ...dictionary.profile import Profile
from .rules import RULES_FILE, Rules
from .tagger import Tagger

if TYPE_CHECKING:
    from .model import PosModel

MODEL_FILE = "pos.model"


def make_stage(profile: Profile, with_model: bool) -> Tagger | None:
    path = profile.file(MODEL_FILE) if with_model else None
    if path is None:
        return _tagger(profile, {}) if profile.file(RULES_FILE) else None

    def convert() -> tuple[dict[str, Any], dict[str, Any]]:
        from .model import PosModel

        return PosModel.read(path).tables(), {}

    tables, _ = cached(f"{profile.name}-pos", [checksum(path.read_bytes())], [], convert)
    return _tagger(profile, tables)


def make_tagger(profile: Profile, model: PosModel) -> Tagger:
    return _tagger(profile, model.tables())


def _tagger(profile: Profile, tables: dict[str, Any]) -> Tagger:
    return Tagger(Rules(profile.table(RULES_FILE), f"dicts/{profile.name}/{RULES_FILE}"), tables)
