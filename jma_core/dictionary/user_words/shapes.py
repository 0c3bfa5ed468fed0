"""The ids and feature columns of each kind of user word. A large list has few kinds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..rows import check_ids
from .grammar import Grammar
from .inflection import Form, Paradigm
from .pos_names import Fields
from .word_classes import Key, WordClass

# How the lattice treats a word whose cost is worked out: see Lexicon.with_user_words.
COMPETES, REPLACES, JOINS = 0, 1, 2
_N_HANGUL_SYLLABLES = 11172


@dataclass(frozen=True, eq=False)
class Shape:
    """What the words of one kind share."""

    left_id: int
    right_id: int
    typical_entry: int | None = None  # None if the user gave the ids.
    listed: int = REPLACES
    fields: Fields | None = None  # The columns to build a feature on. None keeps the row's own.
    paradigm: Paradigm | None = None
    form: Form | None = None
    is_bare: bool = False  # Nothing but the spelling was given.


class Shapes:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._classes = grammar.classes
        self.depend_on_spelling = grammar.final_consonant_column >= 0
        self._of_ids: dict[tuple[int, int], Shape] = {}
        self._of_pos: dict[tuple[Fields, str, bool], Shape] = {}
        self._of_forms: dict[tuple[Fields, int, str], list[tuple[Form, Shape]]] = {}

    def of_ids(self, left_id: int, right_id: int) -> Shape:
        shape = self._of_ids.get((left_id, right_id))
        if shape is None:
            dictionary = self._grammar.dictionary
            check_ids(left_id, right_id, dictionary.n_left_ids, dictionary.n_right_ids)
            shape = self._of_ids[left_id, right_id] = Shape(left_id, right_id)
        return shape

    def of_pos(self, fields: Fields, surface: str, is_bare: bool = False) -> Shape:
        consonant = self._final_consonant(surface)
        shape = self._of_pos.get((fields, consonant, is_bare))
        if shape is None:
            full = with_columns(fields, {self._grammar.final_consonant_column: consonant})
            word_class = self._classes.nearest(self._open_key(full))[0]
            ids = word_class.left_id, word_class.right_id
            if self._grammar.is_raw:
                ids = self._grammar.ids_by_rule(full) or ids
            shape = Shape(*ids, word_class.typical_entry, fields=full, is_bare=is_bare)
            self._of_pos[fields, consonant, is_bare] = shape
        return shape

    def of_forms(self, fields: Fields, paradigm: Paradigm, stem: str) -> list[tuple[Form, Shape]]:
        key = fields, id(paradigm), self._final_consonant(stem)
        if key not in self._of_forms:
            self._of_forms[key] = [
                (form, self._of_form(fields, paradigm, form, stem)) for form in paradigm.forms
            ]
        return self._of_forms[key]

    def _of_form(self, fields: Fields, paradigm: Paradigm, form: Form, stem: str) -> Shape:
        columns = self._grammar.profile.columns
        inflection = {
            columns.get("inflection_type", -1): paradigm.inflection_type,
            columns.get("inflection_form", -1): form.name,
        }
        # A noun may be spelled as a form is: 晴れ.
        listed = REPLACES if form.ending == paradigm.ending else JOINS
        return replace(
            self.of_pos(with_columns(fields, inflection), stem),
            listed=listed if form.is_listed else COMPETES,
            paradigm=paradigm,
            form=form,
        )

    def of_row(self, surface: str, fields: list[str], tag: Fields | None) -> tuple[Shape, bool]:
        """Also returns whether every row with the same id columns has this shape."""
        grammar = self._grammar
        completed = tuple(fields)
        if tag:
            tag = tag[: grammar.profile.tag_columns]
            completed = (*tag, *fields[len(tag) :])
        is_shared = not grammar.is_raw
        if len(fields) <= grammar.final_consonant_column:
            completed = self.of_pos(completed, surface).fields or completed
            is_shared = False
        classes = self._classes.nearest(self._open_key(completed))
        is_shared &= len({(each.left_id, each.right_id) for each in classes}) == 1
        ids = grammar.ids_by_rule(fields) or self._ids_of_homograph(surface, classes)
        return Shape(*ids, classes[0].typical_entry), is_shared

    def _ids_of_homograph(self, surface: str, classes: list[WordClass]) -> tuple[int, int]:
        """Some words, such as particles, have ids to themselves."""
        choices = [(each.left_id, each.right_id) for each in classes]
        words = self._grammar.dictionary.words
        homographs = (words.word(index)[:2] for index in words.lookup(surface))
        return next((ids for ids in homographs if ids in choices), choices[0])

    def _open_key(self, fields: Fields) -> Key:
        """Past a Japanese tag, a * says that the value is not known."""
        key = self._classes.key_of(fields)
        if self._grammar.is_raw or self.depend_on_spelling:
            return key
        n_tag_columns = self._grammar.profile.tag_columns
        return key[:n_tag_columns] + tuple(None if v == "*" else v for v in key[n_tag_columns:])

    def _final_consonant(self, surface: str) -> str:
        """Korean particles depend on whether a word ends in a consonant."""
        syllable = ord(surface[-1]) - ord("가") if self.depend_on_spelling else -1
        return "*" if not 0 <= syllable < _N_HANGUL_SYLLABLES else "T" if syllable % 28 else "F"


def with_columns(fields: Sequence[str], values: dict[int, str]) -> Fields:
    """A negative column is one that the dictionary lacks."""
    size = max(len(fields), max(values) + 1)
    padded = (*fields, *["*"] * (size - len(fields)))
    return tuple(values.get(column, value) for column, value in enumerate(padded))
