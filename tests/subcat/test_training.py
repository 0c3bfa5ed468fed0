import itertools
import math

import pytest

from jma_core import JmaError, subcat
from jma_core.subcat.grammar import PARTICLES
from jma_core.subcat.parameters import KINDS
from jma_core.subcat.word_table import WordTable
from jma_core.training.subcat.evaluation import moved_cases
from jma_core.training.subcat.mining import read_raw
from jma_core.training.subcat.train_hidden_cases import hidden_labels
from jma_core.training.subcat.treebank import phrases_of, read_treebank

NOUNS = {
    "人": "子供 母 先生 兄",
    "物/飲み物": "水 茶 酒 牛乳",
    "物/本": "本 雑誌 新聞",
    "場所": "駅 学校",
}
PEOPLE, DRINKS, BOOKS, PLACES = (words.split() for words in NOUNS.values())
THESAURUS = subcat.Thesaurus({word: [path] for path in NOUNS for word in NOUNS[path].split()})
EXAMPLES = 3 * [
    (verb, cases)
    for verb, particle, nouns in [
        ("飲む", "を", DRINKS[:3]),
        ("読む", "を", BOOKS),
        ("行く", "に", PLACES),
    ]
    for person, noun in itertools.product(PEOPLE, nouns)
    for cases in ({"が": person, particle: noun}, {particle: noun})
]
KNP = """# S-ID:1
* 3D
母 はは 母 名詞 6 普通名詞 1 * 0 * 0
が が が 助詞 9 格助詞 1 * 0 * 0
* 2P
茶 ちゃ 茶 名詞 6 普通名詞 1 * 0 * 0
と と と 助詞 9 格助詞 1 * 0 * 0
* 3D
薬 くすり 薬 名詞 6 普通名詞 1 * 0 * 0
を を を 助詞 9 格助詞 1 * 0 * 0
* -1D
用意 ようい 用意 名詞 6 サ変名詞 2 * 0 * 0
さ さ する 動詞 2 * 0 サ変動詞 16 未然形 3
せた せた せる 接尾辞 14 動詞性接尾辞 7 母音動詞 1 タ形 10
EOS
"""
KNP_WITH_ROLES = """# S-ID:1
* 1D
+ 1D <rel type="ガ" target="本" sid="1" id="1"/>
届いた とどいた 届く 動詞 2 * 0 子音動詞カ行 2 タ形 10
* 2D
+ 2D
本 ほん 本 名詞 6 普通名詞 1 * 0 * 0
は は は 助詞 9 副助詞 2 * 0 * 0
* -1D
+ -1D <rel type="ヲ" target="本" sid="1" id="1"/><rel type="ガ" target="母" sid="0" id="1"/>
読んだ よんだ 読む 動詞 2 * 0 子音動詞マ行 9 タ形 10
EOS
"""
CONLLU = "".join(
    f"{number}\t{word}\t{lemma}\t{pos}\t_\t_\t{head}\t{dep}\t_\tSpaceAfter=No\n"
    for number, (word, lemma, pos, head, dep) in enumerate(
        map(
            str.split,
            [
                "母 母 NOUN 7 nsubj",
                "が が ADP 1 case",
                "茶 茶 NOUN 5 nmod",
                "と と ADP 3 case",
                "薬 薬 NOUN 7 obj",
                "を を ADP 5 case",
                "用意 用意 VERB 0 root",
                "さ する AUX 7 aux",
                "せ せる AUX 7 aux",
            ],
        ),
        1,
    )
)


@pytest.mark.parametrize("smoothing", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_each_model_generalises(tmp_path, kind, smoothing):
    subcat.train(examples=EXAMPLES, kind=kind, thesaurus=THESAURUS, smoothing=smoothing).save(
        tmp_path / "model"
    )
    model = subcat.load(tmp_path / "model")
    assert model.kind == kind
    assert "物/飲み物" in [feature.classes.get("を") for feature in model.frames("飲む")]
    # 牛乳 was never seen.
    right = [("飲む", {"が": "母", "を": "牛乳"}), ("読む", {"が": "兄"})]
    wrong = [("飲む", {"が": "母"}), ("読む", {"が": "兄", "を": "牛乳"})]
    assert model.rank([wrong, right]) == [1, 0]


@pytest.mark.parametrize("smoothing", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_probabilities_add_up_to_1(kind, smoothing):
    examples = 40 * [
        ("飲む", {"が": "母", "を": "水"}),
        ("飲む", {"を": "水"}),
        ("会う", {"に": "母"}),
        ("会う", {"が": "母", "に": "母"}),
        ("降る", {"が": "水"}),
        ("降る", {}),
    ]
    model = subcat.train(examples=examples, kind=kind, thesaurus=THESAURUS, smoothing=smoothing)
    assert model.frames("飲む")
    # Sets of more than three particles hold next to nothing.
    sets = [
        list(zip(particles, nouns, strict=True))
        for size in range(4)
        for particles in itertools.combinations([*PARTICLES, "だの"], size)
        for nouns in itertools.product(["母", "水"], repeat=size)
    ]
    for verb in ("飲む", "会う", "走る"):
        total = math.fsum(math.exp(model.log_prob(verb, cases)) for cases in sets)
        assert total == pytest.approx(1, abs=0.01)


def test_a_frame_names_nouns_that_were_seen_once():
    examples = [("飲む", {"を": noun}) for noun in DRINKS] + 30 * [("読む", {"を": "本"})]
    for kind in ("partial-frame", "independent-frame"):
        frame = subcat.train(examples=examples, kind=kind, thesaurus=THESAURUS).frames("飲む")[0]
        assert frame.nouns == {"を": tuple(DRINKS[:3])}


def test_hidden_cases_are_read_from_case_roles(tmp_path):
    (tmp_path / "treebank").write_text(KNP_WITH_ROLES, "utf-8")
    (sentence,) = read_treebank(tmp_path / "treebank")
    found, heads = phrases_of(sentence, WordTable())
    spans = [(word.start, word.end) for word in sentence.words]
    labels = hidden_labels(sentence, found, spans, heads)
    assert labels.modified == {0: 1, 2: -1}
    assert labels.cases == {(0, 1): [PARTICLES.index("が")], (2, 1): [PARTICLES.index("を")]}


@pytest.mark.parametrize("text", [KNP, CONLLU])
def test_examples_from_a_treebank(tmp_path, text):
    (tmp_path / "treebank").write_text(text, "utf-8")
    (sentence,) = read_treebank(tmp_path / "treebank")
    found, _ = phrases_of(sentence, WordTable())
    examples = [found.example(verb) for verb in found.verbs()]
    assert examples == [("用意させる", (("が", "母"), ("を", "薬")))]
    assert subcat.train(tmp_path / "treebank", thesaurus=THESAURUS).count("用意させる") == 1


def test_raw_text_loses_its_markup_and_other_columns(tmp_path):
    lines = [
        "12\t｜麦茶《むぎちゃ》を飲む［＃傍点］。",
        "猫 が 来 た 。\ta cat came .",
        "",
        "New York へ行く",
    ]
    (tmp_path / "raw").write_text("\n".join(lines), "utf-8")
    assert list(read_raw(tmp_path / "raw")) == ["麦茶を飲む。", "猫が来た。", "New Yorkへ行く"]


def test_mining_and_clustering(tmp_path):
    # Each noun has the same class, and one of two verbs.
    nouns = [first + second for first in "赤青白黒緑金銀大" for second in "箱皿袋棒玉石板鍋"]
    lines = [f"{noun}を{'投げた' if at % 2 else '洗った'}。" for at, noun in enumerate(nouns)]
    (tmp_path / "raw").write_text("\n".join(lines * 30), "utf-8")
    thesaurus = subcat.Thesaurus(dict.fromkeys(nouns, ["物"]))
    model = subcat.train(raw=[tmp_path / "raw"], thesaurus=thesaurus, cluster=True)
    assert model.count("投げる") == model.count("洗う") == 32 * 30
    washed, thrown = ({model.thesaurus.classes(noun) for noun in nouns[at::2]} for at in (0, 1))
    assert (washed ^ thrown) - {("物",)} == (washed | thrown) - {("物",)}
    assert len((washed | thrown) - {("物",)}) == 2


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({}, "nothing to train on"),
        ({"examples": [("走る", {})]}, "nothing to train on"),
        ({"kind": "two-frame"}, "Unknown kind"),
        ({"alpha": 0}, "alpha must be"),
        ({"thesaurus": "words.txt"}, "Thesaurus.read"),
        ({"raw": ["missing.txt"]}, "missing.txt"),
        ({"treebanks": [3]}, "a path or a parsed Doc"),
    ],
)
def test_mistakes_are_named(settings, cause):
    with pytest.raises(JmaError, match=cause):
        subcat.train(**settings)


def test_the_papers_test_moves_one_case_to_another_verb_that_lacks_it():
    trials = list(moved_cases(EXAMPLES[:80], 2))
    assert trials
    for (giver, taker), (gave, took) in trials:
        ((particle, noun),) = giver[1].items() - gave[1].items()
        assert gave[1] and giver[0] != taker[0] and particle not in taker[1]
        assert took == (taker[0], taker[1] | {particle: noun})
