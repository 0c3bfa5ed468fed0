from spacy.tokens import Doc

from jma_core.stages.units.chunker import Chunker

def add_spans(doc: Doc, chunker: Chunker, tag_labels: list[int] | None) -> None: ...
