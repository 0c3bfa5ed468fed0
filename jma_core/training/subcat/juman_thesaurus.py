"""Builds a thesaurus from the semantic notes in the Juman dictionary's last column."""

from collections import defaultdict
from collections.abc import Iterable

from ...subcat.thesaurus import VERB_ROOT, Thesaurus, plain_spelling

_MAX_SENSES = 3
_PARENTS = {
    "人": "主体/",
    "組織・団体": "主体/",
    "動物": "具体物/",
    "植物": "具体物/",
    "人工物": "具体物/",
    "自然物": "具体物/",
}
_NAME_PATHS = {
    "人名": "主体/人/人名",
    "組織名": "主体/組織・団体/組織名",
    "地名": "場所/地名",
    "固有名詞": "固有名詞",
}
_FUNCTION_PATHS = {
    "形式名詞": "形式名詞",
    "副詞的名詞": "副詞的名詞",
    "名詞形態指示詞": "指示詞",
    "数詞": "数量/数詞",
    "名詞性名詞助数辞": "数量/助数辞",
}
_SUFFIXES = ("名詞性名詞接尾辞", "名詞性特殊接尾辞", "名詞性述語接尾辞")
_TITLES = ("さん", "さま", "様", "くん", "ちゃん", "氏")
_VERB_NOTES = ("補文ト", "可能動詞", "授受動詞", "使役動詞", "尊敬動詞", "謙譲動詞")

# For each spelling, the usual spelling of each of its words, with that word's paths.
_Senses = dict[str, dict[str, list[str]]]


def juman_thesaurus() -> Thesaurus:
    from ...dictionary.system import open_dictionary

    words = open_dictionary("juman").words
    return thesaurus_of_features(words.feature(index) for index in range(len(words)))


def thesaurus_of_features(features: Iterable[str]) -> Thesaurus:
    nouns: _Senses = defaultdict(dict)
    names: _Senses = defaultdict(dict)
    verbs: _Senses = defaultdict(dict)
    broader = {}
    for feature in features:
        if feature.startswith("形容詞") or feature.count(",") < 6:
            continue
        pos, detail, _, form, spelling, _, column = feature.split(",", 6)
        if form not in ("*", "基本形"):
            continue
        notes = dict(note.partition(":")[::2] for note in column.split(" "))
        word = plain_spelling(spelling)
        usual = plain_spelling(notes.get("代表表記", word).partition("/")[0])
        if not word or not usual or word.startswith(("#", '"')):
            continue
        if pos == "動詞":
            verbs[word].setdefault(usual, []).extend(_verb_paths(notes))
        elif detail in _NAME_PATHS:
            names[word].setdefault(word, []).append(_NAME_PATHS[detail])
        elif pos == "接尾辞" and word in _TITLES:
            nouns[word].setdefault(word, []).append("主体/人/人名")
        elif paths := _noun_paths(pos, detail, notes):
            nouns[word].setdefault(usual, []).extend(paths)
        elif other := notes.get("Wikipedia上位語") or notes.get("Wikipediaリダイレクト"):
            broader[word] = plain_spelling(other.partition("/")[0])

    thesaurus = _joined(names | nouns, verbs)
    for word, other in broader.items():
        head = None if thesaurus.classes(word) or word.isascii() else thesaurus._head_of(other)
        if head:
            names[word] = {word: thesaurus._paths_of(head, verb=False)}
    return _joined(names | nouns, verbs)


def _noun_paths(pos: str, detail: str, notes: dict[str, str]) -> list[str]:
    categories = notes.get("カテゴリ", "").replace(":", ";").split(";")
    paths = [_FUNCTION_PATHS[detail]] if detail in _FUNCTION_PATHS else []
    if pos != "名詞" and not paths and detail not in _SUFFIXES:
        return []
    domain = notes.get("ドメイン", "").partition(";")[0]
    for category in filter(None, categories):
        levels = [level for level in category.split("-") if level != "その他"]
        if category == "抽象物" and detail == "サ変名詞":
            levels.append("行為")
        paths.append(_PARENTS.get(levels[0], "") + "/".join(filter(None, [*levels, domain])))
    if not paths and detail == "時相名詞":
        return ["時間"]
    if not paths and detail in _SUFFIXES:
        return ["接尾辞"]
    return paths


def _verb_paths(notes: dict[str, str]) -> list[str]:
    kinds = [note for note in _VERB_NOTES if note in notes]
    # The note names the other verb of the pair.
    kinds += {"他": ["自動詞"], "自": ["他動詞"]}.get(notes.get("自他動詞", "")[:1], [])
    kinds += filter(None, notes.get("ドメイン", "").split(";")[:1])
    return [f"{VERB_ROOT}/{kind}" for kind in kinds] or [VERB_ROOT]


def _joined(nouns: _Senses, verbs: _Senses) -> Thesaurus:
    """A spelling of one word becomes its variant. Any other gets the classes of all its words."""
    paths: dict[str, list[str]] = defaultdict(list)
    variants = {}
    for table in (verbs, nouns):
        for word, senses in table.items():
            usual = next(iter(senses))
            is_variant = len(senses) == 1 and word != usual and usual in table.get(usual, ())
            if is_variant and word not in variants:
                variants[word] = usual
                continue
            found = senses.get(word) or [path for sense in senses.values() for path in sense]
            paths[word] += list(dict.fromkeys(found))[:_MAX_SENSES]
    return Thesaurus(paths, variants)
