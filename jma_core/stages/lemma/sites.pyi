import enum

from .choices import Choice
from .homographs import Homograph
from .tables import Meaning
from .weights import Weights

MOST_CHOICES: int
MOST_PHRASE_TOKENS: int
KINDS: int

class Flag(enum.IntFlag):
    CONTENT = ...
    HAS_KANJI = ...
    STARTS_PHRASE = ...
    IN_PHRASE = ...
    INFLECTED = ...
    NUMERAL = ...
    DIGITS = ...
    NUMBER_SIGN = ...
    COUNTER = ...
    CUE = ...
    ENDS_SENTENCE = ...
    CASE_PARTICLE = ...
    FOREIGN = ...
    GENITIVE = ...
    COUNTED = ...

class Site:
    name: str
    choices: list[Choice]
    rewrites: bool
    is_phrase: bool
    def __init__(
        self,
        name: str,
        choices: list[Choice],
        weights: Weights,
        rewrites: bool = True,
        is_phrase: bool = False,
    ) -> None: ...

class Word:
    surface: str
    site: Site
    usual: Homograph
    homographs: list[Homograph]
    flags: int
    def __init__(
        self,
        identity: str,
        surface: str,
        site: Site,
        usual: Homograph,
        homographs: list[Homograph],
        flags: int,
        shape: str,
        meaning: Meaning,
    ) -> None: ...

def trait_keys(site: Site, index: int) -> list[int]: ...
