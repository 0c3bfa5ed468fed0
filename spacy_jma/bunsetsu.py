"""The `jma_bunsetsu` pipe."""

from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc

from jma_core.base.errors import SettingError

from .tokenizer import Tokenizer

if TYPE_CHECKING:
    from jma_core import Analyzer
    from jma_core.stages.units.chunker import Chunker

__all__ = ["BunsetsuFinder", "make_bunsetsu_finder"]


@Language.factory("jma_bunsetsu", assigns=["doc.spans"], requires=["token.tag"])
def make_bunsetsu_finder(nlp: Language, name: str) -> "BunsetsuFinder":
    """Puts bunsetsu and long units in `doc.spans`. See docs/units.md."""
    return BunsetsuFinder(nlp, name)


class BunsetsuFinder(Pipe):
    """Fills the span groups "bunsetsu", "bunsetsu_heads" and, with unidic, "long_units"."""

    def __init__(self, nlp: Language, name: str = "jma_bunsetsu") -> None:
        self.name = name
        self._nlp = nlp
        self._prepared: tuple[Any, ...] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank_pipe, (), {**vars(self), "_prepared": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)

    def __call__(self, doc: Doc) -> Doc:
        tokenizer, prepared = self._nlp.tokenizer, self._prepared
        analyzer = tokenizer.analyzer if isinstance(tokenizer, Tokenizer) else None
        if prepared is None or prepared[0] is not analyzer or prepared[1] is not doc.vocab:
            from .doc.units import add_spans

            prepared = self._prepared = analyzer, doc.vocab, add_spans, *_prepare(analyzer, doc)
        _, _, add_spans, chunker, labels = prepared
        add_spans(doc, chunker, labels)
        return doc


def _prepare(analyzer: "Analyzer | None", doc: Doc) -> tuple["Chunker", list[int] | None]:
    """Another tokenizer's tags are taken for UniDic's, as Sudachi's are."""
    from jma_core.dictionary.profile import load_profile
    from jma_core.stages.units import has_long_units, load_chunker

    profile, codes = load_profile("unidic"), {}
    if analyzer is not None:
        engine = analyzer.engine
        if engine.settings.units != "short":
            raise SettingError(
                'jma_bunsetsu works on short units. Leave the tokenizer\'s units at "short": the '
                'pipe puts the long ones in doc.spans["long_units"].'
            )
        profile = engine.dictionary.profile
        codes = profile.pos_codes if engine.alphabet_tags else {}
    chunker = load_chunker(profile)
    if not has_long_units(profile):
        return chunker, None
    add: Any = doc.vocab.strings.add  # spaCy's stub lacks the keyword
    return chunker, [add(codes.get(tag, tag), allow_transient=False) for tag in chunker.tags]


def _blank_pipe() -> BunsetsuFinder:
    return BunsetsuFinder.__new__(BunsetsuFinder)
