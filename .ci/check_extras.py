"""Gives each dependency one short job, from an installed wheel in an empty folder."""

import json
import re
import subprocess
import urllib.request
from pathlib import Path

import pyarrow.parquet as pq
import spacy

import spacy_jma
from jma_core.training.corpora import read_corpus


def jma(arguments: str, status: int = 0) -> str:
    result = subprocess.run(["jma", *arguments.split()], capture_output=True, encoding="utf-8")
    assert result.returncode == status and "Traceback" not in result.stderr, result.stderr
    return result.stdout + result.stderr


def check_saving() -> None:
    nlp = spacy_jma.blank()
    nlp.add_pipe("jma_lemmatizer")
    bread = {"label": "FOOD", "pattern": [{"_": {"reading": "パン"}}]}
    nlp.add_pipe("entity_ruler").add_patterns([bread])
    nlp.to_disk("pipeline")
    assert "The UniDic Consortium" in Path("pipeline/jma_lemmatizer/NOTICE").read_text("utf-8")
    nlp = spacy.load("pipeline")
    assert [ent.text for ent in nlp("パンを買う。").ents] == ["パン"]
    spacy.tokens.DocBin(docs=[nlp("猫が鳴く")]).to_disk("docs.spacy")
    assert [sentence.text for sentence in read_corpus("docs.spacy")] == ["猫が鳴く"]


def check_commands() -> None:
    assert "--mode" in jma("analyze --help") and "--out" in jma("corpus a.txt", status=2)
    Path("a.txt").write_text("猫が鳴く\n", "utf-8")
    jma("corpus a.txt --out analysed --workers 1")
    assert pq.read_table("analysed")["lemma"].to_pylist() == [["猫", "が", "鳴く"]]
    jma("corpus analysed --out memory://again --workers 0 --no-lemmatize")
    Path("pairs.tsv").write_text("猫が鳴く\tCats cry\n犬が走る\tDogs run\n", "utf-8")
    jma("align pairs.tsv --lang ja --out aligned")
    assert Path("aligned/links.txt").read_text().count("\n") == 2
    Path("gold.txt").write_text("猫 が 鳴く\n外国 人 参政 権\n", "utf-8")
    jma("train hybrid gold.txt --out hybrid.model")
    assert jma("analyze a.txt -O wakati --model hybrid.model").startswith("猫 が 鳴く")


def check_server() -> None:
    command = ["jma", "serve", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    with subprocess.Popen(command, **pipes) as server:
        try:
            url = next(
                found[0] for line in server.stdout if (found := re.search(r"http:\S+", line))
            )
            body, headers = {"text": "猫"}, {"Content-Type": "application/json"}
            request = urllib.request.Request(
                f"{url.rstrip('/')}/api/analyze", json.dumps(body).encode(), headers
            )
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert "ネコ" in opener.open(request, timeout=120).read().decode()
        finally:
            server.kill()


check_saving()
check_commands()
check_server()
print("The extras work.")
