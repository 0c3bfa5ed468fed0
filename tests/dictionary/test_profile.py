import pickle
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core import JmaError
from jma_core.dictionary.profile import load_profile, profile_names, recognise_profile
from jma_core.dictionary.system import open_dictionary
from jma_core.lattice.tokens import UNIVERSAL_POS

JAPANESE = ["unidic", "ipadic", "juman"]
TABE = "動詞,一般,*,*,下一段-バ行,連用形-一般,タベル,食べる,食べ,タベ,食べる,タベル,和,*,*,*,*"
TOKYO = (
    "名詞,固有名詞,地名,一般,*,*,トウキョウ,トウキョウ,東京,トーキョー,東京,トーキョー,固,*,*,*,*"
)
LITE_END = ",{0},{0},{0},{0},*,*,0,*,*"
FULL_END = ",*,*,体,{0},{0},{0},{0},0,*,*,7174597497,26100"


def values(entry):
    return entry.lemma, entry.norm, entry.reading, entry.pronunciation, entry.lemma_reading


def unidic_noun(lexeme, spelling):
    feature = f"名詞,普通名詞,一般,*,*,*,ヨミ,{lexeme},{spelling},ヨミ,{spelling},ヨミ,外,*,*,*,*"
    return load_profile("unidic").entry(feature + LITE_END.format("ヨミ"))


def test_unidic_values():
    entry = load_profile("unidic").entry(TABE + LITE_END.format("タベ"))
    assert (entry.tag, entry.pos_code, entry.pos, entry.goshu) == ("動詞-一般", "V-G", "VERB", "和")
    assert values(entry) == ("食べる", "食べる", "タベ", "タベ", "タベル")
    assert (entry.inflection_type, entry.inflection_form) == ("下一段-バ行", "連用形-一般")


@pytest.mark.parametrize(
    ("ending", "reading"), [(LITE_END, "トウキョウ"), (FULL_END, "トウキョウ"), ("", None)]
)
def test_each_unidic_layout(ending, reading):
    feature = TOKYO + ending.format("トウキョウ")
    profile = recognise_profile({}, [feature])
    assert (profile.name, profile.n_columns) == ("unidic", feature.count(",") + 1)
    assert values(profile.entry(feature)) == ("東京", "東京", reading, "トーキョー", "トウキョウ")
    assert pickle.loads(pickle.dumps(profile)).columns == profile.columns


def test_a_norm_has_no_gloss():
    assert unidic_noun("メリーゴーランド-merry-go-round", "メリゴ").norm == "メリーゴーランド"


def test_a_base_form_in_latin_letters_is_the_lemma():
    feature = "名詞,固有名詞,一般,*,*,*,YouTube,ユーチューブ,ユーチューブ"
    assert load_profile("ipadic").entry(feature, spelling="ようつべ").lemma == "YouTube"


def test_latin_words_keep_their_own_spelling():
    assert values(unidic_noun("オフィス-office", "Ｏｆｆｉｃｅ"))[:2] == (None, None)
    assert values(unidic_noun("二人組", "２人組"))[:2] == (None, "二人組")


@pytest.mark.parametrize(
    ("name", "feature", "expected"),
    [
        ("ipadic", "動詞,自立,*,*,一段,連用形,見る,ミ,ミ", ("見る", "見る", "ミ", "ミ", None)),
        ("ipadic", "記号,句点,*,*,*,*,。,。,。", ("。", "。", None, None, None)),
        ("ipadic", "名詞,一般,*,*,*,*,*", (None, None, None, None, None)),
        (
            "juman",
            "動詞,*,母音動詞,タ形,みる,みた,代表表記:見る/みる 補文ト",
            ("みる", "見る", "ミタ", None, "ミル"),
        ),
        (
            "juman",
            "名詞,普通名詞,*,*,動き,うごき,代表表記:動き/うごきv",
            ("動き", "動き", "ウゴキ", None, "ウゴキ"),
        ),
        ("juman", "名詞,普通名詞,*,*,鉱石,鉱石,読み不明", ("鉱石", "鉱石", None, None, None)),
        ("korean", "VV+EP,*,T,갔,Inflect,VV,EP,가/VV/*+았/EP/*", ("가", "가", "갔", None, None)),
        ("korean", "NNG,*,T,산성,Compound,*,*,산/NNG/*+성/NNG/*", (None, None, "산성", None, None)),
    ],
)
def test_other_dictionaries_values(name, feature, expected):
    assert values(load_profile(name).entry(feature)) == expected


@pytest.mark.parametrize("name", [*JAPANESE, "korean"])
def test_real_dictionaries_are_recognised_and_their_tags_known(name):
    dictionary = open_dictionary(name)
    features = [dictionary.words.feature(i) for i in range(0, len(dictionary.words), 97)]
    features += [dictionary.unknown.feature(i) for i in range(len(dictionary.unknown))]
    profile = recognise_profile({}, features[::50])
    assert profile.name == name
    assert {entry.tag for entry in map(profile.entry, features) if not entry.pos_code} == set()
    assert set(profile.universal_pos.values()) <= set(UNIVERSAL_POS)


@pytest.mark.parametrize("name", JAPANESE)
def test_codes_are_ijmas_and_the_docs_list_the_additions(name, corpora):
    lines = (corpora / "pos-codes" / f"{name}.tsv").read_text("utf-8").splitlines()
    theirs = dict(line.replace(",", "-").split("\t") for line in lines)
    ours = load_profile(name).pos_codes
    assert theirs.items() <= ours.items()
    page = (Path(__file__).parents[2] / "docs" / "pos-codes.md").read_text("utf-8")
    for tag in ours.keys() - theirs.keys():
        assert list(ours.values()).count(ours[tag]) == 1
        assert re.search(rf"\| {tag} \| {ours[tag]} \|", page)


@pytest.mark.parametrize(
    ("tag", "expected"),
    [
        ("名詞-固有名詞-一般-製品", ("NP-G", "PROPN")),
        ("名詞-固有名詞", (None, "PROPN")),
        ("名詞", (None, "NOUN")),
        ("謎", (None, "X")),
    ],
)
def test_a_new_tag_follows_its_kin(tag, expected):
    assert load_profile("unidic").describe_tag(tag) == expected


def test_dicrc_names_the_profile_or_it_is_raw():
    assert recognise_profile({"jma-profile": "juman"}, [TABE]).name == "juman"
    assert recognise_profile({}, ["noun,x", "verb,y"]).entry("noun,x").tag == "noun"
    with pytest.raises(JmaError, match="ipadic, juman, korean, unidic"):
        recognise_profile({"jma-profile": "../unidic"}, [])


@given(
    st.sampled_from([*profile_names(), "raw"]),
    st.lists(st.text('名詞*"-+/ 代表記:aあア', max_size=6), max_size=30).map(",".join),
)
def test_any_feature_gives_an_entry(name, feature):
    entry = load_profile(name).entry(feature)
    assert entry.feature == feature and entry.tag and entry.pos in UNIVERSAL_POS
    assert "" not in values(entry)
