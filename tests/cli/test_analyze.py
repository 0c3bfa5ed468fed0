import io
import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from cli_runner import jma
from toy_sources import SOURCES, write_sources

from jma_core.dictionary.compiler import compile_dictionary
from jma_core.dictionary.system import open_dictionary
from jma_core.training.corpora import read_corpus

TEXT = "猫が魚を食べた。"


def analyze(*arguments, stdin=TEXT):
    result = jma("analyze", *arguments, stdin=stdin)
    assert (result.status, result.err) == (0, "")
    return result.out


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("wakati", "猫 が 魚 を 食べ た 。 \n"),
        ("yomi", "ネコガサカナヲタベタ。\n"),
        ("romaji", "neko ga sakana o tabeta.\n"),
        ("furigana", "猫(ねこ)が魚(さかな)を食(た)べた。\n"),
    ],
)
def test_one_line_formats(name, expected):
    assert analyze("-O", name) == analyze("-O", name, "--text", TEXT, stdin="") == expected
    assert analyze("-O", name, stdin=f"{TEXT}\r\n\r\n{TEXT}") == f"{expected}\n{expected}"
    assert analyze("-O", name, stdin="") == ""


def test_readings_are_chosen_in_context(analyzer_for):
    text = "3本の鉛筆と1,200円"
    in_context = "".join(word.reading for word in analyzer_for(lemmatize=True).analyze(text))
    assert analyze("-O", "yomi", stdin=text) == f"{in_context}\n"
    assert analyze("-O", "yomi", "--no-lemmatize", stdin=text) != f"{in_context}\n"


def test_html_is_escaped():
    assert analyze("-O", "furigana-html", "-t", "<猫>") == "&lt;<ruby>猫<rt>ねこ</rt></ruby>&gt;\n"


def test_table():
    heading, *rows = analyze("--tag-format", "alphabet", "--confidence").splitlines()
    assert heading.split()[:4] == ["surface", "tag", "pos", "lemma"]
    assert rows[4].split()[:6] == ["食べ", "V-G", "VERB", "食べる", "食べる", "タベ"]
    assert 0 < float(rows[4].split()[-1]) <= 1
    assert "\x1b" not in analyze(stdin="猫\x1b[2J")


def test_json_has_every_value(analyzer_for):
    text = '猫が "鳴い"た\u2028'
    (line,) = analyze("-O", "json", "--mode", "mecab", stdin=text).splitlines()
    record = json.loads(line)
    assert record["text"] == text
    for token, word in zip(record["tokens"], analyzer_for(mode="mecab").analyze(text), strict=True):
        assert tuple(token.pop("features")) == word.features
        assert {"surface", "start", "end", "tag", "pos", "lemma", "reading"} < set(token)
        assert token == {name: getattr(word, name) for name in token}


@pytest.mark.parametrize("name", ["conllu", "chasen", "mecab", "features"])
def test_output_reads_back_as_a_corpus(name):
    output = analyze("-O", name, "--sentences", stdin=f"New York。{TEXT}\n\n")
    first, second = read_corpus(io.BytesIO(output.encode()))
    assert (first.text, second.text) == ("New York。", TEXT)
    verb = second.words[4]
    assert (verb.surface, verb.tag, verb.inflection_form) == ("食べ", "動詞-一般", "連用形-一般")


def test_accents_on_request():
    assert "accent" not in analyze("-O", "json")
    tokens = json.loads(analyze("-O", "json", "--accent", "-t", "猫、魚"))["tokens"]
    assert [token["accent"] for token in tokens] == [1, None, 0]


def test_nbest():
    paths = list(map(json.loads, analyze("-O", "json", "-N", 3).splitlines()))
    assert [path["rank"] for path in paths] == [1, 2, 3]
    assert paths[0]["cost"] <= paths[1]["cost"] <= paths[2]["cost"]
    assert len(set(analyze("-O", "wakati", "-N", 3, "--distinct").splitlines())) == 3
    assert analyze("-N", 2).count("probability") == 2


def test_svg():
    assert ElementTree.fromstring(analyze("-O", "svg")).tag.endswith("svg")


def test_settings_reach_the_analyzer(tmp_path):
    (tmp_path / "stop").write_text("が\nを\n。\n", encoding="utf-8")
    (tmp_path / "user.txt").write_text("魚を食\n", encoding="utf-8")
    assert analyze("-Owakati", "--stop-words", tmp_path / "stop") == "猫 魚 食べ た \n"
    assert analyze("-Owakati", "--compound-rules", "verbs") == "猫 が 魚 を 食べた 。 \n"
    assert analyze("-Owakati", "--compounds", "-t", "研究者") == "研究者 \n"
    assert analyze("-Owakati", "-u", tmp_path / "user.txt", "-t", "魚を食") == "魚を食 \n"


@pytest.mark.parametrize("name", ["wakati", "chasen"])
def test_threads_and_files_keep_their_order(tmp_path, name):
    text = "".join(f"{number}匹の猫が鳴いた。\n" for number in range(3000))
    (tmp_path / "a").write_bytes(text.encode("cp932"))
    (tmp_path / "b").write_bytes(TEXT.encode("utf-16"))
    assert (
        analyze("-O", name, "-j", 3, tmp_path / "a", tmp_path / "b", "-o", tmp_path / "out") == ""
    )
    assert (tmp_path / "out").read_text("utf-8") == analyze("-O", name, "-j", 1, stdin=text + TEXT)


def test_each_result_of_a_column_is_tied_to_its_row(tmp_path):
    table = tmp_path / "reviews.csv"
    table.write_text('id,感想,点\nA,"猫だ。\n犬だ。",5\nB,,1\n,,\nC,鳥,3\n', encoding="cp932")
    assert "'感想'" in jma("analyze", table).err

    def run(*more):
        return analyze(table, "--column", "感想", *more)

    assert run("-Owakati") == "猫 だ 。 犬 だ 。 \n\n\n鳥 \n"
    assert run("-Oyomi") == "ネコダ。 イヌダ。\n\n\nトリ\n"
    assert run("-Omecab").count("EOS\n") == 4
    assert run("-Owakati", "--sentences") == "2\t猫 だ 。 \n2\t犬 だ 。 \n5\t鳥 \n"
    assert run("-Ochasen", "-N2").count("# row = 5\n# id = C\n鳥") == 2
    assert "# sent_id = 2\n# row = 5\n# id = C\n# text = 鳥\n" in run("-Oconllu")
    numbers = [line[12:] for line in run("-Oconllu", "-N2").splitlines() if "sent_id" in line]
    assert numbers == ["1-1", "1-2", "2-1", "2-2"]
    assert run().startswith("# row = 2\n# id = A\nsurface")
    records = list(map(json.loads, run("-Ojson", table).splitlines()))
    assert [(each["row"], each["id"], each["text"]) for each in records] == 2 * [
        (2, "A", "猫だ。\n犬だ。"),
        (3, "B", ""),
        (5, "C", "鳥"),
    ]
    assert {each["file"] for each in records} == {str(table)}


def test_formats_from_dicrc(tmp_path):
    dicrc = SOURCES["dicrc"] + "output-format-type = mark\neos-format-mark = \\n\n"
    compile_dictionary(write_sources(tmp_path / "source", dicrc=dicrc), tmp_path / "toy")
    toy = ["-d", tmp_path / "toy", "--mode", "mecab", "-t", "東京 に猫"]
    assert analyze(*toy, "-O", "mecab") == analyze(*toy, "-O", "mark") == "「東京」「に」\n"
    assert analyze(*toy, "-O", "features").startswith("東京\t名詞,地名,トウキョウ\n")
    costs = analyze(*toy, "-F", r"%M:%ps:%h:%pc:%F-[0,1,9]%%\s", "-U", "?", "-E", "%L")
    assert costs == "東京:0:7:90:名詞-地名%  に:7:65535:-60:助詞-格助詞% ?13"


@pytest.mark.parametrize("name", ["autolink", "chartype", "katakana", "latin", "shiin"])
def test_mecabs_own_test_dictionaries(corpora, tmp_path, name):
    source = corpora / "mecab-tests" / name
    compile_dictionary(source, tmp_path / name)
    output = analyze("-d", tmp_path / name, "--mode", "mecab", "-O", "mecab", source / "test")
    assert output.split() == (source / "test.gld").read_text("euc_jp").split()


@pytest.mark.parametrize(
    "options",
    [
        ["-O", "chasen"],
        ["-O", "yomi"],
        ["-O", "simple"],
        ["-N", "3", "-O", "chasen"],
        ["-B", r"%S %L %H %s\n", "-E", r"%pc %pn %pC %ps %pe\n", "-F"]
        + [r"%M|%pS|%h %phl %phr %t %s %ps %pe %pl %pL %c %pw %pc %pn %pC %pb %F\t[0,3,6,1]\n"],
    ],
)
def test_output_equals_mecabs(program, options):
    pytest.importorskip("ipadic")
    text = "彼は ズンドコ節を  3回も歌ったABC\n\n"
    peer = [program("mecab"), "-r", "/dev/null", "-d", open_dictionary("ipadic").folder, *options]
    expected = subprocess.run(peer, input=text, capture_output=True, encoding="utf-8", check=True)
    assert analyze("-d", "ipadic", "--mode", "mecab", *options, stdin=text) == expected.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.txt"], "no such file"),
        (["猫が好き"], "jma analyze --text '猫が好き'"),
        (["猫が好き" * 100], "--text"),
        (["猫.txt"], "Check the path"),
        (["--sentnces"], "Did you mean --sentences"),
        (["-O"], "-O requires"),
        (["-O", "xml"], "wakati"),
        (["-d", "nothing"], "unidic"),
        (["--mode", "quick"], "accurate"),
        (["-N", "1001"], "1000"),
        (["--encoding", "martian"], "Unknown encoding"),
        (["-F", "%z"], "cannot print"),
        (["-F", "%m", "-O", "json"], "drop -O json"),
        (["--text", "a", "b.txt"], "not both"),
        (["--text", "a\udcffb"], "surrogate"),
        (["--text", "猫\n犬", "-O", "svg"], "one line"),
        (["--colour"], "--colour"),
    ],
)
def test_a_mistake_ends_in_one_line(arguments, cause):
    result = jma("analyze", *arguments, stdin=TEXT)
    assert result.status != 0
    assert result.err.startswith("jma: error: ") and result.err.count("\n") == 1
    assert cause in result.err


def test_a_failure_leaves_the_files_alone(tmp_path):
    source, out = tmp_path / "source", tmp_path / "out"
    source.write_bytes(TEXT.encode())
    out.write_bytes(b"old")
    assert "both the input and the output" in jma("analyze", source, "-o", source).err
    assert jma("analyze", source, tmp_path / "missing", "-o", out).status == 1
    assert (source.read_bytes(), out.read_bytes()) == (TEXT.encode(), b"old")


def test_nothing_heavy_is_imported(analyzer_for):
    analyzer_for()  # The first conversion of a dictionary does need NumPy.
    command = [sys.executable, "-X", "importtime", "-m", "spacy_jma.cli", "analyze", "-Owakati"]
    result = subprocess.run([*command, "-t", "猫"], capture_output=True, text=True, check=True)
    modules = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "getopt" in modules
    assert not modules & {"spacy", "numpy", "rich", "srsly", "typer"}
