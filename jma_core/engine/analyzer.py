"""The Analyzer: text in, morphemes out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from ..lattice.morpheme import Morpheme
from .engine import Engine
from .settings import PathLike, Settings

if TYPE_CHECKING:
    from .constraints import Constraints
    from .queries import Lattice, Path
    from .units import Bunsetsu, Term


class Analyzer:
    """Cuts text into words. One serves many threads, and no call changes an earlier result.

    dictionary: "unidic", "ipadic", "juman", "korean", or a compiled MeCab dictionary's folder.
    mode: "accurate", "mecab" for exactly MeCab's path, or "fast" for very large texts.
    user_dicts: paths of user dictionaries.
    tag_format: "japanese" (名詞-普通名詞-一般) or "alphabet" (NC-G).
    model: the path of a hybrid model, or in fast mode a fast one, in place of the shipped one.
    split_katakana: whether to split katakana compounds.
    compounds: whether to merge neighbours, or the name or path of the rules for it.
    lemmatize: whether to choose lemmas and readings in context, or the path of a model for it.
    units: "short", or with unidic "long" (国立国会図書館, について), or a model's path.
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
        units: PathLike = "short",
    ) -> None:
        settings = Settings(
            dictionary, mode, user_dicts, tag_format, model, split_katakana, compounds, lemmatize,
            units,
        )  # fmt: skip
        self.engine = Engine(settings)

    def __repr__(self) -> str:
        settings = self.engine.settings
        return f"Analyzer(dictionary={settings.dictionary.name!r}, mode={settings.mode!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._from_state, (self.engine.settings.to_state(),)

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Analyzer:
        """Stored pickles name this."""
        return analyzer_over(Engine(Settings.from_state(state)), cls)

    def analyze(
        self, text: str, *, constraints: Constraints | None = None, confidence: bool = False
    ) -> list[Morpheme]:
        """Returns the words of the text. With `confidence`, each says how likely it is right."""
        engine = self.engine
        if constraints is None and not confidence:
            return engine.tokens(text).morphemes(engine.alphabet_tags)
        from .queries import best_tokens

        tokens, confidences = best_tokens(engine, text, constraints, confidence)
        return tokens.morphemes(engine.alphabet_tags, confidences)

    def split(self, text: str) -> list[str]:
        """Returns the words as they are written."""
        return self.engine.surfaces(self.engine.search(text))

    def wakati(self, text: str) -> str:
        """Returns the words with a space between each two."""
        if self.engine.moves_boundaries:
            return " ".join(self.split(text))
        return self.engine.lexicon.searcher.wakati(text)

    def bunsetsu(self, text: str) -> list[Bunsetsu]:
        """Returns the phrases of the text, each with its words and its head."""
        return self.engine.units.bunsetsu(self.engine.search(text))

    def terms(self, text: str) -> list[Term]:
        """Returns what a search engine should index: content words, compounds and numbers."""
        return self.engine.units.terms(self.engine.search(text))

    def analyze_batch(
        self, texts: Iterable[str], threads: int | None = None
    ) -> Iterator[list[Morpheme]]:
        """Yields `analyze` of each text, in order, and searches ahead on several threads."""
        engine = self.engine
        return (
            path.morphemes(engine.alphabet_tags) for path in engine.tokens_batch(texts, threads)
        )

    def wakati_batch(self, texts: Iterable[str], threads: int | None = None) -> Iterator[str]:
        """Yields `wakati` of each text, in order, and searches ahead on several threads."""
        return self.engine.wakati_batch(texts, threads)

    def nbest(
        self, text: str, n: int, *, distinct: bool = False, constraints: Constraints | None = None
    ) -> list[Path]:
        """Returns up to n paths, cheapest first. `distinct` ones differ in their boundaries."""
        from .queries import best_paths

        return best_paths(self.engine, text, n, distinct, constraints)

    def lattice(
        self,
        text: str,
        *,
        temperature: float | None = None,
        constraints: Constraints | None = None,
    ) -> Lattice:
        """Returns every word that the search weighs, with its costs and probability."""
        from .queries import describe_lattice

        return describe_lattice(self.engine, text, temperature, constraints)

    def pre_tokenizer(self) -> Any:
        """Returns a PreTokenizer for Hugging Face's `tokenizers`, which cuts as `split` does."""
        from .pre_tokenizer import make_pre_tokenizer

        return make_pre_tokenizer(self.engine)

    def add_words(self, words: Iterable[Any]) -> None:
        """Adds user words: lines of a TXT user dictionary, or dicts. See docs/user-words.md."""
        self.engine.add_words(words)


def analyzer_over(engine: Engine, cls: type[Analyzer] = Analyzer) -> Analyzer:
    analyzer = object.__new__(cls)
    analyzer.engine = engine
    return analyzer
