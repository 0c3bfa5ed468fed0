from typing import Any

RULE_FIELDS: list[Any]
STEM_MARK: str
VOICED: int
