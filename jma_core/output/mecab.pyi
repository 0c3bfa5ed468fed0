from collections.abc import Mapping

from .formatter import Formatter
from .mecab_nodes import NodeSource

KINDS: tuple[str, ...]

class MecabFormat(Formatter):
    def __init__(self, source: NodeSource, templates: Mapping[str, str]) -> None: ...
