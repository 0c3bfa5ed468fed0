"""The walk-through in examples/, on a tiny corpus."""

import json
import os
import subprocess
import sys
from pathlib import Path

from spacy.cli import app
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab
from typer.testing import CliRunner

CONFIG = Path(__file__).parents[2] / "examples" / "config.cfg"


def write_corpus(path):
    docs = [
        Doc(
            Vocab(),
            words=[name, "が", place, "へ", "行く", "。"],
            spaces=[False] * 6,
            heads=[4, 0, 4, 2, 4, 4],
            deps=["nsubj", "case", "obl", "case", "ROOT", "punct"],
            ents=["B-PERSON", "O", "B-GPE", "O", "O", "O"],
        )
        for name in ("田中", "鈴木", "鬼滅の刃")
        for place in ("東京", "大阪", "京都")
    ]
    DocBin(docs=docs).to_disk(path)


def run_spacy(*arguments):
    result = CliRunner().invoke(app, [str(argument) for argument in arguments])
    assert result.exit_code == 0, (result.output, result.exception)
    return result.output


def test_from_config_to_installed_package(tmp_path):
    corpus, words = tmp_path / "corpus.spacy", tmp_path / "words.txt"
    write_corpus(corpus)
    words.write_text("鬼滅の刃\n", "utf-8")
    overrides = [
        *("--paths.train", corpus, "--paths.dev", corpus),
        *("--nlp.tokenizer.dictionary", "ipadic"),
        *("--nlp.tokenizer.user_dicts", json.dumps([str(words)])),
        *("--training.max_steps", 40, "--training.eval_frequency", 20),
        *("--training.optimizer.learn_rate.warmup_steps", 2),
        *("--components.parser.min_action_freq", 1),
    ]
    assert "Config is valid" in run_spacy("debug", "config", CONFIG, *overrides)
    run_spacy("train", CONFIG, "--output", tmp_path / "trained", *overrides)
    words.unlink()

    trained = tmp_path / "trained" / "model-last"
    run_spacy("evaluate", trained, corpus, "--output", tmp_path / "scores.json")
    scores = json.loads((tmp_path / "scores.json").read_text())
    assert scores["token_f"] == 1.0 and scores["dep_las"] > 0.9 and scores["ents_f"] > 0.9

    (tmp_path / "packages").mkdir()
    run_spacy("package", trained, tmp_path / "packages", "--name", "tiny", "--build", "none")
    (package,) = (tmp_path / "packages").iterdir()
    requirements = json.loads((package / "meta.json").read_text())["requirements"]
    assert any(line.replace("_", "-").startswith("spacy-jma") for line in requirements)

    install = ["install", "-q", "--no-deps", "--no-index", "--no-build-isolation", "--target"]
    subprocess.run([sys.executable, "-m", "pip", *install, tmp_path / "site", package], check=True)
    program = (
        "import spacy; doc = spacy.load('ja_tiny')('鬼滅の刃が東京へ行く。');"
        "assert [ent.text for ent in doc.ents] == ['鬼滅の刃', '東京'], doc.ents;"
        "assert doc[2].tag_ == '名詞-固有名詞-地域-一般'"
    )
    path = os.pathsep.join(filter(None, [str(tmp_path / "site"), os.environ.get("PYTHONPATH")]))
    subprocess.run(
        [sys.executable, "-c", program], check=True, env={**os.environ, "PYTHONPATH": path}
    )
