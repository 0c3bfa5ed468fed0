"""spaCy's tokenizer over an Analyzer."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example, validate_examples
from spacy.util import registry
from spacy.vocab import Vocab

from jma_core.base.atomic import write_atomically
from jma_core.base.model_file import model_from_bytes, model_to_bytes, read_model_bytes
from jma_core.engine.analyzer import Analyzer, analyzer_over
from jma_core.engine.engine import Engine
from jma_core.engine.settings import Settings
from jma_core.lattice.entry import Entry
from jma_core.lattice.tokens import Tokens

from .doc import attributes
from .doc.builder import DocBuilder
from .doc.rewriter import DocRewriter
from .like_num import teach_numerals
from .publishing import require_dictionary

if TYPE_CHECKING:
    from jma_core import Constraints

__all__ = ["Tokenizer", "create_tokenizer"]

REGISTERED_NAME = "jma.Tokenizer.v1"
_FORMAT_KIND = "tokenizer"
_FORMAT_VERSION = 1
_FILE_NAME = "analyzer.bin"
_WITHOUT_FILES: dict[str, Any] = {"user_dicts": [], "model": None, "compounds": False}


@registry.tokenizers(REGISTERED_NAME)
def create_tokenizer(
    dictionary: str = "unidic",
    mode: str = "accurate",
    user_dicts: list[str] = [],  # noqa: B006 (spaCy writes the default into configs)
    tag_format: str = "japanese",
    model: str | None = None,
    split_katakana: bool = False,
    compounds: bool | str = False,
    units: str = "short",
) -> Callable[[Language], "Tokenizer"]:
    settings = {
        "dictionary": dictionary,
        "mode": mode,
        "user_dicts": list(user_dicts),
        "tag_format": tag_format,
        "model": model,
        "split_katakana": split_katakana,
        "compounds": compounds,
        "units": units,
    }

    def make_tokenizer(nlp: Language) -> Tokenizer:
        require_dictionary(nlp, dictionary)
        # Only `spacy.load` hands over a saved pipeline's meta.
        return Tokenizer._from_config(nlp.vocab, settings, "spacy_version" in nlp._meta)

    return make_tokenizer


class Tokenizer:
    """Turns text into a Doc with tags, lemmas and readings. One serves many threads."""

    def __init__(self, vocab: Vocab, analyzer: Analyzer | None = None) -> None:
        self._set_up(vocab, Analyzer() if analyzer is None else analyzer, None)

    def _set_up(
        self, vocab: Vocab, analyzer: Analyzer | None, config: dict[str, Any] | None
    ) -> None:
        attributes.register()
        attributes.warn_of_taken_names()
        teach_numerals(vocab)
        self.vocab = vocab
        self._analyzer = analyzer
        self._config = config
        self._is_being_loaded = False
        self._opening = threading.Lock()
        self._builder: DocBuilder | None = None
        self._rewriter: DocRewriter | None = None

    @classmethod
    def _from_config(
        cls, vocab: Vocab, config: dict[str, Any], is_being_loaded: bool
    ) -> "Tokenizer":
        """Leaves the user's files unread until first use: saved bytes may yet replace them."""
        tokenizer = cls.__new__(cls)
        tokenizer._set_up(vocab, None, config)
        tokenizer._is_being_loaded = is_being_loaded
        if not is_being_loaded:
            if config["units"].endswith(".model") or os.path.dirname(config["units"]):
                Settings(**{**config, **_WITHOUT_FILES, "units": "short"})
            elif config["user_dicts"] or config["model"] or isinstance(config["compounds"], str):
                Settings(**{**config, **_WITHOUT_FILES})  # checks the other settings
            else:
                tokenizer._analyzer = Analyzer(**config)
        return tokenizer

    @property
    def analyzer(self) -> Analyzer:
        """The same analysis without spaCy."""
        return self._open() if self._analyzer is None else self._analyzer

    def _open(self) -> Analyzer:
        with self._opening:
            if self._analyzer is None:
                self._analyzer = Analyzer(**(self._config or {}))
            return self._analyzer

    def __call__(
        self, text: str, *, constraints: "Constraints | None" = None, confidence: bool = False
    ) -> Doc:
        """With `confidence`, each word's probability is in `token._.confidence`."""
        analyzer = self._open() if self._analyzer is None else self._analyzer
        if constraints is None and not confidence:
            return self._make_doc(analyzer.engine.tokens(text))
        from jma_core.engine.queries import best_tokens

        tokens, confidences = best_tokens(analyzer.engine, text, constraints, confidence)
        doc = self._make_doc(tokens)
        if confidences is not None:
            by_start = {start: p for (start, _, _), p in zip(tokens, confidences, strict=True)}
            for token in doc:
                if not token.is_space:
                    token._.confidence = by_start.get(token.idx)
        return doc

    def pipe(
        self, texts: Iterable[str], batch_size: int | None = None, *, threads: int | None = None
    ) -> Iterator[Doc]:
        """Searches batches on several threads, and yields the Docs in order.

        `batch_size` is taken for spaCy's sake: batches are sized by their characters.
        """
        return map(self._make_doc, self.analyzer.engine.tokens_batch(texts, threads))

    def nbest(
        self,
        text: str,
        n: int,
        *,
        distinct: bool = False,
        constraints: "Constraints | None" = None,
    ) -> list[Doc]:
        """Returns the best analyses, with "cost" and "probability" in each one's `user_data`."""
        docs = []
        for path in self.analyzer.nbest(text, n, distinct=distinct, constraints=constraints):
            doc = self._make_doc(path._tokens)
            doc.user_data.update(cost=path.cost, probability=path.probability)
            docs.append(doc)
        return docs

    def add_words(self, words: Iterable[str | dict[str, str]]) -> None:
        """Teaches words, in the forms that `Analyzer.add_words` takes. Saving keeps them."""
        self.analyzer.add_words(words)

    def score(self, examples: Iterable[Example]) -> dict[str, Any]:
        validate_examples(examples, "Tokenizer.score")
        return Scorer.score_tokenization(examples)

    def _make_doc(self, tokens: Tokens) -> Doc:
        builder = self._builder
        if builder is None or builder.vocab is not self.vocab:
            builder = self._new_builder()
        return builder.build(tokens)

    def _new_builder(self) -> DocBuilder:
        engine = self.analyzer.engine
        profile = engine.dictionary.profile
        tag = profile.space_tag
        space = Entry(tag.replace("-", ","), tag, profile.pos_codes.get(tag), "SPACE")
        self._builder = DocBuilder(self.vocab, space, engine.alphabet_tags)
        return self._builder

    def _current_rewriter(self) -> DocRewriter:
        lexicon, builder, rewriter = self.analyzer.engine.lexicon, self._builder, self._rewriter
        if builder is None or builder.vocab is not self.vocab:
            builder = self._new_builder()
        if rewriter is None or rewriter.builder is not builder or rewriter.lexicon is not lexicon:
            rewriter = self._rewriter = DocRewriter(builder, lexicon)
        return rewriter

    def _read(self, doc: Doc) -> tuple[Tokens, list[int]]:
        """Returns a Doc's words as the core's stages take them, and each one's index in the Doc."""
        return self._current_rewriter().read(doc)

    def _rewrite(self, doc: Doc, stage: Callable[[Tokens], None]) -> None:
        """Runs a stage that changes values but no boundaries over a Doc, in place."""
        self._current_rewriter().rewrite(doc, stage)

    def to_bytes(self, *, exclude: Sequence[str] = ()) -> bytes:
        """Holds the settings, user words, model and rules, but not the system dictionary."""
        content = {"config": self._config, "analyzer": self.analyzer.engine.settings.to_state()}
        return model_to_bytes(_FORMAT_KIND, _FORMAT_VERSION, content)

    def from_bytes(self, bytes_data: bytes, *, exclude: Sequence[str] = ()) -> "Tokenizer":
        return self._load(bytes_data, "The tokenizer's data")

    def to_disk(self, path: str | os.PathLike[str], *, exclude: Sequence[str] = ()) -> None:
        write_atomically(Path(path, _FILE_NAME), self.to_bytes())

    def from_disk(
        self, path: str | os.PathLike[str], *, exclude: Sequence[str] = ()
    ) -> "Tokenizer":
        file = Path(path, _FILE_NAME)
        if not file.exists() and Path(path, "cfg").is_file():
            # spaCy's Japanese tokenizer saved this, and a config override put us in its place.
            self._is_being_loaded = False
            self._open()
            return self
        return self._load(read_model_bytes(file), str(file))

    def _load(self, data: bytes, source: str) -> "Tokenizer":
        content = model_from_bytes(data, _FORMAT_KIND, _FORMAT_VERSION, source)
        saved_config, overrides = content.get("config"), {}
        if self._is_being_loaded and self._config and saved_config:
            # What differs from the config at the time of saving, the user has overridden.
            overrides = {
                name: value
                for name, value in self._config.items()
                if value != {"units": "short", **saved_config}.get(name, value)
            }
        settings = Settings.from_state(content.get("analyzer", {}), **overrides)
        self._analyzer = analyzer_over(Engine(settings))
        self._is_being_loaded = False
        self._builder = self._rewriter = None
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.vocab, self.analyzer, self._config)


def _unpickle(vocab: Vocab, analyzer: Analyzer, config: dict[str, Any] | None) -> Tokenizer:
    tokenizer = Tokenizer.__new__(Tokenizer)
    tokenizer._set_up(vocab, analyzer, config)
    return tokenizer
