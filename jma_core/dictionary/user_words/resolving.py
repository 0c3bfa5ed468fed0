"""Turns listings into lattice words: finds their ids, and adds their inflected forms."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from ...lattice.entry import split_csv
from ..profile import load_profile
from ..rows import BadRow, check_ids
from .grammar import Grammar
from .inflection import Form, Paradigm
from .listing import Listing, Problem, listing_of_row
from .pos_names import Fields
from .word_classes import Key, WordClass

# How the lattice treats a word whose cost is worked out: see Lexicon.with_user_words.
COMPETES, REPLACES, JOINS = 0, 1, 2

_match_loan_stem = re.compile("[ァ-ヺ][ァ-ヺー]+([るい])").fullmatch
_POS_OF_ENDING = {"る": "V", "い": "AJ"}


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


@dataclass
class LatticeWords:
    """Parallel lists."""

    surfaces: list[str] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)


def resolve(listings: Iterable[Listing], grammar: Grammar, problems: list[Problem]) -> LatticeWords:
    resolver = _Resolver(grammar, problems)
    for listing in listings:
        try:
            resolver.add(listing)
        except BadRow as error:
            problems.append(Problem(listing.line, str(error)))
    return resolver.words


class _Resolver:
    """A large list has few kinds of word, so each kind is worked out once."""

    def __init__(self, grammar: Grammar, problems: list[Problem]) -> None:
        self.words = LatticeWords()
        self._grammar = grammar
        self._classes = grammar.classes
        self._columns = grammar.profile.columns
        self._problems = problems
        self._has_final_consonants = grammar.final_consonant_column >= 0
        self._match_id_columns = _id_columns_pattern(grammar).match
        self._by_ids: dict[tuple[int, int], Shape] = {}
        self._by_row_columns: dict[tuple[str | None, ...], Shape] = {}
        self._by_pos: dict[tuple[Fields, str, bool], Shape] = {}
        self._by_paradigm: dict[tuple[Fields, int, str], list[Shape]] = {}
        self._plain: dict[str | None, Shape] = {}

    def add(self, listing: Listing) -> None:
        _, surface, feature, left_id, right_id, cost, pos, reading, lemma, sound, _ = listing
        if left_id is not None and right_id is not None:
            shape = self._by_ids.get((left_id, right_id)) or self._with_ids(left_id, right_id)
            if cost is None and self._add_inflecting_row(listing):
                return
        elif feature:
            match = self._match_id_columns(feature)
            columns = match.groups() if match else (feature,)
            known = self._by_row_columns.get(columns)
            if known is None:
                return self._add_row(listing, columns)
            shape = known
        else:
            is_bare = not (pos or reading or lemma or sound) and cost is None
            known = self._plain.get(None if is_bare else pos)
            if known is None or (not pos and surface[-1] in _POS_OF_ENDING):
                return self._add_named(listing, is_bare)
            shape = known
        self._append(surface, shape, listing)

    def _append(self, surface: str, shape: Shape, listing: Listing) -> None:
        words = self.words
        words.surfaces.append(surface)
        words.shapes.append(shape)
        words.listings.append(listing)

    def _with_ids(self, left_id: int, right_id: int) -> Shape:
        dictionary = self._grammar.dictionary
        check_ids(left_id, right_id, dictionary.n_left_ids, dictionary.n_right_ids)
        return self._by_ids.setdefault((left_id, right_id), Shape(left_id, right_id))

    def _add_named(self, listing: Listing, is_bare: bool) -> None:
        grammar, surface = self._grammar, listing.surface
        names = listing.pos.split("\t") if listing.pos else []
        loan = None if names else _match_loan_stem(surface)
        if loan and not grammar.is_raw and not self._has_final_consonants:
            names = [_POS_OF_ENDING[loan[1]]]
        found = [grammar.pos_names.find(name) for name in names]
        for name, fields in zip(names, found, strict=True):
            if fields is None:
                cause = f"{name} is not a POS name of this dictionary, so the default is used"
                self._problems.append(Problem(listing.line, cause, False))
        all_fields = dict.fromkeys(each or grammar.default_pos for each in found or [None])
        for fields in all_fields:
            if self._add_forms(listing, fields):
                continue
            shape = self._shape_of(fields, surface, is_bare)
            self._append(surface, shape, listing)
            is_plain = not (loan or self._has_final_consonants or None in found or len(found) > 1)
            if is_plain and not grammar.inflections.covers(fields[0]):
                self._plain[None if is_bare else listing.pos] = shape

    def _shape_of(self, fields: Fields, surface: str, is_bare: bool = False) -> Shape:
        consonant = _final_consonant(surface) if self._has_final_consonants else ""
        shape = self._by_pos.get((fields, consonant, is_bare))
        if shape is None:
            full = self._with_columns(fields, {self._grammar.final_consonant_column: consonant})
            word_class = self._classes.nearest(self._open_key(full))[0]
            ids = word_class.left_id, word_class.right_id
            if self._grammar.is_raw:
                ids = self._grammar.ids_by_rule(full) or ids
            shape = Shape(*ids, word_class.typical_entry, fields=full, is_bare=is_bare)
            self._by_pos[fields, consonant, is_bare] = shape
        return shape

    def _open_key(self, fields: Fields) -> Key:
        """Past the tag, a * says that the value is not known."""
        key = self._classes.key_of(fields)
        n_tag_columns = self._grammar.profile.tag_columns
        if self._grammar.is_raw or self._has_final_consonants:
            return key
        return key[:n_tag_columns] + tuple(None if v == "*" else v for v in key[n_tag_columns:])

    @staticmethod
    def _with_columns(fields: Fields, values: dict[int, str]) -> Fields:
        changed = {column: value for column, value in values.items() if column >= 0}
        size = max(len(fields), max(changed, default=0) + 1)
        padded = (*fields, *["*"] * (size - len(fields)))
        return tuple(changed.get(column, value) for column, value in enumerate(padded))

    def _add_forms(self, listing: Listing, fields: Fields, skipped_form: str = "") -> bool:
        """Adds the forms of a verb or adjective. Returns whether it is one."""
        inflections = self._grammar.inflections
        if not inflections.covers(fields[0]):
            return False
        stated = listing.inflection_type or self._value(fields, "inflection_type")
        listing = self._in_base_form(listing, fields[0], stated)
        spellings: set[str] = set()
        paradigms = inflections.paradigms(fields[0], listing.surface, stated)
        for paradigm in paradigms:
            stem = paradigm.stem_of(listing.surface) or ""
            earlier = set(spellings)
            for shape in self._shapes_of_forms(fields, paradigm, stem):
                assert shape.form is not None
                surface = stem + shape.form.ending.spelling
                if surface not in earlier and shape.form.name != skipped_form:
                    spellings.add(surface)
                    self._append(surface, shape, listing)
        return bool(paradigms)

    def _in_base_form(self, listing: Listing, pos: str, stated: str) -> Listing:
        """A form given with its lemma, as ググっ with ググる, stands for the lemma."""
        if listing.lemma in ("", listing.surface):
            return listing
        for paradigm in self._grammar.inflections.paradigms(pos, listing.lemma, stated):
            stem = paradigm.stem_of(listing.lemma) or ""
            for form in paradigm.forms:
                if stem + form.ending.spelling == listing.surface:
                    reading = listing.reading.removesuffix(form.ending.reading)
                    reading = reading and reading + paradigm.ending.reading
                    return listing._replace(
                        surface=listing.lemma, reading=reading, pronunciation=""
                    )
        return listing

    def _shapes_of_forms(self, fields: Fields, paradigm: Paradigm, stem: str) -> list[Shape]:
        key = fields, id(paradigm), _final_consonant(stem) if self._has_final_consonants else ""
        if key not in self._by_paradigm:
            shapes = []
            for form in paradigm.forms:
                inflection = {
                    self._columns.get("inflection_type", -1): paradigm.inflection_type,
                    self._columns.get("inflection_form", -1): form.name,
                }
                plain = self._shape_of(self._with_columns(fields, inflection), stem)
                # A noun may be spelled as a form is: 晴れ.
                listed = REPLACES if form.ending == paradigm.ending else JOINS
                shapes.append(
                    Shape(
                        plain.left_id,
                        plain.right_id,
                        plain.typical_entry,
                        listed if form.is_listed else COMPETES,
                        plain.fields,
                        paradigm,
                        form,
                    )
                )
            self._by_paradigm[key] = shapes
        return self._by_paradigm[key]

    def _value(self, fields: Fields | list[str], name: str) -> str:
        column = self._columns.get(name, len(fields))
        return fields[column].strip("*") if column < len(fields) else ""

    def _add_row(self, listing: Listing, columns: tuple[str | None, ...]) -> None:
        """Adds a MeCab row that has no ids."""
        grammar = self._grammar
        fields = split_csv(listing.feature)
        tag = (
            None
            if grammar.is_raw
            else grammar.pos_names.find_tag(fields[: grammar.profile.tag_columns])
        )
        key = self._classes.key_of(fields)
        if not grammar.is_raw and self._classes.nearest(key)[0].key[0] != fields[0] and not tag:
            raise BadRow(
                f"the ids cannot be worked out, since the dictionary has no part of speech "
                f"{fields[0]}. `jma dict info` lists its tags"
            )
        if tag and _has_ipa_length(fields, grammar):
            tag = grammar.pos_names.find_tag(fields[:4]) or tag
            if not grammar.inflections.covers(tag[0]):
                shape = self._by_row_columns[columns] = self._shape_of(tag, listing.surface)
                return self._append(listing.surface, shape, listing)
            if is_in_ipa_layout(listing, grammar):
                values = listing_of_row(listing, load_profile("ipadic"))
                if not self._add_forms(values, tag):
                    self._append(listing.surface, self._shape_of(tag, listing.surface), listing)
                return
        if self._add_inflecting_row(listing):
            return
        shape, is_shared = self._shape_of_row(listing.surface, fields, tag)
        self._append(listing.surface, shape, listing)
        if is_shared and not self._is_base_form(fields):
            self._by_row_columns[columns] = shape

    def _is_base_form(self, fields: list[str]) -> bool:
        form = self._value(fields, "inflection_form")
        is_base = not form or form in self._grammar.base_forms
        return is_base and self._grammar.inflections.covers(fields[0])

    def _add_inflecting_row(self, listing: Listing) -> bool:
        """Adds the forms of a row in the base form. Returns whether they stand for the row too."""
        fields = split_csv(listing.feature)
        if not self._is_base_form(fields):
            return False
        profile = self._grammar.profile
        tag = self._grammar.pos_names.find_tag(fields[: profile.tag_columns])
        if tag is None:
            return False
        own_form = self._value(fields, "inflection_form")
        goshu = self._value(fields, "goshu")
        if goshu:
            tag = self._with_columns(tag, {self._columns["goshu"]: goshu})
        values = listing_of_row(listing, profile)._replace(left_id=None, right_id=None)
        return self._add_forms(values, tag, own_form) and not own_form

    def _shape_of_row(
        self, surface: str, fields: list[str], tag: Fields | None
    ) -> tuple[Shape, bool]:
        """Also returns whether every row with the same id columns has this shape."""
        grammar = self._grammar
        completed = tuple(fields)
        if tag:
            tag = tag[: grammar.profile.tag_columns]
            completed = (*tag, *fields[len(tag) :])
        is_shared = not grammar.is_raw
        if self._has_final_consonants and len(fields) <= grammar.final_consonant_column:
            completed = self._shape_of(completed, surface).fields or completed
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


def _has_ipa_length(fields: list[str], grammar: Grammar) -> bool:
    """Most user dictionaries were written for IPA's nine columns, some with notes after them."""
    return 9 <= len(fields) <= 12 and grammar.profile.n_columns != 9 and not grammar.is_raw


def is_in_ipa_layout(row: Listing, grammar: Grammar) -> bool:
    """A short UniDic row may have as many columns, but it has its spelling in another."""
    fields = split_csv(row.feature)
    if not _has_ipa_length(fields, grammar):
        return False
    column = grammar.profile.columns.get("surface")
    return column is None or fields[column] != row.surface or fields[6] == row.surface


def _id_columns_pattern(grammar: Grammar) -> re.Pattern[str]:
    """Its groups tell kinds of row apart: the id columns, and whether it has IPA's length."""
    wanted = grammar.classes.id_columns
    pattern = ""
    for column in range(max(*wanted, 12), 0, -1):
        cell = '([^,"]*)' if column in wanted else '()[^,"]*' if column in (8, 12) else '[^,"]*'
        pattern = f"(?:,{cell}{pattern})?"
    return re.compile(f'([^,"]*){pattern}(?![^,])')


def _final_consonant(surface: str) -> str:
    """Korean particles depend on whether a word ends in a consonant."""
    syllable = ord(surface[-1]) - 0xAC00
    return "*" if not 0 <= syllable < 11172 else "T" if syllable % 28 else "F"
