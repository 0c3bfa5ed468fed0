"""Compiles CSV rows into sys.dic or unk.dic."""

import functools
import re
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from ...base.errors import JmaError
from ...lattice.double_array import build_darts
from ...lattice.entry import split_csv
from ..id_rules import ID_FILES, ContextIds, PosIds
from ..mecab_files import HEADER, KINDS, MAGIC, VERSION
from ..rows import MAX_COST, MIN_COST, BadRow, check_ids, parse_row
from .sources import SourceFolder, character_converter
from .tables import WordTable
from .transcoder import Transcoder

CHARSETS = {"utf-8": "UTF-8", "euc_jp": "EUC-JP", "cp932": "SHIFT-JIS"}


class WordCompiler:
    """Builds one .dic file. `report` hears of each row that is left out or doubtful."""

    def __init__(
        self,
        source: SourceFolder,
        matrix_size: tuple[int, int],
        codec: str,
        report: Callable[[str], None],
    ) -> None:
        self._source = source
        self._n_right_ids, self._n_left_ids = matrix_size
        self._codec = codec
        self._report = report
        pos_ids = PosIds(source.path, source.read)
        self.table = WordTable(
            self._n_left_ids,
            self._n_right_ids,
            pos_ids.n_columns,
            lambda columns: pos_ids.pos_id(split_csv(columns.decode(codec, "replace"))),
        )
        self._transcoders: dict[str, Transcoder] = {}
        self._format_feature = None
        dicrc = source.path / "dicrc"
        if match := re.search(r"^node-format[ \t]*=[ \t]*(\S.*)", source.read(dicrc), re.MULTILINE):
            from .feature_format import feature_formatter

            self._format_feature = feature_formatter(match[1], f"{dicrc}: node-format")

    def add_file(self, path: Path, advance: Callable[[int], None] = lambda n_bytes: None) -> None:
        first_line = 1
        for block, codec in self._source.blocks(path):
            advance(len(block))
            first_line += self.add_lines(block, codec, path, first_line)

    def add_lines(self, block: bytes, codec: str, path: Path, first_line: int) -> int:
        """Returns the number of lines."""

        def on_refused(index: int, line: bytes) -> bytes:
            return self._refuse(line, codec, f"{path}, line {first_line + index}")

        def on_unusual(index: int, line: bytes) -> None:
            place = f"{path}, line {first_line + index}"
            try:
                self._add_unusual(line.decode(self._codec, "surrogateescape"), place)
            except BadRow as error:
                raise JmaError(f"{place}: {error}.") from None

        if codec not in self._transcoders:
            self._transcoders[codec] = Transcoder(codec, character_converter(codec, self._codec))
        converted = self._transcoders[codec].convert_lines(block, on_refused)
        return self.table.add_lines(converted, on_unusual, self._format_feature is None)

    def _refuse(self, line: bytes, codec: str, place: str) -> bytes:
        """Reports a line that does not convert, and returns what stands in for it."""
        text = line.decode(codec, "replace")
        surface = split_csv(text)[0]
        if "\ufffd" in text and codec == self._codec:
            # MeCab keeps such rows, and the Juman dictionary has six.
            self._report(f"{place}: {surface} is not valid {CHARSETS[codec]}. It is kept as it is.")
            return line
        if "\ufffd" in text:
            cause = f"it is not valid {CHARSETS[codec]}"
        else:
            convert = character_converter(codec, self._codec)
            lacking = (c for c in text if not c.isascii() and not convert(c.encode(codec)))
            character = next(lacking, text[0])
            cause = f"{CHARSETS[self._codec]} cannot hold {character} (U+{ord(character):04X})"
        self._report(f"{place}: {surface} is left out, since {cause}.")
        return b""

    def _add_unusual(self, line: str, place: str) -> None:
        if not line.strip(" \t,\u3000\x1a"):
            return
        if "\0" in line:
            raise BadRow("the row holds a NUL character")
        surface, left_id, right_id, cost, feature = parse_row(line)
        if not surface:
            self._report(f"{place}: the row is left out, since its surface is empty.")
            return
        if cost is None:
            raise BadRow("the cost is empty. Only a user dictionary may leave it out")
        if not MIN_COST <= cost <= MAX_COST:
            wrapped = (cost - MIN_COST) % (1 << 16) + MIN_COST
            self._report(f"{place}: the cost {cost} is too large. As in MeCab, it is {wrapped}.")
            cost = wrapped
        if left_id is None or right_id is None:
            left_id, right_id = self._context_ids.ids(split_csv(feature))
        check_ids(left_id, right_id, self._n_left_ids, self._n_right_ids)
        stored = self._format_feature(surface, feature) if self._format_feature else feature
        self.table.add(
            self._encode(surface),
            left_id,
            right_id,
            cost,
            self._encode(feature),
            self._encode(stored),
        )

    def _encode(self, text: str) -> bytes:
        return text.encode(self._codec, "surrogateescape")

    @functools.cached_property
    def _context_ids(self) -> ContextIds:
        missing = [name for name in ID_FILES if not (self._source.path / name).is_file()]
        if missing:
            raise BadRow(f"the row has no ids, and working them out needs {', '.join(missing)}")
        return ContextIds(self._source.path, self._source.read)

    def write(self, path: Path, kind: str) -> None:
        write_dic(path, self.table, kind, (self._n_right_ids, self._n_left_ids), self._codec)


def write_dic(
    path: Path, table: WordTable, kind: str, matrix_size: tuple[int, int], codec: str
) -> None:
    def on_crowded(surface: bytes, n_words: int) -> NoReturn:
        raise JmaError(
            f"There are {n_words} words spelled {surface.decode(codec, 'replace')}, and MeCab's "
            "format holds 255. Remove some."
        )

    labels, offsets, values, tokens = table.sort(on_crowded)
    trie = build_darts(labels, offsets, values).data
    sizes = (trie.nbytes, len(tokens), table.n_feature_bytes)
    header = (VERSION, KINDS.index(kind), len(table), *matrix_size, *sizes, 0)
    with open(path, "wb") as file:
        file.write(
            HEADER.pack((HEADER.size + sum(sizes)) ^ MAGIC, *header, CHARSETS[codec].encode())
        )
        file.write(trie)
        file.write(tokens)
        table.write_features(file)
