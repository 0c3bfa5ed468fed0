"""Trains a model from treebanks, raw text and ready examples."""

import os
from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...base.errors import JmaError, SettingError, check_choice, import_extra
from ...subcat.attach import Attacher
from ...subcat.model import Cases, Model, checked, load, pairs_of
from ...subcat.parameters import KINDS, Parameters
from ...subcat.phrases import Phrases
from ...subcat.scorer import Scorer
from ...subcat.thesaurus import Thesaurus
from ...subcat.word_table import WordTable
from .dataset import Example
from .fitting import Fitting
from .mining import mine, read_raw
from .train_attacher import train_attacher
from .train_hidden_cases import HiddenLabels, hidden_labels, train_hidden_cases
from .treebank import phrases_of, read_treebank

if TYPE_CHECKING:
    from ...engine.analyzer import Analyzer

DEFAULT_KIND = "partial-frame"
# A treebank with fewer case phrases teaches attachment worse than the shipped model knows it.
_MIN_ATTACHMENTS = 10_000
_MIN_HIDDEN_CASES = 5_000


def train(
    treebanks: Iterable[Any] = (),
    *,
    raw: Iterable[str | os.PathLike[str]] = (),
    examples: Iterable[tuple[str, Cases]] = (),
    kind: str = DEFAULT_KIND,
    alpha: float = 0.9,
    thesaurus: Thesaurus | None = None,
    cluster: bool = False,
    smoothing: bool = True,
    analyzer: "Analyzer | None" = None,
    encoding: str | None = None,
) -> Model:
    """Learns case frames. docs/case-frames.md describes the method.

    treebanks: files of KNP, CoNLL-U or DocBin, and parsed Docs.
    raw: files of plain text, which `analyzer` cuts into words.
    examples: (verb, cases), as `log_prob` takes them.
    kind: "partial-frame", "one-frame", "independent-case" or "independent-frame".
    alpha: the independent-frame model's threshold. The nearer to 1, the stricter.
    thesaurus: by default, the shipped one.
    cluster: whether to split the thesaurus's large classes by clustering their nouns.
    smoothing: whether verbs and nouns share what is learnt. Without it, features are all.
    """
    check_choice("kind", kind, KINDS)
    if not isinstance(alpha, int | float) or not 0 < alpha <= 1:
        raise SettingError(f"alpha must be above 0 and at most 1, not {alpha!r}.")
    if not isinstance(thesaurus, Thesaurus | None):
        raise SettingError("`thesaurus` takes a Thesaurus. Thesaurus.read(path) opens a file.")
    import_extra("scipy", "train")
    gathered = gather(treebanks, raw, examples, analyzer, encoding)
    if thesaurus is None:
        thesaurus = load().thesaurus
    fitting = Fitting(gathered.sources, thesaurus, smoothing=smoothing, cluster=cluster)
    return gathered.model(fitting.content(kind, float(alpha)))


class Gathered(NamedTuple):
    sources: list[Counter[Example]]  # labelled, and then mined
    attacher: np.ndarray
    hidden: list[tuple[Phrases, HiddenLabels]]

    def model(self, content: dict[str, Any]) -> Model:
        """Hidden cases are learnt last, because they ask the case frames."""
        if sum(len(labels.cases) for _, labels in self.hidden) >= _MIN_HIDDEN_CASES:
            weights = train_hidden_cases(self.hidden, Scorer(Parameters(content)))
        else:
            weights = load()._hidden_weights
        return Model(content | {"attacher": self.attacher, "hidden_cases": weights})


def gather(
    treebanks: Iterable[Any],
    raw: Iterable[str | os.PathLike[str]],
    examples: Iterable[tuple[str, Cases]] = (),
    analyzer: "Analyzer | None" = None,
    encoding: str | None = None,
) -> Gathered:
    raw = list(as_many(raw))
    for path in raw:  # Find a missing file before the long work.
        if os.fspath(path) != "-" and not os.path.exists(path):
            raise JmaError(f"Cannot read {path}: there is no such file.")
    table = WordTable()
    parsed, hidden = [], []
    for treebank in as_many(treebanks):
        for sentence in read_treebank(treebank, encoding):
            found, heads = phrases_of(sentence, table)
            parsed.append((found, heads))
            if sentence.case_roles:
                spans = [(word.start, word.end) for word in sentence.words]
                hidden.append((found, hidden_labels(sentence, found, spans, heads)))
    labelled = Counter(found.example(verb) for found, _ in parsed for verb in found.verbs())
    given = pairs_of(examples, "The examples", "verb, cases")
    labelled.update((str(verb), checked(verb, cases)) for verb, cases in given)
    if sum(len(heads) for _, heads in parsed) >= _MIN_ATTACHMENTS:
        attacher = train_attacher(parsed)
    else:
        attacher = load()._parameters.content["attacher"]

    mined: Counter[Example] = Counter()
    if raw:
        from ...engine.analyzer import Analyzer

        texts = (text for path in raw for text in read_raw(path, encoding))
        mined = mine(texts, analyzer or Analyzer(), Attacher(attacher.astype(np.float32)))
    sources = [source for source in (labelled, mined) if any(cases for _, cases in source)]
    if not sources:
        raise JmaError(
            "There is nothing to train on: no verb with a case phrase was found. "
            "Give a Japanese treebank, or raw Japanese text."
        )
    return Gathered(sources, attacher, hidden)


def as_many(given: Any) -> Iterable[Any]:
    """One path or Doc stands for a list of it."""
    is_one = isinstance(given, str | os.PathLike) or hasattr(given, "has_annotation")
    return [given] if is_one else given
