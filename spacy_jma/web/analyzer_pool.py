"""The analyzers that a server offers. Requests choose among them by name, and never change one."""

import functools
import threading
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from jma_core import Analyzer, JmaWarning
from jma_core.base.errors import check_choice
from jma_core.dictionary.fast import SHIPPED_MODEL as FAST_MODEL
from jma_core.dictionary.profile import load_profile, profile_names
from jma_core.dictionary.system import SystemDictionary, installed_folder, open_dictionary
from jma_core.engine.analyzer import analyzer_over
from jma_core.engine.settings import MODES
from jma_core.stages.units import has_long_units

from .bodies import UserWord

_CUSTOM = "custom"
_LABELS = {"unidic": "UniDic", "ipadic": "IPADIC"}
_N_KEPT_WORD_LISTS = 64


class Taught(NamedTuple):
    """An analyzer with a request's user words, and the doubts about them."""

    analyzer: Analyzer
    warnings: list[str]


class AnalyzerPool:
    """`dictionary` is the default one. The files that follow it apply to it alone."""

    def __init__(
        self,
        dictionary: str = "unidic",
        user_dicts: Sequence[Path] = (),
        model: Path | None = None,
        lemma_model: Path | None = None,
    ) -> None:
        installed = [name for name in profile_names() if installed_folder(load_profile(name))]
        self.default = dictionary if dictionary in installed else _CUSTOM
        self.dictionaries: dict[str, SystemDictionary] = {self.default: open_dictionary(dictionary)}
        for name in installed:
            if name != self.default:
                self.dictionaries[name] = open_dictionary(name)
        self._user_dicts, self._model, self._lemma_model = user_dicts, model, lemma_model
        self._opened: dict[tuple[str, str, str], Analyzer] = {}
        self._opening, self._teaching = threading.Lock(), threading.Lock()
        self._taught = functools.lru_cache(_N_KEPT_WORD_LISTS)(self._teach)
        self._plain(self.default, MODES[0], "short")  # so that a bad file is reported at the start

    def label(self, name: str) -> str:
        if name == _CUSTOM:
            return self.dictionaries[name].folder.name
        return _LABELS.get(name, name.capitalize())

    def modes(self, name: str) -> list[str]:
        has_patterns = name != _CUSTOM and self.dictionaries[name].profile.file(FAST_MODEL)
        return [mode for mode in MODES if mode != "fast" or has_patterns]

    def checked_name(self, name: str | None) -> str:
        if name is None:
            return self.default
        check_choice("dictionary", name, self.dictionaries)
        return name

    def units(self, name: str) -> list[str]:
        return ["short", "long"] if has_long_units(self.dictionaries[name].profile) else ["short"]

    def open(
        self, name: str | None, mode: str, words: Sequence[UserWord], units: str = "short"
    ) -> Taught:
        check_choice("mode", mode, MODES)
        analyzer = self._plain(self.checked_name(name), mode, units)
        if not words:
            return Taught(analyzer, [])
        return self._taught(analyzer, tuple(tuple(word) for word in words))

    def _plain(self, name: str, mode: str, units: str) -> Analyzer:
        key = name, mode, units
        if key not in self._opened:
            with self._opening:
                if key not in self._opened:
                    self._opened[key] = self._make(*key)
        return self._opened[key]

    def _make(self, name: str, mode: str, units: str) -> Analyzer:
        dictionary = self.dictionaries[name]
        profile = dictionary.profile
        is_default, is_accurate = name == self.default, mode == "accurate"
        reads_in_context = is_accurate and profile.language == "ja" and "reading" in profile.columns
        return Analyzer(
            dictionary.name,
            mode,
            self._user_dicts if is_default else (),
            model=self._model if is_default and is_accurate else None,
            lemmatize=is_default and is_accurate and self._lemma_model or reads_in_context,
            units=units,
        )

    def _teach(self, analyzer: Analyzer, words: tuple[tuple[tuple[str, Any], ...], ...]) -> Taught:
        # Catching warnings changes the whole process, so one thread does it at a time.
        with self._teaching, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", JmaWarning)
            twin = analyzer_over(analyzer.engine.with_words(list(map(dict, words))))
        messages = [str(warning.message) for warning in caught]
        return Taught(twin, [message for message in messages if message.startswith("User word")])
