from spacy.tokens import Doc
from spacy.vocab import Vocab

from jma_core.lattice.entries import EntryTable
from jma_core.lattice.entry import Entry
from jma_core.lattice.tokens import Tokens

class DocBuilder:
    @property
    def vocab(self) -> Vocab: ...
    @property
    def entries(self) -> EntryTable: ...
    def __init__(
        self, vocab: Vocab, entries: EntryTable, space: Entry, alphabet_tags: bool
    ) -> None: ...
    def build(self, tokens: Tokens) -> Doc: ...
