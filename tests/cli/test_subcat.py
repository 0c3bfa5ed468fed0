import json

import pytest
from cli_runner import jma

SENTENCES = [("母", "水", "飲む"), ("兄", "茶", "飲む"), ("姉", "本", "読む")]


@pytest.fixture
def treebank(tmp_path):
    rows = []
    for person, thing, verb in SENTENCES * 5:
        words = [(person, "NOUN", 5), ("が", "ADP", 1), (thing, "NOUN", 5), ("を", "ADP", 3)]
        for number, (word, pos, head) in enumerate([*words, (verb, "VERB", 0)], 1):
            rows.append(f"{number}\t{word}\t{word}\t{pos}\t_\t_\t{head}\tdep\t_\t_\n")
        rows.append("\n1\t駅\t駅\tNOUN\t_\t_\t3\tobl\t_\t_\n2\tに\tに\tADP\t_\t_\t1\tcase\t_\t_\n")
        rows.append("3\t行く\t行く\tVERB\t_\t_\t0\troot\t_\t_\n\n")
    (tmp_path / "train.conllu").write_text("".join(rows), "utf-8")
    return tmp_path / "train.conllu"


def test_frames_of_a_verb():
    lines = jma("subcat", "飲む", "--top", 3).out.splitlines()
    assert lines[2].split() == ["rank", "weight", "count", "frame", "nouns"]
    assert "を:" in lines[3] and "酒" in lines[3]
    assert lines[7] == "The next frames with two or more cases" and lines[-1].count(":") > 1
    report = json.loads(jma("subcat", "勉強", "--json").out)
    assert report["verb"] == "勉強する" and report["frames"][0]["rank"] == 1
    telling, every = (
        json.loads(jma("subcat", "飲む", "--json", "-n", 9999, *more).out)["frames"]
        for more in ([], ["--all"])
    )
    assert telling == every[: len(telling)] != every


def test_train_show_and_evaluate(tmp_path, treebank):
    model, words = tmp_path / "own.model", tmp_path / "words.tsv"
    words.write_text("水\t飲み物\n茶\t飲み物\n", "utf-8")
    options = ["--kind", "independent-frame", "--alpha", 0.5, "--thesaurus", words, "--raw", "-"]
    trained = jma("train", "subcat", treebank, "-o", model, *options, stdin="酒を飲んだ。\n")
    assert "31 examples of 3 verbs" in trained.out
    assert "飲み物" in jma("subcat", "飲む", "--model", model).out
    report = json.loads(jma("evaluate", "subcat", treebank, "--model", model, "--json").out)
    assert report["moved_cases"]["r_b"] == {"share": 1.0, "total": 15 * 50}
    assert "r_b, by the product" in jma("evaluate", "subcat", treebank).out


def test_mistakes_end_in_one_line(tmp_path, treebank):
    (tmp_path / "cut.txt").write_text("犬 が 走る\n", "utf-8")
    out = tmp_path / "out"
    for arguments, cause in [
        (["subcat", "ズビズバる"], "no example"),
        (["subcat", "飲む", "--model", treebank], "not a spacy-jma model"),
        (["train", "subcat", "-o", out], "nothing to train on"),
        (["train", "subcat", treebank, "-o", treebank], "one of the inputs"),
        (["train", "subcat", tmp_path / "cut.txt", "-o", out], "--raw"),
        (["evaluate", "subcat", tmp_path / "cut.txt"], "no dependencies"),
    ]:
        result = jma(*arguments)
        assert result.status and cause in result.err and result.err.count("\n") == 1
    assert not out.exists()
