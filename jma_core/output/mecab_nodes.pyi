from collections.abc import Callable

from ..dictionary.lexicon import Lexicon

class NodeSource:
    def __init__(
        self,
        lexicon: Lexicon,
        unknown_feature: str | None = None,
        usual_probability: float = 1,
        user_pos_id: Callable[[str, str], int | None] | None = None,
    ) -> None: ...
