"""Small parallel texts whose translations are known."""

import itertools

JAPANESE_SUBJECTS = {"先生": "teacher", "医者": "doctor", "子供": "child", "学生": "student"}
JAPANESE_OBJECTS = {
    "本": "book", "魚": "fish", "時計": "clock", "電気 自動車": "electric car",
    "携帯 電話": "mobile phone",
}  # fmt: skip
JAPANESE_VERBS = {"買っ た": "bought", "売っ た": "sold", "隠し た": "hid"}
KOREAN_SUBJECTS = {"선생이": "teacher", "의사가": "doctor", "아이가": "child", "학생이": "student"}
KOREAN_OBJECTS = {
    "책을": "book",
    "생선을": "fish",
    "시계를": "clock",
    "전기 자동차를": "electric car",
}
KOREAN_VERBS = {"샀다": "bought", "팔았다": "sold", "발견했다": "discovered"}


def _clauses(subjects, objects, verbs, pattern):
    for parts in itertools.product(subjects.items(), objects.items(), verbs.items()):
        source, (subject, thing, verb) = zip(*parts, strict=True)
        yield pattern.format(*source), f"the {subject} {verb} a {thing} ."


JAPANESE_TOKENS = list(
    _clauses(JAPANESE_SUBJECTS, JAPANESE_OBJECTS, JAPANESE_VERBS, "{} が {} を {} 。")
)
JAPANESE = [(a.replace(" ", ""), b.replace(" .", ".").capitalize()) for a, b in JAPANESE_TOKENS]
KOREAN = [
    (a, b.replace(" .", ".").capitalize())
    for a, b in _clauses(KOREAN_SUBJECTS, KOREAN_OBJECTS, KOREAN_VERBS, "{} {} {}.")
]


def as_tsv(pairs):
    return "".join(f"{source}\t{english}\n" for source, english in pairs)


def linked_words(alignment, index=0):
    source, english = alignment.tokens[index]
    return {(source[i], english[j]) for i, j in alignment.links[index]}


def best(glossary):
    return {row.source: row.english for row in reversed(glossary)}
