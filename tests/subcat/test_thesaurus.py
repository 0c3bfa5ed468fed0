import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core import JmaError
from jma_core.subcat import Thesaurus
from jma_core.subcat.traits import describe_noun, describe_verb
from jma_core.training.subcat.juman_thesaurus import thesaurus_of_features

PLAIN = (
    "# animals\n犬\t生物/動物\n鶏\t生物/動物\t食べ物\n鶏\t生物/鳥\n\nいぬ\t=犬\n走る\t動詞/移動\n"
)


def read(folder, text, encoding="utf-8"):
    (folder / "words.txt").write_bytes(text.encode(encoding))
    return Thesaurus.read(folder / "words.txt")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8"),
        (PLAIN.replace("\n", "\r\n"), "cp932"),
        (PLAIN.replace("\t", ",").replace("\n", ",,\n"), "utf-8-sig"),
        (PLAIN.replace("\t", "  "), "utf-16"),
        (PLAIN.replace("鶏\t生物/鳥", '"鶏"\t"生物/鳥"'), "utf-8"),
    ],
)
def test_plain_format(tmp_path, text, encoding):
    thesaurus = read(tmp_path, text, encoding)
    assert thesaurus.classes("鶏") == ("生物/動物", "食べ物", "生物/鳥")
    assert thesaurus.classes("いぬ") == ("生物/動物",)
    assert thesaurus.classes("猫") == ()
    assert len(thesaurus) == 4


def test_bunrui_goi_hyo(tmp_path):
    database = read(
        tmp_path,
        "000001,00001,A,体,生産物,食料,飲料・たばこ,1.4350,07,01,01,麦茶（むぎちゃ）,麦茶,むぎちゃ,ゃちぎむ\r\n"
        "000002,00002,A,用,活動,生活,食生活,2.3331,12,01,01,飲む,飲む,のむ,むの\r\n"
        "000003,00003,A,相,自然,自然,味,3.5050,02,01,01,甘い,甘い,あまい,いまあ\r\n",
        "cp932",
    )
    assert database.classes("麦茶") == ("1.4生産物/1.43食料/1.4350飲料・たばこ/07",)
    assert database.classes("飲む") == ("動詞/2.3活動/2.33生活/2.3331食生活/12",)
    assert database.classes("甘い") == ()
    index = read(tmp_path, "むぎちゃ,麦茶,1.4350,7,1,1\nちゃ,茶（ちゃ）,1.435,1,10,*\n")
    assert index.classes("麦茶") == ("1.4/1.43/1.4350/7",)
    assert index.classes("茶") == ("1.4/1.43/1.435/1",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("犬\t動物\n猫\n", "line 2: a line needs a word"),
        ("犬\t動物//犬\n", "line 1: .* empty class"),
        ("犬\t" + "/".join("abcdefghi"), "at most 8 levels"),
        ("# nothing\n", "gives no word a class"),
    ],
)
def test_faults_are_named(tmp_path, text, cause):
    with pytest.raises(JmaError, match=f"words.txt.*{cause}"):
        read(tmp_path, text)


@given(st.text('犬猫a1./=#", \t\n', max_size=30))
def test_any_file_is_refused_or_survives_being_written(tmp_path_factory, text):
    folder = tmp_path_factory.getbasetemp()
    try:
        first = read(folder, "鳥\t動物\n" + text)
    except JmaError:
        return
    first.write(folder / "copy.tsv")
    second = Thesaurus.read(folder / "copy.tsv")
    assert (second._paths, second._variants) == (first._paths, first._variants)


def test_juman_notes_become_paths():
    thesaurus = thesaurus_of_features(
        [
            "名詞,普通名詞,*,*,林檎,りんご,カテゴリ:植物;人工物-食べ物 ドメイン:料理",
            "名詞,普通名詞,*,*,りんご,りんご,代表表記:林檎/りんご カテゴリ:植物;人工物-食べ物",
            "名詞,普通名詞,*,*,フジ,フジ,自動獲得:Wikipedia Wikipedia上位語:青林檎",
            "名詞,地名,*,*,青森,あおもり,代表表記:青森/あおもり 地名:日本:県",
            "動詞,*,母音動詞,基本形,開ける,あける,代表表記:開ける/あける 自他動詞:自:開く/あく",
            "動詞,*,母音動詞,タ形,開ける,あけた,代表表記:開ける/あける 補文ト",
        ]
    )
    apple = ("具体物/植物/料理", "具体物/人工物/食べ物/料理")
    assert [thesaurus.classes(word) for word in ("林檎", "りんご", "フジ")] == [apple] * 3
    assert thesaurus.classes("青森") == ("場所/地名",)
    assert thesaurus.classes("開ける") == ("動詞/他動詞",)


def test_a_noun_has_classes_at_every_level(tmp_path):
    thesaurus = read(tmp_path, PLAIN)
    assert describe_noun(thesaurus, "いぬたち").classes == ["*", "生物", "生物/動物", "=犬"]
    assert describe_noun(thesaurus, "盲導犬").classes[1:] == ["生物", "生物/動物", "=犬", "=盲導犬"]
    assert "未知語/カタカナ" in describe_noun(thesaurus, "ﾎﾟﾁ").classes


@pytest.mark.parametrize(
    ("verb", "name", "base"),
    [
        ("のまれる", "飲まれる", "飲む"),
        ("のませられる", "飲ませられる", "飲む"),
        ("話される", "話される", "話す"),
        ("見させる", "見させる", "見る"),
        ("べんきょうされる", "勉強される", "勉強する"),
        ("勉強できる", "勉強する", "勉強する"),
        ("生まれる", "生まれる", "生まれる"),
    ],
)
def test_voices_are_kept_apart_but_know_their_verb(verb, name, base):
    verbs = dict.fromkeys(["飲む", "話す", "見る", "生む", "生まれる"], ["動詞"])
    thesaurus = Thesaurus(verbs | {"勉強": ["行為"]}, {"のむ": "飲む", "べんきょう": "勉強"})
    assert describe_verb(thesaurus, verb).traits[:2] == [f"verb {name}", f"base {base}"]
