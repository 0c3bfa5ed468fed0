"""Stop-word files: one surface a line, matched exactly."""

from .text_files import Source, read_lines

__all__ = ["read_stop_words"]


def read_stop_words(*paths: Source, encoding: str | None = None) -> frozenset[str]:
    """Reads files of one word a line. There are no comments, since # can be a stop word."""
    lines = (line.strip() for path in paths for line in read_lines(path, encoding))
    return frozenset(filter(None, lines))
