import pickle
from pathlib import Path

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin

import jma_core
import spacy_jma
from spacy_jma.subcat import frame_of

FORMATS = Path(__file__).parents[1] / "formats"
TEXT = "私は母が作ったケーキを食べた。"
FRAMES = {"作る": {"が": "母"}, "食べる": {"は": "私", "を": "ケーキ"}}


def make_pipeline(tokenizer=None, **config):
    nlp = spacy_jma.blank(**tokenizer or {})
    nlp.add_pipe("jma_subcat", config=config)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return make_pipeline()


def cases_in(tokens):
    return {frame.verb: frame.cases for token in tokens if (frame := token._.frame)}


def parsed(nlp, head_of_water):
    """水を買って家で読む, with 水 under 買う (2) or 読む (6)."""
    return Doc(
        nlp.vocab,
        words=["水", "を", "買っ", "て", "家", "で", "読む"],
        spaces=[False] * 7,
        lemmas=["水", "を", "買う", "て", "家", "で", "読む"],
        tags=["名詞", "助詞-格助詞", "動詞", "助詞-接続助詞", "名詞", "助詞-格助詞", "動詞"],
        heads=[head_of_water, 0, 6, 2, 6, 4, 6],
        deps=["obj", "case", "advcl", "mark", "obl", "case", "ROOT"],
    )


def test_a_frame(nlp):
    doc = nlp("子供が公園で冷たいジュースを飲む。")
    frame = doc[-2]._.frame
    assert [token.text for token in doc if token._.frame] == ["飲む"]
    assert frame.cases == {"が": "子供", "で": "公園", "を": "ジュース"}
    assert frame.score == pytest.approx(jma_core.subcat.load().log_prob("飲む", frame.cases))
    assert "食べ物" in frame.classes["を"]
    juice = frame.arguments[-1]
    assert (juice.token, juice.span.text) == (doc[5], "ジュースを")
    assert 0.9 < juice.probability <= 1


@pytest.mark.parametrize(
    ("text", "frames"),
    [
        (TEXT, FRAMES),
        (
            "姉が図書館で数学を勉強している。",
            {"勉強する": {"が": "姉", "で": "図書館", "を": "数学"}},
        ),
        ("魚が猫に食べられた。", {"食べられる": {"が": "魚", "に": "猫"}}),
        ("弟に皿を洗わせる。", {"洗わせる": {"に": "弟", "を": "皿"}}),
        ("計画について先生と話す。", {"話す": {"について": "計画", "と": "先生"}}),
        ("犬と猫を飼う。", {"飼う": {"を": "猫"}}),
        ("肉と野菜を炒める。", {"炒める": {"を": "野菜"}}),
        ("東京から大阪まで歩く。", {"歩く": {"から": "東京", "まで": "大阪"}}),
        ("駅には行かなければならない。", {"行く": {"に": "駅"}}),
        ("雨が降るかもしれない。", {"降る": {"が": "雨"}}),
        (
            "姉（パリに住む）が 手紙を書き始めた",
            {"住む": {"に": "パリ"}, "書く": {"が": "姉", "を": "手紙"}},
        ),
        ("キーワードを入力する。", {"入力する": {"を": "キーワード"}}),
        ("ｷｰﾜｰﾄﾞを入力する。", {"入力する": {"を": "ｷｰﾜｰﾄﾞ"}}),
        ("国立国会図書館に行く。", {"行く": {"に": "国立国会図書館"}}),
        ("カレーとか食べる。", {"食べる": {}}),
        ("水を。走る。", {"走る": {}}),
        ("彼は学生ではない。", {}),
        ("", {}),
    ],
)
def test_arguments(nlp, text, frames):
    assert cases_in(nlp(text)) == frames


@pytest.mark.parametrize(
    ("text", "cases"),
    [("本は読んだ。", ["を"]), ("私は本を読んだ。", ["が", "を"]), ("雨も降った。", ["が"])],
)
def test_the_case_that_a_topic_hides(nlp, text, cases):
    frame = nlp(text)[-3]._.frame
    assert [argument.case for argument in frame.arguments] == cases
    assert list(frame.cases)[0] in "はも" and sorted(frame.resolved_cases) == cases
    assert 0 < frame.arguments[0].case_probability <= 1


@pytest.mark.parametrize(
    ("text", "noun", "case"),
    [
        ("母が作った料理を食べた。", "料理", "を"),
        ("料理を作った母に会う。", "母", "が"),
        ("雨が降る可能性がある。", "可能性", None),
    ],
)
def test_the_noun_that_a_clause_describes(nlp, text, noun, case):
    clause, main = (token._.frame for token in nlp(text) if token._.frame)
    assert (clause.modified.noun, clause.modified.case, main.modified) == (noun, case, None)
    assert clause.modified.span.text.startswith(noun) and noun not in clause.cases.values()
    assert clause.resolved_cases == clause.cases | ({case: noun} if case else {})


def test_a_parse_says_which_noun_is_described(nlp):
    for head, noun in ((1, "母"), (3, "本")):
        doc = Doc(
            nlp.vocab,
            words=["読む", "母", "の", "本"],
            spaces=[False] * 4,
            tags=["動詞-一般", "名詞-普通名詞-一般", "助詞-格助詞", "名詞-普通名詞-一般"],
            heads=[head, 3, 1, 3],
            deps=["acl", "nmod", "case", "ROOT"],
        )
        modified = nlp(doc)[0]._.frame.modified
        assert (modified.noun, modified.probability) == (noun, None)


def test_frames_and_arguments_unpack_into_their_fields(nlp):
    verb, (topic, _), _ = nlp(TEXT)[-3]._.frame
    particle, noun, _, _, _, span = topic
    assert (verb, particle, noun, span.text) == ("食べる", "は", "私", "私は")


@pytest.mark.parametrize(
    "tokenizer", [{"dictionary": "ipadic"}, {"dictionary": "juman"}, {"tag_format": "alphabet"}]
)
def test_other_tags(tokenizer):
    assert cases_in(make_pipeline(tokenizer)(TEXT)) == FRAMES


PIECES = list("犬がをにはとのお（）「」、。 \n") + ["飲む", "飲まれ", "て", "し", "ついて", "勉強"]


@given(st.lists(st.sampled_from(PIECES), max_size=90).map("".join))
def test_each_argument_has_one_verb_and_comes_before_it(nlp, text):
    taken = []
    for token in nlp(text):
        for argument in token._.frame.arguments if token._.frame else ():
            assert argument.span.start <= argument.token.i < argument.span.end <= token.i
            taken.append(argument.token.i)
    assert len(taken) == len(set(taken))


def test_it_follows_a_parse_and_forgets_the_last(nlp):
    doc = nlp(parsed(nlp, 6))
    assert cases_in(doc) == {"買う": {}, "読む": {"を": "水", "で": "家"}}
    assert doc[6]._.frame.arguments[0].probability is None
    doc[2].tag_ = "名詞"
    assert list(cases_in(nlp(doc))) == ["読む"]


def test_it_ranks_parses(nlp):
    assert nlp.get_pipe("jma_subcat").rank([parsed(nlp, 6), parsed(nlp, 2)]) == [1, 0]


def test_it_reattaches_when_asked_and_sure():
    nlp = make_pipeline(reattach=True)
    doc = nlp(parsed(nlp, 6))
    assert (doc[0].head, doc[0].dep_, list(doc[2].lefts)) == (doc[2], "obj", [doc[0]])
    assert cases_in(doc)["買う"] == {"を": "水"}
    assert not nlp(TEXT).has_annotation("DEP")
    nlp = make_pipeline(reattach=True, threshold=1.0)
    assert nlp(parsed(nlp, 6))[0].head.i == 6


def test_parsed_docs_train_a_model(nlp):
    model = jma_core.subcat.train([parsed(nlp, 2)] * 3)
    assert model.count("買う") == 3
    with pytest.raises(jma_core.JmaError, match="no dependencies"):
        jma_core.subcat.train(nlp(TEXT))


def test_frames_survive(nlp):
    doc = nlp("雨だ。" + TEXT)
    stored = DocBin(store_user_data=True, docs=[doc]).to_bytes()
    copies = [
        Doc(nlp.vocab).from_bytes(doc.to_bytes()),
        *DocBin().from_bytes(stored).get_docs(nlp.vocab),
        doc[3:].as_doc(copy_user_data=True),
        Doc.from_docs([nlp("晴れだ。"), doc]),
        *nlp.pipe([doc.text], n_process=2),
    ]
    for copy in copies:
        assert cases_in(copy) == FRAMES
        assert [part.span.text for part in copy[-3]._.frame.arguments] == ["私は", "ケーキを"]
        assert copy[-3]._.frame.resolved_cases == {"が": "私", "を": "ケーキ"}
        modified = copy[-7]._.frame.modified
        assert (modified.case, modified.token) == ("を", copy[-5])
    lost, kept = doc[5:].as_doc(copy_user_data=True)[-3]._.frame.arguments
    assert (lost.noun, lost.token, kept.token.text) == ("私", None, "ケーキ")


def test_a_saved_pipeline_holds_its_model(tmp_path):
    own = tmp_path / "own.model"
    own.write_bytes((FORMATS / "subcat-v1.model").read_bytes())
    nlp = make_pipeline(model=str(own))
    score = nlp(TEXT)[-3]._.frame.score
    nlp.to_disk(tmp_path / "pipeline")
    own.unlink()
    for copy in (spacy.load(tmp_path / "pipeline"), pickle.loads(pickle.dumps(nlp))):
        assert copy(TEXT)[-3]._.frame.score == score
    with pytest.raises(jma_core.JmaError, match="own.model"):
        make_pipeline(model=str(own))(TEXT)


def test_version_1_opens():
    nlp = make_pipeline()
    nlp.get_pipe("jma_subcat").from_bytes((FORMATS / "subcat-pipe-v1.bin").read_bytes())
    assert nlp.get_pipe("jma_subcat").frames.kind == "independent-frame"
    assert cases_in(nlp(TEXT)) == FRAMES
    (doc,) = DocBin().from_disk(FORMATS / "subcat-docs-v1.spacy").get_docs(nlp.vocab)
    assert cases_in(doc) == FRAMES
    assert frame_of(doc[-3]).arguments[1].span.text == "ケーキを"
    assert [argument.case for argument in frame_of(doc[-3]).arguments] == [None, "を"]
    assert nlp(TEXT)[-7]._.frame.modified.noun == "ケーキ"


def test_version_2_docs_open(nlp):
    (doc,) = DocBin().from_disk(FORMATS / "subcat-docs-v2.spacy").get_docs(nlp.vocab)
    assert cases_in(doc) == FRAMES
    assert frame_of(doc[-7]).resolved_cases == {"が": "母", "を": "ケーキ"}
