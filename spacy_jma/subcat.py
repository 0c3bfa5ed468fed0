"""The `jma_subcat` pipe, which gives each verb its arguments, frame and score."""

import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc, Span, Token

from jma_core.base.atomic import write_atomically
from jma_core.base.errors import JmaError, JmaWarning, SettingError
from jma_core.base.model_file import model_from_bytes, model_to_bytes, read_model_bytes

from .doc.extensions import offer
from .publishing import credit_models, write_notice

if TYPE_CHECKING:
    from jma_core.subcat import Model

    from .doc.case_frames import FrameFinder

__all__ = ["Argument", "Frame", "ModifiedNoun", "Subcat", "frame_of", "make_subcat"]

_FORMAT_KIND = "subcat pipe"
_FORMAT_VERSION = 1
_FILE_NAME = "model.bin"
# A Doc keeps (version, verb, score) and then some values for each argument and modified noun.
_KEY = "jma_frame"
_FRAME_VERSION = 2
_PHRASE_SIZES = {1: 7, 2: 9}  # by version
_ARGUMENT_LABELS = ("nsubj", "obj", "iobj", "obl", "dislocated")
_LABEL_OF_PARTICLE = {"が": "nsubj", "は": "nsubj", "も": "nsubj", "を": "obj"}


class _ArgumentFields(NamedTuple):
    particle: str
    noun: str
    noun_class: str | None  # in the verb's heaviest feature that applies
    probability: float | None  # of the attachment; None if a parser made it
    token: Token | None  # the noun; None if the Doc was cut and lost it
    span: Span | None  # the whole phrase


class Argument(_ArgumentFields):
    """A case phrase. The values here are no fields, so that it unpacks into six."""

    case: str | None = None  # its particle, or the one that は or も hides; None if it hides none
    case_probability: float | None = None  # None where the particle shows the case


class ModifiedNoun(NamedTuple):
    """The noun that a relative clause describes: 料理 in 母が作った料理."""

    noun: str
    case: str | None  # that it fills in the clause; None for the 匂い of 魚を焼く匂い
    case_probability: float
    probability: float | None  # that the clause describes this noun; None if a parser said so
    token: Token | None
    span: Span | None


class _FrameFields(NamedTuple):
    verb: str
    arguments: tuple[Argument, ...]
    score: float  # log p(cases | verb)


class Frame(_FrameFields):
    """A verb and its arguments. `modified` is no field, so that it unpacks into three."""

    modified: ModifiedNoun | None = None

    @property
    def cases(self) -> dict[str, str]:
        """The noun of each particle, as `log_prob` takes them."""
        return {argument.particle: argument.noun for argument in self.arguments}

    @property
    def resolved_cases(self) -> dict[str, str]:
        """The noun of each case, with topics and the modified noun under the cases they fill."""
        parts: list[Argument | ModifiedNoun] = [self.modified] if self.modified else []
        parts += self.arguments
        parts.sort(key=lambda part: part.case_probability or 2)  # a particle that is shown wins
        return {part.case: part.noun for part in parts if part.case}

    @property
    def classes(self) -> dict[str, str | None]:
        """The frame: the noun class of each particle."""
        return {argument.particle: argument.noun_class for argument in self.arguments}


def frame_of(token: Token) -> Frame | None:
    """The getter of `token._.frame`. It also reads stored Docs where there is no pipe."""
    user_data: dict[Any, Any] = token.doc.user_data
    values = user_data.get(("._.", _KEY, token.idx, None))
    if values is None:
        return None
    if values[0] > _FRAME_VERSION:
        raise JmaError("A later release wrote this Doc's frames. Upgrade spacy-jma.")
    size = _PHRASE_SIZES[values[0]]
    arguments, modified = [], None
    for at in range(3, len(values), size):
        particle, noun, noun_class, probability, *distances = values[at : at + 7]
        hidden: Any = values[at + 7 : at + size] or (None, None)
        case, case_probability = hidden
        noun_start, start, end = (token.idx - distance for distance in distances)
        word, span = _span(token.doc, noun_start, noun_start + 1), _span(token.doc, start, end)
        noun_token = word[0] if word else None
        if particle is None:
            modified = ModifiedNoun(noun, case, case_probability, probability, noun_token, span)
            continue
        argument = Argument(particle, noun, noun_class, probability, noun_token, span)
        argument.case = case if particle in ("は", "も") else particle
        argument.case_probability = case_probability
        arguments.append(argument)
    frame = Frame(values[1], tuple(arguments), values[2])
    frame.modified = modified
    return frame


def _span(doc: Doc, start_char: int, end_char: int) -> Span | None:
    if start_char < 0 or end_char > doc[-1].idx + len(doc[-1]):
        return None
    return doc.char_span(start_char, end_char, alignment_mode="expand")


@Language.factory(
    "jma_subcat",
    assigns=["token._.frame"],
    default_config={"model": None, "reattach": False, "threshold": 0.9},
)
def make_subcat(
    nlp: Language, name: str, model: str | None, reattach: bool, threshold: float
) -> "Subcat":
    """Gives each verb its arguments, frame and score. See docs/case-frames.md.

    model: the path of a model from `jma train subcat`, in place of the shipped one.
    reattach: whether to move a case phrase from the head that the parser gave it to another verb.
    threshold: the probability that such a move needs.
    """
    credit_models(nlp)
    return Subcat(name, model, reattach, threshold)


class Subcat(Pipe):
    """Follows a Doc's parse if it has one, and otherwise attaches case phrases by itself."""

    def __init__(self, name: str, model: str | None, reattach: bool, threshold: float) -> None:
        if not 0 <= threshold <= 1:
            raise SettingError(f"threshold is a probability from 0 to 1, not {threshold}.")
        self.name = name
        self._path = model
        self._reattach = reattach
        self._threshold = threshold
        # The model waits for first use, because a saved pipeline holds its own.
        self._model: Model | None = None
        self._finder: FrameFinder | None = None
        _register_extension()

    @property
    def frames(self) -> "Model":
        """The model of case frames. spaCy keeps the name `model` for neural networks."""
        if self._model is None:
            from jma_core.subcat import load

            self._model = load(self._path)
        return self._model

    def _open(self) -> "FrameFinder":
        from .doc.case_frames import FrameFinder

        model = self.frames
        self._finder = FrameFinder(
            model._scorer, model._attacher, model._hidden_cases, _KEY, _FRAME_VERSION
        )
        return self._finder

    def __call__(self, doc: Doc) -> Doc:
        finder = self._finder or self._open()
        if self._reattach:
            for argument, verb, particle in reversed(finder.disagreements(doc, self._threshold)):
                _move(doc[argument], doc[verb], particle)
        if doc.user_data:
            for key in [key for key in doc.user_data if type(key) is tuple and _KEY in key]:
                del doc.user_data[key]
        finder.annotate(doc)
        return doc

    def rank(self, docs: Iterable[Doc]) -> list[int]:
        """Returns the indices of several parses of one text, best first."""
        finder = self._finder or self._open()
        scores = [finder.score(doc) for doc in docs]
        return sorted(range(len(scores)), key=scores.__getitem__, reverse=True)

    def to_bytes(self, *, exclude: Sequence[str] = ()) -> bytes:
        content = {"model": self.frames._to_bytes(), "configured": self._path}
        return model_to_bytes(_FORMAT_KIND, _FORMAT_VERSION, content)

    def from_bytes(self, bytes_data: bytes, *, exclude: Sequence[str] = ()) -> "Subcat":
        return self._load(bytes_data, "The jma_subcat pipe's data")

    def to_disk(self, path: str | os.PathLike[str], *, exclude: Sequence[str] = ()) -> None:
        write_atomically(Path(path, _FILE_NAME), self.to_bytes())
        write_notice(path)

    def from_disk(self, path: str | os.PathLike[str], *, exclude: Sequence[str] = ()) -> "Subcat":
        file = Path(path, _FILE_NAME)
        return self._load(read_model_bytes(file), str(file))

    def _load(self, data: bytes, source: str) -> "Subcat":
        from jma_core.subcat.model import model_of_bytes

        content = model_from_bytes(data, _FORMAT_KIND, _FORMAT_VERSION, source)
        if self._path in (None, content["configured"]):  # else the user has overridden it
            self._model, self._finder = model_of_bytes(content["model"], source), None
            self._path = content["configured"]
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self._model, self.name, self._path, self._reattach, self._threshold)


def _unpickle(model: "Model | None", *settings: Any) -> Subcat:
    pipe = Subcat(*settings)
    pipe._model = model
    return pipe


def _register_extension() -> None:
    offer("frame", getter=frame_of)
    if Token.has_extension("frame") and Token.get_extension("frame")[2] is not frame_of:
        warnings.warn(
            "Other code has registered Token._.frame, so it does not give spacy-jma's value. "
            "Read that with spacy_jma.subcat.frame_of(token).",
            JmaWarning,
            stacklevel=4,
        )


def _move(argument: Token, verb: Token, particle: str) -> None:
    """Gives an argument a new head, unless that would make a cycle or cross another arc."""
    if argument.head.i <= argument.i or argument.is_ancestor(verb):
        return
    between = argument.doc[argument.i + 1 : verb.i]
    if any(not argument.i <= token.head.i <= verb.i for token in between):
        return
    outside = (child for token in between for child in token.children)
    if any(not argument.i <= child.i <= verb.i and child != argument for child in outside):
        return
    if any(token.head == token for token in between):
        return
    argument.head = verb
    if argument.dep_ not in _ARGUMENT_LABELS:
        argument.dep_ = _LABEL_OF_PARTICLE.get(particle, "obl")
