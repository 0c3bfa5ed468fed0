import pytest
from peers import JAPANESE


@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize(
    ("written", "norm"),
    [
        ("ＤＶＤ", "DVD"),
        ("Ｑｗｘｚ", "Qwxz"),
        ("４８", "48"),
        ("ｿﾞﾙﾊﾟｯｸﾞ", "ゾルパッグ"),
        ("DVD", "DVD"),
        ("ゾルダ－ン", "ゾルダーン"),
        ("eﬃgy", "effigy"),
    ],
)
def test_norms_have_one_width(analyzer_for, dictionary, written, norm):
    word = analyzer_for(dictionary).analyze(f"{written}がある")[0]
    assert (word.surface, word.norm) == (written, norm)


def test_mecab_mode_keeps_the_width(analyzer_for):
    assert analyzer_for("unidic", "mecab").analyze("Ｑｗｘｚ")[0].norm == "Ｑｗｘｚ"


@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize(
    ("text", "lemma", "lemma_reading", "pos"),
    [
        ("すぐにゾメらない", "ゾメる", "ゾメル", "VERB"),
        ("すぐにｿﾞﾒった", "ゾメる", "ゾメル", "VERB"),
        ("すぐにプリモればいい", "プリモる", "プリモル", "VERB"),
        ("とてもヌボかった", "ヌボい", "ヌボイ", "ADJ"),
        ("とてもヌボ〜い話だ", "ヌボい", "ヌボイ", "ADJ"),
    ],
)
def test_any_katakana_stem_inflects(analyzer_for, dictionary, text, lemma, lemma_reading, pos):
    (word,) = (word for word in analyzer_for(dictionary).analyze(text) if word.start == 3)
    assert (word.lemma, word.norm, word.lemma_reading) == (lemma, lemma, lemma_reading)
    assert word.pos == pos
    assert word.reading.startswith(lemma[:-1])
    assert word.is_unknown
    assert word.inflection_form
