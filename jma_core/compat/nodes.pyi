from collections.abc import Callable
from typing import Any

from ..lattice.tokens import Tokens
from ..output.formatter import Analysis
from ..output.mecab_nodes import NodeSource

class _View:
    stat: int
    length: int
    rlength: int
    posid: int
    char_type: int

class MecabNode(_View):
    next: MecabNode | None
    prev: MecabNode | None
    surface: str
    feature: str
    lcAttr: int
    rcAttr: int
    isbest: int
    wcost: int
    cost: int
    prob: float

class Node(_View):
    surface: str
    feature: Any
    feature_raw: str
    is_unk: bool
    white_space: str

class UnidicNode(Node):
    pos: str

class NodeMaker:
    def __init__(
        self, source: NodeSource, wrapper: Callable[..., Any] | None = None, is_unidic: bool = False
    ) -> None: ...
    def bos_node(self, path: Analysis | Tokens) -> MecabNode: ...
    def nodes(self, path: Analysis | Tokens) -> list[Any]: ...
