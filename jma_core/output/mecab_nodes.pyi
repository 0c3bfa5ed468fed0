from ..dictionary.lexicon import Lexicon

class NodeSource:
    def __init__(
        self, lexicon: Lexicon, unknown_feature: str | None = None, usual_probability: float = 1
    ) -> None: ...
