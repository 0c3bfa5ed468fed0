"""A system lexicon with user words, which are indexed when they are first needed."""

from __future__ import annotations

import copy
import threading
from typing import TYPE_CHECKING, Any

from . import UserWords, gc_paused
from .attaching import Attached, attach
from .cuts import CutStage, key_of
from .grammar import grammar_of

if TYPE_CHECKING:
    from ..lexicon import Lexicon

_MAX_HOMOGRAPHS = 0xFFFF  # as the index counts them


class UserLexicon:
    """Immutable. Adding words costs only their own time, however many there are already."""

    def __init__(self, system: Lexicon) -> None:
        self._system = system
        self._grammar = grammar_of(system.dictionary)
        self._attached = Attached.empty(system)
        self._waiting: UserWords | None = None
        self._n_waiting_forms = 0
        self._lock = threading.Lock()
        self._cut_words: dict[tuple[int, ...], Any] = {}
        self.cut_stage: CutStage | None = None

    @property
    def lexicon(self) -> Lexicon:
        if self._waiting is not None:
            with self._lock, gc_paused():
                if self._waiting is not None:
                    words = self._waiting.lattice_words()
                    self._attached = attach(words, self._grammar, self._system, self._attached)
                    self._waiting, self._n_waiting_forms = None, 0
        return self._attached.lexicon

    def with_words(self, words: UserWords) -> UserLexicon:
        if not words:
            return self
        with self._lock:
            twin = copy.copy(self)
        twin._lock = threading.Lock()
        twin._waiting = twin._waiting + words if twin._waiting else words
        twin._n_waiting_forms += words.count_forms()
        twin._note_cuts(words)
        # Too many homographs is the one error of indexing, and it belongs to this call.
        n_indexed = twin._attached.lexicon.tables.settings.get("user_max_candidates", 0)
        if n_indexed + twin._n_waiting_forms > _MAX_HOMOGRAPHS:
            _ = twin.lexicon
        return twin

    def _note_cuts(self, words: UserWords) -> None:
        """The last listing of a word says where it is cut, or that it is not."""
        has_cuts = words.has_cuts()
        if not (has_cuts or self._cut_words):
            return
        changes = {
            key: (shape, listing) if listing.cuts and surface == listing.surface else None
            for surface, shape, listing in words.lattice_words()
            if (key := key_of(surface, self._system.accurate)) in self._cut_words or has_cuts
        }
        if changes:
            self._cut_words = self._cut_words | changes
            self.cut_stage = CutStage(self._cut_words, self._grammar, self._system)
