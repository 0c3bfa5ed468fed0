"""Works out the readings of several tokens together: numbers, and listed phrases."""

from collections.abc import Sequence
from itertools import pairwise

from ...base.kana import has_kanji, is_kana, pronounce, to_katakana
from ...lattice.entry import Entry
from .choices import Choice, kind_of, role_of, script_of, sound_change_of, stem_reading
from .homographs import Homograph, inflected, pronunciation_of, revised, sound_changes, with_tag_of
from .numbers import Counter, Spoken, Surroundings
from .sites import MOST_CHOICES, Flag, Site, Word
from .tables import COMMON, Listing
from .words import WordMaker, listing_trait

_DIGITS_AS_KANJI = str.maketrans("123456789", "一二三四五六七八九")
_NUMERAL_TAG = "名詞-数詞"


class SiteMaker(WordMaker):
    def phrase(self, words: list[Word]) -> Site | None:
        """Returns the listed readings of the words together, unless they have nothing to add."""
        spelling = name = "".join(word.surface for word in words)
        listings = self.listings(spelling)
        last = words[-1]
        if not listings and last.flags & Flag.INFLECTED:
            base = last.usual.entry.lemma or last.surface
            name = spelling[: -len(last.surface)] + base
            listings = inflected(self.listings(name), last.surface, last.usual.entry)
        is_settled = all(len(word.site.choices) == 1 for word in words)
        usual = "".join(word.usual.entry.reading or "" for word in words)
        if is_settled and all(listing.reading == usual for listing in listings):
            return None
        choices = self._listed_choices(words, listings, listings)
        if not choices or is_settled and all(min(choice.parts) == 0 for choice in choices):
            return None
        return Site(name, choices[:MOST_CHOICES], self.weights, is_phrase=True)

    def number(
        self, words: list[Word], has_counter: bool, previous: str, following: str, is_fraction: bool
    ) -> Site:
        """Returns the rules' reading of a number, and others that are listed for its spelling."""
        previous = (self.rules.split_counted(previous) or ("", previous))[1]
        around = Surroundings(previous, following, is_fraction)
        number, unit = self._number_and_unit(words, has_counter)
        counter = self.rules.counter(unit, around)
        if has_counter and counter is None:
            counter = self._regular_counter(words[-1])
        parts = self._spoken_parts(words, self.rules.speak(number, counter), counter)

        spelling = "".join(word.surface for word in words)
        reading = "".join(part.entry.reading or "" for part in parts)
        has_digits = any(word.flags & Flag.DIGITS for word in words)
        if counter is None or counter.conditions:
            listings = []
        elif has_digits:
            listings = self._readings_elsewhere(number, unit, reading)
        else:
            listings = self.listings(spelling)
        others = [listing for listing in listings if _differs(listing.reading, reading)]
        choices = [
            self._span_choice(words, parts, reading, "number", (f"by rule {has_digits}",)),
            *self._listed_choices(words, others, listings, "number"),
        ]
        return Site(spelling.translate(_DIGITS_AS_KANJI), choices[:MOST_CHOICES], self.weights)

    def number_like(self, words: list[Word], reading: str) -> list[Homograph] | None:
        """Gives words of another dictionary their parts of a number's reading, if the rules can."""
        number, unit = self._number_and_unit(words, not self.rules.is_numeral(words[-1].surface))
        for counter in self.rules.counters.get(unit, []) if unit else [None]:
            spoken = self.rules.speak(number, counter)
            if "".join(filter(None, [*spoken.sounds, spoken.counter])) == reading:
                return self._spoken_parts(words, spoken, counter)
        return None

    def _number_and_unit(self, words: list[Word], has_counter: bool) -> tuple[str, str]:
        last = words[-1].surface
        number, unit = ("", last) if has_counter else (last, "")
        if words[-1].flags & Flag.COUNTED:
            number, unit = self.rules.split_counted(last) or (number, unit)
        return "".join(word.surface for word in words[:-1]) + number, unit

    def _spoken_parts(
        self, words: list[Word], spoken: Spoken, counter: Counter | None
    ) -> list[Homograph]:
        parts, at = [], 0
        for word in words[:-1] if counter else words:
            own = slice(at, at + len(word.surface))
            sounds, plain_sounds = spoken.sounds[own], spoken.plain_sounds[own]
            parts.append(self._numeral(word, sounds, plain_sounds, spoken.is_native))
            at = own.stop
        if counter and spoken.counter:
            # The last word may have the end of the number in it.
            reading = "".join(filter(None, spoken.sounds[at:])) + spoken.counter
            parts.append(self._counted(words[-1], counter, reading, spoken.is_native))
        return parts

    def _readings_elsewhere(self, number: str, unit: str, usual: str) -> list[Listing]:
        """Readings that the rules give after some words, and that the model may choose too."""
        readings = []
        for row in self.rules.counters.get(unit, []):
            spoken = self.rules.speak(number, row)
            if row.conditions and spoken.is_native:
                readings.append("".join(filter(None, [*spoken.sounds, spoken.counter])))
        return [Listing(reading, COMMON) for reading in readings if reading != usual]

    def _regular_counter(self, word: Word) -> Counter:
        usual = word.usual.entry
        if not usual.reading:
            return Counter("")
        plain = next(
            (c.entries[0] for c in word.site.choices if not sound_change_of(c.entries[0])), usual
        )
        return self.rules.regular_counter(plain.reading or usual.reading, plain.goshu)

    def _numeral(
        self, word: Word, sounds: list[str | None], plain: list[str | None], is_native: bool
    ) -> Homograph:
        if all(sound is None for sound in sounds):
            return word.usual
        reading = "".join(filter(None, sounds))
        if not word.flags & Flag.DIGITS:
            for homograph in word.homographs:
                entry = homograph.entry
                if entry.reading == reading and entry.tag in (_NUMERAL_TAG, word.usual.entry.tag):
                    return homograph
        is_numeral = word.flags & Flag.NUMERAL
        entry = revised(
            word.usual.entry,
            self.dictionary.profile,
            reading=reading,
            pronunciation=_pronounce_number(reading),
            lemma_reading=reading if is_native else "".join(filter(None, plain)),
            goshu=("和" if is_native else "漢") if is_numeral else word.usual.entry.goshu,
        )
        return word.usual._replace(id=-1, entry=entry)

    def _counted(self, word: Word, counter: Counter, reading: str, is_native: bool) -> Homograph:
        tag = word.usual.entry.tag
        fitting = [
            homograph
            for homograph in word.homographs
            if homograph.entry.reading == reading and role_of(homograph.entry.tag) != 1
        ]
        if fitting:
            return min(fitting, key=lambda h: (h.entry.tag != tag, "助数詞" not in h.entry.tag))
        base = next((h for h in word.homographs if h.entry.reading == counter.reading), word.usual)
        is_same_word = reading in sound_changes(counter.reading)
        entry = revised(
            base.entry,
            self.dictionary.profile,
            reading=reading,
            pronunciation=pronunciation_of(word.surface, reading),
            lemma_reading=counter.reading if is_same_word else reading,
            goshu="和" if is_native and not is_same_word else counter.goshu,
        )
        return base._replace(id=-1, entry=entry)

    def _listed_choices(
        self, words: list[Word], wanted: list[Listing], listings: list[Listing], form: str = ""
    ) -> list[Choice]:
        has_particle = any(not word.flags & Flag.STARTS_PHRASE for word in words)
        n_chars = sum(len(word.surface) for word in words)
        form = form or ("clause" if has_particle else "compound")
        choices = []
        for reading, _ in wanted:
            parts = self.number_like(words, reading) if form == "number" else None
            parts = parts or self.share_out(words, reading)
            if parts is None:
                continue
            is_new = any(part.id < 0 for part in parts)
            traits = (
                f"phrase {form} {is_new}",
                f"phrase length {form} {min(n_chars, 5)}",
                f"phrase ends {form} {role_of(words[0].usual.entry.tag)}"
                f" {role_of(words[-1].usual.entry.tag)}",
                listing_trait(reading, listings, form, is_new),
            )
            label = stem_reading(words[-1].surface, reading)
            choices.append(self._span_choice(words, parts, label, f"{form} {is_new}", traits))
        return choices

    def _span_choice(
        self,
        words: list[Word],
        parts: list[Homograph],
        label: str,
        shape: str,
        traits: tuple[str, ...],
    ) -> Choice:
        parts += [word.usual for word in words[len(parts) :]]
        entries = tuple(
            with_tag_of(part.entry, word.usual.entry)
            for part, word in zip(parts, words, strict=True)
        )
        own_choices = tuple(map(_own_choice, words, entries))
        # Costs are those of the tokens' own choices, so that only the model favours the phrase.
        placed = [
            word.site.choices[max(own, 0)] for word, own in zip(words, own_choices, strict=True)
        ]
        if shape.startswith("number"):
            placed = [word.site.choices[0] for word in words]
        cost = sum(choice.cost for choice in placed) + sum(
            self.dictionary.matrix.item(right.left_id, left.right_id)
            for left, right in pairwise(placed)
        )
        kinds = [
            kind_of(words[at].surface, parts[at].entry.tag, self.goshu(parts[at].entry))
            for at in (0, -1)
        ]
        spelling = "".join(word.surface for word in words)
        return Choice(
            entries, -1, cost, placed[0].left_id, placed[-1].right_id, kinds[0], kinds[1], label,
            f"{shape} {script_of(spelling)}", traits, self.model.meanings.get(spelling, label),
            own_choices,
        )  # fmt: skip

    def share_out(self, words: Sequence[Word], reading: str) -> list[Homograph] | None:
        """Gives each word its part of a reading. What no homograph explains goes to one run of
        words, as short as can be.
        """
        at, own = 0, []
        for word in words:
            forms = [h for h in word.homographs if _is_form_of(word, h, reading, at)]
            if len(forms) != 1:
                break
            own.append(forms[0])
            at += len(forms[0].entry.reading or "")
        else:
            if at == len(reading):
                return own
        # For each number of words from that end: the kana that they can take, and how.
        heads: list[dict[int, list[Homograph]]] = [{0: []}]
        tails: list[dict[int, list[Homograph]]] = [{len(reading): []}]
        for first, last in zip(words, reversed(words), strict=True):
            heads.append({})
            for at, parts in heads[-2].items():
                for sound, homograph in self._forms(first, reading):
                    if reading.startswith(sound, at):
                        heads[-1].setdefault(at + len(sound), [*parts, homograph])
            tails.append({})
            for at, parts in tails[-2].items():
                for sound, homograph in self._forms(last, reading):
                    if reading.endswith(sound, 0, at):
                        tails[-1].setdefault(at - len(sound), [homograph, *parts])
        if len(reading) in heads[-1]:
            return heads[-1][len(reading)]
        for n_open in range(1, len(words) + 1):
            for first_open in range(len(words) - n_open + 1):
                run = words[first_open : first_open + n_open]
                if any(is_kana(word.surface) and word.usual.entry.reading for word in run):
                    continue
                for start, head in heads[first_open].items():
                    for stop, tail in tails[len(words) - first_open - n_open].items():
                        middle = self._divide(run, reading[start:stop])
                        if middle:
                            return [*head, *middle, *tail]
        return None

    def _forms(self, word: Word, reading: str) -> list[tuple[str, Homograph]]:
        """The ways to read a word that occur in `reading`, the dictionary's own first."""
        token = word.usual.entry
        if not has_kanji(word.surface) and token.reading:
            return [(sound, word.usual) for sound in {token.reading, token.pronunciation or "?"}]
        fitting = sorted(
            (h for h in word.homographs if h.entry.reading),
            key=lambda h: (
                h.entry.inflection_form != token.inflection_form,
                h.entry.tag != token.tag,
                role_of(h.entry.tag) == 1,
            ),
        )
        forms: dict[str, Homograph] = {}
        for homograph in fitting:
            sound = homograph.entry.reading or ""
            if sound in reading and sound not in forms:
                is_usable = homograph.entry.inflection_form == token.inflection_form and (
                    homograph.entry.tag == token.tag or role_of(homograph.entry.tag) != 1
                )
                forms[sound] = (
                    homograph if is_usable else self.with_reading(word.surface, word.usual, sound)
                )
        for homograph in fitting:
            for sound in sound_changes(homograph.entry.reading or ""):
                if sound in reading and sound not in forms:
                    is_usable = homograph.entry.inflection_form == token.inflection_form
                    entry = revised(
                        homograph.entry if is_usable else token,
                        self.dictionary.profile,
                        reading=sound,
                        pronunciation=pronunciation_of(word.surface, sound),
                    )
                    forms[sound] = homograph._replace(id=-1, entry=entry)
        return list(forms.items())

    def _divide(self, words: Sequence[Word], reading: str) -> list[Homograph] | None:
        """Cuts a reading that belongs to the words together (一日 ツイタチ) by their lengths."""
        cuts = [at for at, kana in enumerate(reading) if kana not in "ァィゥェォャュョッンー"]
        if len(cuts) < len(words) or cuts[0]:
            return None
        n_chars_left, parts = sum(len(word.surface) for word in words), []
        for index, word in enumerate(words):
            n_later = len(words) - 1 - index
            n_taken = min(
                max(len(cuts) * len(word.surface) // n_chars_left, 1), len(cuts) - n_later
            )
            sound = reading[cuts[0] : cuts[n_taken] if n_later else None]
            cuts, n_chars_left = cuts[n_taken:], n_chars_left - len(word.surface)
            last = word.surface[-1]
            if is_kana(last) and not sound.endswith(to_katakana(last)):
                return None
            part = self.with_reading(word.surface, word.usual, sound)
            if len(words) > 1 and part.entry.goshu != "固":
                part = part._replace(entry=part.entry.replace(goshu="和"))
            parts.append(part)
        return parts


def _is_form_of(word: Word, homograph: Homograph, reading: str, at: int) -> bool:
    """Whether a homograph of the word's own tag and form has the reading that starts at `at`."""
    entry, token = homograph.entry, word.usual.entry
    is_alike = entry.tag == token.tag and entry.inflection_form == token.inflection_form
    return is_alike and reading.startswith(entry.reading or "?", at)


def _own_choice(word: Word, entry: Entry) -> int:
    """The index of the word's own choice that has the entry's reading, or -1."""
    readings = [choice.entries[0].reading for choice in word.site.choices]
    return readings.index(entry.reading) if entry.reading in readings else -1


def _differs(listed: str, reading: str) -> bool:
    return listed.replace("ジッ", "ジュッ") != reading


def _pronounce_number(reading: str) -> str:
    """Only the long vowels within a numeral: ゴオク has none."""
    for numeral in ("ジュウ", "キュウ", "チョウ", "レイ", "ケイ", "ヨウ", "トオ", "スウ", "ビョウ"):
        reading = reading.replace(numeral, pronounce(numeral))
    return reading
