import json
import os
import shutil
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import spacy
from cli_runner import jma
from corpus_files import errors_of, rows_of, run_here, shards_of, write_lines
from hypothesis import given
from hypothesis import strategies as st
from spacy.language import Language
from spacy.tokens import DocBin

import spacy_jma
from spacy_jma.corpus import parquet_output, run
from spacy_jma.corpus.word_index import index_words

FORMATS = Path(__file__).parents[1] / "formats"


@pytest.mark.parametrize(
    ("options", "settings"),
    [
        ([], {"lemmatize": True}),
        (["--mode", "mecab", "-d", "ipadic"], {"mode": "mecab", "dictionary": "ipadic"}),
        (
            ["--compounds", "--tag-format", "alphabet", "--no-lemmatize"],
            {"compounds": True, "tag_format": "alphabet"},
        ),
    ],
)
def test_columns_hold_the_analyzers_values(tmp_path, analyzer_for, options, settings):
    source = write_lines(tmp_path / "a.txt", 12)
    assert jma("corpus", source, "-o", tmp_path / "out", "--workers", 0, *options).status == 0
    rows = rows_of(tmp_path / "out")
    assert [row["text"] for row in rows] == source.read_text("utf-8").splitlines()
    for row in rows:
        words = analyzer_for(**settings).analyze(row["text"])
        for name in parquet_output.COLUMNS:
            assert row[name] == [getattr(word, name) for word in words], name


@given(st.lists(st.text("猫がのでaAＡ1 ｶﾞ🙂é", max_size=12), max_size=6))
def test_the_word_index_loses_nothing(analyzer_for, texts):
    analyzer = analyzer_for(compounds=True)
    words, offsets, numbers, starts, _ = index_words(
        list(map(analyzer.engine.tokens, texts)), False
    )
    for row, text in enumerate(texts):
        tokens = range(offsets[row], offsets[row + 1])
        found = [(words[numbers[at]], starts[at]) for at in tokens]
        assert [(w.surface, w.features, w.pos, start) for w, start in found] == [
            (w.surface, w.features, w.pos, w.start) for w in analyzer.analyze(text)
        ]


def test_chosen_columns_have_plain_types_even_with_no_rows(tmp_path):
    (tmp_path / "a.txt").touch()
    run_here(tmp_path / "a.txt", "-o", tmp_path / "out", "--columns", "lemma, start")
    schema = pq.read_table(tmp_path / "out").schema
    assert schema.names == ["id", "text", "start", "lemma"]
    assert [kind.value_type for kind in schema.types[2:]] == [pa.int32(), pa.string()]


def test_a_rerun_finishes_an_interrupted_job(tmp_path, monkeypatch):
    source = write_lines(tmp_path / "a.txt", 100)
    source.write_bytes(source.read_bytes().replace(b"\n7", b"\n\xff"))
    options = [source, "--shard-size", 0.001, "--out"]
    run_here(*options, tmp_path / "whole")
    write, calls = parquet_output._ParquetWriter.write, []

    def stop_in_the_third(*arguments):
        calls.append(write(*arguments))
        if len(calls) == 3:
            raise KeyboardInterrupt
        return calls[-1]

    monkeypatch.setattr(parquet_output._ParquetWriter, "write", stop_in_the_third)
    out = tmp_path / "out"
    assert run_here(*options, out).status == 130
    assert len(shards_of(out)) == 2 and not (out / "_SUCCESS").exists()
    (out / ".part-000000-000002.parquet.0123456789ab.tmp").write_bytes(b"a killed worker's")
    assert "Kept 2 finished shards" in run_here(*options, out).err
    assert shards_of(out) == shards_of(tmp_path / "whole")
    assert len(calls) == len(shards_of(out)) + 1
    assert sorted(os.listdir(out)) == sorted(os.listdir(tmp_path / "whole"))
    assert [error["line"] for error in errors_of(out)] == [8, *range(71, 81)]
    assert len(rows_of(out)) == 89


def test_a_rerun_with_other_settings_or_inputs_is_refused(tmp_path):
    source, words = write_lines(tmp_path / "a.txt", 4), tmp_path / "words.txt"
    words.write_text("猫が窓辺\n", "utf-8")
    arguments = [source, "-o", tmp_path / "out", "-u", words]
    assert run_here(*arguments).status == run_here(*arguments).status == 0
    before = shards_of(tmp_path / "out")

    def refusal(*more):
        result = run_here(*arguments, *more)
        assert result.status == 1 and shards_of(tmp_path / "out") == before
        return result.err

    assert 'mode was "accurate", and is now "mecab"' in refusal("--mode", "mecab")
    assert "shard_bytes" in refusal("--shard-size", 2)
    assert "b.txt is new" in refusal(write_lines(tmp_path / "b.txt", 1))
    write_lines(source, 5)
    assert "a.txt has changed" in refusal()
    words.write_text("図書館へ\n", "utf-8")
    assert "user_words" in refusal()


def test_accents_are_written_on_request(tmp_path):
    (tmp_path / "a.txt").write_text("箸で食べる\n", "utf-8")
    run_here(tmp_path / "a.txt", "-o", tmp_path / "out", "--columns", "accent")
    assert rows_of(tmp_path / "out")[0]["accent"] == [1, None, 2]


def test_default_shards_fit_a_new_job_and_stay_with_it(tmp_path, monkeypatch):
    sizes = [run._fit_shards(n, 16_000_000, 2) for n in (1000, 12_000_000, 10**10)]
    assert sizes == [250_000, 375_000, 16_000_000]
    assert run._fit_shards(10**9, 16_000_000, 250) == 1_000_000

    source, out = write_lines(tmp_path / "a.txt", 12_000), tmp_path / "out"
    arguments = source, "-o", out, "--mode", "mecab", "--columns", "surface"
    assert " in 3 shards " in run_here(*arguments).err
    whole = shards_of(out)
    (out / "part-000000-000001.parquet").unlink()
    monkeypatch.setattr(run, "_fit_shards", lambda *_: 1000)
    assert " in 1 shard " in run_here(*arguments).err and shards_of(out) == whole
    assert "shard_bytes was 250000" in run_here(*arguments, "--shard-size", 16).err


@pytest.mark.parametrize("version", [1, 2])
def test_a_job_of_each_format_version_can_be_finished(tmp_path, version):
    out = shutil.copytree(FORMATS / f"corpus-v{version}", tmp_path / "out")
    source = write_lines(tmp_path / "a.txt", 40)
    os.utime(source, (1e9, 1e9))
    options = ["--mode", "mecab", "--columns", "surface", "--shard-size", 0.001]
    assert "Kept 1 finished shard" in run_here(source, "-o", out, *options).err
    assert [row["id"] for row in rows_of(out)] == [f"a.txt:{n}" for n in range(1, 41)]

    manifest = json.loads((out / "_manifest.json").read_bytes())
    (out / "_manifest.json").write_text(json.dumps({**manifest, "version": 99}))
    assert "Upgrade" in run_here(source, "-o", out, *options).err
    (out / "_manifest.json").write_text("{")
    assert "damaged" in run_here(source, "-o", out, *options).err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing*.txt", "-o", "out"], "No input file"),
        (["-", "-o", "out"], "Standard input"),
        (["nosuch://a.txt", "-o", "out"], "nosuch"),
        (["a.txt", "-o", "a.txt"], "takes a folder"),
        (["a.txt", "-o", "full"], "holds other files"),
        (["a.txt", "-o", "out", "--columns", "colour"], "Unknown column"),
        (["a.txt", "-o", "out", "--format", "xml"], "Unknown format"),
        (["a.txt", "-o", "out", "--pipeline", "missing"], "Cannot load"),
        (["a.txt", "-o", "out", "--pipeline", "p", "-d", "ipadic"], "Drop --dictionary"),
    ],
)
def test_mistakes_get_one_line(tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    write_lines(tmp_path / "a.txt", 1)
    write_lines(tmp_path / "full" / "notes.txt", 1)
    result = jma("corpus", "--workers", 0, *arguments)
    assert result.status and cause in result.err and result.err.count("\n") == 1
    assert not (tmp_path / "out").exists()


@Language.component("refuse_the_seventh")
def refuse_the_seventh(doc):
    if doc.text.startswith("7番"):
        raise ValueError("Not this one.")
    return doc


def test_a_pipeline_writes_docbins(tmp_path):
    nlp = spacy_jma.blank()
    nlp.tokenizer.add_words(["図書館へ"])
    nlp.add_pipe("jma_sentencizer")
    nlp.add_pipe("refuse_the_seventh")
    nlp.to_disk(tmp_path / "nlp")
    (tmp_path / "words.txt").write_text("猫が窓辺\n", "utf-8")
    source, out = write_lines(tmp_path / "a.txt", 60), tmp_path / "out"
    arguments = ["corpus", source, "-o", out, "--workers", 0, "--shard-size", 0.001]
    arguments += ["--pipeline", tmp_path / "nlp", "-u", tmp_path / "words.txt"]
    assert jma(*arguments).status == 0
    assert errors_of(out) == [{"file": "a.txt", "line": 8, "cause": "Not this one."}]

    vocab = spacy.blank("xx").vocab
    shards = [DocBin().from_bytes(content) for _, content in sorted(shards_of(out).items())]
    docs = [doc for shard in shards for doc in shard.get_docs(vocab)]
    assert len(shards) > 2
    assert [doc.user_data["id"] for doc in docs] == [f"a.txt:{n}" for n in range(1, 61) if n != 8]
    assert {"猫が窓辺", "図書館へ"} <= {token.text for doc in docs for token in doc}
    nlp.tokenizer.add_words(["猫が窓辺"])

    def values(doc):
        return [(t.text, t.tag_, t.lemma_, t.norm_, t._.reading, t.is_sent_start) for t in doc]

    assert [values(doc) for doc in docs] == [values(nlp(doc.text)) for doc in docs]
    assert "Wrote 0 documents" in jma(*arguments).err
    nlp.to_disk(tmp_path / "nlp")
    assert "pipeline was" in jma(*arguments).err
