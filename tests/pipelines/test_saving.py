import pickle
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
import spacy
from doc_values import TEXTS, pipeline_for, values_of
from spacy.tokens import DocBin
from spacy.vocab import Vocab
from toy_sources import write_sources

import spacy_jma
from jma_core import JmaError, JmaWarning
from jma_core.base.model_file import model_to_bytes
from jma_core.dictionary.compiler import compile_dictionary
from jma_core.dictionary.profile import load_profile

FORMATS = Path(__file__).parents[1] / "formats"
TEXT = "鬼滅の刃と呪術廻戦の研究者"
WORDS = ["鬼滅の刃", "と", "呪術廻戦", "の", "研究者"]


@pytest.fixture
def taught(tmp_path):
    """A pipeline whose config names files that are gone."""
    files = tmp_path / "files"
    files.mkdir()
    (files / "words.txt").write_text("鬼滅の刃\n", "utf-8")
    (files / "rules.txt").write_text("N-VS S-NG NC-G\n", "utf-8")
    (files / "marks.txt").write_text("と\n", "utf-8")
    settings = {"user_dicts": [files / "words.txt"], "compounds": files / "rules.txt"}
    settings["model"] = shutil.copy(load_profile("unidic").file("hybrid.model"), files)
    nlp = spacy_jma.blank(**settings)
    nlp.tokenizer.add_words(["呪術廻戦"])
    nlp.add_pipe("jma_sentencizer", config={"separators": str(files / "marks.txt")})
    assert [token.text for token in nlp(TEXT)] == WORDS
    shutil.rmtree(files)
    return nlp


def through_disk(nlp, folder):
    nlp.to_disk(folder)
    spacy.load(folder).to_disk(folder)
    return spacy.load(folder)


def through_bytes(nlp, folder):
    return type(nlp).from_config(nlp.config).from_bytes(nlp.to_bytes())


def through_pickle(nlp, folder):
    return pickle.loads(pickle.dumps(nlp))


@pytest.mark.parametrize("copy", [through_disk, through_bytes, through_pickle])
def test_a_saved_pipeline_needs_none_of_its_files(taught, tmp_path, copy):
    loaded = copy(taught, tmp_path / "saved")
    for text in [TEXT, *TEXTS]:
        assert values_of(loaded(text)) == values_of(taught(text))
    assert loaded.tokenizer.to_bytes() == taught.tokenizer.to_bytes()
    assert (
        loaded.get_pipe("jma_sentencizer").to_bytes()
        == taught.get_pipe("jma_sentencizer").to_bytes()
    )


def test_a_config_whose_files_are_missing_fails_on_first_use(taught):
    nlp = type(taught).from_config(taught.config)
    with pytest.raises(JmaError, match="files"):
        nlp(TEXT)


def test_saved_settings_replace_the_tokenizers():
    nlp = spacy_jma.blank()
    nlp("猫")
    nlp.tokenizer.from_bytes(pipeline_for("ipadic", tag_format="alphabet").tokenizer.to_bytes())
    assert nlp("走る")[0].tag_ == "V-I"


def test_an_override_at_loading_wins_and_keeps_the_words(taught, tmp_path):
    taught.to_disk(tmp_path / "saved")
    loaded = spacy.load(tmp_path / "saved", config={"nlp.tokenizer.tag_format": "alphabet"})
    for nlp in (loaded, through_disk(loaded, tmp_path / "again")):
        assert [token.text for token in nlp(TEXT)] == WORDS
        assert nlp(TEXT)[1].tag_ == "PL-G"


def test_a_dictionary_may_move_and_another_one_warns(tmp_path, recwarn):
    write_sources(tmp_path / "source")
    compile_dictionary(tmp_path / "source", tmp_path / "first")
    spacy_jma.blank(tmp_path / "first").to_disk(tmp_path / "saved")
    (tmp_path / "first").rename(tmp_path / "moved")
    with pytest.raises(JmaError, match="first"):
        spacy.load(tmp_path / "saved")
    spacy.load(tmp_path / "saved", config={"nlp.tokenizer.dictionary": str(tmp_path / "moved")})
    assert not [warning for warning in recwarn if warning.category is JmaWarning]
    with pytest.warns(JmaWarning, match="dictionary"):
        nlp = spacy.load(tmp_path / "saved", config={"nlp.tokenizer.dictionary": "ipadic"})
    assert nlp("猫")[0].tag_ == "名詞-一般"


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-9], "damaged"),
        (lambda data: b"", "not a spacy-jma"),
        (lambda data: model_to_bytes("tokenizer", 1, {}), "damaged"),
        (lambda data: model_to_bytes("tokenizer", 99, {}), "Upgrade"),
    ],
)
def test_bad_bytes_are_refused_and_change_nothing(damage, message):
    tokenizer = spacy_jma.blank().tokenizer
    with pytest.raises(JmaError, match=message):
        tokenizer.from_bytes(damage(tokenizer.to_bytes()))
    assert tokenizer("猫")[0]._.reading == "ネコ"


def test_version_1_files_open():
    nlp = spacy_jma.blank()
    nlp.tokenizer.from_bytes((FORMATS / "tokenizer-v1.bin").read_bytes())
    nlp.add_pipe("jma_sentencizer").from_bytes((FORMATS / "sentencizer-v1.bin").read_bytes())
    assert [token.text for token in nlp(TEXT)] == WORDS
    assert [sentence.text for sentence in nlp("猫だ☆犬だ。鳥だ").sents] == ["猫だ☆", "犬だ。鳥だ"]
    (doc,) = DocBin().from_disk(FORMATS / "docs-v1.spacy").get_docs(Vocab())
    assert [row[-1] for row in values_of(doc)] == [
        ("NP-P", "トウキョウ", "トーキョー", "トウキョウ", "固", False),
        ("PL-G", "ノ", "ノ", "ノ", "和", False),
        ("NC-G", None, None, None, None, True),
    ]


def test_one_call_moves_a_pipeline_from_sudachi(tmp_path):
    pytest.importorskip("sudachipy", reason="needs SudachiPy, to make the old pipeline")
    nlp = spacy.blank("ja")
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "GPE", "pattern": "東京"}])
    nlp.to_disk(tmp_path)
    overridden = spacy.load(
        tmp_path, config={"nlp": {"tokenizer": {"@tokenizers": "jma.Tokenizer.v1"}}}
    )
    spacy_jma.replace_tokenizer(nlp, mode="mecab").to_disk(tmp_path)
    for moved in (overridden, nlp, spacy.load(tmp_path)):
        assert [(ent.text, ent[0]._.goshu) for ent in moved("東京へ行く").ents] == [("東京", "固")]


def test_spacy_finds_us_without_an_import_or_sudachi(taught, tmp_path):
    taught.to_disk(tmp_path / "saved")
    program = """
        import sys
        sys.modules["sudachipy"] = sys.modules["fugashi"] = None
        import multiprocessing, spacy
        multiprocessing.set_start_method("spawn")
        nlp = spacy.blank("ja", config={"nlp": {"tokenizer": {"@tokenizers": "jma.Tokenizer.v1"}}})
        assert nlp("猫")[0]._.reading == "ネコ"
        (doc,) = spacy.load(sys.argv[1]).pipe(["鬼滅の刃"], n_process=2)
        assert len(doc) == 1
    """
    subprocess.run([sys.executable, "-c", textwrap.dedent(program), tmp_path / "saved"], check=True)


def test_importing_the_package_leaves_spacy_alone():
    program = "import sys, spacy_jma; assert 'spacy' not in sys.modules"
    subprocess.run([sys.executable, "-c", program], check=True)
