"""The `jma_sentencizer` pipe."""

import os
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from spacy.attrs import IDX, SENT_START
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.pipeline.senter import senter_score
from spacy.tokens import Doc
from spacy.training import Example

from jma_core.base.atomic import write_atomically
from jma_core.base.model_file import model_from_bytes, model_to_bytes, read_model_bytes

from .doc.rewriter import text_of

if TYPE_CHECKING:
    from jma_core.base.sentences import SentenceSplitter

__all__ = ["Sentencizer", "make_sentencizer"]

_FORMAT_KIND = "sentencizer"
_FORMAT_VERSION = 1
_FILE_NAME = "settings.bin"


@Language.factory(
    "jma_sentencizer",
    assigns=["token.is_sent_start", "doc.sents"],
    default_config={"separators": None, "split_lines": True, "overwrite": False},
    default_score_weights={"sents_f": 1.0, "sents_p": 0.0, "sents_r": 0.0},
)
def make_sentencizer(
    nlp: Language, name: str, separators: list[str] | str | None, split_lines: bool, overwrite: bool
) -> "Sentencizer":
    """Marks where sentences start. See docs/text-processing.md.

    separators: a list of the marks that end a sentence, or the path of a file with one a line.
    split_lines: whether a line end ends a sentence. If not, a blank line does.
    overwrite: whether to replace sentence starts that are already set.
    """
    return Sentencizer(name, separators, split_lines, overwrite)


class Sentencizer(Pipe):
    """Marks sentence starts by punctuation. Marks already there stay, unless `overwrite`."""

    def __init__(
        self, name: str, separators: list[str] | str | None, split_lines: bool, overwrite: bool
    ) -> None:
        self.name = name
        self._overwrite = overwrite
        self._settings = separators, split_lines
        self._splitter: SentenceSplitter | None = None
        # A file waits for first use, because a saved pipeline holds its separators.
        if not isinstance(separators, str):
            self._open()

    def _open(self) -> "SentenceSplitter":
        if self._splitter is None:
            from jma_core.base.sentences import SentenceSplitter

            separators, split_lines = self._settings
            self._splitter = SentenceSplitter(separators, split_lines=split_lines)
        return self._splitter

    def __call__(self, doc: Doc) -> Doc:
        # A parse has its own sentences, which the tree depends on.
        if not len(doc) or doc.has_annotation("DEP"):
            return doc
        offsets, old_marks = doc.to_array([IDX, SENT_START]).view(np.int64).T
        marks = np.full(len(doc), -1, np.int64)
        marks[[0, *self._find_starts(doc, offsets.tolist())]] = 1
        if not self._overwrite:
            marks = np.where(old_marks, old_marks, marks)
        return doc.from_array([SENT_START], marks.view(np.uint64))  # type: ignore[arg-type]

    def _find_starts(self, doc: Doc, offsets: list[int]) -> Iterable[int]:
        """Yields the index of each token that starts a sentence, but for the first."""
        splitter = self._open()
        for start_char, _ in splitter.spans(text_of(doc))[1:]:
            index = bisect_left(offsets, start_char)
            before = doc[index - 1]
            # A mark inside a word, as in モーニング娘。 or Yahoo!, ends nothing.
            overhang = before.idx + len(before) - start_char
            is_in_word = (
                overhang > 0 or overhang == 0 and before.text.endswith(splitter.separators)
            ) and any(map(str.isalnum, before.text))
            while index < len(doc) and doc[index].is_space:
                index += 1
            if index < len(doc) and not is_in_word:
                yield index

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        return senter_score(examples, **kwargs)

    def to_bytes(self, *, exclude: Sequence[str] = ()) -> bytes:
        content = {"separators": self._open().separators, "configured": self._settings[0]}
        return model_to_bytes(_FORMAT_KIND, _FORMAT_VERSION, content)

    def from_bytes(self, bytes_data: bytes, *, exclude: Sequence[str] = ()) -> "Sentencizer":
        return self._load(bytes_data, "The sentencizer's data")

    def to_disk(self, path: str | os.PathLike[str], *, exclude: Sequence[str] = ()) -> None:
        write_atomically(Path(path, _FILE_NAME), self.to_bytes())

    def from_disk(
        self, path: str | os.PathLike[str], *, exclude: Sequence[str] = ()
    ) -> "Sentencizer":
        file = Path(path, _FILE_NAME)
        return self._load(read_model_bytes(file), str(file))

    def _load(self, data: bytes, source: str) -> "Sentencizer":
        from jma_core.base.sentences import DEFAULT_SEPARATORS, SentenceSplitter

        content = model_from_bytes(data, _FORMAT_KIND, _FORMAT_VERSION, source)
        separators, split_lines = self._settings
        if separators in (None, content["configured"]):  # else the user has overridden them
            saved = tuple(content["separators"])
            is_default = content["configured"] is None and saved == DEFAULT_SEPARATORS
            self._splitter = SentenceSplitter(
                None if is_default else saved, split_lines=split_lines
            )
        return self
