from ...dictionary.profile import Profile
from ...lattice.tokens import Tokens
from .chunker import Chunker

class LongUnitStage:
    def __init__(self, chunker: Chunker, profile: Profile) -> None: ...
    def __call__(self, tokens: Tokens) -> None: ...
