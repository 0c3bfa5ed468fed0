import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core import JmaError
from jma_core.base.sentences import SentenceSplitter, split_sentences
from jma_core.base.stop_words import read_stop_words


@pytest.mark.parametrize(
    "marked",
    [
        "雨だ。/傘はある？/ない！/困った",
        "本当！？/うそ。。。/まさか",
        "彼は「行く。すぐに！」と言った。/私も行く。",
        "注意（危ない。触るな。）を読む。/次へ。",
        "「外の『中。』です。」と書く。/終わり。",
        "「閉じない。/次の文。/「閉じる。」と続く。/最後。",
        "開かない。」/次の文。",
        "「行こう。」/「うん。」/二人は出た。",
        "（これは注です。）/本文に戻る。",
        "円周率は3.14です。/約３．１４である．/三．五倍だ．",
        "1. はじめに",
        "打率.300の打者。/次。",
        "J. K. ローリングとMr. Smithが.NETを使う。/以上。",
        "URLを開く。/次。",
        "本当？と聞いた。/本当？/とても良い。",
        "やった！🎉/次も頑張る。",
        "そうか...まあいい。",
        "비가 온다./ 우산이 없다.",
        "It rains./ We stay.",
        "道に迷いました（笑）/次は地図を見ます。",
        "遅刻しましたが(笑)間に合いました。",
        "佐藤(仮)の話。",
        "満足です♪/また頼みます☆/店員さんも親切",
        "評価は★3で、らき☆すたも観た。",
        "最高😆/また来ます🍜/今日は🍜を食べた。",
        "猫🐈カフェに行く。",
        "お願いしますm(_ _)m/明日届きます(。・ω・。)/以上",
        "それはないわww/帰ろう",
        "また負けました笑/次は勝ちます。/彼は笑顔で笑った。",
        "出力は60wです。",
        "勝った！(笑)/次だ！笑/そうだね。w/うん",
        "山が多い。[4][注 2]/川もある。[要出典]/海はない。",
        '母は"遅い。早く。"と言う。/5"の画面。/7"の画面。',
        'He said "Go. Now."/ We left.',
        "ハイキュー!!の新刊とYahoo!ショッピング。/すごい！/でも高い！/がんばる。",
        "モーニング娘。の歌だ。/が、知らない。",
        "満足しています/　発送も早いです",
        "色が違いました…/交換します、、/いいですねー/また頼みます〜/ありがとう",
        "行きますよーと言う。/高いですね…って話。/予定が…合わない。",
        "助かりますーー！/待ってます 笑",
        "寝て ます けど ね",
        "また落ちましたorz/来年こそ。/Forzaを買う。",
        "無理かな。。。と思う。",
    ],
)
def test_cuts(marked):
    expected = [piece.replace("URL", "https://example.com/?q=1") for piece in marked.split("/")]
    assert split_sentences("".join(expected)) == [piece.strip() for piece in expected]


def test_given_separators_alone_end_sentences():
    text = "晴れた♪散歩です(笑)Yahoo!の話。[1]次"
    splitter = pickle.loads(pickle.dumps(SentenceSplitter(["。", "!"])))
    assert splitter.split(text) == ["晴れた♪散歩です(笑)Yahoo!", "の話。", "[1]次"]
    assert len(pickle.loads(pickle.dumps(SentenceSplitter())).split(text)) == 4


def test_lines_and_paragraphs():
    text = "見出し\r\n　本文の\r\n続き。「一行目。\r\n二行目」だ。「開く。\r\n\r\n閉じる」"
    quote = "「一行目。\r\n二行目」だ。"
    assert split_sentences(text) == ["見出し", "本文の", "続き。", quote, "「開く。", "閉じる」"]
    unwrapped = pickle.loads(pickle.dumps(SentenceSplitter(split_lines=False)))
    assert unwrapped.split("本文の\r\n続き\r\n\r\n次") == ["本文の\r\n続き", "次"]


def test_a_far_closer_does_not_pair():
    assert len(split_sentences("「" + "文です。" * 400 + "」")) == 400


def test_separators_from_a_list_or_a_file(tmp_path):
    path = tmp_path / "separators"
    path.write_bytes("# 区切り文字\r\n\r\n♪\r\n;\r\n".encode("cp932"))
    for separators in (path, str(path), ["♪", ";"]):
        assert split_sentences("あ♪い。う;え", separators) == ["あ♪", "い。う;", "え"]
    assert split_sentences("あ。い", []) == ["あ。い"]
    path.write_text("。！\n", encoding="utf-8")
    with pytest.raises(JmaError, match="line 1"):
        SentenceSplitter(path)
    path.write_bytes(b"")
    with pytest.raises(JmaError, match="no separators"):
        SentenceSplitter(path)
    with pytest.raises(JmaError, match="or a list"):
        SentenceSplitter("。！")
    with pytest.raises(JmaError, match="not empty"):
        SentenceSplitter([""])


@given(st.text('あA1。.！？「」（）笑w♪^"[]す 　\n\r'))
def test_only_white_space_is_lost(text):
    sentences = split_sentences(text)
    assert "".join("".join(sentences).split()) == "".join(text.split())
    assert all(sentence and sentence == sentence.strip() for sentence in sentences)


def test_stop_words(tmp_path):
    path = tmp_path / "stop"
    path.write_bytes("の\r\n\r\nです　\r\n#\r\n".encode("utf-16"))
    assert read_stop_words(path) == {"の", "です", "#"}
