"""Stands in for mecab-python3: `from jma_core.compat import mecab as MeCab`.

See docs/mecab.md.
"""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

from ..lattice.searcher import checked_text
from ..output.formatter import Analysis
from .arguments import read_theta
from .model import Model as _Model
from .nodes import MecabNode as Node
from .nodes import NodeMaker

VERSION = "0.996"  # of the MeCab whose results these are
MECAB_NOR_NODE, MECAB_UNK_NODE, MECAB_BOS_NODE, MECAB_EOS_NODE, MECAB_EON_NODE = range(5)
MECAB_SYS_DIC, MECAB_USR_DIC, MECAB_UNK_DIC = range(3)


class Tagger:
    """Takes MeCab's arguments, and also `--mode accurate` and `--lemmatize`."""

    def __init__(self, rawargs: str = "") -> None:
        self._model = _Model.from_string(rawargs, prefers_unidic=True)
        self._maker = NodeMaker(self._model.node_source)
        self._paths: Iterator[Analysis] = iter(())

    def parse(self, text: str) -> str:
        return self._model.formatter.format(self._model.best(text))

    parseToString = parse

    def parseToNode(self, text: str) -> Node:
        return self._maker.bos_node(self._model.best(text))

    def parseNBest(self, n: int, text: str) -> str:
        return "".join(map(self._model.formatter.format, self._model.nbest(text, n)))

    def parseNBestInit(self, text: str) -> bool:
        """Starts the paths that `next` and `nextNode` give, up to 512."""
        self._paths = self._model.paths(checked_text(text))
        return True

    def next(self) -> str | None:
        path = next(self._paths, None)
        return None if path is None else self._model.formatter.format(path)

    def nextNode(self) -> Node | None:
        path = next(self._paths, None)
        return None if path is None else self._maker.bos_node(path)

    def dictionary_info(self) -> Any:
        """Returns the system dictionary's, whose `next` is the first user dictionary's."""
        following = None
        for info in reversed(self._model.dictionary_infos()):
            following = SimpleNamespace(**info._asdict(), next=following)
        return following

    def partial(self) -> bool:
        return self._model.is_partial

    def set_partial(self, is_partial: bool) -> None:
        self._model.is_partial = is_partial

    def theta(self) -> float:
        return self._model.theta

    def set_theta(self, theta: float) -> None:
        self._model.theta = read_theta(theta)

    def what(self) -> str:
        """There is never an error to tell, since each is raised."""
        return ""

    @staticmethod
    def version() -> str:
        return VERSION
