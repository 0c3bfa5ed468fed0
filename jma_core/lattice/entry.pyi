from typing import Any

UNIVERSAL_POS: tuple[str | None, ...]

def split_csv(line: str) -> list[str]: ...

class Entry:
    id: int
    feature: str
    tag: str
    pos_code: str | None
    pos: str | None
    lemma: str | None
    norm: str | None
    reading: str | None
    pronunciation: str | None
    lemma_reading: str | None
    goshu: str | None
    inflection_type: str | None
    inflection_form: str | None
    is_unknown: bool
    is_user: bool
    accent: int | None
    def __init__(
        self,
        feature: str,
        tag: str,
        pos_code: str | None = None,
        pos: str | None = None,
        lemma: str | None = None,
        norm: str | None = None,
        reading: str | None = None,
        pronunciation: str | None = None,
        lemma_reading: str | None = None,
        goshu: str | None = None,
        inflection_type: str | None = None,
        inflection_form: str | None = None,
        is_unknown: bool = False,
        is_user: bool = False,
        accent: int | None = None,
    ) -> None: ...
    @property
    def features(self) -> tuple[str, ...]: ...
    def replace(self, **changes: Any) -> Entry: ...
