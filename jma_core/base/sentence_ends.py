"""Where a reader ends a sentence, when full stops do not say. See docs/text-processing.md."""

import re

from .kaomoji import kaomoji_end

_EMOJI = "\u2600-\u2604\u2607-\u27bf\u2934\u2935\u2b50\u2b55\U0001f1e6-\U0001faff"
_EMOJI_PARTS = "\ufe0e\ufe0f\u200d"
# Notes, hearts, faces, hands and sparks tell a mood. Other emoji may stand for a noun.
_MOODS = (
    "♪♫♬♡♥❤❣☺☹✨✌❗❓❕⤴⤵🎵🎶🎉🎊👍👏👌💪🔥\U0001f493-\U0001f49f💢💤💦💧"
    "\U0001f600-\U0001f64f\U0001f910-\U0001f917\U0001f920-\U0001f92f\U0001f970-\U0001f97a"
)
_ASIDE = (
    "[（(](?:[苦爆微半]?笑い?|[号感嬉]?泣き?|[冷滝]?汗|感?涙"
    "|爆|怒|照れ?|喜|驚|謎|焦|恥|震え声|棒|白目)+[）)]"
)
_LATIN = "0-9A-Za-z０-９Ａ-Ｚａ-ｚ"
_LAUGH = (
    rf"(?<![{_LATIN}/])[wｗ]+(?![{_LATIN}]|[.．][{_LATIN}])"
    f"|(?<![{_LATIN}])orz(?![{_LATIN}])"
    "|笑+(?![わいうえおっんみむまめく顔声点話止談]|ひ[^とる]|ふ)"
)
_FOOTNOTE = r"[\[［](?:(?:注釈?|脚注|※|\*|†)? ?\d{1,3}|注|[a-z]|要[一-龥]{2,6})[\]］]"
_MAX_ARM_CHARS = 2

# Where a flourish may start. A kaomoji's arms are found from its bracket.
FLOURISH_STARTS = f"☆★{_EMOJI}wｗo笑^＾>＞T;"
# After a polite ending, chat and reviews have these for a full stop.
PAUSE_STARTS = " 　ー〜～~…‥・、."
PAUSE = "(?<=[すたんういねよかぇえ])(?:[ 　ー〜～~…‥]|[・、.]{2,})+"

_flourish = re.compile(f"[☆★{_EMOJI}{_EMOJI_PARTS}]+|{_ASIDE}|{_LAUGH}").match
_tail = re.compile(f"(?:{_FOOTNOTE})+|[泣汗涙](?!\\w)|(?<=[笑wｗ])、").match
_has_mood = re.compile(f"[{_MOODS}wｗz(（^＾_＿<＜]").search
_is_star = re.compile("[☆★]+").fullmatch
_POLITE = "(?:です|ます|ました|でした|ません|ましょう|でしょう|ください|下さい)"
_is_after_polite = re.compile(f"{_POLITE}[かよ]?(?:ね[ぇえ]?)?$").search
_is_after_predicate = re.compile(
    f"(?:{_POLITE}|[ぁ-ん][ねよ]|[っいしんきえめれ][ただ]|たい|ない|ありがと|[とよろこ]う|かな|かも|[てで]る"
    "|こんにちは|こんばんは|すか)[ーぁぃぅぇぉっ〜～…]*$"
).search
_is_after_open_phrase = re.compile(
    "(?:(?<!こんにち)(?<!こんばん)は|(?<![なるたい])の|(?<!か)も|(?<!ありが)と|(?<!確か)(?<!たしか)に"
    "|[がをへやてでば、，,「『（(：:・]|けど|[ただ]ら|[るすただい]し|から)$"
).search
_is_after_kana = re.compile("[ぁ-ゖー〜～…]$").search
# A particle or an ending, but not the start of がんばる, のんびり, でも or もう.
_leans_back = re.compile(
    "[、，,を)）」』]|って|です|でし[たょ]|だった|(?:さん|ちゃん|くん)(?![ぁ-ん])|みたい|なんて|など|まで|から(?![あい])|とか"
    "|と(?:い[うっいわえ]|して|の|は|な[っる]|思)|が(?![、んっちらー])|の(?![んどりぞほー])|に(?![、んゃぎおこほしー])"
    "|[はもでとへや](?=[一-龥ァ-ヺA-Za-z「])"
).match
# Text with a space after every word has particles and endings between spaces.
_is_lone_ending = re.compile("[ぁ-ゖ]{1,4}(?:[ 　]|$)|[ぁ-ゖ]{1,2}(?!\\w)").match
_is_after_name = re.compile("(?i:yahoo)$").search
_is_particle_before_word = re.compile("[がのをにはもとへ][一-龥ァ-ヺ]").match


def flourish_span(text: str, at: int, least_start: int) -> tuple[int, int] | None:
    """Finds the run of emoji, kaomoji and laughs whose first part has this character."""
    for start in range(max(at - _MAX_ARM_CHARS, least_start), at):
        if kaomoji_end(text, start) > at:
            return start, skip_flourishes(text, start)
    end = skip_flourishes(text, at)
    return (at, end) if end > at else None


def skip_flourishes(text: str, at: int) -> int:
    while end := kaomoji_end(text, at) or (match := _flourish(text, at)) and match.end():
        at = end
    return at


def skip_tail(text: str, at: int) -> int:
    """Passes what still belongs to the sentence whose last mark ends here."""
    match = _tail(text, at)
    if match:
        return match.end()
    # A star before a word is a bullet.
    end = skip_flourishes(text, at)
    return at if end == at + 1 and text[at] in "☆★" and text[end : end + 1].isalnum() else end


def flourish_ends_sentence(text: str, sentence_start: int, start: int, end: int) -> bool:
    before, flourish = text[max(sentence_start, start - 12) : start].rstrip(), text[start:end]
    if not any(map(str.isalnum, before)) or _leans_back(text, end):
        return False
    if _is_star(flourish):
        return bool(_is_after_predicate(before)) and not text[end : end + 1].isdigit()
    if _is_after_predicate(before):
        return True
    if _is_after_open_phrase(before):
        return False
    if flourish[0] in "wｗ笑" and len(flourish) == 1:
        return bool(_is_after_kana(before)) and (flourish != "笑" or text[end : end + 1].isspace())
    return bool(_has_mood(flourish)) or text[end : end + 1].isspace()


def pause_ends_sentence(text: str, start: int, end: int) -> bool:
    return bool(
        _is_after_polite(text, max(start - 10, 0), start)
        and text[end : end + 1].isalnum()
        and not (_leans_back(text, end) or _is_lone_ending(text, end) or _flourish(text, end))
    )


def is_part_of_name(text: str, start: int, end: int) -> bool:
    """Whether these marks are those of Yahoo! or モーニング娘。, by what follows them."""
    before = text[max(start - 8, 0) : start]
    if text[end - 1] in "!！?？":
        return bool(
            _leans_back(text, end)
            and not _is_after_polite(before)
            or _is_after_name(before)
            and text[end : end + 1].isalnum()
        )
    if end - start > 1 and text[start] == text[start + 1]:  # 。。。と思った
        return bool(_leans_back(text, end))
    return not _is_after_kana(before) and bool(_is_particle_before_word(text, end))
