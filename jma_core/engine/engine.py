"""The Engine: a lexicon, the named stages, and the one way from text to finished Tokens."""

from __future__ import annotations

import copy
import itertools
import threading
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..base.batches import batches_of, count_threads, map_in_order
from ..base.errors import SettingError
from ..dictionary.lexicon import Lexicon, open_lexicon
from ..lattice.tokens import Tokens
from .settings import Settings

if TYPE_CHECKING:
    from ..dictionary.user_words import UserWords
    from ..dictionary.user_words.user_lexicon import UserLexicon
    from ..stages.lemma.model_file import ModelSetting
    from ..stages.lemma.stage import LemmaStage
    from .units import Units

Stage = Callable[[Tokens], None]


class Engine:
    """What the Analyzer, the spaCy side and the commands stand on. One serves many threads.

    It is the package's own interface, not the user's: it may change between releases.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.dictionary = settings.dictionary
        self.alphabet_tags = settings.tag_format == "alphabet"
        self.system_lexicon = _open_system_lexicon(settings)
        self.moves_boundaries = bool(
            settings.split_katakana or settings.compound_rules or settings.units != "short"
        )
        self._lock = threading.Lock()
        self._user_lexicon: UserLexicon | None = None
        if settings.userdic:
            from ..dictionary.user_words import UserWords

            self._teach(UserWords.of_dicrc(settings.userdic, self.dictionary))
        if settings.user_words:
            self._teach(settings.user_words)
        _ = self.lexicon  # so that forked workers share the index
        if self.moves_boundaries or settings.lemmatize:
            _ = self.stages  # so that a bad file is reported now

    @property
    def lexicon(self) -> Lexicon:
        return self._user_lexicon.lexicon if self._user_lexicon else self.system_lexicon

    @cached_property
    def stages(self) -> dict[str, Stage]:
        """In the order in which they run. Made on first use, since `wakati` mostly needs none."""
        from ..stages import universal_pos

        settings, profile = self.settings, self.dictionary.profile
        stages: dict[str, Stage] = {}
        if settings.split_katakana:
            from ..stages import katakana

            stages["katakana"] = katakana.make_stage(self.system_lexicon, lambda: self.lexicon)
        if self._user_lexicon and self._user_lexicon.cut_stage:
            stages["cuts"] = self._user_lexicon.cut_stage
        if self.lexicon.accurate:
            from ..stages.spelling import SpellingStage

            stages["spelling"] = SpellingStage(self.system_lexicon)
        # A long unit's tag gives its Universal POS, so the rules are enough there.
        with_model = settings.mode == "accurate" and settings.units == "short"
        if tagger := universal_pos.make_stage(profile, with_model):
            stages["universal_pos"] = tagger
        if settings.lemmatize:
            stages["lemma"] = self.lemma_stage(settings.lemmatize)
        if settings.units != "short":
            from ..stages import units

            stages["long_units"] = units.make_stage(profile, settings.units_model)
        if settings.compound_rules:
            from ..stages import compounds

            stages["compounds"] = compounds.make_stage(profile, settings.compound_rules)
        return stages

    @cached_property
    def _boundary_stages(self) -> list[Stage]:
        if "lemma" in self.stages and self.stages.keys() & {"long_units", "compounds"}:
            return list(self.stages.values())  # a new lemma may bring another tag to merge by
        names = ("katakana", "cuts", "long_units", "compounds")
        return [self.stages[name] for name in names if name in self.stages]

    @cached_property
    def units(self) -> Units:
        """Finds bunsetsu and search terms."""
        from .units import Units

        return Units(self)

    def lemma_stage(self, model: ModelSetting = None) -> LemmaStage:
        """Makes the stage for this engine's tokens, whether or not the settings ask for it."""
        from ..stages.lemma.model_file import load_model
        from ..stages.lemma.stage import LemmaStage

        return LemmaStage(self.system_lexicon, self.search, load_model(model))

    def search(self, text: str) -> Tokens:
        """Returns the best path, before any stage."""
        return self.lexicon.searcher.tokens(text)

    def finish(self, tokens: Tokens) -> Tokens:
        for stage in self.stages.values():
            stage(tokens)
        return tokens

    def tokens(self, text: str) -> Tokens:
        return self.finish(self.lexicon.searcher.tokens(text))

    def tokens_batch(self, texts: Iterable[str], threads: int | None = None) -> Iterator[Tokens]:
        return map(self.finish, _in_batches(self.lexicon.searcher.tokens_of_all, texts, threads))

    def surfaces(self, tokens: Tokens) -> list[str]:
        """Takes a search's tokens, and runs only the stages that move boundaries."""
        if self.moves_boundaries:
            for stage in self._boundary_stages:
                stage(tokens)
        return tokens.surfaces()

    def wakati_batch(self, texts: Iterable[str], threads: int | None = None) -> Iterator[str]:
        if self.moves_boundaries:
            paths = _in_batches(self.lexicon.searcher.tokens_of_all, texts, threads)
            return (" ".join(self.surfaces(tokens)) for tokens in paths)
        scale = 8 if self.settings.mode == "fast" else 1
        return _in_batches(self.lexicon.searcher.wakati_of_all, texts, threads, scale)

    def wakati_lines(self, blocks: Iterable[str], threads: int | None = None) -> Iterator[bytes]:
        """Yields what `mecab -Owakati` writes for each block of whole lines, in UTF-8."""

        def through_stages(block: str) -> bytes:
            lines = self.wakati_batch(block.removesuffix("\n").split("\n") if block else [], 1)
            return "".join(f"{line} \n" if line else "\n" for line in lines).encode()

        work = through_stages if self.moves_boundaries else self.lexicon.searcher.wakati_lines
        return map_in_order(work, blocks, count_threads(threads))

    def add_words(self, words: Iterable[Any]) -> None:
        from ..dictionary.user_words import UserWords

        added = UserWords.from_items(words, self.dictionary)
        with self._lock:
            settings = copy.copy(self.settings)
            settings.user_words = settings.user_words + added if settings.user_words else added
            self._teach(added)
            self.settings = settings

    def _teach(self, words: UserWords) -> None:
        from ..dictionary.user_words.user_lexicon import UserLexicon

        earlier = self._user_lexicon or UserLexicon(self.system_lexicon)
        self._user_lexicon = earlier.with_words(words)
        if self._user_lexicon.cut_stage is not earlier.cut_stage:
            for name in "stages", "_boundary_stages":
                vars(self).pop(name, None)
            self.moves_boundaries = True

    def with_words(self, words: Iterable[Any]) -> Engine:
        """Returns an engine that knows these words too, and leaves this one as it is."""
        twin = copy.copy(self)
        twin._lock = threading.Lock()
        vars(twin).pop("units", None)
        for name in "stages", "_boundary_stages":  # they ask this engine for its words
            vars(twin).pop(name, None)
        twin.add_words(words)
        return twin


def _open_system_lexicon(settings: Settings) -> Lexicon:
    model = settings.model, settings.model_name
    if settings.mode == "fast":
        from ..dictionary.fast import open_fast_lexicon

        return open_fast_lexicon(settings.dictionary, *model)
    return open_lexicon(settings.dictionary, settings.mode == "accurate", *model)


def _in_batches(
    work: Callable[[list[str]], list[Any]],
    texts: Iterable[str],
    threads: int | None,
    scale: int = 1,
) -> Iterator[Any]:
    if isinstance(texts, str):
        raise SettingError("A batch takes several texts, not one str. Put it in a list.")
    results = map_in_order(work, batches_of(texts, scale), count_threads(threads))
    return itertools.chain.from_iterable(results)
