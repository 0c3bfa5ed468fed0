"""Runs a spaCy pipeline over the documents, and writes DocBins."""

import hashlib
import os
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO, Any

import spacy
from spacy.language import Language
from spacy.tokens import DocBin

from jma_core import JmaError
from jma_core.dictionary.user_words import UserWords

from ..tokenizer import Tokenizer
from .documents import Document
from .recipe import Report, analyse_or_report, batch_by_length, digest, reopen_analyzer

_BATCH_CHARS = 1 << 15


class DocBinRecipe:
    suffix = ".spacy"

    def __init__(self, pipeline: str, user_dicts: Sequence[Path] = ()) -> None:
        """The user words are added to those that the pipeline was saved with."""
        self._pipeline = os.path.abspath(pipeline) if os.path.exists(pipeline) else pipeline
        nlp = _load(self._pipeline)
        self._digest = _digest_pipeline(nlp)
        try:
            nlp("試しの文です。")
        except ValueError as error:  # Otherwise every document would be called a bad record.
            raise JmaError(f"The pipeline {pipeline} does not run: {error}") from error
        self._state: dict[str, Any] = {}
        if isinstance(nlp.tokenizer, Tokenizer):
            analyzer = nlp.tokenizer.analyzer
            self._state = analyzer.engine.settings.to_state()
            if user_dicts:
                words = UserWords.read(list(map(str, user_dicts)), analyzer.engine.dictionary)
                own = analyzer.engine.settings.user_words
                words = own + words if own else words
                self._state["user_words"] = words.to_bytes()
        elif user_dicts:
            raise JmaError(
                f"{pipeline} has another tokenizer than ours, which takes no user words. "
                "Save it again after spacy_jma.replace_tokenizer(nlp)."
            )

    def describe(self) -> dict[str, Any]:
        return {
            "output": "docbin",
            "pipeline": self._digest,
            "dictionary": self._state.get("fingerprint"),
            "user_words": digest(self._state.get("user_words")),
        }

    def open(self) -> "_DocBinWriter":
        nlp = _load(self._pipeline)
        if _digest_pipeline(nlp) != self._digest:
            raise JmaError(
                f"A worker has another version of the pipeline {self._pipeline}. "
                "Install the same one on every machine."
            )
        if self._state:
            nlp.tokenizer = Tokenizer(nlp.vocab, reopen_analyzer(self._state))
        return _DocBinWriter(nlp)


def _load(pipeline: str) -> Language:
    try:
        return spacy.load(pipeline)
    except (OSError, ValueError, ImportError) as error:
        raise JmaError(f"Cannot load the pipeline {pipeline}: {error}") from error


def _digest_pipeline(nlp: Language) -> str:
    total = hashlib.sha256(nlp.config.to_str().encode())
    for path in sorted(nlp.path.rglob("*")) if nlp.path else []:
        if path.is_file() and path.suffix != ".pyc":
            with open(path, "rb") as file:
                while chunk := file.read(1 << 20):
                    total.update(chunk)
    return total.hexdigest()


class _DocBinWriter:
    def __init__(self, nlp: Language) -> None:
        self._nlp = nlp
        self._lock = threading.Lock()  # A memory zone belongs to the whole pipeline.

    def write(
        self, documents: Iterable[Document], file: IO[bytes], report: Report
    ) -> tuple[int, int]:
        docs = DocBin(store_user_data=True)
        n_tokens = 0
        # The zone forgets the shard's words, so that the vocabulary does not grow without end.
        with self._lock, self._nlp.memory_zone():
            for batch in batch_by_length(documents, _BATCH_CHARS):
                kept, results = analyse_or_report(self._nlp.pipe, batch, report)
                for document, doc in zip(kept, results, strict=True):
                    doc.user_data["id"] = document.id
                    docs.add(doc)
                    n_tokens += len(doc)
            file.write(docs.to_bytes())
        return len(docs), n_tokens
