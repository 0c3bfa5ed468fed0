"""Parses MeCab's output templates, such as `%m\\t%f[6]\\n`."""

import re
from typing import NamedTuple

from ..base.errors import SettingError

_ESCAPES = dict(zip("0abtnvfr\\s", "\0\a\b\t\n\v\f\r\\ ", strict=True))
_PIECE = re.compile(
    r"%(?:f|F(?P<separator>\\.|.))\[(?P<columns>\d{1,4}(?:,\d{1,4})*)\]"
    r"|%(?P<name>ph[lr]|p[SselLwcnCbP]|[mMHSLhtscP])"
    r"|(?P<literal>(?:\\.|%%|[^%\\])+)",
    re.DOTALL,
)


class Directive(NamedTuple):
    name: str  # without the %


class Columns(NamedTuple):
    indices: tuple[int, ...]
    separator: str

    def expand(self, features: tuple[str, ...]) -> str:
        """A column that is * or missing prints nothing, and takes its separators with it."""
        pieces = []
        previous_printed = False
        for index in self.indices:
            prints = index < len(features) and not features[index].startswith("*")
            if prints:
                pieces.append(self.separator * previous_printed + features[index])
            previous_printed = prints
        return "".join(pieces)


Template = tuple[str | Directive | Columns, ...]


def parse_template(written: str, setting: str) -> Template:
    """`setting` names the template in errors."""
    pieces: list[str | Directive | Columns] = []
    at = 0
    while at < len(written):
        match = _PIECE.match(written, at)
        if match is None:
            raise SettingError(
                f"{setting}: cannot print {written[at : at + 4]!r}. Use %m %M %H %f[N] %FC[N,...] "
                "%S %L %h %t %s %c %P %pS %ps %pe %pl %pL %pw %pc %pn %pC %pb %pP %phl %phr or %%."
            )
        if match["name"]:
            pieces.append(Directive(match["name"]))
        elif match["columns"]:
            indices = tuple(map(int, match["columns"].split(",")))
            pieces.append(Columns(indices, _unescape(match["separator"] or "\t", setting)))
        else:
            pieces.append(_unescape(match["literal"], setting))
        at = match.end()
    return tuple(pieces)


def _unescape(text: str, setting: str) -> str:
    def replace(match: re.Match[str]) -> str:
        if match[1] is None:
            return "%"
        if match[1] not in _ESCAPES:
            raise SettingError(f"{setting}: {match[0]} is no escape. Write \\\\ for a backslash.")
        return _ESCAPES[match[1]]

    return re.sub(r"\\(.)|%%", replace, text, flags=re.DOTALL)
