import pytest
from hypothesis import given
from hypothesis import strategies as st
from peers import JAPANESE

from jma_core import Analyzer, Constraints


def described(analyzer, text):
    return [(word.tag, word.norm, word.reading) for word in analyzer.analyze(text)]


@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize(
    ("written", "usual"),
    [
        ("空が青〜い", "空が青い"),
        ("道がせまーーーい", "道がせまい"),
        ("ビ〜ルを頼む", "ビールを頼む"),
        ("エレベ－タ－で上がる", "エレベーターで上がる"),
        ("ｹ-ｷを焼く", "ケーキを焼く"),
        ("ニュ一スを聞く", "ニュースを聞く"),
        ("髙田さんの机", "高田さんの机"),
        ("𠮷村さんの机", "吉村さんの机"),
        ("市⺠が成⻑する", "市民が成長する"),
        ("擔當を變へる", "担当を変える"),
        ("電車に乘つた", "電車に乗った"),
        ("明日は雨でせう", "明日は雨でしょう"),
        ("庭ですゞめが鳴く", "庭ですずめが鳴く"),
        ("大学々長が来る", "大学学長が来る"),
        ("そろ〳〵帰る", "そろそろ帰る"),
        ("インター\u200bネットを使う", "インターネットを使う"),
        ("京都に\u200b住む\u200b人が\u200b多い", "京都に住む人が多い"),
        ("國の經濟と會社の關係", "国の経済と会社の関係"),
        ("酒を賣る", "酒を売る"),
        ("母はゝやく寝る", "母ははやく寝る"),
        ("昔は海だつたと聞く", "昔は海だったと聞く"),
        ("力メラで撮る", "カメラで撮る"),
        ("朝の二ュースを聞く", "朝のニュースを聞く"),
        ("朝はよーぐるとを食べる", "朝はヨーグルトを食べる"),
        ("黒いべルトを買う", "黒いベルトを買う"),
        ("ぉはょぅ！", "おはよう！"),
        ("準備できますっ！", "準備できます！"),
    ],
)
def test_a_variant_is_read_as_the_usual_spelling(request, analyzer_for, dictionary, written, usual):
    if (dictionary, usual) == ("ipadic", "道がせまい"):
        reason = "ipadic's model prefers せ and a drawn-out まい"
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))
    analyzer = analyzer_for(dictionary)
    assert "".join(analyzer.split(written)) == written
    assert described(analyzer, written) == described(analyzer, usual)


@pytest.mark.parametrize(
    "marked",
    [
        "今|行き|ま〜す|！",
        "助かり|ますー",
        "朝|〜|晩",
        "パリ|〜|ローマ",
        "リマ|－|サンパウロ|間",
        "レモン|一|個",
        "傘|を|持つ|ため",
        "意味|を|もつ|と|思う",
        "親切|な|ひと|だ",
        "翌々|日",
        "ラーメン|って|最高",
        "モルザック|って|何",
        "広い|です|ね〜|庭|も|ある",
        "助かり|ます〜|明日|行く",
        "いぬ|〜|ねこ",
        "担当|は|僕|で〜す",
        "家|で|〜|する",
        "晴れ|まし|た|ね〜|。",
        "眠い|ですぅ～|！",
        "そろそろ|帰ろ〜",
        "勝っ|たら|うれしい",
        "よく|わかる",
        "かつて|、|城|が|あっ|た",
        "八|ドル|と|二|キロ",
        "窓口|ロビー",
        "口コミ",
        "寝よう|か|なー|と|思う",
        "イ|-|5|型",
    ],
)
def test_context_decides(analyzer_for, marked):
    assert analyzer_for().split(marked.replace("|", "")) == marked.split("|")


@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize("marked", ["カメラ|-|レンズ", "ペルー|－|ボリビア", "東京|〜|名古屋"])
def test_a_mark_between_two_words_stays(analyzer_for, dictionary, marked):
    assert analyzer_for(dictionary).split(marked.replace("|", "")) == marked.split("|")


def test_a_variant_that_is_a_word_stays_that_word(analyzer_for):
    assert analyzer_for().analyze("渡邊さん")[0].lemma == "渡邊"


@pytest.mark.parametrize(("text", "norm"), [("外、寒っ！", "寒い"), ("うわ、すごっ。", "凄い")])
def test_an_adjective_may_be_cut_short(analyzer_for, text, norm):
    assert analyzer_for().analyze(text)[2].norm == norm


def test_mecab_mode_keeps_old_spellings(analyzer_for):
    assert analyzer_for("juman", "mecab").analyze("經濟")[0].lemma == "經濟"


def test_mecab_mode_has_no_variants(analyzer_for):
    assert "ケ－キ" not in analyzer_for("unidic", "mecab").split("ケ－キを焼く")


def test_user_words_have_variants():
    analyzer = Analyzer()
    analyzer.add_words(["ゾルバーク", "高瀬電装"])
    words = analyzer.analyze("髙瀨電装のゾルバ－ク")
    assert [word.norm for word in words[::2]] == ["高瀬電装", "ゾルバーク"]


def test_constraints_overrule_variants(analyzer_for):
    words = analyzer_for().analyze("ケ－キ(^_^)", constraints=Constraints(boundaries=[1, 5]))
    assert {1, 5} <= {word.start for word in words}


def test_a_variant_is_found_wherever_the_window_ends(analyzer_for):
    analyzer, sentence = analyzer_for(), "髙いス－パ－でミゾっていま〜〜す。"
    assert analyzer.split(sentence * 5000) == analyzer.split(sentence) * 5000


@pytest.mark.parametrize("piece", ["あー", "ぁ", "ア－", "々", "ゝ〳〵", "學", "(^", "a.", "a_"])
def test_a_long_run_loses_nothing(analyzer_for, piece):
    text = f"前の{piece * 20_000}後"
    assert "".join(analyzer_for().split(text)) == text


@given(
    st.text("あいすつたっるぁょー〜－一力アスパ々ゝゞ〳〵學髙𠮷(^_)m.a \u200b\ufdd0", max_size=30)
)
def test_the_search_and_the_whole_lattice_agree(analyzer_for, text):
    analyzer = analyzer_for()
    assert "".join(word.surface for word in analyzer.analyze(text)) == text.replace(" ", "")
    (cost,) = analyzer.engine.lexicon.searcher.costs_of_all([text])
    assert analyzer.nbest(text, 1)[0].cost == cost
