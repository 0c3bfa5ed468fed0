"""What MeCab's arguments ask for, over an Engine. The stand-ins and `jma mecab` share it."""

from __future__ import annotations

import contextlib
import functools
import importlib.util
import itertools
import os
import shlex
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..base.errors import JmaError, check_choice
from ..dictionary.mecab_files import KINDS, VERSION, DicFile
from ..engine.engine import Engine
from ..engine.settings import Settings
from ..lattice.entry import split_csv
from ..lattice.searcher import checked_text
from ..lattice.tokens import Tokens
from ..output import formats, mecab
from ..output.formatter import Analysis, Formatter
from ..output.mecab_nodes import NodeSource
from .arguments import (
    MAX_PATHS,
    ArgumentError,
    count_paths,
    overridable,
    parse_flags,
    read_theta,
    with_rc_file,
)

if TYPE_CHECKING:
    from ..engine.queries import Query
    from .whole_lattice import WholeLattice


class DictionaryInfo(NamedTuple):
    filename: str
    version: int
    charset: str
    type: int
    size: int
    lsize: int
    rsize: int


class Model:
    """`given` is what `parse_flags` returns. One serves many threads."""

    def __init__(self, given: dict[str, str]) -> None:
        values = with_rc_file(given)
        self._dicdir = values.get("dicdir", "unidic")
        settings = Settings(
            self._dicdir,
            values.get("mode", "mecab"),
            _user_dictionaries(values.get("userdic", "")),
            lemmatize="lemmatize" in values,
        )
        if "userdic" in values:
            settings.userdic = ""  # the dicrc's
        values = overridable(settings.dictionary.dicrc) | values
        self.engine = engine = Engine(settings)
        self.n_paths = count_paths(values.get("nbest", 1))
        self.theta = read_theta(values.get("theta", 0.75))
        self.is_partial = values.get("partial", "0").strip() != "0"
        self.is_marginal = values.get("marginal", "0").strip() != "0" or (
            values.get("lattice-level") == "2"
        )
        if self.is_marginal and settings.mode != "mecab":
            raise ArgumentError("-m needs MeCab's own costs. For ours, see Analyzer.analyze.")
        self._user_files = _compiled_files(values.get("userdic", ""))
        self.node_source = NodeSource(
            engine.lexicon,
            values.get("unk-feature"),
            0,
            functools.partial(_find_pos_id, self._user_files) if self._user_files else None,
        )
        self.formatter = self._make_formatter(values)
        self._search = (
            engine.tokens if formats.needs_stages(engine) else engine.lexicon.searcher.tokens
        )

    @classmethod
    def from_string(cls, arguments: str, prefers_unidic: bool) -> Model:
        """With `prefers_unidic`, a UniDic from PyPI takes the place of the mecabrc's choice."""
        try:
            given, _ = parse_flags(shlex.split(arguments))
            if prefers_unidic:
                given = {"rcfile": os.devnull, "dicdir": _installed_unidic()} | given
            return cls(given)
        except ArgumentError:
            raise
        except (JmaError, ValueError) as error:
            raise ArgumentError(str(error)) from error

    def _make_formatter(self, values: dict[str, str]) -> Formatter:
        name = values.get("output-format-type", "").strip()
        if name == "wakati":
            from ..output.plain import Wakati

            return Wakati()
        if name == "none":
            templates = {"node": ""}
        elif name:
            check_choice("format (-O)", name, ["wakati", "none", *formats.named_formats(values)])
            templates = formats.named_templates(values, name)
        else:
            given = {k: values[f"{k}-format"] for k in mecab.KINDS if f"{k}-format" in values}
            # MeCab heeds -S only beside another template.
            templates = formats.PLAIN_TEMPLATES | (given if set(given) != {"eon"} else {})
        return mecab.MecabFormat(self.node_source, templates)

    def best(self, text: str) -> Analysis | Tokens:
        if not (self.is_partial or self.is_marginal):
            return self._search(text)
        query = self._query(text)
        if not self.is_marginal:
            return query.finish(query.best_path)
        return self._finish(query, *self._lattice(query).best())

    def paths(self, text: str, n: int = MAX_PATHS) -> Iterator[Analysis]:
        """Yields the best first. In MeCab's mode, each is searched for when it is asked for."""
        from ..engine.queries import ranked_paths

        query = self._query(text)
        best = query.best_path
        if self.engine.settings.mode == "mecab":
            paths = (self._finish(query, *path) for path in self._lattice(query))
        else:
            paths = (Analysis(tokens) for tokens, _, _ in ranked_paths(query, n, False))
        for analysis in itertools.islice(paths, max(n, 0)):
            analysis.best_path = best
            yield analysis

    def nbest(self, text: str, n: int) -> list[Analysis]:
        paths = list(self.paths(text, count_paths(n)))
        paths[-1].ends_list = True
        return paths

    def _query(self, text: str) -> Query:
        from ..engine.queries import Query
        from .partial import partial_query

        if self.is_partial:
            return partial_query(self.engine, checked_text(text))
        return Query(self.engine, text, None)

    def _lattice(self, query: Query) -> WholeLattice:
        from ..engine.queries import MAX_CHARACTERS
        from .whole_lattice import WholeLattice

        graph = query.graph(MAX_CHARACTERS, "-N and -m")
        return WholeLattice(graph, self.theta if self.is_marginal else None)

    def _finish(self, query: Query, tokens: Tokens, values: list[tuple[int, float]]) -> Analysis:
        analysis = Analysis(query.finish(tokens))
        if not self.engine.moves_boundaries:
            analysis.lattice_values = values
        return analysis

    def dictionary_infos(self) -> list[DictionaryInfo]:
        """Of the system dictionary, and of the user dictionaries that MeCab could read too."""
        words = self.engine.dictionary.words
        is_folder = os.path.isfile(os.path.join(self._dicdir, "sys.dic"))
        files = [(os.path.join(self._dicdir, "sys.dic") if is_folder else str(words.path), words)]
        files += self._user_files
        return [
            DictionaryInfo(
                name, VERSION, file.charset, KINDS.index(file.kind), len(file), file.n_right_ids,
                file.n_left_ids,
            )
            for name, file in files
        ]  # fmt: skip


def _user_dictionaries(userdic: str) -> list[str]:
    return [path.strip() for path in split_csv(userdic) if path.strip()]


def _compiled_files(userdic: str) -> list[tuple[str, DicFile]]:
    files = []
    for path in _user_dictionaries(userdic):
        with contextlib.suppress(JmaError):
            files.append((path, DicFile(path)))
    return files


def _find_pos_id(files: list[tuple[str, DicFile]], surface: str, feature: str) -> int | None:
    for _, file in files:
        for index in file.lookup(surface):
            if file.feature(index) == feature:
                return file.word(index)[3]
    return None


def _installed_unidic() -> str:
    """The full one, where its package has downloaded it, and else unidic-lite."""
    spec = importlib.util.find_spec("unidic")
    folder = os.path.join(os.path.dirname(spec.origin), "dicdir") if spec and spec.origin else None
    return folder if folder and os.path.isfile(os.path.join(folder, "sys.dic")) else "unidic"
