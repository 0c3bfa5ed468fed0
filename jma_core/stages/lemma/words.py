"""Works out, once for each word, the readings that it can have."""

import functools
import re
from collections.abc import Callable

from ...base.kana import has_kanji
from ...dictionary.system import SystemDictionary
from ...lattice.entry import Entry
from .choices import Choice, kind_of, role_of, script_of, sound_change_of, stem_reading
from .homographs import (
    Guess,
    Homograph,
    base_reading,
    find_homographs,
    guess_goshu,
    guess_reading,
    inflected,
    joined,
    plain_spelling,
    pronunciation_of,
    revised,
    widened,
    with_tag_of,
)
from .model import LemmaModel
from .numbers import number_rules
from .sites import MOST_CHOICES, Flag, Site, Word
from .tables import COMMON, LISTED, NO_MEANING, Listing, Meaning, data_rows

_FUNCTION_TAGS = ("助詞", "助動詞")
_SIGN_TAGS = ("補助記号", "記号", "空白")
_CONTENT_TAGS = ("名詞-普通", "名詞-固有", "動詞-一般", "形容詞-一般", "形状詞-一般")
_NOUN_TAG = "名詞-普通名詞-一般"
_NAME_TAG = "名詞-固有名詞"
_PERSON_TAG = "名詞-固有名詞-人名"
_NUMERAL_TAG = "名詞-数詞"
_NUMBER_SIGNS = frozenset(",.:/-・")
# Plain integers, since an enum's operators would take longer than the rest of a word's making.
_KANJI_FLAGS = int(Flag.HAS_KANJI | Flag.STARTS_PHRASE | Flag.IN_PHRASE)
_NUMBER_FLAGS = int(Flag.NUMERAL | Flag.COUNTED)
_JOINING_FLAGS = int(
    Flag.STARTS_PHRASE | Flag.IN_PHRASE | Flag.NUMBER_SIGN | Flag.COUNTER | _NUMBER_FLAGS
)
_CONTENT = int(Flag.CONTENT)
_has_digit = re.compile("[0-9]").search


class WordMaker:
    def __init__(self, dictionary: SystemDictionary, model: LemmaModel) -> None:
        self.dictionary = dictionary
        self.model = model
        self.weights = model.table
        self.phrases = model.phrases
        self.rules = number_rules()
        # Reads an unknown word by its pieces. A Reader can, so its maker sets this.
        self.compose: Callable[[str], Guess | None] = lambda surface: None
        self._said_as = {(norm, kana): said for norm, kana, said in data_rows("pronunciations.tsv")}
        # A word that the dictionary lacks connects as an unknown word of its tag does.
        self._unknown_ids: dict[str, tuple[int, int]] = {}
        for index in range(len(dictionary.unknown)):
            tag = dictionary.profile.entry(dictionary.unknown.feature(index)).tag
            self._unknown_ids.setdefault(tag, dictionary.unknown.word(index)[:2])

    def word(self, written: str, token: Entry) -> Word:
        """`token` gives the tag and the inflection. Its values count only if it is a user's."""
        surface = plain_spelling(written)
        homographs = [
            self._as_said(homograph)
            for homograph in find_homographs(self.dictionary, surface, widened(surface), written)
        ]
        has_own_reading = bool(token.is_user and token.reading)
        rivals = [] if token.is_user else _rivals(surface, token, homographs)
        is_listed = bool(rivals) and rivals[0].entry.tag == token.tag
        guesses = [] if rivals else self._stand_ins(surface, token, homographs)
        rivals = rivals or list(guesses)
        usual = rivals[0]
        if usual.entry.tag != token.tag:
            usual = usual._replace(id=-1, entry=with_tag_of(usual.entry, token))
        listings = []
        if has_kanji(surface) and not has_own_reading:
            listings = self._add_listed(surface, usual, rivals)
        if len(rivals) > 1:
            rivals = [rival for rival in rivals if rival.entry.reading] or rivals

        choices = [
            self._choice(surface, token, rival, listings, len(rivals) > 1, guesses)
            for rival in rivals[:MOST_CHOICES]
        ]
        n_tagged = sum(homograph.entry.tag == token.tag for homograph in homographs)
        is_settled = len(choices) == 1 and choices[0].entry_id >= 0 and n_tagged == 1
        rewrites = not (has_own_reading or is_settled or not choices[0].entries[0].reading)
        name = min(r.entry.lemma or surface for r in rivals) if token.inflection_form else surface
        flags = self._flags(surface, token)
        is_own = is_listed or token.id >= 0 or token.is_unknown or token.is_user
        if not (is_own or flags & _NUMBER_FLAGS):
            flags |= Flag.FOREIGN
        goshu = self.goshu(usual.entry)
        return Word(
            f"{surface} {token.tag} {token.inflection_form} {usual.id} {usual.entry.reading}",
            surface,
            Site(name, choices, self.weights, rewrites),
            usual,
            homographs,
            flags,
            f"{token.tag.split('-')[0]} {role_of(token.tag)} {script_of(surface)} {goshu}"
            if not token.tag.startswith(_FUNCTION_TAGS)
            else surface,
            self.meaning(usual.entry) if flags & _CONTENT else NO_MEANING,
        )

    def listings(self, spelling: str) -> list[Listing]:
        found = self.phrases.get(widened(spelling))
        return [listing for listing in found if listing.source in (COMMON, LISTED)]

    def goshu(self, entry: Entry) -> str | None:
        """The goshu that features may see."""
        return entry.goshu if self.model.uses_goshu else None

    def meaning(self, entry: Entry) -> Meaning:
        meaning = self.model.meanings.get(entry.norm, entry.lemma_reading)
        if meaning is NO_MEANING and entry.lemma != entry.norm:
            return self.model.meanings.get(entry.lemma, entry.lemma_reading)
        return meaning

    def with_reading(self, surface: str, base: Homograph, reading: str) -> Homograph:
        """Makes up a word that is like `base`, but read otherwise."""
        entry = base.entry
        if entry.tag.startswith(_NAME_TAG):
            goshu = "固"
        else:
            goshu = "和" if entry.inflection_form else guess_goshu(surface, reading, self.phrases)
        values = {
            "reading": reading,
            "pronunciation": pronunciation_of(surface, reading),
            "lemma_reading": base_reading(surface, reading, entry)
            if entry.inflection_form
            else reading,
            "norm": entry.lemma or surface,
            "goshu": goshu,
        }
        return base._replace(id=-1, entry=revised(entry, self.dictionary.profile, **values))

    def _as_said(self, homograph: Homograph) -> Homograph:
        entry = homograph.entry
        said = self._said_as.get((entry.norm or "", entry.reading or ""))
        if said is None or said == entry.pronunciation:
            return homograph
        entry = revised(entry, self.dictionary.profile, pronunciation=said)
        return homograph._replace(id=-1, entry=entry)

    def _stand_ins(
        self, surface: str, token: Entry, homographs: list[Homograph]
    ) -> list[Homograph]:
        """Reads a word that the dictionary lacks: by its pieces, and kanji by kanji."""
        ids = self._unknown_ids.get(token.tag) or self._unknown_ids.get(_NOUN_TAG, (0, 0))
        is_sign = token.tag.startswith(_SIGN_TAGS) and not surface.isalpha()
        # A hybrid model may add a word with a tag of its own, and lend it a homograph's values.
        is_read = token.reading and (
            token.is_user or any(h.entry.reading == token.reading for h in homographs)
        )
        guesses: list[Guess | None] = []
        if not (is_sign or is_read):
            guesses += [joined([h.entry]) for h in homographs if h.entry.reading][:1]
            if not guesses:
                guesses = [self.compose(surface)] if has_kanji(surface) else []
                guesses.append(guess_reading(surface, self.phrases))
        entries = {
            guess.reading: token.replace(
                reading=guess.reading,
                pronunciation=guess.pronunciation,
                lemma_reading=token.lemma_reading if token.inflection_form else guess.reading,
                goshu="固" if token.tag.startswith(_NAME_TAG) else guess.goshu,
            )
            for guess in guesses
            if guess
        }
        return [Homograph(0, -1, *ids, entry) for entry in entries.values() or [token]]

    def _add_listed(self, surface: str, usual: Homograph, rivals: list[Homograph]) -> list[Listing]:
        """Adds the readings that only the model lists, and returns all that it lists."""
        entry, known = usual.entry, {rival.entry.reading for rival in rivals}
        if not entry.inflection_form:
            listings = self.listings(surface)
            rivals += [
                self.with_reading(surface, usual, reading)
                for reading, source in listings
                if reading not in known and (source == COMMON or len(surface) > 1)
            ]
            return listings
        listings = []
        for base, like in {r.entry.lemma or surface: r for r in reversed(rivals)}.items():
            forms = inflected(self.listings(base), surface, like.entry)
            listings += forms
            # Verbs in る conjugate in several ways, and a listing does not say which.
            if not base.endswith("る"):
                new = [reading for reading, _ in forms if reading not in known]
                rivals += [self.with_reading(surface, like, reading) for reading in new]
        return listings

    def _choice(
        self,
        surface: str,
        token: Entry,
        rival: Homograph,
        listings: list[Listing],
        is_open: bool,
        guesses: list[Homograph],
    ) -> Choice:
        entry, goshu = rival.entry, self.goshu(rival.entry)
        kind = kind_of(surface, entry.tag, goshu)
        entry_id = rival.id if entry.tag == token.tag else -1
        placed = (with_tag_of(entry, token),), entry_id, rival.cost, rival.left_id, rival.right_id
        if not is_open:
            return Choice(*placed, kind, kind)

        script, change = script_of(surface), sound_change_of(entry)
        meaning = self.meaning(entry)
        own_role, token_role = role_of(entry.tag), role_of(token.tag)
        traits = [
            f"origin {script} {goshu} {change} {token_role}",
            f"usage {script} {meaning.usage} {bool(meaning.category)}",
        ]
        if entry.tag != token.tag:
            traits += ["other tag", f"other tag {token_role} {own_role}"]
        if guesses:
            place = guesses.index(rival) if rival in guesses else "listed"
            traits += [f"guess {place} {script} {goshu}", f"guess {place} {token.tag}"]
        if not has_kanji(surface):
            label = f"{entry.norm} {entry.lemma_reading}"
        else:
            label = stem_reading(surface, entry.reading or "")
            traits.append(listing_trait(entry.reading, listings, script, rival.id < 0))
            if (entry.lemma or surface) == entry.norm:
                traits.append(f"spelled as its lexeme {script}")
        shape = f"{script} {own_role} {goshu} {change} {entry.tag == token.tag}"
        return Choice(*placed, kind, kind, label, shape, tuple(traits), meaning)

    def _flags(self, surface: str, token: Entry) -> int:
        tag, rules = token.tag, self.rules
        flags = _flags_of_tag(tag)
        if has_kanji(surface):
            flags |= _KANJI_FLAGS
        if token.inflection_form:
            flags |= Flag.INFLECTED.value
        if surface == "の":
            flags = flags & ~Flag.CASE_PARTICLE.value | Flag.GENITIVE.value
        counted = None
        if rules.is_numeral(surface[0]):
            has_digit = _has_digit(surface) is not None
            if rules.is_numeral(surface) and (tag == _NUMERAL_TAG or has_digit or surface == "何"):
                flags |= Flag.NUMERAL | Flag.DIGITS * has_digit
            elif (has_digit or not tag.startswith(_NAME_TAG)) and (
                counted := rules.split_counted(surface)
            ):
                flags |= Flag.COUNTED | Flag.DIGITS * has_digit
        elif surface in _NUMBER_SIGNS:
            flags |= Flag.NUMBER_SIGN.value
        if rules.is_counter(surface) and not tag.startswith(_FUNCTION_TAGS):
            flags |= Flag.COUNTER.value
        if (counted[1] if counted else surface) in rules.cue_words:
            flags |= Flag.CUE.value
        return flags & ~_JOINING_FLAGS if token.is_user else flags


@functools.lru_cache(maxsize=1024)
def _flags_of_tag(tag: str) -> int:
    is_word = not tag.startswith(_SIGN_TAGS)
    conditions = {
        Flag.CONTENT: tag.startswith(_CONTENT_TAGS),
        Flag.STARTS_PHRASE: is_word and not tag.startswith(_FUNCTION_TAGS),
        Flag.IN_PHRASE: is_word,
        Flag.COUNTER: "助数詞" in tag,
        Flag.ENDS_SENTENCE: tag == "補助記号-句点",
        Flag.CASE_PARTICLE: tag == "助詞-格助詞",
    }
    return sum(flag for flag, holds in conditions.items() if holds)


def listing_trait(reading: str | None, listings: list[Listing], form: str, is_new: bool) -> str:
    """Whether a reading is listed for its spelling, as common or not, and first or not."""
    found = next((at for at, listing in enumerate(listings) if listing.reading == reading), None)
    has_common = any(listing.source == COMMON for listing in listings)
    place = "none" if found is None else f"{listings[found].source} {found == 0}"
    return f"listed {form} {is_new} {has_common} {place}"


def _rivals(surface: str, token: Entry, homographs: list[Homograph]) -> list[Homograph]:
    """The words that the token could be: those of its own tag first, and each only once."""
    fitting = [h for h in homographs if _may_be(surface, token, h.entry)]
    rivals: dict[tuple[object, ...], Homograph] = {}
    for homograph in fitting:
        entry = homograph.entry
        if entry.tag == token.tag:
            rivals.setdefault((entry.norm, entry.lemma_reading, entry.reading), homograph)
    readings = {rival.entry.reading for rival in rivals.values()}
    for homograph in fitting:
        entry = homograph.entry
        if not has_kanji(surface):
            rivals.setdefault((entry.norm, entry.lemma_reading, entry.reading), homograph)
        elif entry.reading not in readings:
            rivals.setdefault((entry.reading, role_of(entry.tag)), homograph)
    return list(rivals.values())


def _may_be(surface: str, token: Entry, entry: Entry) -> bool:
    if entry.inflection_form != token.inflection_form:
        return False
    if entry.inflection_form:
        own_type, token_type = entry.inflection_type or "", token.inflection_type or ""
        if token.tag == "助動詞":
            return entry.tag == token.tag and own_type == token_type
        if own_type.startswith("文語") != token_type.startswith("文語"):
            return False
        if not has_kanji(surface):
            return entry.tag == token.tag
        return entry.tag != "助動詞" and ("形容詞" in entry.tag) == ("形容詞" in token.tag)
    if entry.tag == token.tag:
        return True
    if not has_kanji(surface):
        return entry.tag.startswith("名詞-普通") and token.tag.startswith("名詞-普通")
    if entry.tag.startswith(_PERSON_TAG):
        return token.tag.startswith(_NAME_TAG)
    if entry.tag.startswith(_NAME_TAG):
        return token.tag.startswith(_NAME_TAG) or len(surface) > 1
    return not entry.tag.startswith(_SIGN_TAGS + _FUNCTION_TAGS)
