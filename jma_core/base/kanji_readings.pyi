from pathlib import Path

PATH: Path

def is_known(spelling: str, reading: str) -> bool: ...
