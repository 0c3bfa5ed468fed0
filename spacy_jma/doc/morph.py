"""How a token's values are kept in its `morph`.

It is the one place that DocBin, `Span.as_doc` and `n_process` all carry by default. Stored Docs
depend on these names: see docs/spacy.md.
"""

from jma_core.lattice.entry import Entry

ACCENT = "Accent"
GOSHU = "Goshu"
INFLECTION = "Inflection"
LEMMA_READING = "LemmaReading"
POS_CODE = "PosCode"
PRONUNCIATION = "Pronunciation"
READING = "Reading"
UNKNOWN = "Unknown"
USER_WORD = "UserWord"
FIELDS = (
    ACCENT,
    GOSHU,
    INFLECTION,
    LEMMA_READING,
    POS_CODE,
    PRONUNCIATION,
    READING,
    UNKNOWN,
    USER_WORD,
)

# These separate the parts of a morph. spaCy's Japanese tokenizer replaces them likewise.
_SEPARATORS = str.maketrans("=|,", "___")


def escape(value: str) -> str:
    return value.translate(_SEPARATORS) if "=" in value or "|" in value or "," in value else value


def features_of(entry: Entry) -> dict[str, str]:
    """Returns the entry's morph features, in spaCy's order."""
    kind, form = entry.inflection_type, entry.inflection_form
    values = (
        None if entry.accent is None else str(entry.accent),
        entry.goshu,
        f"{kind};{form}" if kind and form else kind or form,
        entry.lemma_reading,
        entry.pos_code,
        entry.pronunciation,
        entry.reading,
        "Yes" if entry.is_unknown else None,
        "Yes" if entry.is_user else None,
    )
    return {field: escape(value) for field, value in zip(FIELDS, values, strict=True) if value}


def entry_from(features: dict[str, str], tag: str, lemma: str | None, norm: str | None) -> Entry:
    """Makes up an entry for a token that is none of the dictionary's words."""
    kind, _, form = features.get(INFLECTION, "").partition(";")
    accent = features.get(ACCENT, "")
    return Entry(
        tag.replace("-", ","),
        tag,
        pos_code=features.get(POS_CODE),
        lemma=lemma,
        norm=norm,
        reading=features.get(READING),
        pronunciation=features.get(PRONUNCIATION),
        lemma_reading=features.get(LEMMA_READING),
        goshu=features.get(GOSHU),
        inflection_type=kind or None,
        inflection_form=form or None,
        is_unknown=UNKNOWN in features,
        is_user=USER_WORD in features,
        accent=int(accent) if accent.isdecimal() and len(accent) < 3 else None,
    )
