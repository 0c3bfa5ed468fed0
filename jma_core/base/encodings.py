"""Tells which encoding a Japanese text file is in, or says that it cannot be told."""

import codecs
import re

from .errors import JmaError, SettingError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# People who say Shift-JIS mean Windows' superset of it.
_ALIASES = {"euc": "euc_jp", "shift_jis": "cp932", "windows_31j": "cp932", "utf_8_sig": "utf-8"}

# These are compiled on first use: most input is UTF-8 and needs none of them.
_JAPANESE = "[\u3000-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff9f]"
_ODD_ANYWHERE = (
    "[\ufffd\x80-\x9f\ue000-\uf8ff]"
    # An accent or a curly quote of a Western code page swallows the letter after it.
    "|(?<=[a-z])[\u4e00-\u9fff](?=[a-z ])"
)
# A few kanji in EUC-JP can be valid UTF-8, where they are rare letters that no word surrounds.
_ODD_IN_UTF8 = (
    r"(?:^|[\s,])(?=[\xa1-\u07ff]*[\u01a1-\u037f]|[\xa1-\u01a0][ά-Ͽ]|[ά-Ͽ][\xa1-\u01a0])"
    r"[\xa1-\u07ff]{2,}(?:$|[\s,])"
)
# EUC-JP read as CP932 is a run of half-width kana that obeys no rule of spelling.
_ODD_IN_CP932 = (
    "(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｷｼﾁﾃﾆﾋﾌﾐﾘﾞﾟ])[ｬｭｮ]|(?<![ｦ-ﾟ])[ｧ-ｯﾝ]"
    "|(?:^|[\n｡｢､･])[｡､]|[､･].[､･].[､･]|(?:^|\n)(?:･.･|[^｢\n]*｣)"
    "|[｡-ﾟ][\u4e00-\u9fff]|[\u4e00-\u9fff][｡-ﾟ]"
)


def _convert_vendor_row(error: UnicodeError) -> tuple[str | bytes, int]:
    """Reads and writes ① and ㈱, which Windows adds to EUC-JP in row 13."""
    if isinstance(error, UnicodeDecodeError) and error.object[error.start] == 0xAD:
        character = error.object[error.start : error.start + 2].decode("euc_jis_2004", "ignore")
        if character and not character.isascii():
            return character, error.start + 2
    if isinstance(error, UnicodeEncodeError):
        pair = error.object[error.start].encode("euc_jis_2004", "ignore")
        if pair.startswith(b"\xad"):
            return pair, error.start + 1
    raise error


codecs.register_error("jma-vendor-row", _convert_vendor_row)


def encode_text(text: str, encoding: str) -> bytes:
    codec = codec_named(encoding)
    try:
        return text.encode(codec, "jma-vendor-row" if codec == "euc_jp" else "strict")
    except UnicodeEncodeError as error:
        raise JmaError(f"{encoding} cannot hold {text[error.start]!r}. Use UTF-8.") from error


def make_decoder(codec: str) -> codecs.IncrementalDecoder:
    return codecs.getincrementaldecoder(codec)("jma-vendor-row" if codec == "euc_jp" else "strict")


def codec_named(name: str) -> str:
    try:
        codec = codecs.lookup(_ALIASES.get(name.lower().replace("-", "_"), name)).name
        "a".encode(codec)  # Refuses codecs that are not text encodings, such as hex.
    except (LookupError, ValueError):
        raise SettingError(
            f"Unknown encoding {name!r}. Try utf-8, utf-16, cp932 or euc-jp."
        ) from None
    return _ALIASES.get(codec.replace("-", "_"), codec)


def marked_codec(head: bytes) -> str | None:
    """The encoding that a byte-order mark names."""
    return next((codec for mark, codec in _MARKS if head.startswith(mark)), None)


def unmarked_utf16(head: bytes) -> str | None:
    """Knows UTF-16 by the zero bytes of its line ends and ASCII characters."""
    head = head[:4096]
    if b"\0" not in head or len(head) % 2:
        return None
    best_codec, best_share = None, 0.0
    for codec in ("utf-16-le", "utf-16-be"):
        text = head.decode(codec, "replace")
        # Any two bytes may spell a kanji, so kanji are no evidence.
        telling = len(re.findall("[\t\n\r -~\u3000-\u30ff]", text)) / len(text)
        has_line_end = "\n" in text or "\r" in text
        plausible = len(re.findall(f"[\t\n\r -~]|{_JAPANESE}", text)) / len(text)
        if plausible > 0.8 and telling > max(best_share, 0.15 if has_line_end else 0.5):
            best_codec, best_share = codec, telling
    return best_codec


def likely_codecs(sample: bytes, is_whole: bool) -> list[str]:
    """The encodings that fit a sample with non-ASCII bytes: one, unless it is ambiguous."""
    if b"\x1b$B" in sample and sample.isascii():
        return ["iso2022_jp_ext"]
    as_utf8 = sample.decode("utf-8", "replace")
    if _decodes(sample, "utf-8", is_whole):
        is_doubtful = _decodes(sample, "euc_jp", is_whole) and re.search(_ODD_IN_UTF8, as_utf8)
        return ["utf-8", "euc_jp"] if is_doubtful else ["utf-8"]
    if len(re.findall(_JAPANESE, as_utf8)) > as_utf8.count("\ufffd") or any(
        "\ufffd" not in line and re.search("[ぁ-ヺ]", line) and re.search(f"{_JAPANESE}{{2}}", line)
        for line in re.split("[\r\n]", as_utf8)
    ):
        return ["utf-8"]  # It is damaged, or joined to another file. The reader will say where.

    oddities = {codec: _count_oddities(sample, codec, is_whole) for codec in ("cp932", "euc_jp")}
    fitting = [codec for codec in oddities if _decodes(sample, codec, is_whole)]
    best, other = sorted(oddities, key=oddities.__getitem__)
    if oddities[best] * 4 < oddities[other]:
        fitting = [best]
    if fitting == ["euc_jp"] and _looks_korean(sample):
        return ["euc_jp", "cp949"]
    if len(fitting) == 1:
        text = sample.decode(fitting[0], "replace")
        non_ascii = len(text) - len(text.encode("ascii", "ignore"))
        if len(re.findall(_ODD_ANYWHERE, text)) * 2 >= non_ascii:
            return []
    return fitting


def _decodes(sample: bytes, codec: str, is_whole: bool) -> bool:
    try:
        make_decoder(codec).decode(sample, is_whole)
    except UnicodeDecodeError:
        return False
    return True


def _count_oddities(sample: bytes, codec: str, is_whole: bool) -> int:
    try:
        text = make_decoder(codec).decode(sample, is_whole)
    except UnicodeDecodeError:
        text = sample.decode(codec, "replace")
    pattern = f"{_ODD_ANYWHERE}|{_ODD_IN_CP932}" if codec == "cp932" else _ODD_ANYWHERE
    return len(re.findall(pattern, text))


def _looks_korean(sample: bytes) -> bool:
    """EUC-KR is valid EUC-JP too, where it reads as kanji of 25 rows, with no kana."""
    rows = [pair[0] for pair in re.findall(b"[\xa1-\xfe]{2}", sample) if pair[0] > 0xA3]
    return len(rows) >= 16 and sum(0xB0 <= row <= 0xC8 for row in rows) > 0.97 * len(rows)
