"""The interface of iJMA (Jiang and Chen, 2009) in Python's spelling, over `jma_core.Analyzer`.

As in iJMA, a method that loads or writes files returns 1, or 0 if it fails. A failure also
raises a JmaWarning with its cause.
"""

import enum
import functools
import os
import warnings
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, NamedTuple, ParamSpec

from .base.atomic import atomic_file
from .base.encodings import codec_named, encode_text
from .base.errors import JmaError, JmaWarning, SettingError
from .base.sentences import SentenceSplitter, read_separators
from .base.stop_words import read_stop_words
from .base.text_files import detect_codec, read_blocks, read_lines
from .dictionary.profile import load_profile
from .dictionary.system import installed_folder
from .engine import analyzer as core
from .lattice.morpheme import Morpheme

__all__ = ["Analyzer", "EncodeType", "Factory", "Knowledge", "OptionType", "Sentence"]

_Path = str | os.PathLike[str]
_Arguments = ParamSpec("_Arguments")
_MAX_NBEST = 1000
_CONFIG_KEYS = ("mode", "model", "compounds", "split-katakana", "dictionary-charset")


class EncodeType(str, enum.Enum):
    EUCJP = "eucjp"
    SJIS = "sjis"
    UTF8 = "utf8"


class OptionType(enum.Enum):
    POS_TAGGING = enum.auto()
    NBEST = enum.auto()
    POS_FORMAT_ALPHABET = enum.auto()
    POS_FULL_CATEGORY = enum.auto()


def _returns_status(method: Callable[_Arguments, None]) -> Callable[_Arguments, int]:
    @functools.wraps(method)
    def with_status(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> int:
        try:
            method(*arguments, **named)
        except JmaError as error:
            warnings.warn(str(error), JmaWarning, stacklevel=2)
            return 0
        return 1

    return with_status


class Knowledge:
    """The dictionaries and settings that an Analyzer works with."""

    ENCODE_TYPE_EUCJP: ClassVar = EncodeType.EUCJP
    ENCODE_TYPE_SJIS: ClassVar = EncodeType.SJIS
    ENCODE_TYPE_UTF8: ClassVar = EncodeType.UTF8

    def __init__(self) -> None:
        self._system_dict: _Path | None = None
        self._user_dicts: list[_Path] = []
        self._settings: dict[str, Any] = {"mode": "mecab"}
        self._encode_type: EncodeType | None = None
        self._stop_words: frozenset[str] = frozenset()
        self._splitter = SentenceSplitter()
        self._analyzer: core.Analyzer | None = None

    def set_encode_type(self, encode_type: EncodeType | str) -> None:
        """Sets the encoding of streams and of compiled dictionaries."""
        by_codec = {codec_named(member.value): member for member in EncodeType}
        codec = codec_named(encode_type) if isinstance(encode_type, str) else None
        if codec not in by_codec:
            raise SettingError(f"Unknown encode type {encode_type!r}. Choose eucjp, sjis or utf8.")
        self._encode_type = by_codec[codec]

    def get_encode_type(self) -> EncodeType | None:
        return self._encode_type

    def set_system_dict(self, dir_path: _Path) -> int:
        """Takes a compiled dictionary's folder, or a name such as "ipadic"."""
        self._system_dict = dir_path
        return 1

    def add_user_dict(self, file_name: _Path) -> int:
        self._user_dicts.append(file_name)
        return 1

    @_returns_status
    def load_dict(self) -> None:
        self._load(self._settings)

    @_returns_status
    def load_stop_word_dict(self, file_name: _Path) -> None:
        self._stop_words |= read_stop_words(file_name, encoding=self._encoding_of(file_name))

    @_returns_status
    def load_sentence_separator_config(self, file_name: _Path) -> None:
        self._splitter = SentenceSplitter(read_separators(file_name, self._encoding_of(file_name)))

    @_returns_status
    def load_config(self, file_name: _Path) -> None:
        settings = {**self._settings, **_read_config(file_name, self._encoding_of(file_name))}
        if charset := settings.pop("dictionary_charset", None):
            self.set_encode_type(charset)
        if self._analyzer is not None:
            self._load(settings)
        self._settings = settings

    @_returns_status
    def encode_system_dict(self, txt_dir_path: _Path, bin_dir_path: _Path) -> None:
        from .dictionary.compiler import compile_dictionary

        compile_dictionary(
            txt_dir_path, bin_dir_path, (self._encode_type or EncodeType.EUCJP).value
        )

    def _load(self, settings: dict[str, Any]) -> None:
        dictionary = self._system_dict
        if dictionary is None:
            dictionary = "ipadic" if installed_folder(load_profile("ipadic")) else "unidic"
        self._analyzer = core.Analyzer(dictionary, user_dicts=self._user_dicts, **settings)

    def _encoding_of(self, path: _Path) -> str | None:
        """The encode type settles a small file whose own bytes leave a doubt."""
        try:
            return detect_codec(path) if os.path.isfile(path) else None
        except JmaError:
            return self._encode_type and self._encode_type.value


def _read_config(path: _Path, encoding: str | None) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    for number, line in enumerate(read_lines(path, encoding), 1):
        key, equals, value = (part.strip() for part in line.partition("="))
        if not line.strip() or key.startswith(("#", ";")):
            continue
        if not equals:
            raise JmaError(f"{path}, line {number}: expected `key = value`, but found no `=`.")
        if key.replace("_", "-") in _CONFIG_KEYS:
            flag = {"true": True, "1": True, "false": False, "0": False}.get(value.lower())
            settings[key.replace("-", "_")] = value if flag is None else flag
        else:
            warnings.warn(
                f"{path}, line {number}: {key} is ignored. The keys are {', '.join(_CONFIG_KEYS)}.",
                JmaWarning,
                stacklevel=4,
            )
    return settings


class _Word(NamedTuple):
    lexicon: str
    base_form: str
    pos_id: int
    pos: str


class Sentence:
    """A text, and its analyses once `Analyzer.run_with_sentence` has had it."""

    def __init__(self, string: str = "") -> None:
        self.set_string(string)

    def set_string(self, string: str) -> None:
        self._string = string
        self._candidates: list[list[_Word]] = []
        self._scores: list[float] = []

    def get_string(self) -> str:
        return self._string

    def get_list_size(self) -> int:
        return len(self._candidates)

    def get_count(self, candidate: int) -> int:
        return len(self._candidates[candidate])

    def get_lexicon(self, candidate: int, index: int) -> str:
        return self._candidates[candidate][index].lexicon

    def get_base_form(self, candidate: int, index: int) -> str:
        return self._candidates[candidate][index].base_form

    def get_pos(self, candidate: int, index: int) -> int:
        """The tag's place in the dictionary's table of tags, or -1."""
        return self._candidates[candidate][index].pos_id

    def get_str_pos(self, candidate: int, index: int) -> str:
        return self._candidates[candidate][index].pos

    def get_score(self, candidate: int) -> float:
        """The candidate's share of the probability of all the candidates."""
        return self._scores[candidate]

    def get_one_best_index(self) -> int:
        return 0 if self._candidates else -1


class Analyzer:
    OPTION_TYPE_POS_TAGGING: ClassVar = OptionType.POS_TAGGING
    OPTION_TYPE_NBEST: ClassVar = OptionType.NBEST
    OPTION_TYPE_POS_FORMAT_ALPHABET: ClassVar = OptionType.POS_FORMAT_ALPHABET
    OPTION_TYPE_POS_FULL_CATEGORY: ClassVar = OptionType.POS_FULL_CATEGORY

    def __init__(self) -> None:
        self._options: dict[OptionType, float] = dict.fromkeys(OptionType, 0)
        self._options.update({OptionType.POS_TAGGING: 1, OptionType.NBEST: 1})
        self._pos_delimiter = "/"
        self._word_delimiter = "  "
        self._given_knowledge: Knowledge | None = None

    def set_knowledge(self, knowledge: Knowledge) -> None:
        self._given_knowledge = knowledge

    def set_option(self, option: OptionType, value: float) -> None:
        if not isinstance(option, OptionType):
            names = ", ".join(f"OPTION_TYPE_{known.name}" for known in OptionType)
            raise SettingError(f"Unknown option {option!r}. Choose one of Analyzer's {names}.")
        if option is OptionType.NBEST and not 1 <= value <= _MAX_NBEST:
            raise SettingError(f"N-best must be from 1 to {_MAX_NBEST}, not {value}.")
        self._options[option] = value

    def get_option(self, option: OptionType) -> float:
        return self._options[option]

    def set_pos_delimiter(self, delimiter: str) -> None:
        self._pos_delimiter = delimiter

    def set_word_delimiter(self, delimiter: str) -> None:
        self._word_delimiter = delimiter

    def run_with_sentence(self, sentence: Sentence) -> int:
        n_wanted = int(self._options[OptionType.NBEST])
        text = sentence.get_string()
        if n_wanted == 1:
            paths = [(self._core.analyze(text), 1.0)]
        else:
            # Paths that differ only in what a Sentence does not show count as one.
            found = self._core.nbest(text, min(4 * n_wanted, _MAX_NBEST))
            paths = [(path.morphemes, path.probability) for path in found]
        distinct: dict[tuple[tuple[str, int], ...], tuple[list[_Word], float]] = {}
        pos_ids = {tag: at for at, tag in enumerate(self._core.engine.dictionary.profile.pos_codes)}
        for morphemes, probability in paths:
            kept = self._kept(morphemes)
            words = [_Word(m.surface, m.lemma, pos_ids.get(m.tag, -1), self._pos(m)) for m in kept]
            if words and len(distinct) < n_wanted:
                key = tuple((word.lexicon, word.pos_id) for word in words)
                distinct.setdefault(key, (words, probability))
        total = sum(probability for _, probability in distinct.values())
        sentence._candidates = [words for words, _ in distinct.values()]
        sentence._scores = [p / total if total else 1 / len(distinct) for _, p in distinct.values()]
        return 1

    def run_with_string(self, string: str) -> str:
        return self._write(self._core.analyze(string))

    @_returns_status
    def run_with_stream(self, in_file_name: _Path, out_file_name: _Path) -> None:
        self._run_with_stream(in_file_name, out_file_name)

    def split_sentence(
        self, paragraph: str, sentences: list[Sentence] | None = None
    ) -> list[Sentence]:
        """Appends to `sentences` if it is given, and returns the list."""
        sentences = [] if sentences is None else sentences
        sentences.extend(map(Sentence, self._knowledge._splitter.split(paragraph)))
        return sentences

    @property
    def _knowledge(self) -> Knowledge:
        if self._given_knowledge is None:
            raise JmaError("The analyzer has no knowledge. Call set_knowledge first.")
        return self._given_knowledge

    @property
    def _core(self) -> core.Analyzer:
        if self._knowledge._analyzer is None:
            raise JmaError("No dictionary is loaded. Call load_dict, and check that it returns 1.")
        return self._knowledge._analyzer

    def _run_with_stream(self, source: _Path, target: _Path) -> None:
        if os.path.isfile(source) and os.path.exists(target) and os.path.samefile(source, target):
            raise JmaError(f"{source} is both the input and the output. Write to another file.")
        encode_type = self._knowledge._encode_type
        read_as = codec_named(encode_type.value) if encode_type else None
        # A pipe cannot be read twice, so it is not looked at beforehand.
        codec = read_as or (detect_codec(source) if os.path.isfile(source) else "utf-8")
        codec = codec or codec_named(self._core.engine.dictionary.encoding)
        with atomic_file(target) as file:
            for block in read_blocks(source, read_as):
                analyses = self._core.analyze_batch(block.split("\n")[:-1])
                lines = "".join([self._write(morphemes) + "\n" for morphemes in analyses])
                file.write(encode_text(lines, codec if codec in ("euc_jp", "cp932") else "utf-8"))

    def _kept(self, morphemes: Iterable[Morpheme]) -> list[Morpheme]:
        stop_words = self._knowledge._stop_words
        return [m for m in morphemes if m.surface not in stop_words and not m.surface.isspace()]

    def _write(self, morphemes: Iterable[Morpheme]) -> str:
        end = self._word_delimiter
        if not self._options[OptionType.POS_TAGGING]:
            return "".join([m.surface + end for m in self._kept(morphemes)])
        middle = self._pos_delimiter
        return "".join([f"{m.surface}{middle}{self._pos(m)}{end}" for m in self._kept(morphemes)])

    def _pos(self, morpheme: Morpheme) -> str:
        if self._options[OptionType.POS_FORMAT_ALPHABET] and morpheme.pos_code:
            return morpheme.pos_code
        if self._options[OptionType.POS_FULL_CATEGORY]:
            n_levels = self._core.engine.dictionary.profile.tag_columns
            return ",".join((*morpheme.features, *"*" * n_levels)[:n_levels])
        return morpheme.tag.replace("-", ",")


class Factory:
    @staticmethod
    @functools.cache
    def instance() -> "Factory":
        return Factory()

    def create_analyzer(self) -> Analyzer:
        return Analyzer()

    def create_knowledge(self) -> Knowledge:
        return Knowledge()
