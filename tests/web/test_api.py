import csv
import io
from concurrent.futures import ThreadPoolExecutor

import pytest
from cli_runner import jma
from hypothesis import given
from hypothesis import strategies as st
from pydantic import TypeAdapter

import jma_core
from jma_core.training.corpora import read_corpus
from spacy_jma.web import answers, peers
from spacy_jma.web.analyzer_pool import AnalyzerPool

VOTE = "外国人参政権"
PIEN = {"surface": "ぴえん丸", "pos": "名詞-固有名詞-人名-一般", "reading": "ぴえんまる"}
MECAB_MODE = {"dictionary": "unidic", "mode": "mecab"}


def surfaces(analysis):
    return [[token["surface"] for token in each["tokens"]] for each in analysis["sentences"]]


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic", "juman", "korean"])
def test_tokens_are_the_analyzers(ask, analyzer_for, dictionary):
    text = "𠮷田さんが 東京で食べた한국어"
    (sentence,) = ask("analyze", text=text, dictionary=dictionary, mode="mecab")["sentences"]
    words = analyzer_for(dictionary, "mecab").analyze(text, confidence=True)
    names = ["surface", "start", "end", "tag", "pos_code", "norm", "reading", "goshu", "confidence"]
    assert [[token[name] for name in names] for token in sentence["tokens"]] == [
        [getattr(word, name) for name in names] for word in words
    ]


def test_long_units(ask, client):
    text, word = "ぴえん丸号について調べている", {"words": [PIEN]}
    assert surfaces(ask("analyze", text=text, units="long", **word)) == [
        ["ぴえん丸号", "について", "調べ", "ている"]
    ]
    comparison = ask("compare", text="国会図書館", analyzers=[{}, {"units": "long"}])
    assert [(each["label"], each["n_tokens"]) for each in comparison["agreement"]] == [
        ("UniDic", 3),
        ("UniDic (long units)", 1),
    ]
    offered = {
        each["name"]: each["units"] for each in client.get("/api/info").json()["dictionaries"]
    }
    assert (offered["unidic"], offered["ipadic"]) == (["short", "long"], ["short"])


def test_answers_have_their_documented_form(ask):
    for route, form, more in [
        ("analyze", answers.Analysis, {}),
        ("nbest", answers.Paths, {}),
        ("compare", answers.Comparison, {"analyzers": [{}, {"dictionary": "ipadic"}]}),
    ]:
        answer, adapter = ask(route, text="生物を食べた。", **more), TypeAdapter(form)
        assert adapter.dump_python(adapter.validate_python(answer), mode="json") == answer


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
def test_a_heteronym_lists_its_readings(ask, mode):
    creature, particle, eat, _ = ask("analyze", text="生物を食べた", mode=mode)["sentences"][0][
        "tokens"
    ]
    assert {"セイブツ", "ナマモノ"} <= {each["reading"] for each in creature["readings"]}
    assert creature["readings"][0]["reading"] == creature["reading"]
    assert particle["readings"] == []
    assert eat["furigana"] == [["食", "た"], ["べ", None]]


def test_sentences_or_lines(ask):
    def cut(**more):
        found = ask("analyze", text="😀雨だ。 晴れた。\r\n\n次", **more)["sentences"]
        return [(each["start"], each["text"]) for each in found]

    assert cut() == [(0, "😀雨だ。"), (5, "晴れた。"), (12, "次")]
    assert cut(split_sentences=False) == [(0, "😀雨だ。 晴れた。"), (12, "次")]


def test_a_user_word_ends_no_sentence(ask):
    analysis = ask("analyze", text="ぴえん組。が来た。雨だ。", words=[{"surface": "ぴえん組。"}])
    assert surfaces(analysis) == [["ぴえん組。", "が", "来", "た", "。"], ["雨", "だ", "。"]]


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
@pytest.mark.parametrize("pos", [None, "名詞-普通名詞-一般"])
def test_a_word_that_would_lose_gets_a_cost_that_wins(ask, tmp_path, mode, pos):
    text, word = "東京大学に行く", {"surface": "京大", "pos": pos}
    assert "京大" not in surfaces(ask("analyze", text=text, mode=mode, words=[word]))[0]
    word |= ask("word-cost", text=text, mode=mode, word=word, start=1)
    path = tmp_path / "user-words.csv"
    path.write_bytes(ask("user-dictionary", words=[word]))
    assert "京大" in jma_core.Analyzer(mode=mode, user_dicts=[path]).split(text)
    assert ask("word-cost", text="ぴえん丸だ", mode=mode, word=PIEN, start=0) == {"cost": None}


def test_a_doubt_about_a_user_word_is_passed_on(ask):
    (warning,) = ask("analyze", text="", words=[{"surface": "ぴえん", "pos": "謎"}])["warnings"]
    assert "謎 is not a POS name" in warning


def test_an_endless_sentence_is_cut_between_words(ask):
    found = surfaces(ask("analyze", text="喫茶店と" * 520 + "図書館", **MECAB_MODE))
    assert len(found) == 2
    assert sum(found, []) == ["喫茶", "店", "と"] * 520 + ["図書", "館"]


@given(st.text("外国人あア。！\n\r 　a\0\u2028\u0301😀", max_size=12), st.booleans(), st.data())
def test_any_text_and_correction_keep_their_offsets(ask, text, split, data):
    for sentence in ask("analyze", text=text, split_sentences=split)["sentences"]:
        piece = sentence["text"]
        assert text[sentence["start"] :].startswith(piece)
        start = data.draw(st.integers(0, len(piece) - 1))
        word = {"start": start, "end": data.draw(st.integers(start + 1, len(piece)))}
        corrections = [{"text": piece, "words": [word]}]
        again = ask("analyze", text=text, split_sentences=split, corrections=corrections)
        tokens = next(each["tokens"] for each in again["sentences"] if each["text"] == piece)
        assert all(piece[each["start"] : each["end"]] == each["surface"] for each in tokens)
        corrected = [(each["start"], each["end"]) for each in tokens if each["is_corrected"]]
        assert corrected == [(word["start"], word["end"])]


def test_a_correction_holds_in_its_sentence_alone(ask):
    word = {"start": 2, "end": 3, "tag": "接尾辞-名詞的-一般", "reading": "じん"}
    corrections = [{"text": VOTE, "words": [word]}]
    analysis = ask("analyze", text=f"{VOTE}\n{VOTE}だ", corrections=corrections, **MECAB_MODE)
    assert surfaces(analysis) == [["外国", "人", "参政", "権"], ["外国", "人参", "政権", "だ"]]
    person = analysis["sentences"][0]["tokens"][1]
    assert (person["reading"], person["furigana"]) == ("ジン", [["人", "じん"]])


def test_nbest_and_lattice_are_the_analyzers(ask, analyzer_for):
    analyzer = analyzer_for(mode="mecab")
    paths = ask("nbest", text=VOTE, n=4, distinct=True, **MECAB_MODE)["paths"]
    assert [(path["cost"], [token["surface"] for token in path["tokens"]]) for path in paths] == [
        (path.cost, [word.surface for word in path.morphemes])
        for path in analyzer.nbest(VOTE, 4, distinct=True)
    ]
    assert ask("lattice", text=VOTE, **MECAB_MODE)["svg"] == analyzer.lattice(VOTE).to_svg()
    assert (
        "ぴえん丸" in ask("lattice", text="ぴえん丸だ", words=[PIEN])["svg"].split("</title>", 1)[1]
    )


def test_agreement_is_scored_against_the_first(ask):
    analyzers = [MECAB_MODE, {"engine": "mecab"}, {"engine": "sudachi", "mode": "A"}]
    comparison = ask("compare", text=VOTE, analyzers=analyzers)
    _, mecab, sudachi = comparison["agreement"]
    assert mecab["f"] == 1
    # 外国|人参|政権 against 外国|人|参政|権
    assert [sudachi[name] for name in ("precision", "recall", "f")] == [1 / 4, 1 / 3, 2 / 7]
    assert [[piece["differs"] for piece in row] for row in comparison["sentences"][0]["rows"]] == [
        [None, "span", "span"],
        [None, None, None],
        [None, "span", "span", "span"],
    ]


def test_other_tags_and_readings_are_marked(ask):
    def differences(word):
        analyzers = [MECAB_MODE, {**MECAB_MODE, "words": [word | {"surface": "先生"}]}]
        (sentence,) = ask("compare", text="先生", analyzers=analyzers)["sentences"]
        return [row[0]["differs"] for row in sentence["rows"]]

    assert differences({"pos": "名詞-固有名詞-人名-姓"}) == ["tag", "tag"]
    assert differences({"pos": "名詞-普通名詞-一般", "reading": "シーサン"}) == ["reading"] * 2


def test_mecabs_program_serves_where_fugashi_is_missing(program, analyzer_for, monkeypatch):
    program("mecab")
    dictionary, sentences = analyzer_for().engine.dictionary, ["😀 東京に\0行く", "EOS\tだ　か"]
    expected = peers.mecab_rows(sentences, dictionary)
    assert [(p["start"], p["surface"]) for p in expected[0]][1:] == [
        (2, "東京"),
        (4, "に"),
        (6, "行く"),
    ]
    monkeypatch.setattr(peers, "_is_installed", lambda module: False)
    assert peers.mecab_rows(sentences, dictionary) == expected


def test_the_user_dictionary_loads_and_holds_no_formula(ask, tmp_path):
    odd = ["=SUM(A1)", "＠ぴえん", "-ぴえ", 'a,"b"', "# ぴえ", "'ぴえ", "surface", "1,2,3,4,5"]
    words = [PIEN, *({"surface": surface} for surface in odd)]
    path = tmp_path / "user-words.csv"
    path.write_bytes(ask("user-dictionary", words=words))
    rows = csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig")))
    assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@＠"))]
    analyzer = jma_core.Analyzer(user_dicts=[path])
    assert [analyzer.split(surface) for surface in odd] == [[surface] for surface in odd]
    (word,) = analyzer.analyze("ぴえん丸")
    assert (word.tag, word.reading) == (PIEN["pos"], "ピエンマル")


def test_the_corpus_reads_back(ask, tmp_path):
    text = "# [a|b]\t😀人参"
    words = [{"start": 9, "end": 11, "tag": "名詞-普通名詞-一般", "reading": "にんじん"}]
    path = tmp_path / "corrections.txt"
    path.write_bytes(ask("corpus", sentences=[{"text": text, "words": words}]))
    (sentence,) = read_corpus(path)
    assert sentence.text == text
    assert [(w.surface, w.tag, w.reading) for w in sentence.words] == [
        ("人参", "名詞-普通名詞-一般", "ニンジン")
    ]


def test_training_on_the_corpus_mends_the_sentence(ask, analyzer_for, tmp_path):
    text, words = "東京大学に行く", [{"start": 1, "end": 3, "tag": "名詞-固有名詞-一般"}]
    path, model = tmp_path / "corrections.txt", tmp_path / "my.model"
    path.write_bytes(ask("corpus", sentences=[{"text": text, "words": words}] * 20))
    assert "京大" not in analyzer_for().split(text)
    assert jma("train", "hybrid", path, "--out", model, "--passes", 20).status == 0
    assert "京大" in jma_core.Analyzer(model=model).split(text)


def test_fifty_clients_each_get_their_own_words_alone(ask):
    names = [f"ぴえん{chr(ord('ア') + number)}丸" for number in range(50)]
    text = "と".join(names) + "に会った"

    def own_words(name):
        (sentence,) = ask("analyze", text=text, words=[{"surface": name}])["sentences"]
        return [token["surface"] for token in sentence["tokens"] if token["is_user"]]

    before = ask("analyze", text=text)
    with ThreadPoolExecutor(50) as pool:
        assert list(pool.map(own_words, names)) == [[name] for name in names]
    assert ask("analyze", text=text) == before


def test_a_folder_and_user_dictionaries_given_at_the_start(analyzer_for, tmp_path):
    (tmp_path / "words.txt").write_text("ぴえん丸\n", encoding="utf-8")
    pool = AnalyzerPool(
        str(analyzer_for("ipadic").engine.dictionary.folder), [tmp_path / "words.txt"]
    )
    assert list(pool.dictionaries)[0] == "custom"
    assert pool.open(None, "mecab", []).analyzer.split("ぴえん丸") == ["ぴえん丸"]
    assert pool.open("ipadic", "mecab", []).analyzer.split("ぴえん丸") != ["ぴえん丸"]
