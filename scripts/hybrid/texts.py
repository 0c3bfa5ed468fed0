"""The raw text that the supplement and the models learn from, and other analyzers' words for it."""

import functools
import itertools
import lzma
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from jma_core.base.atomic import write_atomically
from jma_core.dictionary.system import open_dictionary
from jma_core.training.corpora import Sentence, Word, read_corpus
from jma_core.training.corpora.sentence import lay_out, split_tag

DATA = Path(os.environ.get("JMA_DATA") or sys.exit("Set JMA_DATA to the corpora's folder."))
# Where Debian's unidic-mecab is compiled.
UNIDIC_3 = Path(os.environ.get("JMA_UNIDIC_3", "/var/lib/mecab/dic/unidic"))
PEERS = ("unidic-2", "unidic-3", "sudachi")
CHAT_DEV_LINES = range(370, 370_001, 740)  # counted from 1

_STEPS = {"chat": 2, "stories": 3, "wikipedia": 2, "textbook": 1}  # one line in so many is read
_MAX_LINE_CHARACTERS = 120
_is_old_spelling = re.compile("[ゐゑヰヱゝゞ／＼［※]|つ[たて]|[云言思]ふ|[やせ]う[なに。]").search
_RUBY = re.compile("《[^》]*》|｜")

Span = tuple[int, int, str]  # a word's start, end and tag
Analyze = Callable[[str], list[Span]]


@functools.cache
def lines_of(name: str) -> list[str]:
    with lzma.open(DATA / name, "rt", encoding="utf-8", newline="\n") as file:
        return file.read().splitlines()


@functools.cache
def texts_of(corpus: str) -> dict[int, str]:
    """Maps line numbers to distinct texts, with none that a dev set has."""
    if corpus == "stories":
        lines = _modern_stories()
    elif corpus == "textbook":
        pairs = enumerate(lines_of("parallel/ja-en-tanaka.tokens.tsv.xz"), 1)
        lines = {number: pair.split("\t")[0].replace(" ", "") for number, pair in pairs}
    else:
        lines = dict(enumerate(lines_of(f"raw/{corpus}.txt.xz"), 1))
    seen = {lines[number] for number in CHAT_DEV_LINES} if corpus == "chat" else set()
    texts = {}
    for number, text in lines.items():
        is_usable = 0 < len(text) <= _MAX_LINE_CHARACTERS and "\t" not in text
        if is_usable and number % _STEPS[corpus] == 0 and text not in seen:
            seen.add(text)
            texts[number] = text
    return texts


def plain_prose() -> Iterator[str]:
    for pair in lines_of("parallel/ja-en-tanaka.tokens.tsv.xz"):
        yield pair.split("\t")[0].replace(" ", "")
    for row in lines_of("readings/aozora-ruby.tsv.xz"):
        yield _RUBY.sub("", row.split("\t")[1])


def _modern_stories() -> dict[int, str]:
    rows = [line.split("\t") for line in lines_of("readings/aozora-ruby.tsv.xz")]
    rows = [[work, _RUBY.sub("", text)] for work, text in rows]
    dev = {sentence.text for sentence in dev_set("stories")}
    dev_works = {work for work, text in rows if len(text) > 15 and text in dev}
    return {
        number: text
        for number, (work, text) in enumerate(rows, 1)
        if work not in dev_works and not _is_old_spelling(text)
    }


def open_peer(name: str) -> Analyze:
    """Takes one of PEERS, ipadic or juman."""
    if name == "sudachi":
        return _open_sudachi()
    import fugashi

    folder = UNIDIC_3 if name == "unidic-3" else open_dictionary(name.removesuffix("-2")).folder
    levels = "0,1" if name == "juman" else "0,1,2,3"
    tagger = fugashi.GenericTagger(
        f'-r {os.devnull} -d "{folder}" -O "" -E "" -F "%m\\t%F-[{levels}]\\n"'
    )

    def analyze(text: str) -> list[Span]:
        spans, end = [], 0
        for line in filter(None, tagger.parse(text).split("\n")):
            surface, _, tag = line.rpartition("\t")
            start = text.index(surface, end)
            end = start + len(surface)
            if surface.strip():
                spans.append((start, end, tag))
        return spans

    return analyze


def _open_sudachi() -> Analyze:
    import sudachipy

    dictionary = sudachipy.Dictionary()
    tokenizer = dictionary.tokenizer(mode="A", fields={"pos"})

    @functools.cache
    def tag_of(pos_id: int) -> str:
        return "-".join(level for level in dictionary.pos_of(pos_id)[:4] if level != "*")

    def analyze(text: str) -> list[Span]:
        spans = (
            (m.begin(), m.end(), tag_of(m.part_of_speech_id())) for m in tokenizer.tokenize(text)
        )
        return [span for span in spans if text[span[0] : span[1]].strip()]

    return analyze


def analyses(peer: str, corpus: str, work: Path, part: slice = slice(None)) -> Iterator[list[Span]]:
    """Yields a peer's words for each of the corpus's texts. `work` keeps them for the next run."""
    path = work / f"{corpus}.{peer}.tsv"
    if not path.exists():
        lines = map(_format_spans, map(open_peer(peer), texts_of(corpus).values()))
        write_atomically(path, "".join(lines).encode())
    with open(path, encoding="utf-8") as file:
        yield from map(_parse_spans, itertools.islice(file, part.start, part.stop, part.step))


def _format_spans(spans: Iterable[Span]) -> str:
    return "\t".join(f"{start} {end} {tag}" for start, end, tag in spans) + "\n"


def _parse_spans(line: str) -> list[Span]:
    fields = line.split()
    return list(zip(map(int, fields[::3]), map(int, fields[1::3]), fields[2::3], strict=True))


def sentence_of(text: str, spans: Iterable[Span]) -> Sentence:
    """The tag * stands for any."""
    words = [
        Word(start, end, text[start:end], None if tag == "*" else tag) for start, end, tag in spans
    ]
    return Sentence(text, words)


def labelled_places(name: str) -> dict[int, list[Span]]:
    """Reads a file of labels/, by line number."""
    lines = (Path(__file__).parent / "labels" / f"{name}.tsv").read_text("utf-8").splitlines()
    rows = (line.split("\t", 1) for line in lines if not line.startswith("#"))
    return {int(number): _parse_spans(spans) for number, spans in rows}


def dev_set(name: str) -> list[Sentence]:
    """Takes gsd, stories, chat or wikipedia. All but the last have UniDic's units."""
    if name == "chat":
        lines = lines_of("raw/chat.txt.xz")
        places = labelled_places("chat-dev").items()
        return [sentence_of(lines[number - 1], spans) for number, spans in places]
    if name != "stories":
        return list(
            read_corpus(DATA / name / {"gsd": "dev.spacy", "wikipedia": "dev.knp.xz"}[name])
        )
    sentences = []
    for block in (DATA / "stories-dev.tsv").read_text("utf-8").strip("\n").split("\n\n"):
        rows = (line.split("\t") for line in block.split("\n"))
        words = [Word(0, 0, surface, split_tag(tag)[0]) for surface, tag, *_ in rows]
        sentences.append(Sentence(lay_out(words), words))
    return sentences
