"""The features of a whole piece. Training weighs them, and compiling adds them up into tables."""

from collections.abc import Hashable

from .evidence import N_FREQUENCIES, N_LINKS, Fact, Profile, is_word

Features = dict[Hashable, float]
# A piece's place is 2 × (something precedes it) + (something follows it).
WHOLE = 0
N_PLACES = 4
MIN_HEARD_CHARS = 4
N_HEARD_LENGTHS = 6
N_DISTANCES = 8


def label_pairs(length: int, place: int) -> Features:
    """Stands for the paper's label bigrams: S, F L, or F M ... L, and what precedes them."""
    return {("labels", min(length, 3), place >> 1): 1, ("labels", "MM"): max(length - 3, 0) / 4}


def piece(profile: Profile, length: int, place: int) -> Features:
    known, long, short = is_word(profile), min(length, 12), min(length, 6)
    features: Features = {("length", long, known): 1, ("length", long, known, place): 1}
    # Without this, one very long piece would cost no more than one of twelve kana.
    features["length", "beyond"] = max(length - 10, 0) / 2
    for fact, size in profile:
        for context in (), ("length", short), ("place", place):
            features["fact", fact, context] = 1
            features["size", fact, context] = size
    return features


def word(spelling: str, place: int) -> Features:
    return {("word", spelling): 1, ("word", spelling, place): 1} if place != WHOLE else {}


def variants(facts: tuple[Fact, ...], n_folded: int, is_whole: bool) -> Features:
    """For a piece whose other spellings have these facts."""
    contexts = ("whole", is_whole), ("length", min(n_folded, 6))
    return {("variant", fact, context): 1 for fact in facts for context in contexts}


def joined(is_whole: bool, joining: int) -> Features:
    """For a piece of two words whose English makes one word, a set phrase, or both."""
    word_class, link = joining // N_LINKS - 1, joining % N_LINKS
    features: Features = {("link", link): 1, ("link", link, word_class >= 0): 1} if link else {}
    if word_class >= 0:
        n_lists, frequency = divmod(word_class, N_FREQUENCIES)
        features["joined", n_lists] = features["joined", n_lists, is_whole] = 1
        features["joined", n_lists, "frequency"] = frequency / 4
        features["joined", "frequency", frequency] = 1
    return features


def joined_part(profile: Profile, length: int, is_tail: bool) -> Features:
    features: Features = {("part", is_tail, min(length, 5)): 1}
    for fact, size in profile:
        features["part", is_tail, fact] = 0.5
        features["part", is_tail, fact, "size"] = size * 0.75
    return features


def sound(
    is_joined: bool, state: int, extra_chars: int, word_class: int, distance: int
) -> Features:
    """For a piece that sounds like a word. It is the whole run (0), unlisted (1) or listed (2)."""
    n_lists, frequency = divmod(word_class, N_FREQUENCIES)
    return {
        ("sound", state, distance): 1,
        ("sound", state == 0, distance // 2, "joined", bool(is_joined)): 1,
        ("sound", state, distance // 2, "frequency"): frequency / 4,
        ("sound", state, distance // 2, "length"): (extra_chars - 2) / 3,
        ("sound", state, distance // 3, n_lists): 1,
        ("sound", state == 2, "length", extra_chars): 1 - distance / N_DISTANCES,
    }
