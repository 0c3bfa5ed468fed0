"""The values under `Token._`."""

import warnings
from functools import partial
from numbers import Integral

from spacy.tokens import Token

from jma_core.base.errors import JmaWarning, SettingError

from . import morph
from .extensions import offer
from .matching import NO_NUMBER, allow_in_patterns, set_up_when_unpickling


def _get(field: str, token: Token) -> str | None:
    values = token.morph.get(field, None)
    return values[0] if values else None


def _set(field: str, token: Token, value: str | None) -> None:
    features = token.morph.to_dict()
    features.pop(field, None)
    if value:
        features[field] = morph.escape(value)
    token.set_morph(features)  # type: ignore[attr-defined]


def _get_is_unknown(token: Token) -> bool:
    return _get(morph.UNKNOWN, token) is not None


def _set_is_unknown(token: Token, value: bool) -> None:
    _set(morph.UNKNOWN, token, "Yes" if value else None)


def _get_accent(token: Token) -> int | None:
    value = _get(morph.ACCENT, token)
    return int(value) if value and value.isdecimal() else None


def _set_accent(token: Token, value: int | None) -> None:
    if value is not None and not (isinstance(value, Integral) and value >= 0):
        raise SettingError(f"An accent is the number of a mora, 0 or None, not {value!r}.")
    _set(morph.ACCENT, token, None if value is None else str(int(value)))


_FIELDS = {
    "pos_code": morph.POS_CODE,
    "reading": morph.READING,
    "pronunciation": morph.PRONUNCIATION,
    "lemma_reading": morph.LEMMA_READING,
    "goshu": morph.GOSHU,
}


def register() -> None:
    for name, field in _FIELDS.items():
        offer(name, getter=partial(_get, field), setter=partial(_set, field))
        allow_in_patterns(name, "")
    offer("is_unknown", getter=_get_is_unknown, setter=_set_is_unknown)
    offer("accent", getter=_get_accent, setter=_set_accent)
    allow_in_patterns("accent", NO_NUMBER)
    offer("confidence", default=None)
    allow_in_patterns("confidence", NO_NUMBER)


def warn_of_taken_names() -> None:
    for name, field in {**_FIELDS, "is_unknown": morph.UNKNOWN, "accent": morph.ACCENT}.items():
        if Token.has_extension(name):
            warnings.warn(
                f"Other code has registered Token._.{name}, so it does not give spacy-jma's "
                f'value. Read that with token.morph.get("{field}").',
                JmaWarning,
                stacklevel=3,
            )


register()
set_up_when_unpickling(register)
