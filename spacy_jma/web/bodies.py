"""What requests hold. The descriptions here are the API's reference."""

import re
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from .limits import (
    MAX_CHARACTERS,
    MAX_COMPARED,
    MAX_PATHS,
    MAX_SENTENCE_CHARACTERS,
    MAX_WORDS,
    check_size,
)


def _whole_characters(text: Any) -> Any:
    if isinstance(text, str) and (half := re.search("[\ud800-\udfff]", text)):
        raise ValueError(f"it has half of a surrogate pair at offset {half.start()}")
    return text


Text = Annotated[str, BeforeValidator(_whole_characters)]
Name = Annotated[str, Field(max_length=200), BeforeValidator(_whole_characters)]
Value = Annotated[str, Field(max_length=1000), BeforeValidator(_whole_characters)]
Units = Annotated[
    Literal["short", "long"], Field(description="/api/info says which a dictionary has.")
]


class _Body(BaseModel):
    model_config = ConfigDict(extra="forbid")


class UserWord(_Body):
    """A word to add to the dictionary, for this request alone."""

    surface: Value = Field(description="The spelling. For a verb or an adjective, its base form.")
    pos: Name | None = Field(
        default=None, description="A tag, an alphabet code or a simple POS name."
    )
    reading: Value | None = Field(default=None, description="In kana.")
    lemma: Value | None = None
    cost: int | None = Field(
        default=None, description="Lower wins more often. By default, it is worked out."
    )


class LabelledWord(_Body):
    """A span that is known to be one word."""

    start: int = Field(ge=0, description="In characters, from the start of its sentence.")
    end: int
    tag: Name | None = None
    reading: Value | None = Field(default=None, description="In kana.")


class LabelledSentence(_Body):
    """A sentence, with as many of its words as are known."""

    text: Text
    words: list[LabelledWord]

    @model_validator(mode="after")
    def _check_spans(self) -> "LabelledSentence":
        self.words.sort(key=lambda word: word.start)
        last_end = 0
        for word in self.words:
            if not word.start < word.end <= len(self.text):
                raise ValueError(f"the span {word.start}:{word.end} does not lie in the text")
            if word.start < last_end:
                raise ValueError(f"the span {word.start}:{word.end} overlaps the one before it")
            last_end = word.end
        return self


class WordList(_Body):
    dictionary: Name | None = Field(
        default=None, description="A name from /api/info. By default, the first one there."
    )
    words: list[UserWord] = Field(default=[], max_length=MAX_WORDS, description="User words.")

    @model_validator(mode="after")
    def _check_words(self) -> "WordList":
        values = (word.surface + (word.reading or "") + (word.lemma or "") for word in self.words)
        check_size("The list of user words", sum(map(len, values)))
        return self


class AnalyzerChoice(WordList):
    mode: Literal["accurate", "mecab"] = "accurate"


class _WholeText(_Body):
    text: Text = Field(description=f"Up to {MAX_CHARACTERS:,} characters.")
    split_sentences: bool = Field(
        default=True, description="If false, each line is analysed whole, as `jma analyze` does it."
    )

    @model_validator(mode="after")
    def _check_text(self) -> "_WholeText":
        check_size("The text", len(self.text))
        return self


class AnalyzeRequest(AnalyzerChoice, _WholeText):
    units: Units = "short"
    corrections: list[LabelledSentence] = Field(
        default=[],
        description="A sentence with the same text is analysed so that it has these words.",
    )


class _OneSentence(AnalyzerChoice):
    text: Text = Field(description=f"One sentence, up to {MAX_SENTENCE_CHARACTERS:,} characters.")

    @model_validator(mode="after")
    def _check_text(self) -> "_OneSentence":
        check_size("The text of a lattice", len(self.text), MAX_SENTENCE_CHARACTERS)
        return self


class LatticeRequest(_OneSentence):
    lanes: int = Field(
        default=4, ge=0, le=16, description="The most rivals to draw under the best path."
    )
    width: int = Field(
        default=1100, ge=280, le=100_000, description="Rows wrap at this many pixels."
    )


class NbestRequest(_OneSentence):
    n: int = Field(default=10, ge=1, le=MAX_PATHS, description="How many paths.")
    distinct: bool = Field(default=False, description="Only paths that differ in their boundaries.")


class CostRequest(_OneSentence):
    word: UserWord = Field(description="The word to add to `words`.")
    start: int = Field(ge=0, description="Where it stands in the text, in characters.")

    @model_validator(mode="after")
    def _check_place(self) -> "CostRequest":
        if not self.text.startswith(self.word.surface, min(self.start, len(self.text))):
            raise ValueError(f"the text does not have the word at offset {self.start}")
        return self


class Contender(WordList):
    """One of the `analyzers` of /api/info. Only the engine `jma` takes words and units."""

    engine: Literal["jma", "mecab", "sudachi"] = "jma"
    mode: Name | None = Field(
        default=None, description="For jma, accurate, mecab or fast. For Sudachi, A to C."
    )
    units: Units = "short"


class CompareRequest(_WholeText):
    analyzers: list[Contender] = Field(
        min_length=1, max_length=MAX_COMPARED, description="The first is the reference."
    )


class CorpusRequest(_Body):
    sentences: list[LabelledSentence]

    @model_validator(mode="after")
    def _check_text(self) -> "CorpusRequest":
        check_size("The list of sentences", sum(len(sentence.text) for sentence in self.sentences))
        return self
