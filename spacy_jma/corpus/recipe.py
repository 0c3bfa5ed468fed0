"""What a worker needs to analyse documents and write them, whatever the output's format."""

import hashlib
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import IO, Any, Protocol, TypeVar

from jma_core import Analyzer, JmaError, JmaWarning
from jma_core.engine.analyzer import analyzer_over
from jma_core.engine.engine import Engine
from jma_core.engine.settings import Settings

from .documents import Document
from .records import Fault

Result = TypeVar("Result")
Report = Callable[[Fault], None]


class Writer(Protocol):
    def write(
        self, documents: Iterable[Document], file: IO[bytes], report: Report
    ) -> tuple[int, int]:
        """Returns the numbers of documents and of tokens that it wrote."""


class Recipe(Protocol):
    """Plain data that is sent to each worker once, and opened there."""

    suffix: str

    def describe(self) -> dict[str, Any]:
        """All that decides the result, as JSON for the manifest."""

    def open(self) -> Writer: ...


def digest(content: bytes | str | None) -> str | None:
    if not content:
        return None
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


def reopen_analyzer(state: dict[str, Any]) -> Analyzer:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", JmaWarning)  # The command has shown them once.
        analyzer = analyzer_over(Engine(Settings.from_state(state)))
    if analyzer.engine.dictionary.fingerprint != state["fingerprint"]:
        raise JmaError(
            f"A worker has another version of the dictionary {state['dictionary']}. "
            "Install the same one on every machine."
        )
    return analyzer


def batch_by_length(documents: Iterable[Document], n_batch_chars: int) -> Iterator[list[Document]]:
    batch: list[Document] = []
    n_chars = 0
    for document in documents:
        batch.append(document)
        n_chars += len(document.text) + 1
        if n_chars >= n_batch_chars:
            yield batch
            batch, n_chars = [], 0
    if batch:
        yield batch


def analyse_or_report(
    analyse: Callable[[list[str]], Iterable[Result]], batch: list[Document], report: Report
) -> tuple[list[Document], list[Result]]:
    """Halves a batch that fails, until the documents that are at fault stand alone."""
    try:
        return batch, list(analyse([document.text for document in batch]))
    except ValueError as error:  # Our TextError is one, and so are spaCy's refusals of a text.
        if len(batch) == 1:
            report(Fault(batch[0].file, batch[0].line, str(error)))
            return [], []
    left, left_results = analyse_or_report(analyse, batch[: len(batch) // 2], report)
    right, right_results = analyse_or_report(analyse, batch[len(batch) // 2 :], report)
    return left + right, left_results + right_results
