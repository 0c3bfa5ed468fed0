import enum
from typing import NamedTuple

from ...lattice.entry import Entry

MOST_PHRASE_TOKENS: int
KINDS: int

class Flag(enum.IntFlag):
    FOREIGN = 4096

class Choice(NamedTuple):
    entries: tuple[Entry, ...]
    cost: int
    left_id: int
    right_id: int
    left_kind: int
    right_kind: int
    label: str
    trait_keys: list[int]

class Alternatives:
    name: str
    choices: list[Choice]
    rewrites: bool
    is_phrase: bool
