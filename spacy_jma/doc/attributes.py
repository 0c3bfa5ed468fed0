"""The values under `Token._`."""

import warnings
from functools import partial

from spacy.tokens import Token

from jma_core.base.errors import JmaWarning

from . import morph
from .matching import redirect_patterns


def _get(field: str, token: Token) -> str | None:
    values = token.morph.get(field, None)
    return values[0] if values else None


def _get_text(field: str, token: Token) -> str:
    return _get(field, token) or ""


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


_FIELDS = {
    "pos_code": morph.POS_CODE,
    "reading": morph.READING,
    "pronunciation": morph.PRONUNCIATION,
    "lemma_reading": morph.LEMMA_READING,
    "goshu": morph.GOSHU,
}


def register() -> None:
    """Adds each attribute whose name is free."""
    for name, field in _FIELDS.items():
        if not Token.has_extension(name):
            Token.set_extension(name, getter=partial(_get, field), setter=partial(_set, field))
            Token.set_extension(_twin_of(name), getter=partial(_get_text, field), force=True)
    if not Token.has_extension("is_unknown"):
        Token.set_extension("is_unknown", getter=_get_is_unknown, setter=_set_is_unknown)
    redirect_patterns(_twin_of)


def _is_ours(name: str) -> bool:
    _, _, getter, _ = Token.get_extension(name) or (None,) * 4
    return getattr(getter, "func", getter) in (_get, _get_is_unknown)


def _twin_of(name: str) -> str:
    return f"_jma_{name}" if name in _FIELDS and _is_ours(name) else name


def warn_of_taken_names() -> None:
    for name, field in {**_FIELDS, "is_unknown": morph.UNKNOWN}.items():
        if not _is_ours(name):
            warnings.warn(
                f"Other code has registered Token._.{name}, so it does not give spacy-jma's "
                f'value. Read that with token.morph.get("{field}").',
                JmaWarning,
                stacklevel=3,
            )


def register_confidence() -> None:
    """Waits until confidences are asked for, because many programs want this name themselves."""
    if not Token.has_extension("confidence"):
        Token.set_extension("confidence", default=None)
