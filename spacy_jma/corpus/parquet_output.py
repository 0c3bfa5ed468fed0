"""Writes one row a document, with a list column for each of the tokens' values."""

import operator
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO, Any

import pyarrow as pa
import pyarrow.parquet as pq

from jma_core import Analyzer
from jma_core.base.errors import check_choice
from jma_core.base.model_file import read_model_bytes
from jma_core.lattice.tokens import Tokens

from .documents import Document
from .recipe import Report, analyse_or_report, batch_by_length, digest, reopen_analyzer
from .word_index import index_words

COLUMNS = (
    "surface", "start", "end", "tag", "pos", "pos_code", "lemma", "norm", "reading",
    "pronunciation", "lemma_reading", "goshu", "inflection_type", "inflection_form", "is_unknown",
)  # fmt: skip
_ALL_COLUMNS = (*COLUMNS, "accent")  # A stopped job needs the default columns to stay.
_TYPES = {"is_unknown": pa.bool_(), "accent": pa.int32()}
_ROW_GROUP_CHARS = 1 << 20


class ParquetRecipe:
    suffix = ".parquet"

    def __init__(self, analyzer: Analyzer, columns: Sequence[str] = COLUMNS) -> None:
        for column in columns:
            check_choice("column", column, _ALL_COLUMNS)
        self._columns = [column for column in _ALL_COLUMNS if column in columns]
        self._state = analyzer.engine.settings.to_state()
        lemmatize = self._state["lemmatize"]
        # The state names the user's lemma model by a path, which workers may not have.
        self._lemma_model = read_model_bytes(lemmatize) if isinstance(lemmatize, str) else None

    def describe(self) -> dict[str, Any]:
        state = self._state
        return {
            "output": "parquet",
            "columns": self._columns,
            "dictionary": f"{state['profile']} {state['fingerprint']}",
            **{name: state[name] for name in ("mode", "tag_format", "split_katakana")},
            **{name: digest(state[name]) for name in ("user_words", "model", "compound_rules")},
            "lemmatize": digest(self._lemma_model) or state["lemmatize"],
            "units": digest(state["units_model"]) or state["units"],
        }

    def open(self) -> "_ParquetWriter":
        if self._lemma_model is None:
            return _ParquetWriter(reopen_analyzer(self._state), self._columns)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "lemma.model")
            path.write_bytes(self._lemma_model)
            analyzer = reopen_analyzer({**self._state, "lemmatize": str(path)})
        return _ParquetWriter(analyzer, self._columns)


class _ParquetWriter:
    def __init__(self, analyzer: Analyzer, columns: list[str]) -> None:
        self._analyzer, self._columns = analyzer, columns

    def write(
        self, documents: Iterable[Document], file: IO[bytes], report: Report
    ) -> tuple[int, int]:
        n_documents = n_tokens = 0
        with pq.ParquetWriter(
            file,
            self._make_table([], []).schema,
            compression="zstd",
            write_statistics=["id"],
            # Without Arrow's schema, readers see plain strings in place of our dictionaries.
            store_schema=False,
        ) as writer:
            for batch in batch_by_length(documents, _ROW_GROUP_CHARS):
                kept, paths = analyse_or_report(self._analyse, batch, report)
                writer.write_table(self._make_table(kept, paths))
                n_documents += len(kept)
                n_tokens += sum(map(len, paths))
        return n_documents, n_tokens

    def _analyse(self, texts: list[str]) -> Iterable[Tokens]:
        return self._analyzer.engine.tokens_batch(texts, threads=1)

    def _make_table(self, documents: list[Document], paths: list[Tokens]) -> pa.Table:
        words, *arrays = index_words(paths, self._analyzer.engine.alphabet_tags)
        offsets, word_numbers, starts, ends = map(pa.array, arrays)
        table = {
            "id": pa.array([document.id for document in documents], pa.string()),
            "text": pa.array([document.text for document in documents], pa.string()),
        }
        for name in self._columns:
            if name in ("start", "end"):
                values = starts if name == "start" else ends
            else:
                of_words = list(map(operator.attrgetter(name), words))
                if name in _TYPES:
                    values = pa.array(of_words, _TYPES[name]).take(word_numbers)
                else:
                    values = pa.array(of_words, pa.string()).dictionary_encode().take(word_numbers)
            table[name] = pa.ListArray.from_arrays(offsets, values)
        return pa.table(table)
