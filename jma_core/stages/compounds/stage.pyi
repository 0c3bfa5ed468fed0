from ...dictionary.profile import Profile
from ...lattice.tokens import Tokens
from .rules import Rule

MAX_PARTS: int

class CompoundStage:
    def __init__(self, rules: list[Rule], profile: Profile) -> None: ...
    def __call__(self, tokens: Tokens) -> None: ...
