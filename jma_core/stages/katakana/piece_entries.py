"""Gives each piece of a split run its tag, lemma and reading."""

import functools

from ...dictionary.lexicon import Lexicon
from ...lattice.clusters import lookup_characters
from ...lattice.entry import Entry
from ...lattice.tables import Tables
from ...lattice.tokens import Tokens
from .codes import widen

_DOT = "・"
_NOUNS = ("NOUN", "PROPN")
_N_REMEMBERED = 1 << 15
_MAX_USER_WORD_PIECES = 12
_Piece = tuple[int, int, Entry]


class PieceEntries:
    """`entry_for(surface, entry)` takes the entry of the token in which the piece starts."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        dictionary = lexicon.dictionary
        self.first_unknown_entry = len(dictionary.words)
        self._unknown_noun = self._unknown("KATAKANA")
        self._unknown_symbol = self._unknown("SYMBOL")
        self.entry_for = functools.lru_cache(_N_REMEMBERED)(self._entry_for)

    def _unknown(self, category: str) -> Entry:
        unknown = self._lexicon.dictionary.unknown
        rows = unknown.lookup(category) or unknown.lookup("DEFAULT")
        entries = [self._lexicon.entries[self.first_unknown_entry + row] for row in rows]
        wanted = ("NOUN",) if category == "KATAKANA" else ("SYM", "PUNCT")
        return min(entries, key=lambda entry: entry.pos not in wanted)

    def _entry_for(self, surface: str, covering: Entry) -> Entry:
        lexicon, spelling = self._lexicon, widen(surface)
        known = [lexicon.entries[entry_id] for entry_id in lexicon.lookup(spelling)]

        def rank(entry: Entry) -> tuple[bool, int]:
            left_id, right_id, cost, _ = lexicon.word(entry.id)
            alone = lexicon.connection(0, left_id) + cost + lexicon.connection(right_id, 0)
            return spelling != _DOT and entry.pos not in _NOUNS, alone

        # A compound's piece is no verb or particle that merely has the same kana.
        known = [entry for entry in known if entry.inflection_type is None and entry.pos != "ADP"]
        if known:
            return known[0] if len(known) == 1 else min(known, key=rank)
        if spelling == _DOT:
            return self._unknown_symbol
        base = covering if covering.is_unknown and covering.pos in _NOUNS else self._unknown_noun
        reading = spelling if spelling.strip("ー") else None
        return Entry(
            base.feature, base.tag, base.pos_code, base.pos, None, spelling, reading, reading,
            reading, base.goshu, None, None, True,
        )  # fmt: skip


def with_user_words(pieces: list[_Piece], tokens: Tokens, tables: Tables) -> list[_Piece]:
    """Joins the pieces that spell a user word, which the search missed inside an unknown word."""
    first_user_entry, accurate = tables.settings["n_entries"], tables.settings["accurate"]
    joined, at = [], 0
    while at < len(pieces):
        piece, n_taken = pieces[at], 1
        start = piece[0]
        for n, (_, end, _) in enumerate(pieces[at : at + _MAX_USER_WORD_PIECES], 1):
            found = tables.lookup(lookup_characters(tokens.text[start:end], accurate))
            if user_ids := [entry_id for entry_id in found if entry_id >= first_user_entry]:
                cheapest = min(user_ids, key=lambda entry_id: tables.word(entry_id)[2])
                piece, n_taken = (start, end, tokens.entries[cheapest]), n
        joined.append(piece)
        at += n_taken
    return joined
