from collections.abc import Callable

from spacy.tokens import Doc

from jma_core.lattice.tokens import Tokens

from .builder import DocBuilder

def text_of(doc: Doc) -> str: ...

class DocRewriter:
    @property
    def builder(self) -> DocBuilder: ...
    def __init__(
        self, builder: DocBuilder, lookup: Callable[[str], list[int]], pos_codes: dict[str, str]
    ) -> None: ...
    def read(self, doc: Doc) -> tuple[Tokens, list[int]]: ...
    def rewrite(self, doc: Doc, stage: Callable[[Tokens], None]) -> None: ...
