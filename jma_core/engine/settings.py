"""An Analyzer's settings, checked and with their files read, and their saved form."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..base.errors import JmaError, JmaWarning, SettingError, check_choice
from ..dictionary.system import SystemDictionary, open_dictionary

if TYPE_CHECKING:
    from ..dictionary.user_words import UserWords

PathLike = str | os.PathLike[str]
MODES = ("accurate", "mecab", "fast")
TAG_FORMATS = ("japanese", "alphabet")
STATE_VERSION = 1
_NAMES = (
    "dictionary", "mode", "user_dicts", "tag_format", "model", "split_katakana", "compounds",
    "lemmatize", "units",
)  # fmt: skip


class Settings:
    def __init__(
        self,
        dictionary: PathLike = "unidic",
        mode: str = "accurate",
        user_dicts: Iterable[PathLike] | PathLike | None = (),
        tag_format: str = "japanese",
        model: PathLike | None = None,
        split_katakana: bool = False,
        compounds: bool | PathLike = False,
        lemmatize: bool | PathLike = False,
        units: PathLike = "short",
    ) -> None:
        check_choice("mode", mode, MODES)
        check_choice("tag_format", tag_format, TAG_FORMATS)
        if not isinstance(split_katakana, bool):
            raise SettingError(f"split_katakana must be true or false, not {split_katakana!r}.")
        if not isinstance(lemmatize, bool):
            lemmatize = _path("lemmatize", lemmatize)
        if model is not None and mode == "mecab":
            raise SettingError(
                'A model needs mode="accurate": "mecab" keeps the dictionary\'s costs.'
            )
        self.mode, self.tag_format = mode, tag_format
        self.split_katakana, self.lemmatize = split_katakana, lemmatize
        self.dictionary = open_dictionary(dictionary)
        # These belong to the system dictionary, so they are not saved.
        self.userdic = self.dictionary.dicrc.get("userdic", "") if mode == "mecab" else ""
        self.user_words = _read_user_words(user_dicts, self.dictionary)
        self.model: bytes | None = None
        self.model_name = "The saved model"
        if model is not None:
            from ..base.model_file import read_model_bytes

            self.model_name = _path("model", model)
            self.model = read_model_bytes(self.model_name)
        self.compound_rules = ""
        if compounds is not False:
            from ..stages.compounds import read_rules

            self.compound_rules = read_rules(compounds, self.dictionary.profile)
        self.units = "short" if units == "short" else "long"
        self.units_model: bytes | None = None
        if units != "short":
            from ..stages.units import read_setting

            self.units_model = read_setting(units, self.dictionary.profile)

    def to_state(self) -> dict[str, Any]:
        """Returns plain data that needs no file but the system dictionary. See docs/formats.md."""
        return {
            "version": STATE_VERSION,
            "dictionary": self.dictionary.name,
            "fingerprint": self.dictionary.fingerprint,
            "profile": self.dictionary.profile.name,
            "mode": self.mode,
            "tag_format": self.tag_format,
            "split_katakana": self.split_katakana,
            "lemmatize": self.lemmatize,
            "user_words": self.user_words.to_bytes() if self.user_words else None,
            "model": self.model,
            "compound_rules": self.compound_rules,
            "units": self.units,
            "units_model": self.units_model,
        }

    @classmethod
    def from_state(cls, state: dict[str, Any], **overrides: Any) -> Settings:
        """`overrides` are constructor arguments, which replace what was saved."""
        for name in overrides:
            check_choice("setting", name, _NAMES)
        try:
            if state["version"] > STATE_VERSION:
                raise JmaError(
                    f"These settings have format version {state['version']}, and this release "
                    f"reads up to {STATE_VERSION}. Upgrade spacy-jma."
                )
            saved = {
                name: state[name] for name in ("mode", "tag_format", "split_katakana", "lemmatize")
            }
            name, profile, fingerprint = state["dictionary"], state["profile"], state["fingerprint"]
            model, words, rules = state["model"], state["user_words"], state["compound_rules"]
        except (KeyError, TypeError) as error:
            raise JmaError(f"The saved settings are damaged ({error!r}).") from error
        saved |= {"user_dicts": (), "model": None, "compounds": False}
        saved["units"] = state.get("units", "short")
        if "dictionary" not in overrides:
            saved["dictionary"] = _find_again(name, profile, fingerprint)
        settings = cls(**(saved | overrides))
        if settings.dictionary.fingerprint != fingerprint:
            warnings.warn(
                f"This was saved with another system dictionary ({name}, {fingerprint[:8]}) than "
                f"the one in use ({settings.dictionary.name}, "
                f"{settings.dictionary.fingerprint[:8]}), so its tokens may differ.",
                JmaWarning,
                stacklevel=3,
            )
        if "model" not in overrides and settings.mode == state["mode"]:
            settings.model = model
        if "compounds" not in overrides:
            settings.compound_rules = rules
        if "units" not in overrides:
            settings.units_model = state.get("units_model")
        if "user_dicts" not in overrides and words is not None:
            from ..dictionary.user_words import UserWords

            settings.user_words = UserWords.from_bytes(words, settings.dictionary)
        return settings


def _find_again(name: str, profile: str, fingerprint: str) -> str:
    """A folder that another machine had may be installed here as a package."""
    if os.path.isabs(name) and not os.path.isdir(name):
        try:
            if open_dictionary(profile).fingerprint == fingerprint:
                return profile
        except JmaError:
            pass
    return name


def _path(setting: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise SettingError(f"{setting} takes a file's path, not {value!r}.")
    return os.fspath(value)


def _read_user_words(
    user_dicts: Iterable[PathLike] | PathLike | None, dictionary: SystemDictionary
) -> UserWords | None:
    if user_dicts is None:
        return None
    is_many = isinstance(user_dicts, Iterable) and not isinstance(user_dicts, str)
    given: Any = user_dicts if is_many else [user_dicts]
    paths = [_path("user_dicts", path) for path in given]
    if not paths:
        return None
    from ..dictionary.user_words import UserWords

    return UserWords.read(paths, dictionary)
