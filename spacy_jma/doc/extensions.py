"""Token attributes that give way to a program's own.

`Token.set_extension` refuses a name that is registered, and spaCy imports us into every program
that makes a pipeline. So ours are never registered: `token._` falls back on them.
"""

from typing import Any

from spacy.tokens.underscore import Underscore, get_ext_args


class _Registry(dict[str, Any]):
    """Stands in for spaCy's, which `n_process` pickles for its workers."""

    def __init__(self, registered: dict[str, Any]) -> None:
        super().__init__(registered)
        self.offered: dict[str, Any] = {}

    def get(self, name: str, default: Any = None) -> Any:
        """The retokenizer asks this whether an attribute can be set."""
        return super().get(name, self.offered.get(name, default))


def offer(name: str, **definition: Any) -> None:
    """Like `Token.set_extension`, but the name stays free."""
    registry = Underscore.token_extensions
    if not isinstance(registry, _Registry):
        registry = Underscore.token_extensions = _Registry(registry)
    registry.offered[name] = get_ext_args(**definition)


_spacys_init = Underscore.__init__


def _init(
    self: Underscore, extensions: Any, obj: Any, start: int | None = None, end: int | None = None
) -> None:
    if type(extensions) is _Registry:
        extensions = extensions.offered | extensions
    _spacys_init(self, extensions, obj, start, end)


Underscore.__init__ = _init  # type: ignore[method-assign]
