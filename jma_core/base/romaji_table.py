"""The syllables of romaji, for writing it and for reading it."""

from pathlib import Path


def romaji_rows() -> list[list[str]]:
    """Each has the kana, then the Hepburn and the Kunrei spellings."""
    lines = (Path(__file__).parent / "data" / "romaji.tsv").read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]
