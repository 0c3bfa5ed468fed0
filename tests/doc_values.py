"""What the tests of spacy_jma compare Docs by."""

import functools

import spacy_jma

TEXTS = [
    "私は東京タワーの近くに住んでいます。",
    " ﾊﾟｿｺﾝで  Python 3.12を勉強した。\r\n\u3000ズンドコベロンチョ😀 ",
    "2=3, X|ID",
    "",
    "雨が降ったので、私たちは駅の前にある古い喫茶店で温かい紅茶を飲みながら、次の電車を待った。",
]
_EXTENSIONS = ("pos_code", "reading", "pronunciation", "lemma_reading", "goshu", "is_unknown")


@functools.cache
def pipeline_for(dictionary="unidic", **settings):
    """Shared between tests, so add no words or pipes to one."""
    return spacy_jma.blank(dictionary, **settings)


def values_of(tokens):
    return [
        (
            *(token.text_with_ws, token.tag_, token.pos_, token.lemma_, token.norm_),
            token.morph.to_dict(),
            tuple(token._.get(name) for name in _EXTENSIONS),
        )
        for token in tokens
    ]
