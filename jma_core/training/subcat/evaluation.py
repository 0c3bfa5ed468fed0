"""Scores a model on a treebank: the paper's test, real attachments, and hidden cases."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...subcat.grammar import CASE_PARTICLES, particle_id
from ...subcat.hidden_cases import answers
from ...subcat.model import Model
from ...subcat.phrases import Phrases
from ...subcat.word_table import WordTable
from ..corpora import Sentence
from .train_hidden_cases import hidden_labels
from .treebank import phrases_of, true_heads

if TYPE_CHECKING:
    from ...engine.analyzer import Analyzer

_Example = tuple[str, dict[str, str]]
_Parse = list[_Example]


@dataclass
class Share:
    right: int = 0
    total: int = 0

    def add(self, is_right: bool) -> None:
        self.right += is_right
        self.total += 1

    @property
    def value(self) -> float | None:
        return self.right / self.total if self.total else None


def examples_of(sentences: Sequence[Sentence]) -> list[_Example]:
    """The true verbs that have a plain case particle, with those cases."""
    table = WordTable()
    examples = []
    for sentence in sentences:
        found, _ = phrases_of(sentence, table)
        for verb, cases in map(found.example, found.verbs()):
            if plain := {particle: noun for particle, noun in cases if particle in CASE_PARTICLES}:
                examples.append((verb, plain))
    return examples


def moved_cases(examples: list[_Example], n_partners: int) -> Iterator[tuple[_Parse, _Parse]]:
    """Yields (true parse, false parse), in which a case has gone to another verb that lacks it."""
    draw = random.Random(0)
    lacking = {
        particle: [example for example in examples if particle not in example[1]]
        for particle in CASE_PARTICLES
    }
    for verb, cases in examples:
        for _ in range(n_partners if len(cases) > 1 else 0):
            particle = draw.choice(list(cases))
            draws = (draw.choice(lacking[particle]) for _ in range(20 if lacking[particle] else 0))
            if partner := next((example for example in draws if example[0] != verb), None):
                kept = {other: noun for other, noun in cases.items() if other != particle}
                taken = (partner[0], partner[1] | {particle: cases[particle]})
                yield [(verb, cases), partner], [(verb, kept), taken]


def score_moved_cases(model: Model, examples: list[_Example], n_partners: int) -> dict[str, Share]:
    scores = {name: Share() for name in ("r_b", "r_h", "r_c", "coverage")}
    for true, false in moved_cases(examples, n_partners):
        # The false parse goes first, so that a tie is wrong.
        scores["r_b"].add(model.rank([false, true])[0] == 1)
        is_right = model.rank([false, true], "covering")[0] == 1
        scores["r_h"].add(is_right)
        if all(model.covers(*example) for example in true):
            scores["r_c"].add(is_right)
    for example in examples:
        scores["coverage"].add(model.covers(*example))
    return scores


def score_attachments(
    model: Model, sentences: Sequence[Sentence], analyzer: "Analyzer | None"
) -> dict[str, Share]:
    """Scores each case phrase that belongs to a verb and has two or more verbs after it.

    With no analyzer, the words are the treebank's own.
    """
    scores = {name: Share() for name in ("model", "without_frames", "nearest_verb")}
    table = WordTable()
    for sentence in sentences:
        found, spans = _phrases(sentence, table, analyzer)
        heads = true_heads(sentence, found, spans)
        guesses = {}
        for name, preferences in (("model", model._scorer), ("without_frames", None)):
            found.set_heads({})
            model._attacher.attach(found, preferences)
            guesses[name] = found.heads()
        verbs = found.verbs()
        for case, head in heads.items():
            later = [verb for verb in verbs if case < verb < found.sentence_stop(case)]
            if head in later and len(later) > 1:
                scores["nearest_verb"].add(later[0] == head)
                for name, guessed in guesses.items():
                    scores[name].add(guessed[case] == head)
    return scores


def score_hidden_cases(
    model: Model, sentences: Sequence[Sentence], analyzer: "Analyzer | None"
) -> dict[str, Share]:
    """Scores the true topics of verbs, and the true nouns that their clauses describe.

    `found` is the share that the model attaches rightly by itself. The cases are scored on those.
    """
    names = ("found", "case", "always_ga")
    scores = {f"{kind}_{name}": Share() for kind in ("topic", "modified") for name in names}
    scores["modified_precision"] = Share()
    table = WordTable()
    for sentence in sentences:
        if not sentence.case_roles:
            continue
        found, spans = _phrases(sentence, table, analyzer)
        labels = hidden_labels(sentence, found, spans, true_heads(sentence, found, spans))
        found.set_heads({})
        model._attacher.attach(found, model._scorer)
        model._hidden_cases.resolve(found)
        guesses = answers(found)
        for (verb, noun), right in labels.cases.items():
            kind = "topic" if noun < verb else "modified"
            scores[f"{kind}_found"].add((verb, noun) in guesses)
            if (verb, noun) in guesses:
                scores[f"{kind}_case"].add(guesses[verb, noun] in right)
                scores[f"{kind}_always_ga"].add(particle_id("が") in right)
        for verb, noun in guesses:
            if noun > verb:
                scores["modified_precision"].add((verb, noun) in labels.cases)
    return scores


def _phrases(
    sentence: Sentence, table: WordTable, analyzer: "Analyzer | None"
) -> tuple[Phrases, list[tuple[int, int]]]:
    """The phrases, and the characters that each of their tokens spans."""
    if analyzer is None:
        return phrases_of(sentence, table)[0], [(word.start, word.end) for word in sentence.words]
    tokens = analyzer.engine.tokens(sentence.text)
    return Phrases.of_tokens(table, tokens), [tokens[at][:2] for at in range(len(tokens))]
