from .entry import Entry

class Morpheme:
    _entry: Entry
    @property
    def surface(self) -> str:
        """The word as it is written."""
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def tag(self) -> str:
        """The dictionary's part of speech: 名詞-普通名詞-一般."""
    @property
    def features(self) -> tuple[str, ...]: ...
    @property
    def lemma(self) -> str: ...
    @property
    def norm(self) -> str: ...
    @property
    def pos(self) -> str | None:
        """The Universal POS: NOUN."""
    @property
    def pos_code(self) -> str | None:
        """The tag's alphabet code: NC-G."""
    @property
    def reading(self) -> str | None:
        """In katakana: 東京 is トウキョウ."""
    @property
    def pronunciation(self) -> str | None:
        """As it sounds: 東京 is トーキョー."""
    @property
    def lemma_reading(self) -> str | None:
        """The reading of the lexeme."""
    @property
    def goshu(self) -> str | None:
        """The word's origin: 和, 漢, 外, 混, 固 or 記号."""
    @property
    def inflection_type(self) -> str | None:
        """How it conjugates: 下一段-バ行."""
    @property
    def inflection_form(self) -> str | None:
        """The form that it has here: 連用形-一般."""
    @property
    def is_unknown(self) -> bool:
        """Whether the dictionary lacks the word."""
    @property
    def accent(self) -> int | None: ...
    @property
    def confidence(self) -> float | None:
        """How likely its span and tag are to be right, if `analyze` was asked."""
