"""Stands in for fugashi: `from jma_core.compat import fugashi`. See docs/mecab.md."""

from collections import namedtuple
from collections.abc import Callable, Sequence
from typing import Any

from .arguments import ArgumentError
from .model import Model
from .nodes import Node, NodeMaker, UnidicNode

__all__ = [
    "GenericTagger", "Node", "Tagger", "UnidicFeatures17", "UnidicFeatures26", "UnidicFeatures29",
    "UnidicNode", "create_feature_wrapper", "make_tuple",
]  # fmt: skip


def make_tuple(*columns: str) -> tuple[str, ...]:
    return columns


def create_feature_wrapper(name: str, fields: Sequence[str], default: Any = None) -> Any:
    """Returns a named tuple for a dictionary's columns. Unknown words lack the last of them."""
    fields = fields.replace(",", " ").split() if isinstance(fields, str) else fields
    return namedtuple(name, fields, defaults=[default] * len(fields), module=__name__)


_COMMON = (
    "pos1 pos2 pos3 pos4 cType cForm lForm lemma orth pron orthBase pronBase goshu iType iForm "
    "fType fForm"
)
UnidicFeatures17 = create_feature_wrapper("UnidicFeatures17", _COMMON)
UnidicFeatures26 = create_feature_wrapper(
    "UnidicFeatures26",
    f"{_COMMON} kana kanaBase form formBase iConType fConType aType aConType aModeType",
)
UnidicFeatures29 = create_feature_wrapper(
    "UnidicFeatures29",
    f"{_COMMON} iConType fConType type kana kanaBase form formBase aType aConType aModType lid "
    "lemma_id",
)
_BY_N_COLUMNS = {17: UnidicFeatures17, 26: UnidicFeatures26, 29: UnidicFeatures29}


class GenericTagger:
    """Takes MeCab's arguments, and also `--mode accurate` and `--lemmatize`."""

    def __init__(
        self, args: str = "", wrapper: Callable[..., Any] = make_tuple, quiet: bool = False
    ) -> None:
        self._model = Model.from_string(args, prefers_unidic=False)
        self._maker = NodeMaker(self._model.node_source, wrapper, False)

    def __call__(self, text: str) -> list[Any]:
        return self.parseToNodeList(text)

    def parseToNodeList(self, text: str) -> list[Any]:
        return self._maker.nodes(self._model.best(text))

    def parse(self, text: str) -> str:
        return self._model.formatter.format(self._model.best(text)).rstrip()

    def nbest(self, text: str, num: int = 10) -> str:
        return "".join(map(self._model.formatter.format, self._model.nbest(text, num))).rstrip()

    def nbestToNodeList(self, text: str, num: int = 10) -> list[list[Any]]:
        return [self._maker.nodes(path) for path in self._model.paths(text, num)]

    @property
    def dictionary_info(self) -> list[dict[str, Any]]:
        return [
            {name: getattr(info, name) for name in ("filename", "charset", "size", "version")}
            for info in self._model.dictionary_infos()
        ]


class Tagger(GenericTagger):
    """For UniDic, whose columns it names."""

    def __init__(self, arg: str = "") -> None:
        self._model = Model.from_string(arg, prefers_unidic=True)
        source = self._model.node_source
        sample = self._model.engine.system_lexicon.searcher.tokens("日本")
        wrapper = _BY_N_COLUMNS.get(len(sample[0][2].features))
        if wrapper is None:
            raise ArgumentError("The dictionary is no UniDic. Use a GenericTagger.")
        self._maker = NodeMaker(source, wrapper, True)
