"""What responses hold. They are built as plain dicts, since one may have 100,000 tokens."""

from typing import Annotated, Literal

from pydantic import Field
from typing_extensions import TypedDict

Start = Annotated[int, Field(description="In characters (code points), within the sentence.")]
SentenceStart = Annotated[int, Field(description="In characters (code points), within the text.")]
Difference = Literal["span", "tag", "reading"]


class Refusal(TypedDict):
    error: Annotated[str, Field(description="The cause, and the remedy.")]


class Tag(TypedDict):
    tag: str
    code: str


class DictionaryInfo(TypedDict):
    name: str
    label: str
    language: str
    units: list[str]
    tags: list[Tag]


class AnalyzerInfo(TypedDict):
    engine: str
    dictionary: str | None
    mode: str | None
    units: str
    label: str


class Info(TypedDict):
    version: str
    dictionaries: list[DictionaryInfo]
    analyzers: Annotated[list[AnalyzerInfo], Field(description="What /api/compare can run.")]
    limits: dict[str, int]


class Reading(TypedDict):
    reading: str
    norm: str
    probability: Annotated[float | None, Field(description="Null if no model weighed it.")]


class Piece(TypedDict):
    start: Start
    end: int
    surface: str
    tag: str
    reading: str | None


class Token(Piece):
    furigana: Annotated[list[tuple[str, str | None]], Field(description="Pairs of text and ruby.")]
    pos: str | None
    pos_code: str | None
    lemma: str
    norm: Annotated[str, Field(description="The lexeme.")]
    pronunciation: str | None
    lemma_reading: str | None
    goshu: str | None
    inflection_type: str | None
    inflection_form: str | None
    confidence: Annotated[float, Field(description="The probability of its span and tag.")]
    readings: Annotated[
        list[Reading], Field(description="All of a heteronym's readings. Otherwise empty.")
    ]
    is_unknown: bool
    is_user: bool
    is_corrected: bool


class Sentence(TypedDict):
    start: SentenceStart
    text: str
    tokens: list[Token]


class Analysis(TypedDict):
    sentences: list[Sentence]
    warnings: Annotated[list[str], Field(description="Doubts about the user words.")]


class Path(TypedDict):
    cost: int
    probability: float
    tokens: list[Piece]


class Paths(TypedDict):
    paths: Annotated[list[Path], Field(description="Cheapest first.")]


class Picture(TypedDict):
    svg: str


class Cost(TypedDict):
    cost: Annotated[int | None, Field(description="Null if the word needs none, or none helps.")]


class ComparedPiece(Piece):
    differs: Annotated[
        Difference | None,
        Field(description="How it differs from the reference; in the reference, from any other."),
    ]


class ComparedSentence(TypedDict):
    start: SentenceStart
    text: str
    rows: Annotated[list[list[ComparedPiece]], Field(description="A row for each analyzer.")]


class Agreement(TypedDict):
    label: str
    n_tokens: int
    n_same: Annotated[int, Field(description="Tokens whose span the reference has too.")]
    precision: float
    recall: float
    f: float


class Comparison(TypedDict):
    agreement: list[Agreement]
    sentences: list[ComparedSentence]
