"""A corpus as blocks of cells. A cell is one source word and one English word of one pair."""

from dataclasses import dataclass

import numpy as np

from .key_index import KeyIndex
from .words import N_TAGS, Side

# Blocks bound the temporary arrays, and are the unit of work for threads.
_BLOCK_CELLS = 1 << 18


def pair_keys(source_ids: np.ndarray, english_ids: np.ndarray) -> np.ndarray:
    return source_ids.astype(np.uint64) << np.uint64(32) | english_ids.astype(np.uint64)


def split_pair_keys(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return (keys >> np.uint64(32)).astype(np.uint32), keys.astype(np.uint32)


@dataclass
class Block:
    """The cell of words i and j of pair k is `cell_offsets[k] + i * n_english + j`."""

    first_pair: int
    source: Side
    english: Side
    cell_offsets: np.ndarray
    entries: np.ndarray  # each cell's place in the table of word pairs
    tag_pairs: np.ndarray  # source tag * N_TAGS + English tag
    evidence: np.ndarray  # from sounds, numbers and the seed dictionary: 0 to 255
    shares: np.ndarray | None = None  # in training: what each cell last added to its words' count

    def cell_words(self, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The places of the cells' words in the block's two sides."""
        pairs = np.searchsorted(self.cell_offsets, cells, "right") - 1
        rows, columns = np.divmod(cells - self.cell_offsets[pairs], self.english.lengths()[pairs])
        return self.source.offsets[pairs] + rows, self.english.offsets[pairs] + columns


def make_blocks(source: Side, english: Side) -> tuple[list[Block], np.ndarray]:
    """Returns the blocks, and the table: the key of each pair of words that ever meet."""
    offsets = np.concatenate([[0], np.cumsum(source.lengths() * english.lengths())])
    cuts = np.searchsorted(offsets, np.arange(0, offsets[-1], _BLOCK_CELLS)).tolist()
    table = KeyIndex()
    blocks = []
    for first, last in zip(cuts, [*cuts[1:], len(source)], strict=False):
        rows, columns = source.part(first, last), english.part(first, last)
        pairs = rows.sentence_ids()
        widths = columns.lengths()[pairs]
        n_cells = int(widths.sum())
        shifts = np.repeat(columns.offsets[pairs] - (np.cumsum(widths) - widths), widths)
        opposite = np.arange(n_cells) + shifts
        keys = pair_keys(np.repeat(rows.key_ids, widths), columns.key_ids[opposite])
        row_tags = np.repeat(rows.tag_ids.astype(np.uint16), widths)
        blocks.append(
            Block(
                first,
                rows,
                columns,
                cell_offsets=offsets[first : last + 1] - offsets[first],
                entries=table.add_all(keys),
                tag_pairs=row_tags * N_TAGS + columns.tag_ids[opposite],
                evidence=np.zeros(n_cells, np.uint8),
            )
        )
    return blocks, table.keys()
