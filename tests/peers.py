"""MeCab itself, by way of fugashi, and texts that strain an analyzer."""

import functools

import fugashi
from hypothesis import strategies as st

from jma_core.dictionary.system import open_dictionary

JAPANESE = ["unidic", "ipadic", "juman"]
PIECES = [
    *"あいうえおかがきくこさしすたっつてとなにのはまもよらりるれをんゞ",
    *"アイカキクコサスタットナパプメラルンー・ｱｶﾞﾊﾟｰ",
    *"東京都日本人生物大学語行食一二十百〇々𠮷",
    *"aBZé09１Ａ.,-_@:/()!?、。「」…αД한",
    *" \t\n\r\u3000\u00a0\ufeff\u200d\u3099\u0304\ufe0f\uffff",
    *["😀", "👨\u200d👩\u200d👧", "🇯🇵", "食べた", "ます", "コンピューター", "( ̄^ ̄)"],
    *["http://a.jp/b", "me@example.org", "ア" * 30, "a" * 27, "あ" * 26, "   "],
]
texts = st.lists(st.sampled_from(PIECES), max_size=30).map("".join)


@functools.cache
def mecab(dictionary, options=""):
    return fugashi.GenericTagger(
        f'-r /dev/null -d "{open_dictionary(dictionary).folder}" {options}'
    )
