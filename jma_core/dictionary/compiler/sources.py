"""Reads the files of a source dictionary. Each may have an encoding of its own."""

import itertools
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from ...base import encodings as _encodings
from ...base.errors import JmaError
from ...base.text_files import read_blocks, read_chunks

# The encodings that Transcoder reads. The one file reader turns any other into UTF-8.
_BYTE_CODECS = ("utf-8", "euc_jp", "cp932")
_SAMPLE_BYTES = 1 << 13
_REQUIRED = ("dicrc", "char.def", "unk.def", "matrix.def")


class SourceFolder:
    def __init__(self, path: Path) -> None:
        if not path.is_dir():
            raise JmaError(f"{path} is not a folder. Name the folder of a dictionary's sources.")
        self.path = path
        try:
            # MeCab takes the order of the directory, which differs between machines.
            self.lexicons = sorted(
                file
                for file in path.iterdir()
                if file.suffix.lower() == ".csv" and not file.name.startswith("._")
            )
        except OSError as error:
            raise JmaError(f"Cannot read {path}: {error.strerror}.") from error
        missing = [name for name in _REQUIRED if not (path / name).is_file()]
        missing += [] if self.lexicons else ["a .csv file of words"]
        if missing:
            is_compiled = (path / "sys.dic").exists()
            remedy = "It is compiled already: use it with -d" if is_compiled else "Check the path"
            raise JmaError(f"{path} lacks these sources: {', '.join(missing)}. {remedy}.")
        self._declared = _declared_codecs(path / "dicrc")

    def read(self, path: Path) -> str:
        """Invalid bytes come as surrogates: the Juman dictionary's id files have some."""
        return "".join(block.decode(codec, "surrogateescape") for block, codec in self.blocks(path))

    def blocks(self, path: Path) -> Iterator[tuple[bytes, str]]:
        """Yields runs of LF-ended lines, with their codec, which is one of _BYTE_CODECS."""
        chunks = read_chunks(path)
        head = next(chunks, b"")
        codec = "utf-8" if head.startswith(b"\xef\xbb\xbf") else None
        if codec is None and not head.isascii() and not _is_marked(head):
            codec = self._codec_of(head, path)
        if codec not in _BYTE_CODECS and (codec or _is_marked(head)):
            yield from ((block.encode(), "utf-8") for block in read_blocks(path, codec))
            return
        head = head.removeprefix(b"\xef\xbb\xbf")
        for block in _whole_lines(itertools.chain([head], chunks)):
            if codec is None and not block.isascii():
                codec = self._codec_of(block, path)
            if codec is None or codec in _BYTE_CODECS:
                yield block, codec or "utf-8"
            else:
                yield block.decode(codec, "surrogateescape").encode(errors="surrogatepass"), "utf-8"

    def _codec_of(self, content: bytes, path: Path) -> str:
        """People add UTF-8 files to EUC-JP sources, so what dicrc declares is only a hint."""
        first = re.search(b"[\x80-\xff]", content)
        if first is None:
            return "utf-8"
        sample = content[first.start() : first.start() + _SAMPLE_BYTES]
        if _decodes(sample, "utf-8") and re.search(b"[\xe0-\xf4]", sample[:-2]):
            return "utf-8"
        for codec in self._declared:
            # Nearly any EUC-JP is valid CP932 too.
            if _decodes(sample, codec) and not (codec == "cp932" and _decodes(sample, "euc_jp")):
                return codec
        likely = _encodings.likely_codecs(sample, is_whole=False)
        if len(likely) == 1:
            return likely[0]
        for codec in (*self._declared, "euc_jp"):  # EUC-JP is MeCab's default.
            if codec in likely or _decodes(sample, codec):
                return codec
        raise JmaError(
            f"Cannot tell the encoding of {path}. Save it as UTF-8, or set dictionary-charset "
            "in dicrc."
        )


def character_converter(source_codec: str, target_codec: str) -> Callable[[bytes], bytes | None]:
    # One character of JIS X 0208 has two places in Unicode: Windows', and the standard's.
    respell = str.maketrans("～∥－￠￡￢", "〜‖−¢£¬")
    is_between_jis = (source_codec, target_codec) == ("cp932", "euc_jp")
    decoder = _encodings.make_decoder(source_codec)

    def convert(character: bytes) -> bytes | None:
        try:
            decoder.reset()
            text = decoder.decode(character, True)
            if source_codec == target_codec:
                return character
            converted = (text.translate(respell) if is_between_jis else text).encode(target_codec)
        except UnicodeError:
            return None
        # EUC-JP's encoder turns ¥ into a backslash, which is another word.
        return None if converted.isascii() else converted

    return convert


def _declared_codecs(dicrc: Path) -> list[str]:
    content = b"".join(read_chunks(dicrc)).replace(b"\0", b"").decode("latin-1")
    codecs = []
    for key in ("dictionary-charset", "config-charset"):
        if match := re.search(rf"^[^\w;#]*{key}\s*=[ \t]*(\S+)", content, re.MULTILINE | re.ASCII):
            try:
                codecs.append(_encodings.codec_named(match[1]))
            except JmaError as error:
                raise JmaError(f"{dicrc}, {key}: {error}") from None
    return codecs


def _is_marked(head: bytes) -> bool:
    return bool(_encodings.marked_codec(head) or _encodings.unmarked_utf16(head))


def _decodes(sample: bytes, codec: str) -> bool:
    try:
        _encodings.make_decoder(codec).decode(sample)
    except UnicodeError:
        return False
    return True


def _whole_lines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    unfinished = b""
    for chunk in chunks:
        # A last CR waits, since its LF may open the next chunk.
        cut = (chunk.rfind(b"\n") + 1) or (chunk.rfind(b"\r", 0, -1) + 1)
        if cut:
            yield _with_lf(unfinished + memoryview(chunk)[:cut])
            unfinished = b""
        unfinished += chunk[cut:]
    if unfinished:
        yield _with_lf(unfinished + b"\n")


def _with_lf(block: bytes) -> bytes:
    return block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block
