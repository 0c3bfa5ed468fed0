"""Takes the nouns that a dictionary lacks from another. Training learns how far to trust them."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ...dictionary.hybrid.supplement import BORROWED, AddedWord
from ...dictionary.lexicon import Lexicon
from ...dictionary.system import SystemDictionary
from ...dictionary.typical_words import typical_words
from ...lattice.clusters import normalise
from ..corpora import Sentence
from .inventory import spelled_feature, tag_models

_MIN_EVIDENCE = 5


def borrow_nouns(
    lender: SystemDictionary, sentences: Sequence[Sentence], lexicon: Lexicon, had: list[AddedWord]
) -> list[AddedWord]:
    models = tag_models(lexicon)
    our_tags = _our_tags(lender, sentences, lexicon)
    tag_of_id = {
        left_id: our_tags[entry.tag]
        for left_id, (_, entry) in typical_words(lender, "left_id").items()
        if entry.pos in ("NOUN", "PROPN") and our_tags.get(entry.tag) in models
    }
    left_ids, costs = (lender.words.tokens[column].tolist() for column in ("left_id", "cost"))
    borrowed_before = {word.surface for word in had if word.origin == BORROWED}
    words = []
    surfaces, firsts, counts = lender.words.keys()
    for surface, first, count in zip(surfaces, firsts.tolist(), counts.tolist(), strict=True):
        # Very short words would turn up everywhere by chance.
        if len(surface) < (3 if max(surface) < "㐀" else 2) or surface in borrowed_before:
            continue
        tags = {lexicon.entries[index].tag for index in lexicon.lookup(surface)}
        is_known = bool(tags)
        for token in sorted(range(first, first + count), key=costs.__getitem__):
            tag = tag_of_id.get(left_ids[token])
            if tag is None or tag in tags or is_known and models[tag][0].pos != "PROPN":
                continue
            tags.add(tag)
            like = lender.profile.entry(lender.words.feature(token))
            feature = spelled_feature(surface, like, models[tag][0], lexicon)
            cost = round(costs[token], -2)
            words.append(AddedWord(surface, feature, *models[tag][1:], cost, BORROWED))
    return words


def _our_tags(
    lender: SystemDictionary, sentences: Sequence[Sentence], lexicon: Lexicon
) -> dict[str, str]:
    """Maps the lender's tags to the corpus's, by the words that only the lender has."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    words = {(word.surface, word.tag) for sentence in sentences for word in sentence.words}
    for surface, tag in sorted((surface, tag) for surface, tag in words if tag):
        tokens = lender.words.lookup(normalise(surface))
        if tokens and not lexicon.lookup(surface):
            cheapest = min(tokens, key=lambda token: lender.words.word(token)[2])
            votes[lender.profile.entry(lender.words.feature(cheapest)).tag][tag] += 1
    winners = {theirs: counts.most_common(1)[0] for theirs, counts in votes.items()}
    return {theirs: ours for theirs, (ours, n) in winners.items() if n >= _MIN_EVIDENCE}
