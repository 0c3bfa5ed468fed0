"""Makes pipelines that use our tokenizer."""

import inspect
import os
from typing import Any

from spacy.lang.ja import Japanese
from spacy.language import Language
from spacy.util import DummyTokenizer

from jma_core import Analyzer
from jma_core.base.errors import check_choice

from .publishing import require_dictionary
from .tokenizer import REGISTERED_NAME, Tokenizer, create_tokenizer

_DEFAULTS = {
    name: parameter.default
    for name, parameter in inspect.signature(create_tokenizer).parameters.items()
}


def blank(dictionary: str | os.PathLike[str] = "unidic", **settings: Any) -> Language:
    """Returns a blank Japanese pipeline. The settings are those of `jma.Tokenizer.v1`."""
    nlp = Japanese(create_tokenizer=lambda _: DummyTokenizer())  # the default needs SudachiPy
    return replace_tokenizer(nlp, dictionary=dictionary, **settings)


def replace_tokenizer(nlp: Language, **settings: Any) -> Language:
    """Puts our tokenizer into a pipeline and its config, in place, and returns the pipeline."""
    for name in settings:
        check_choice("setting", name, _DEFAULTS)
    config = {name: _plain(value) for name, value in {**_DEFAULTS, **settings}.items()}
    if isinstance(config["user_dicts"], str):
        config["user_dicts"] = [config["user_dicts"]]
    config["user_dicts"] = config["user_dicts"] or []
    tokenizer = Tokenizer(nlp.vocab, Analyzer(**config))
    tokenizer._config = config
    nlp.tokenizer = tokenizer
    require_dictionary(nlp, config["dictionary"])
    nlp.config["nlp"]["tokenizer"] = {"@tokenizers": REGISTERED_NAME, **config}
    return nlp


def _plain(value: Any) -> Any:
    """A config holds JSON alone."""
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value
