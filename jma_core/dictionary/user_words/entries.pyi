from typing import Any

from ...lattice.entries import EntryTable
from ...lattice.entry import Entry
from ..profile import Profile
from .grammar import Grammar
from .listing import Listing
from .resolving import LatticeWords
from .shapes import Shape

IPA_LENGTHS: range

class EntryReader:
    def __init__(
        self, words: LatticeWords, known_entries: Any, system: EntryTable, grammar: Grammar
    ) -> None: ...
    def __call__(self, index: int) -> Entry: ...

def make_entry(surface: str, shape: Shape, listing: Listing, grammar: Grammar) -> Entry: ...
def listing_of_row(row: Listing, profile: Profile) -> Listing: ...
def has_ipa_length(fields: list[str], grammar: Grammar) -> bool: ...
def is_in_ipa_layout(row: Listing, grammar: Grammar) -> bool: ...
