import json
from pathlib import Path

import pytest
import spacy
from cli_runner import jma
from corpus_files import rows_of

import jma_core
import spacy_jma
from jma_core.base.model_file import model_from_bytes, write_model
from jma_core.training.corpora import read_corpus
from jma_core.training.units.labels import units_of, without_particles

VERSION_1 = Path(__file__).parents[1] / "formats" / "units-v1.model"
TAGS = {"N": "名詞-普通名詞-一般", "P": "助詞-格助詞", "V": "動詞-一般", "A": "助動詞"}
# These keep 選挙 and 管理 apart, as the shipped model does not.
SENTENCES = [
    "選挙/N 管理/N を/P 調べ/V ている/A",
    "図書館/N について/P 話し/V ている/A",
    "猫/N が/P 図書館/N に/P 来/V た/A",
]


def write_corpus(path, sentences):
    with path.open("w", encoding="utf-8") as file:
        for sentence in sentences:
            words = [word.split("/") for word in sentence.split()]
            print("# text =", "".join(surface for surface, _ in words), file=file)
            for number, (surface, tag) in enumerate(words, 1):
                print(number, surface, "_", "_", TAGS[tag], *"_____", sep="\t", file=file)
            print(file=file)
    return path


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return write_corpus(tmp_path_factory.mktemp("units") / "long.conllu", SENTENCES * 7)


def test_a_trained_model_is_scored_and_stays_in_a_saved_pipeline(corpus, tmp_path):
    model = tmp_path / "my.model"
    assert jma("train", "units", corpus, "-o", model).status == 0
    own, shipped = (
        json.loads(jma("evaluate", "units", corpus, "--json", *more).out)
        for more in (["--model", model], [])
    )
    assert own["long_units"]["f"] == own["tags"]["f"] == 1 > shipped["long_units"]["f"]
    nlp = spacy_jma.blank(units=model)
    nlp.to_disk(tmp_path / "nlp")
    model.unlink()
    from_bytes = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    for loaded in spacy.load(tmp_path / "nlp"), from_bytes:
        doc = loaded("選挙管理を調べている")
        assert [token.text for token in doc] == ["選挙", "管理", "を", "調べ", "ている"]


def test_a_corpus_without_tags_is_refused(tmp_path):
    (tmp_path / "spaced.txt").write_text("猫 が 来 た\n", "utf-8")
    result = jma("train", "units", tmp_path / "spaced.txt", "-o", tmp_path / "my.model")
    assert "needs long units" in result.err
    assert not (tmp_path / "my.model").exists()


def test_version_1():
    analyzer = jma_core.Analyzer(mode="mecab", units=VERSION_1)
    words = analyzer.analyze("選挙管理について話している")
    assert [word.surface for word in words] == ["選挙", "管理", "について", "話し", "ている"]
    assert (words[2].tag, words[4].tag) == ("助詞-格助詞", "助動詞")


@pytest.mark.parametrize(
    ("version", "changes", "cause"),
    [
        (2, {}, "Upgrade"),
        (1, {"transitions": [[0]]}, "damaged"),
        (1, {"keys": None}, "damaged"),
        (1, {"tags": [1]}, "damaged"),
        (1, {"profile": "juman"}, "trained for juman"),
    ],
)
def test_a_bad_model_is_refused(tmp_path, version, changes, cause):
    content = model_from_bytes(VERSION_1.read_bytes(), "units", 1, "")
    write_model(tmp_path / "bad.model", "units", version, content | changes)
    with pytest.raises(jma_core.JmaError, match=cause):
        jma_core.Analyzer(units=tmp_path / "bad.model")


def test_only_particles_that_leave_a_clear_boundary_are_dropped(tmp_path):
    path = write_corpus(tmp_path / "a.conllu", ["猫/N が/P 魚/N を/P 食べ/V た/A"])
    (sentence,) = read_corpus(path)
    text, units = without_particles(sentence.text, units_of(sentence))
    assert [text[unit.start : unit.end] for unit in units] == ["猫", "が", "魚", "食べ", "た"]


def test_a_long_unit_gets_its_own_reading_and_lexeme(tmp_path):
    rows = [
        (
            "図書館",
            "図書館",
            "名詞-普通名詞-一般",
            "トショ,図書,図書,図書,トショ,,,トショ,トショカン,図書館",
        ),
        (
            "勉強し",
            "勉強する",
            "動詞-一般-サ行変格",
            "スル,為る,し,する,シ,,,スル,ベンキョウスル,勉強する",
        ),
    ]
    lines = [
        f"{number}\t{surface}\t{lemma}\t_\t{tag}\t_\t_\t_\t_\tSpaceAfter=No|UnidicInfo={info}\n"
        for number, (surface, lemma, tag, info) in enumerate(rows, 1)
    ]
    (tmp_path / "a.conllu").write_text("".join(lines), "utf-8")
    (sentence,) = read_corpus(tmp_path / "a.conllu")
    assert [(word.lemma, word.norm, word.lemma_reading) for word in sentence.words] == [
        ("図書館", "図書館", "トショカン"),
        ("勉強する", "勉強する", "ベンキョウスル"),
    ]


def test_the_commands_take_the_setting(corpus, tmp_path):
    text = "図書館について話している"
    for options, line in [
        ("-O wakati --units long", "図書館 について 話し ている"),
        ("-O bunsetsu", "図書館について 話している"),
        ("-O bunsetsu --units long", "図書館について 話している"),
    ]:
        assert jma("analyze", *options.split(), "--text", text).out.strip() == line
    short, long = (
        json.loads(jma("evaluate", corpus, "--json", "--units", units).out)["words"]["f"]
        for units in ("short", "long")
    )
    assert short < long

    (tmp_path / "a.txt").write_text(text, "utf-8")
    run = "corpus", tmp_path / "a.txt", "-o", tmp_path / "out", "--workers", 0
    assert jma(*run, "--units", "long").status == 0
    assert rows_of(tmp_path / "out")[0]["surface"] == ["図書館", "について", "話し", "ている"]
    assert "units" in jma(*run).err  # a run is not resumed with other units
