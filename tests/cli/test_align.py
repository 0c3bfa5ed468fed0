import csv

import pytest
import spacy
from cli_runner import jma
from parallel_text import JAPANESE, JAPANESE_TOKENS, KOREAN, as_tsv

from jma_core import Analyzer


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ja.tsv").write_text(as_tsv(JAPANESE), encoding="utf-8")
    return tmp_path


def run(arguments, stdin=""):
    result = jma("align", *arguments.split(), stdin=stdin)
    assert result.status == 0, result.err
    return result


def table(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def test_writes_links_glossaries_and_rules(folder):
    result = run("--lang ja --pretokenized --out out", as_tsv([("", "x"), *JAPANESE_TOKENS]))
    assert "warning: No links for 1 of 61 pairs" in result.err
    lines = (folder / "out/links.txt").read_text().split("\n")
    assert (len(lines), lines[0]) == (62, "")
    assert {"0-1", "2-4", "4-2"} <= set(lines[1].split())
    assert (folder / "out/tokens.txt").read_text("utf-8") == "\n" + as_tsv(JAPANESE_TOKENS)
    for name, pair in (("words", ("本", "book")), ("phrases", ("携帯電話", "mobile phone"))):
        assert pair in [(row["source"], row["english"]) for row in table(f"out/{name}.tsv")]
    assert "名詞" in [row["source_tags"] for row in table("out/rules.tsv")]


def test_the_user_dictionary_keeps_terms_whole():
    run("ja.tsv --lang ja --out out")
    text = "新しい携帯電話だ"
    assert "携帯電話" not in Analyzer().split(text)
    word = Analyzer(user_dicts=["out/user-dictionary.csv"]).analyze(text)[1]
    assert (word.surface, word.reading) == ("携帯電話", "ケイタイデンワ")
    assert word.tag == "名詞-普通名詞-一般"


def test_two_files_and_a_saved_model(folder):
    for name, lines in zip(("ko", "en"), zip(*KOREAN, strict=True), strict=True):
        (folder / name).write_text("\n".join(lines), encoding="utf-8")
    run("ko en --lang ko --out first --save-model model")
    run("--model model --out second", as_tsv(KOREAN[:2]))
    first, second = ((folder / out / "links.txt").read_text() for out in ("first", "second"))
    assert first.splitlines()[:2] == second.splitlines() != ["", ""]
    assert not (folder / "first/user-dictionary.csv").exists()
    assert "trained on ko" in jma("align", "ja.tsv", "--model=model", "--lang=ja", "-o", "x").err


def test_text_stays_text(folder):
    pairs = [(f"{a} <b>", b.replace("book", "=book(1)") + " <script>") for a, b in JAPANESE_TOKENS]
    run("--lang ja --pretokenized --grids 2 --out out", as_tsv(pairs))
    assert "'=book(1)" in [row["english"] for row in table("out/words.tsv")]
    page = (folder / "out/grids.html").read_text("utf-8")
    assert page.count("<script") == 2  # the page's own
    assert "&lt;script&gt;" in page
    assert page.count("<figure>") == 2


def test_a_named_pipeline_tags_the_english():
    nlp = spacy.blank("en")
    nlp.add_pipe("attribute_ruler").add([[{"LOWER": "book"}]], {"TAG": "NN", "LEMMA": "tome"})
    nlp.to_disk("pipeline")
    run("ja.tsv --lang ja --english-pipeline pipeline --out out")
    assert "tome" in [row["english"] for row in table("out/words.tsv")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("ja.tsv --out out", "--lang ja or --lang ko"),
        ("ja.tsv --lang fr --out out", "Choose one of: ja, ko"),
        ("ja.tsv - --lang ja --out out", "ja.tsv has 60 lines, but standard input has 0"),
        ("ja.tsv --lang ja --out ja.tsv/out", "ja.tsv is a file"),
        ("ja.tsv --lang ja --out out --seed-dict out/words.tsv", "would be overwritten"),
        ("ja.tsv --lang ja --out out --save-model ja.tsv", "would be overwritten"),
        ("ja.tsv --model ja.tsv --out out", "not a spacy-jma model"),
        ("ja.tsv --model m --method word --out out", "does not train"),
        ("ja.tsv --lang ja --english-pipeline absent --out out", "Cannot load the spaCy pipeline"),
    ],
)
def test_a_mistake_gets_one_line(folder, arguments, message):
    result = jma("align", *arguments.split())
    assert (result.status, result.err.count("\n")) == (1, 1)
    assert message in result.err
    assert not (folder / "out").exists()
