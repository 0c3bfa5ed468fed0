"""Turns listings into lattice words: gives each its shape, and adds inflected forms."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ...lattice.entry import split_csv
from ..profile import load_profile
from ..rows import BadRow
from .entries import IPA_LENGTHS, has_ipa_length, is_in_ipa_layout, listing_of_row
from .grammar import Grammar
from .listing import Listing, Problem, unknown_pos_problem
from .pos_names import Fields
from .shapes import Shape, Shapes, with_columns

_match_loan_stem = re.compile("[ァ-ヺ][ァ-ヺー]+([るい])").fullmatch
_POS_OF_ENDING = {"る": "V", "い": "AJ"}


@dataclass
class LatticeWords:
    """Parallel lists."""

    surfaces: list[str] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)

    def append(self, surface: str, shape: Shape, listing: Listing) -> None:
        self.surfaces.append(surface)
        self.shapes.append(shape)
        self.listings.append(listing)

    def extend(self, other: "LatticeWords") -> None:
        self.surfaces += other.surfaces
        self.shapes += other.shapes
        self.listings += other.listings

    def __iter__(self) -> Iterator[tuple[str, Shape, Listing]]:
        return zip(self.surfaces, self.shapes, self.listings, strict=True)

    def __getitem__(self, index: int) -> tuple[str, Shape, Listing]:
        return self.surfaces[index], self.shapes[index], self.listings[index]


def resolve(listings: Iterable[Listing], grammar: Grammar, problems: list[Problem]) -> LatticeWords:
    resolver = _Resolver(grammar)
    for listing in listings:
        try:
            resolver.add(listing)
        except BadRow as error:
            problems.append(Problem(listing.line, str(error)))
    problems += unknown_pos_problem(resolver.lines_of_unknown_pos, "the default is used")
    return resolver.words


class _Resolver:
    def __init__(self, grammar: Grammar) -> None:
        self.words = LatticeWords()
        self._grammar = grammar
        self._shapes = Shapes(grammar)
        self.lines_of_unknown_pos: dict[str, list[int]] = {}
        self._match_id_columns = _id_columns_pattern(grammar).match
        # Shapes that need no look at the word itself. A bare word's pos is None.
        self._by_id_columns: dict[tuple[str | None, ...], Shape] = {}
        self._by_pos: dict[str | None, Shape] = {}

    def add(self, listing: Listing) -> None:
        _, surface, feature, left_id, right_id, cost, pos, reading, lemma, sound, _, _, _ = listing
        shape: Shape | None
        if left_id is not None and right_id is not None:
            shape = self._shapes.of_ids(left_id, right_id)
            if cost is None and self._add_forms_of_row(listing):
                return
        elif feature:
            match = self._match_id_columns(feature)
            id_columns = match.groups() if match else (feature,)
            shape = self._by_id_columns.get(id_columns)
            if shape is None:
                return self._add_row(listing, id_columns)
        else:
            is_bare = not (pos or reading or lemma or sound) and cost is None
            if not pos and not is_bare and (known := self._known_pos(surface)):
                return self._add_as(listing, known, is_bare)
            shape = self._by_pos.get(None if is_bare else pos)
            if shape is None or (not pos and surface[-1] in _POS_OF_ENDING):
                return self._add_named(listing, is_bare)
        self.words.append(surface, shape, listing)

    def _known_pos(self, surface: str) -> Fields | None:
        """Correcting a word's reading must not change its part of speech."""
        words, profile = self._grammar.dictionary.words, self._grammar.profile
        for index in sorted(words.lookup(surface), key=lambda index: words.word(index)[2]):
            fields = split_csv(words.feature(index))
            if not self._value(fields, "inflection_form") or self._is_base_form(fields):
                return tuple(fields[: profile.tag_columns])
        return None

    def _add_named(self, listing: Listing, is_bare: bool) -> None:
        grammar = self._grammar
        found = []
        for name in listing.pos.split("\t") if listing.pos else ():
            found.append(grammar.pos_names.find(name))
            if found[-1] is None:
                self.lines_of_unknown_pos.setdefault(name, []).append(listing.line)
        loan = None if found else _match_loan_stem(listing.surface)
        if loan and grammar.base_forms:
            found = [grammar.pos_names.find(_POS_OF_ENDING[loan[1]])]
        all_fields = [each or grammar.default_pos for each in found or [None]]
        for fields in dict.fromkeys(all_fields):
            self._add_as(listing, fields, is_bare)
        inflects = grammar.inflections.covers(all_fields[0][0])
        if len(all_fields) == 1 and not (
            None in found or inflects or self._shapes.depend_on_spelling
        ):
            self._by_pos[None if is_bare else listing.pos] = self.words.shapes[-1]

    def _add_as(self, listing: Listing, fields: Fields, is_bare: bool) -> None:
        if not self._add_forms(listing, fields):
            shape = self._shapes.of_pos(fields, listing.surface, is_bare)
            self.words.append(listing.surface, shape, listing)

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
            for form, shape in self._shapes.of_forms(fields, paradigm, stem):
                surface = stem + form.ending.spelling
                if surface not in earlier and form.name != skipped_form:
                    spellings.add(surface)
                    self.words.append(surface, shape, listing)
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

    def _add_row(self, row: Listing, id_columns: tuple[str | None, ...]) -> None:
        """Adds a MeCab row that has no ids."""
        grammar, fields = self._grammar, split_csv(row.feature)
        tag = self._tag_of(fields)
        if tag and has_ipa_length(fields, grammar):
            tag = grammar.pos_names.find_tag(fields[:4]) or tag
            if not grammar.inflections.covers(tag[0]):
                shape = self._by_id_columns[id_columns] = self._shapes.of_pos(tag, row.surface)
                return self.words.append(row.surface, shape, row)
            if is_in_ipa_layout(row, grammar):
                return self._add_as(listing_of_row(row, load_profile("ipadic")), tag, False)
        if not self._add_forms_of_row(row):
            shape, is_shared = self._shapes.of_row(row.surface, fields, tag)
            self.words.append(row.surface, shape, row)
            if is_shared and not self._is_base_form(fields):
                self._by_id_columns[id_columns] = shape

    def _tag_of(self, fields: list[str]) -> Fields | None:
        grammar = self._grammar
        if grammar.is_raw:
            return None
        tag = grammar.pos_names.find_tag(fields[: grammar.profile.tag_columns])
        if tag is None:
            raise BadRow(
                "the ids cannot be worked out, since the dictionary has no part of speech "
                f"{fields[0]}. `jma dict info` lists its tags"
            )
        return tag

    def _add_forms_of_row(self, row: Listing) -> bool:
        """Adds the forms of a row in the base form. Returns whether they stand for the row too."""
        fields, profile = split_csv(row.feature), self._grammar.profile
        tag = self._tag_of(fields) if self._is_base_form(fields) else None
        if tag is None:
            return False
        if goshu := self._value(fields, "goshu"):
            tag = with_columns(tag, {profile.columns["goshu"]: goshu})
        own_form = self._value(fields, "inflection_form")
        values = listing_of_row(row, profile)._replace(left_id=None, right_id=None)
        return self._add_forms(values, tag, own_form) and not own_form

    def _is_base_form(self, fields: list[str]) -> bool:
        form = self._value(fields, "inflection_form")
        is_base = not form or form in self._grammar.base_forms
        return is_base and self._grammar.inflections.covers(fields[0])

    def _value(self, fields: Sequence[str], name: str) -> str:
        column = self._grammar.profile.columns.get(name, len(fields))
        return fields[column].strip("*") if column < len(fields) else ""


def _id_columns_pattern(grammar: Grammar) -> re.Pattern[str]:
    """Its groups tell kinds of row apart: the id columns, and whether it has IPA's length."""
    wanted, limits = grammar.classes.id_columns, (IPA_LENGTHS[0] - 1, IPA_LENGTHS[-1])
    pattern = ""
    for column in range(max(*wanted, *limits), 0, -1):
        cell = '([^,"]*)' if column in wanted else '()[^,"]*' if column in limits else '[^,"]*'
        pattern = f"(?:,{cell}{pattern})?"
    return re.compile(f'([^,"]*){pattern}(?![^,])')
