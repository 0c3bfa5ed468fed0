from spacy.tokens import Doc
from spacy.vocab import Vocab

from jma_core.lattice.entry import Entry
from jma_core.lattice.tokens import Tokens

class DocBuilder:
    @property
    def vocab(self) -> Vocab: ...
    def __init__(self, vocab: Vocab, space: Entry, alphabet_tags: bool) -> None: ...
    def build(self, tokens: Tokens) -> Doc: ...
