"""The errors and warnings that a user can cause."""

import importlib
from collections.abc import Collection
from types import ModuleType


class JmaError(Exception):
    """A mistake that the user can mend. The message names the cause and the remedy."""

    __module__ = "jma_core"


class JmaWarning(UserWarning):
    """Something doubtful that did not stop the work."""

    __module__ = "jma_core"


class SettingError(JmaError, ValueError):
    """An argument or setting has a value that we do not take."""

    __module__ = "jma_core"


class TextError(JmaError, ValueError):
    """A text cannot be analysed as it is."""

    __module__ = "jma_core"


def check_choice(setting: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise SettingError(f"Unknown {setting} {value!r}. Choose one of: {', '.join(choices)}.")


def import_extra(module: str, extra: str) -> ModuleType:
    """Imports a heavy dependency late, or says which extra installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise JmaError(
            f'This needs {module}, which is missing. Run: pip install "spacy-jma[{extra}]"'
        ) from error
