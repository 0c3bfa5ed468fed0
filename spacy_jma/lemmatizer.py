"""The `jma_lemmatizer` pipe: lemmas and readings in context."""

import functools
import os
import weakref
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.attrs import LEMMA, MORPH, NORM
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc, Token
from spacy.training import Example, validate_examples
from spacy.vocab import Vocab

from jma_core.base.atomic import write_atomically
from jma_core.base.errors import check_choice

from .doc import morph
from .doc.extensions import offer
from .publishing import credit_models, write_notice
from .tokenizer import Tokenizer

# spaCy imports this module whenever a pipeline is made, so the model's code waits for first use.
if TYPE_CHECKING:
    from jma_core.engine.analyzer import Analyzer
    from jma_core.stages.lemma.model_file import Model
    from jma_core.stages.lemma.stage import Candidate, LemmaStage
    from jma_core.training.lemma.training import Trainer

__all__ = ["Lemmatizer", "make_lemmatizer"]

_FILE_NAME = "lemma.model"
_STYLES = ("written", "lexeme")
_pipes: "weakref.WeakValueDictionary[int, Lemmatizer]" = weakref.WeakValueDictionary()  # by Vocab


@Language.factory(
    "jma_lemmatizer",
    assigns=["token.lemma", "token.norm", "token.morph"],
    default_config={"model": None, "style": "written", "overwrite": True, "learn_rate": 0.3},
    default_score_weights={"lemma_acc": 0.5, "lexeme_acc": 0.0, "reading_acc": 0.5},
)
def make_lemmatizer(
    nlp: Language, name: str, model: str | None, style: str, overwrite: bool, learn_rate: float
) -> "Lemmatizer":
    """Chooses lemmas and readings in context. See docs/lemmas-and-readings.md.

    model: the path of a model from `jma train lemma`, in place of the shipped one.
    style: "written" gives `lemma_` the base form as written, and "lexeme" gives it the norm.
    overwrite: if false, a token keeps its lemma if it has one, and all its values if it has a
        reading. Our tokenizer gives most tokens both.
    learn_rate: the step of `update`.
    """
    credit_models(nlp)
    return Lemmatizer(
        nlp, name, model=model, style=style, overwrite=overwrite, learn_rate=learn_rate
    )


class Lemmatizer(Pipe):
    """Sets each token's lemma, lexeme, inflection, readings and goshu together."""

    model = None  # spaCy asks a trainable pipe for its Thinc model

    def __init__(
        self,
        nlp: Language,
        name: str = "jma_lemmatizer",
        *,
        model: str | os.PathLike[str] | None = None,
        style: str = "written",
        overwrite: bool = True,
        learn_rate: float = 0.3,
    ) -> None:
        check_choice("style", style, _STYLES)
        self.name = name
        self.vocab = nlp.vocab
        self.style = style
        self.overwrite = overwrite
        self.learn_rate = learn_rate
        self._nlp = nlp
        # A file waits for first use, because a saved pipeline holds its model.
        self._model_path = model
        self._model: Model | None = None
        self._forget()

    def _forget(self) -> None:
        self._staged: tuple[Analyzer, LemmaStage] | None = None
        self._trainer: Trainer | None = None
        self._other_tokenizer: Tokenizer | None = None
        self._weighed: tuple[weakref.ref[Doc], int, dict[int, list[Candidate]]] | None = None
        _pipes[id(self.vocab)] = self

    def __call__(self, doc: Doc) -> Doc:
        tokenizer = self._tokenizer_for(doc.vocab)
        kept = None if self.overwrite else doc.to_array([LEMMA, NORM, MORPH])
        tokenizer._rewrite(doc, self._stage_for(tokenizer.analyzer))
        if self.style == "lexeme":
            norms: Any = doc.to_array(NORM)
            doc.from_array([LEMMA], norms)
        if kept is not None:
            _restore(doc, kept)
        return doc

    def _candidates(self, token: Token) -> list["Candidate"]:
        doc, weighed = token.doc, self._weighed
        if weighed is None or weighed[0]() is not doc or weighed[1] != len(doc):
            tokenizer = self._tokenizer_for(doc.vocab)
            tokens, indices = tokenizer._read(doc)
            found = self._stage_for(tokenizer.analyzer).candidates(tokens)
            by_index = dict(zip(indices, found, strict=True))
            weighed = self._weighed = weakref.ref(doc), len(doc), by_index
        return list(weighed[2].get(token.i, []))

    def _tokenizer_for(self, vocab: Vocab) -> Tokenizer:
        """Our tokenizer reads and writes a Doc's values, even if another made the Doc."""
        own = self._nlp.tokenizer
        if isinstance(own, Tokenizer) and own.vocab is vocab:
            return own
        analyzer = own.analyzer if isinstance(own, Tokenizer) else None
        other = self._other_tokenizer
        if other is None or other.vocab is not vocab or analyzer not in (None, other.analyzer):
            if analyzer is None and other is not None:
                analyzer = other.analyzer
            other = self._other_tokenizer = Tokenizer(vocab, analyzer)
        return other

    def _stage_for(self, analyzer: "Analyzer") -> "LemmaStage":
        staged = self._staged
        if staged is None or staged[0] is not analyzer:
            staged = self._staged = analyzer, analyzer.engine.lemma_stage(self._loaded_model())
        return staged[1]

    def _loaded_model(self) -> "Model":
        if self._model is None:
            from jma_core.stages.lemma.model_file import load_model

            self._model = load_model(self._model_path)
        return self._model

    @property
    def is_trainable(self) -> bool:
        return True

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Language | None = None,
    ) -> None:
        """Training starts from the model that the pipe has, so this only checks that it loads."""
        self._loaded_model()

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Any = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """Learns from the references' lemmas, norms and readings. spaCy's optimizer has no part."""
        from jma_core.stages.lemma.model_file import parsed
        from jma_core.training.lemma.training import Trainer

        from .lemma_examples import sentence_of

        examples = list(examples)
        validate_examples(examples, "Lemmatizer.update")
        self._model = before = parsed(self._loaded_model())
        if self._trainer is None:
            analyzer = self._tokenizer_for(self.vocab).analyzer
            self._trainer = Trainer(analyzer, before)
        self._trainer.clear()
        for example in examples:
            self._trainer.add(sentence_of(example.reference))
        model, loss = self._trainer.step(before, self.learn_rate)
        if model is not self._model:
            self._model, self._staged, self._weighed = model, None, None
        losses = {} if losses is None else losses
        losses[self.name] = losses.get(self.name, 0.0) + loss
        return losses

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        from .lemma_examples import score

        examples = list(examples)
        validate_examples(examples, "Lemmatizer.score")
        return score(examples)

    def to_bytes(self, *, exclude: Sequence[str] = ()) -> bytes:
        return self._loaded_model().to_bytes()

    def from_bytes(self, bytes_data: bytes, *, exclude: Sequence[str] = ()) -> "Lemmatizer":
        return self._load(bytes_data)

    def to_disk(self, path: str | os.PathLike[str], *, exclude: Sequence[str] = ()) -> None:
        write_atomically(Path(path, _FILE_NAME), self.to_bytes())
        write_notice(path)

    def from_disk(
        self, path: str | os.PathLike[str], *, exclude: Sequence[str] = ()
    ) -> "Lemmatizer":
        return self._load(Path(path, _FILE_NAME))

    def _load(self, source: bytes | Path) -> "Lemmatizer":
        from jma_core.stages.lemma.model_file import load_model

        self._model = load_model(source)
        self._forget()
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        kept = (
            "name",
            "vocab",
            "style",
            "overwrite",
            "learn_rate",
            "_nlp",
            "_model_path",
            "_model",
        )
        return _blank_pipe, (), {name: getattr(self, name) for name in kept}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._forget()


def _blank_pipe() -> Lemmatizer:
    return Lemmatizer.__new__(Lemmatizer)


def _restore(doc: Doc, kept: Any) -> None:
    """Puts back what tokens had. A token that had no reading keeps the new one."""
    for token, (lemma, norm, features) in zip(doc, kept.tolist(), strict=True):
        if lemma:
            token.lemma = lemma
        if features and f"|{morph.READING}=" in f"|{doc.vocab.strings[features]}":
            token.norm_ = doc.vocab.strings[norm]
            token.set_morph(features)  # type: ignore[attr-defined]


@functools.cache
def _default_pipe() -> Lemmatizer:
    return Lemmatizer(Language())


def _get_candidates(token: Token) -> list["Candidate"]:
    """Worked out when asked for, by the pipe of the Doc's Vocab or else by the shipped model."""
    return (_pipes.get(id(token.vocab)) or _default_pipe())._candidates(token)


offer("candidates", getter=_get_candidates)
