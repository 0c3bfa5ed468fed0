"""Reads hidden cases from a treebank's case roles, and fits their weights."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...base.errors import import_extra
from ...subcat.grammar import TOPIC_PARTICLES, particle_id
from ...subcat.hidden_cases import N_HIDDEN_PARTICLES, N_WEIGHTS, choices
from ...subcat.phrases import Phrases
from ...subcat.scorer import Scorer
from ..corpora import Sentence
from ..crf import Lattices, train

NO_CASE = -1
_L2 = 6.0


class HiddenLabels(NamedTuple):
    modified: dict[int, int]  # each verb's noun, or -1
    cases: dict[tuple[int, int], list[int]]  # the right particles of (verb, topic or that noun)


def hidden_labels(
    sentence: Sentence,
    found: Phrases,
    token_spans: Sequence[tuple[int, int]],
    heads: dict[int, int],
) -> HiddenLabels:
    """Goes by characters, as `true_heads` does, which gives `heads`."""
    words, spans, particles = sentence.words, found.spans(), found.particles()
    contents = [token_spans[content][1] for _, _, content in spans]

    def phrases_in(covered: range) -> list[int]:
        if not covered:
            return []
        start, end = words[covered[0]].start, words[covered[-1]].end
        return [index for index, at in enumerate(contents) if start < at <= end]

    roles = defaultdict(set)
    for role in sentence.case_roles:
        particle = particle_id(role.label.rstrip("２2≒"))
        for verb in phrases_in(role.predicate)[:1]:
            for noun in phrases_in(role.argument):
                roles[verb, noun].add(particle if particle < N_HIDDEN_PARTICLES else NO_CASE)

    verbs, nouns = set(found.verbs()), set(found.nouns())
    modified = {}
    for phrase in sentence.phrases:
        for verb in verbs.intersection(phrases_in(phrase.words)[-1:]):
            is_dependent = phrase.head >= 0 and phrase.dep == "D"
            targets = phrases_in(sentence.phrases[phrase.head].words) if is_dependent else []
            is_relative = targets and targets[-1] in nouns and found.can_modify(verb)
            modified[verb] = targets[-1] if is_relative else -1
    pairs = [(verb, noun) for verb, noun in modified.items() if noun > verb]
    pairs += [
        (head, case)
        for case, head in heads.items()
        if particles[case] in TOPIC_PARTICLES and head in verbs
    ]
    cases = {pair: sorted(roles[pair] - {NO_CASE}) or [NO_CASE] for pair in pairs}
    return HiddenLabels(modified, cases)


def train_hidden_cases(
    sentences: Iterable[tuple[Phrases, HiddenLabels]], scorer: Scorer
) -> np.ndarray:
    """Each choice is a lattice of one slot. An option's measures have a row of their own."""
    sparse = import_extra("scipy.sparse", "train")
    made = [choice for found, labels in sentences for choice in choices(found, scorer, *labels)]
    options = [option for choice in made for option in choice]
    is_right, features, first_measures, measures = map(np.array, zip(*options, strict=True))
    n_options, n_measures = measures.shape
    columns = first_measures[:, None] + np.arange(n_measures)
    measure_rows = sparse.csr_matrix(
        (measures.ravel(), columns.ravel(), np.arange(n_options + 1) * n_measures),
        (n_options, N_WEIGHTS),
    )
    lattices = Lattices(
        node_offsets=np.cumsum([0, *map(len, made)]),
        start=np.zeros(n_options, np.int32),
        end=np.ones(n_options, np.int32),
        groups=np.c_[features, N_WEIGHTS + np.arange(n_options)].astype(np.int32),
        features=sparse.vstack([sparse.identity(N_WEIGHTS), measure_rows], "csr"),
        allowed=is_right,
    )
    weights = train(lattices, l2=_L2, max_passes=120, description="Learning hidden cases").weights
    return weights.astype(np.float16)
