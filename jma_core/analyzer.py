"""The Analyzer: text in, morphemes out."""

from __future__ import annotations

import copy
import itertools
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from ._batches import batches_of, count_threads, map_in_order
from ._errors import SettingError
from ._settings import PathLike, Settings
from .dictionary.lexicon import open_lexicon
from .lattice.morpheme import Morpheme
from .lattice.tokens import Tokens

if TYPE_CHECKING:
    from .constraints import Constraints
    from .dictionary.user_words import UserWords
    from .queries import Lattice, Path

Stage = Callable[[Tokens], None]


class Analyzer:
    """Cuts text into words. One serves many threads, and no call changes an earlier result.

    dictionary: "unidic", "ipadic", "juman", "korean", or a compiled MeCab dictionary's folder.
    mode: "accurate", or "mecab" for exactly MeCab's path.
    user_dicts: paths of user dictionaries.
    tag_format: "japanese" (名詞-普通名詞-一般) or "alphabet" (NC-G).
    model: the path of a hybrid model, in place of the shipped one.
    split_katakana: whether to split katakana compounds.
    compounds: whether to merge neighbours, or the name or path of the rules for it.
    lemmatize: whether to choose lemmas and readings in context, or the path of a model for it.
    """

    __module__ = "jma_core"

    def __init__(
        self,
        dictionary: PathLike = "unidic",
        mode: str = "accurate",
        user_dicts: Iterable[PathLike] = (),
        tag_format: str = "japanese",
        model: PathLike | None = None,
        split_katakana: bool = False,
        compounds: bool | PathLike = False,
        lemmatize: bool | PathLike = False,
    ) -> None:
        self._open(
            Settings(
                dictionary,
                mode,
                user_dicts,
                tag_format,
                model,
                split_katakana,
                compounds,
                lemmatize,
            )
        )

    def _open(self, settings: Settings) -> None:
        self._settings = settings
        self._dictionary = settings.dictionary
        self._mode = settings.mode
        self._alphabet_tags = settings.tag_format == "alphabet"
        self._lock = threading.RLock()
        self._lexicon = self._system_lexicon = open_lexicon(
            settings.dictionary, settings.mode == "accurate", settings.model, settings.model_name
        )
        if settings.user_words:
            self._lexicon = settings.user_words.attach(self._system_lexicon)
        self._stages: list[Stage] | None = None
        self._has_own_boundaries = settings.split_katakana or bool(settings.compound_rules)
        if self._has_own_boundaries or settings.lemmatize:
            self._make_stages()  # so that a bad file is reported now

    def _make_stages(self) -> list[Stage]:
        """Most analyzers make them on first use, since `split` and `wakati` need none."""
        from .models import universal_pos

        settings = self._settings
        stages: list[Stage | None] = []
        if settings.split_katakana:
            from .models import katakana

            stages.append(katakana.make_stage(self))
        stages.append(universal_pos.make_stage(self))
        if settings.lemmatize:
            from .models import lemma

            stages.append(lemma.make_stage(self, settings.lemmatize))
        if settings.compound_rules:
            from . import compounds

            stages.append(compounds.make_stage(self, settings.compound_rules))
        self._stages = [stage for stage in stages if stage is not None]
        return self._stages

    def __repr__(self) -> str:
        return f"Analyzer(dictionary={self._dictionary.name!r}, mode={self._mode!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._from_state, (self._state(),)

    def analyze(
        self, text: str, *, constraints: Constraints | None = None, confidence: bool = False
    ) -> list[Morpheme]:
        """Returns the words of the text. With `confidence`, each says how likely it is right."""
        if confidence:
            from .queries import analyze_with_confidence

            return analyze_with_confidence(self, text, constraints)
        return self._tokens(text, constraints).morphemes(self._alphabet_tags)

    def split(self, text: str) -> list[str]:
        tokens = self._lexicon.searcher.tokens(text)
        return self._surfaces(tokens) if self._has_own_boundaries else tokens.surfaces()

    def wakati(self, text: str) -> str:
        """Returns the words with a space between each two."""
        if self._has_own_boundaries:
            return " ".join(self.split(text))
        return self._lexicon.searcher.wakati(text)

    def analyze_batch(
        self, texts: Iterable[str], threads: int | None = None
    ) -> Iterator[list[Morpheme]]:
        """Yields `analyze` of each text, in order, and searches ahead on several threads."""
        alphabet_tags = self._alphabet_tags
        return (tokens.morphemes(alphabet_tags) for tokens in self._tokens_batch(texts, threads))

    def wakati_batch(self, texts: Iterable[str], threads: int | None = None) -> Iterator[str]:
        """Yields `wakati` of each text, in order, and searches ahead on several threads."""
        if self._has_own_boundaries:
            paths = _in_batches(self._lexicon.searcher.tokens_of_all, texts, threads)
            return (" ".join(self._surfaces(tokens)) for tokens in paths)
        return _in_batches(self._lexicon.searcher.wakati_of_all, texts, threads)

    def nbest(
        self, text: str, n: int, *, distinct: bool = False, constraints: Constraints | None = None
    ) -> list[Path]:
        """Returns up to n paths, cheapest first. `distinct` ones differ in their boundaries."""
        from .queries import best_paths

        return best_paths(self, text, n, distinct, constraints)

    def lattice(
        self,
        text: str,
        *,
        temperature: float | None = None,
        constraints: Constraints | None = None,
    ) -> Lattice:
        """Returns every word that the search weighs, with its costs and probability."""
        from .queries import describe_lattice

        return describe_lattice(self, text, temperature, constraints)

    def add_words(self, words: Iterable[Any]) -> None:
        """Adds user words: lines of a TXT user dictionary, or dicts. See docs/user-words.md."""
        from .dictionary.user_words import UserWords

        added = UserWords.from_items(words, self._dictionary)
        with self._lock:
            settings = copy.copy(self._settings)
            settings.user_words = settings.user_words + added if settings.user_words else added
            self._lexicon = settings.user_words.attach(self._system_lexicon)
            self._settings = settings

    @property
    def _user_words(self) -> UserWords | None:
        return self._settings.user_words

    def _with_words(self, words: Iterable[Any]) -> Analyzer:
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__, _lock=threading.RLock())
        twin.add_words(words)
        return twin

    def _state(self) -> dict[str, Any]:
        return self._settings.to_state()

    @classmethod
    def _from_state(cls, state: dict[str, Any], **overrides: Any) -> Analyzer:
        analyzer = object.__new__(cls)
        analyzer._open(Settings.from_state(state, overrides))
        return analyzer

    def _finish(self, tokens: Tokens) -> Tokens:
        for stage in self._stages if self._stages is not None else self._make_stages():
            stage(tokens)
        return tokens

    def _surfaces(self, tokens: Tokens) -> list[str]:
        """Runs only the stages that move boundaries: katakana comes first, and compounds last."""
        if self._settings.lemmatize and self._settings.compound_rules:
            return self._finish(tokens).surfaces()  # a new lemma may bring another tag to merge by
        stages = self._stages or self._make_stages()
        if self._settings.split_katakana:
            stages[0](tokens)
        if self._settings.compound_rules:
            stages[-1](tokens)
        return tokens.surfaces()

    def _tokens(self, text: str, constraints: Constraints | None = None) -> Tokens:
        if constraints is None:
            return self._finish(self._lexicon.searcher.tokens(text))
        from .queries import constrained_tokens

        return constrained_tokens(self, text, constraints)

    def _tokens_batch(self, texts: Iterable[str], threads: int | None = None) -> Iterator[Tokens]:
        return map(self._finish, _in_batches(self._lexicon.searcher.tokens_of_all, texts, threads))

    def _wakati_lines(self, blocks: Iterable[str], threads: int | None = None) -> Iterator[bytes]:
        """Yields what `mecab -Owakati` writes for each block of whole lines, in UTF-8."""

        def through_stages(block: str) -> bytes:
            lines = self.wakati_batch(block.removesuffix("\n").split("\n") if block else [], 1)
            return "".join(f"{line} \n" if line else "\n" for line in lines).encode()

        work = through_stages if self._has_own_boundaries else self._lexicon.searcher.wakati_lines
        return map_in_order(work, blocks, count_threads(threads))


def _in_batches(
    work: Callable[[list[str]], list[Any]], texts: Iterable[str], threads: int | None
) -> Iterator[Any]:
    if isinstance(texts, str):
        raise SettingError("A batch takes several texts, not one str. Put it in a list.")
    results = map_in_order(work, batches_of(texts), count_threads(threads))
    return itertools.chain.from_iterable(results)
