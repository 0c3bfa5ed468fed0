"""As in MeCab, a plain `node-format` in a source's dicrc rewrites every feature."""

from collections.abc import Callable

from ...base.errors import JmaError
from ...lattice.entry import split_csv
from ..templates import Columns, Directive, parse_template

_DIRECTIVES = ("m", "M", "H")


def feature_formatter(written: str, setting: str) -> Callable[[str, str], str]:
    """Returns a function from a word's surface and feature to its new feature."""
    template = parse_template(written, setting)
    for piece in template:
        if isinstance(piece, Directive) and piece.name not in _DIRECTIVES:
            raise JmaError(
                f"{setting} rewrites each word's feature, where %{piece.name} has no value. To "
                "define an output format, name it: node-format-NAME."
            )

    def format_feature(surface: str, feature: str) -> str:
        pieces = []
        for piece in template:
            if isinstance(piece, Columns):
                pieces.append(piece.expand(tuple(split_csv(feature))))
            elif isinstance(piece, Directive):
                pieces.append(feature if piece.name == "H" else surface)
            else:
                pieces.append(piece)
        return "".join(pieces).partition("\0")[0]

    return format_feature
