"""Universal POS in context: a dictionary's rules, and in accurate mode its trained model."""

from ...dictionary.profile import Profile
from .rules import RULES_FILE, Rules
from .tagger import Tagger
from .words import MODEL_FILE, PosModel, WordDescriber


def make_stage(profile: Profile, with_model: bool) -> Tagger | None:
    path = profile.file(MODEL_FILE) if with_model else None
    if path is None and profile.file(RULES_FILE) is None:
        return None
    return make_tagger(profile, PosModel.read(path) if path else None)


def make_tagger(profile: Profile, model: PosModel | None) -> Tagger:
    rules = Rules(profile.table(RULES_FILE), f"dicts/{profile.name}/{RULES_FILE}")
    describer = WordDescriber(rules, model)
    tagger = Tagger(describer.describe, describer.describe_edge(), rules.results)
    if model is not None:
        tagger.set_weights(model.keys, model.weights)
    return tagger
