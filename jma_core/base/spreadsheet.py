"""Keeps users' text from running as a formula when a CSV or TSV file is opened."""

import re
import unicodedata

# Japanese editions of Excel take the full-width signs too.
_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_is_rewritten = re.compile(
    r"[($¥]?\.?\d[\d,.:/ -]*(e[-+]?\d+)?[%)]?|(\d+[年月日時分秒]){2,}|true|false", re.IGNORECASE
).fullmatch
_is_plain_number = re.compile("0|[1-9][0-9]{0,10}").fullmatch  # is shown as it was written


def safe_cell(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would evaluate."""
    if text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(_FORMULA_STARTS):
        return "'" + text
    return text


def text_cell(text: str) -> str:
    """Also guards text that a spreadsheet would rewrite as a number, a date or a truth value."""
    plain = unicodedata.normalize("NFKC", text).strip()
    if _is_rewritten(plain) and not _is_plain_number(text):
        return "'" + text
    return safe_cell(text)
