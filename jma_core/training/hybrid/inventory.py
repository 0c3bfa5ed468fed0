"""Chooses from a corpus what a model adds to its dictionary: character tags, words and ids."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from ...base.kana import has_hiragana, to_hiragana
from ...dictionary.hybrid.extension import identities_of
from ...dictionary.hybrid.model import MAX_TAGS, CharacterTag, Inventory
from ...dictionary.hybrid.supplement import AddedWord
from ...dictionary.lexicon import Lexicon
from ...dictionary.rows import join_csv
from ...dictionary.typical_words import typical_words
from ...lattice.clusters import TYPE_NAMES, character_types, normalise
from ...lattice.entry import Entry
from ..corpora import Sentence, Word

# Each tag that a character may have costs time at each such character.
_TAGS_A_SCRIPT = {
    ("kanji", "kanji numeral"): 3,
    ("hiragana",): 1,
    ("katakana", "long mark", "small kana"): 3,
    ("lower case", "upper case"): 3,
    ("digit", "number mark", "kanji numeral"): 1,
}
# Ids of their own let common words learn their neighbours. A large matrix needs and bears fewer.
_N_OWN_IDS, _N_OWN_IDS_IF_LARGE, _LARGE_MATRIX_IDS = 1000, 480, 3000
_MIN_OWN_ID_COUNT = 10
_MAX_ADDED_LENGTH = 30
_ADDED_COST = 8000
_SENTENCES_A_BLOCK = 12  # a stand-in for a document, which not every format marks

Blocks = dict[tuple[str, str], set[int]]


def block_of(sentence_index: int) -> int:
    return sentence_index // _SENTENCES_A_BLOCK


def choose_inventory(
    sentences: Sequence[Sentence], lexicon: Lexicon, base: Inventory | None, character_nodes: bool
) -> tuple[Inventory, list[set[int] | None]]:
    """Takes a lexicon with no weights. Also returns the blocks where each new word was seen."""
    counts: Counter[tuple[str, str]] = Counter()
    samples: dict[tuple[str, str], Word] = {}
    blocks: Blocks = defaultdict(set)
    for index, sentence in enumerate(sentences):
        for word in sentence.words:
            if word.tag and word.surface.strip():
                name = normalise(word.surface), word.tag
                counts[name] += 1
                samples.setdefault(name, word)
                blocks[name].add(block_of(index))
    homographs = {
        surface: [lexicon.entries[index] for index in lexicon.lookup(surface)]
        for surface, _ in counts
    }
    lacking = [
        (surface, tag)
        for surface, tag in counts
        if all(entry.tag != tag for entry in homographs[surface])
        and (homographs[surface] or not _is_variant(surface, lexicon))
    ]
    models = tag_models(lexicon)
    profile = lexicon.dictionary.profile

    words = list(base.words) if base else []
    seen: list[set[int] | None] = [None] * len(words)
    had = {(word.surface, profile.entry(word.feature).tag) for word in words}
    for name in lacking:
        surface, tag = name
        if tag in models and name not in had and _is_worth_adding(surface):
            feature = _feature(samples[name], models[tag][0], homographs[surface], lexicon)
            words.append(AddedWord(surface, feature, *models[tag][1:], _ADDED_COST))
            seen.append(blocks[name])
    if base is not None:
        return Inventory(base.tags, words, base.own_ids), seen

    is_large = lexicon.dictionary.n_left_ids > _LARGE_MATRIX_IDS
    commonest = counts.most_common(_N_OWN_IDS_IF_LARGE if is_large else _N_OWN_IDS)
    common = [name for name, n in commonest if n >= _MIN_OWN_ID_COUNT]
    unknown = [name for name in lacking if not homographs[name[0]] and name[1] in models]
    tags = _choose_tags(unknown, models, lexicon) if character_nodes else []
    return Inventory(tags, words, np.unique(identities_of(common))), seen


def _is_variant(surface: str, lexicon: Lexicon) -> bool:
    """The search finds 社會 as 社会, with a lemma and a reading that an added word would hide."""
    tokens = lexicon.searcher.tokens(surface)
    return len(tokens) == 1 and not tokens[0][2].is_unknown


def _is_worth_adding(surface: str) -> bool:
    """Numbers are too many to list."""
    is_number = all(character.isdigit() or character in ",." for character in surface)
    return len(surface) <= _MAX_ADDED_LENGTH and not is_number and "\0" not in surface


def tag_models(lexicon: Lexicon) -> dict[str, tuple[Entry, int, int]]:
    """For each tag that does not inflect, a word to take ids from: by choice an unknown one."""
    dictionary = lexicon.dictionary
    unknown = range(len(dictionary.words), len(dictionary.words) + len(dictionary.unknown))
    known = [index for index, _ in typical_words(dictionary, "left_id").values()]
    models: dict[str, tuple[Entry, int, int]] = {}
    for index in [*unknown, *known]:
        entry = lexicon.entries[index]
        if entry.inflection_type is None and entry.inflection_form is None:
            models.setdefault(entry.tag, (entry, *lexicon.word(index)[:2]))
    return models


def _bare_feature(model: Entry, lexicon: Lexicon) -> list[str]:
    n_levels = lexicon.dictionary.profile.tag_columns
    n_columns = len(lexicon.entries[len(lexicon.dictionary.words)].features)
    return [*model.features[:n_levels], *["*"] * (n_columns - n_levels)]


def _feature(word: Word, model: Entry, homographs: list[Entry], lexicon: Lexicon) -> str:
    """A word that the dictionary has under another tag keeps its reading and lexeme."""
    profile = lexicon.dictionary.profile
    fields = _bare_feature(model, lexicon)
    homographs = sorted(
        (entry for entry in homographs if word.reading in (None, entry.reading)),
        key=lambda entry: (entry.pos != model.pos, lexicon.word(entry.id)[2]),
    )
    if homographs and homographs[0].inflection_form is None:
        n_levels = profile.tag_columns
        return join_csv([*fields[:n_levels], *homographs[0].features[n_levels:]])
    return spelled_feature(word.surface, homographs[0] if homographs else word, model, lexicon)


def spelled_feature(surface: str, like: Word | Entry, model: Entry, lexicon: Lexicon) -> str:
    """Returns a feature with the tag of `model`, and the reading of `like` if it has one."""
    profile = lexicon.dictionary.profile
    fields = _bare_feature(model, lexicon)
    if like.reading:
        fields += ["*"] * (profile.n_columns - len(fields))
        sample = lexicon.entries[len(lexicon.dictionary.words) // 2].features
        is_hiragana = has_hiragana(sample[profile.columns.get("reading", 0) % len(sample)])
        reading = to_hiragana(like.reading) if is_hiragana else like.reading
        values = {"surface": surface, "lemma": surface, "reading": reading}
        values |= {"lemma_reading": reading, "pronunciation": like.pronunciation or reading}
        for name, value in values.items():
            # Juman packs several values in one column, which is left empty.
            if list(profile.columns.values()).count(profile.columns.get(name, -1)) == 1:
                fields[profile.columns[name]] = value
    return join_csv(fields)


def _choose_tags(
    unknown: list[tuple[str, str]], models: dict[str, tuple[Entry, int, int]], lexicon: Lexicon
) -> list[CharacterTag]:
    types = character_types()
    masks: dict[str, int] = defaultdict(int)
    for script, n_tags in _TAGS_A_SCRIPT.items():
        numbers = [TYPE_NAMES.index(name) for name in script]
        counts = Counter(
            tag for surface, tag in unknown if types[min(ord(surface[0]), 0xFFFF)] in numbers
        )
        for tag, _ in counts.most_common(n_tags):
            masks[tag] |= sum(1 << number for number in numbers)
    return [
        CharacterTag(join_csv(_bare_feature(models[tag][0], lexicon)), *models[tag][1:], mask)
        for tag, mask in list(masks.items())[:MAX_TAGS]
    ]
