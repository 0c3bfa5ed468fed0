"""Each shipped hybrid model's training data and rounds."""

from pathlib import Path

from agreement import Agreement, confirmed, mistakes
from compounds import miscut_compounds
from projection import Projection
from respelling import Respeller, as_spoken, with_commas
from texts import DATA, labelled_places, plain_prose, sentence_of, texts_of

from jma_core.dictionary.hybrid.model import HybridModel
from jma_core.dictionary.hybrid.supplement import IN_KANA, AddedWord, open_supplement
from jma_core.dictionary.lexicon import Lexicon
from jma_core.dictionary.system import open_dictionary
from jma_core.training.corpora import Sentence, read_corpus
from jma_core.training.hybrid.anchors import find_anchors
from jma_core.training.hybrid.training import Trainer, train_hybrid

_EVERYDAY = ("textbook", "chat", "stories")
_N_CONTEXT_CHARACTERS = 10
_LABEL_REPEATS = 2  # since they are few, and stand for many places
_LEAST_MARGINAL = 1e-5
_LEAST_COST = 35  # smaller weights change next to nothing, and take a quarter of the file


def _new_words(name: str) -> list[AddedWord]:
    supplement = open_supplement(open_dictionary(name))
    assert supplement is not None
    return [word for word in supplement.words if word.origin != IN_KANA]


class Labels:
    """What we know in UniDic's units."""

    def __init__(self, work: Path) -> None:
        self.corpus = list(read_corpus(DATA / "gsd/train.conllu.xz"))
        self.casual = list(
            read_corpus(Path(__file__).parent / "labels/casual.txt", format="wakati")
        )
        self.places = []
        for corpus in "chat", "stories":
            for number, spans in labelled_places(corpus).items():
                text = texts_of(corpus)[number]
                origin = max(spans[0][0] - _N_CONTEXT_CHARACTERS, 0)
                moved = [(start - origin, end - origin, tag) for start, end, tag in spans]
                text = text[origin : spans[-1][1] + _N_CONTEXT_CHARACTERS]
                self.places.append(sentence_of(text, moved))
        new_words = {word.surface for word in _new_words("unidic")}
        self.agreement = Agreement([*self.corpus, *self.places, *self.casual], new_words, work)
        self.chat = self.agreement.sample("chat", 3000)
        self.stories = self.agreement.sample("stories", 2500)
        self.plain = self.agreement.sample("chat", 10000, 1) + self.agreement.sample(
            "textbook", 16000
        )


def _unmistakable(words: list[AddedWord]) -> list[AddedWord]:
    """Leaves out those that are short enough to be a chance meeting of other words."""
    return [word for word in words if len(word.surface) > 2 and max(word.surface) >= "ァ"]


def _respelled(
    respeller: Respeller, plain: list[Sentence], words: list[AddedWord]
) -> list[Sentence]:
    return [
        *respeller.in_hiragana(plain),
        *respeller.with_a_noun_in_kana(plain),
        *respeller.with_new_words(plain, words),
    ]


def train_unidic(labels: Labels, threads: int) -> HybridModel:
    ours = [*labels.places, *labels.casual] * _LABEL_REPEATS
    trainer = Trainer(
        open_dictionary("unidic"),
        [*labels.corpus, *labels.chat, *ours],
        threads=threads,
        least_marginal=_LEAST_MARGINAL,
    )
    respeller, words = Respeller("unidic"), _new_words("unidic")
    hints = [*labels.stories, *_respelled(respeller, labels.plain[::16], words[::16])]
    model = trainer.fit(trainer.examples(hints), 1.0, 24, None)
    later = []
    for half in 0, 1, 0:
        lexicon = trainer.lexicon_of(model)
        respelled = _respelled(respeller, labels.plain[half::2], _unmistakable(words))
        hints = mistakes(lexicon, [*labels.agreement.disputed(lexicon, half, 2), *respelled])
        hints += _spoken_hints(lexicon, respeller, labels.plain)
        model = trainer.fit(trainer.examples(hints), 1.0, 24, model)
        later.append(model)
    return trainer.averaged(later, _LEAST_COST)


def _spoken_hints(lexicon: Lexicon, respeller: Respeller, plain: list[Sentence]) -> list[Sentence]:
    """Dialect's particles cut common words apart (や|ばい), most of all with no particle before."""
    spoken = list(as_spoken(plain))
    swapped = respeller.with_new_words(spoken, respeller.common_kana_words() * 3)
    return [*confirmed(mistakes(lexicon, [*spoken, *swapped])), *[*miscut_compounds(lexicon)] * 2]


def _anchors(trainer: Trainer, lexicon: Lexicon) -> list[Sentence]:
    """Returns the raw text's places where a model has unlearnt its dictionary."""
    lines = (text for corpus in _EVERYDAY for text in [*texts_of(corpus).values()][::3])
    return find_anchors(lines, trainer.sentences, trainer.plain, lexicon)


def train_ipadic(labels: Labels, threads: int) -> HybridModel:
    project = Projection()
    labelled = map(project, [*labels.corpus, *labels.chat, *labels.places, *labels.casual])
    sentences = [sentence for sentence in labelled if sentence.words]
    trainer = Trainer(open_dictionary("ipadic"), sentences, threads=threads)
    plain = [project(sentence) for sentence in labels.plain]
    respeller, words = Respeller("ipadic"), _new_words("ipadic")
    drawn_out = [
        word._replace(surface=word.surface[:-1] + "ーい")
        for word in respeller.common_kana_words()
        if word.feature.startswith("形容詞") and word.surface[-1] == "い"
    ]
    marked = [*with_commas(sentences), *respeller.with_new_words(plain, drawn_out * 5)]
    hints = [*map(project, labels.stories), *_respelled(respeller, plain[::16], words[::32])]
    model = trainer.fit(trainer.examples(hints + marked[::8]), 1.0, 30, None)
    lexicon = trainer.lexicon_of(model)
    respelled = _respelled(respeller, plain[::2], _unmistakable(words))
    hints = [*mistakes(lexicon, [*plain, *respelled, *marked]), *_anchors(trainer, lexicon)]
    hints += [*miscut_compounds(lexicon)] * 2
    return trainer.averaged([trainer.fit(trainer.examples(hints), 1.0, 30, model)], _LEAST_COST)


def train_juman(_: Labels, threads: int) -> HybridModel:
    """It has no supplement: its dictionary has most new nouns, and the rest cost it accuracy."""
    return train_hybrid(
        open_dictionary("juman"),
        read_corpus(DATA / "wikipedia/train.knp.xz"),
        raw_text=plain_prose(),
        lender=open_dictionary("unidic"),
        threads=threads,
    ).model
