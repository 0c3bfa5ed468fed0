"""Lists each kanji's readings from KANJIDIC, in the form that base/kanji_readings.pyx reads."""

from collections import defaultdict

from sources import jamdict

from jma_core.base.kana import is_kana, to_katakana

_HEADER = """\
# From KANJIDIC, by scripts/reading_lists. A kanji, then its readings. One after a + has taken in
# its okurigana, as in 受付.
"""
_STEM_ENDS = dict(zip("ウクグスツヌブムル", "イキギシチニビミリ", strict=True))


def kanji_readings() -> str:
    readings: dict[str, list[str]] = defaultdict(list)
    for kanji, written in jamdict(
        "SELECT literal, value FROM reading JOIN rm_group ON gid = rm_group.ID"
        " JOIN character ON cid = character.ID WHERE r_type IN ('ja_on', 'ja_kun')"
        " UNION ALL SELECT literal, value FROM nanori JOIN character ON cid = character.ID"
    ):
        stem, _, ending = to_katakana(written.strip("-")).partition(".")
        if not is_kana(stem + ending):
            continue
        readings[kanji].append(stem)
        if ending:
            endings = [ending, ending[:-1], ending[:-1] + _STEM_ENDS.get(ending[-1], "")]
            readings[kanji] += [f"+{stem}{end}" for end in endings if end]
    lines = (f"{k} {' '.join(dict.fromkeys(found))}\n" for k, found in sorted(readings.items()))
    return _HEADER + "".join(lines)
