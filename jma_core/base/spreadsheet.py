"""Keeps users' text from running as a formula when a CSV or TSV file is opened."""

# Japanese editions of Excel take the full-width signs too.
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def safe_cell(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would evaluate."""
    if text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(_FORMULA_STARTS):
        return "'" + text
    return text
