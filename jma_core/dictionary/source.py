"""A dictionary's content as arrays, which a mode and a model adjust before it is converted."""

from dataclasses import dataclass, field

import numpy as np

from ..lattice.clusters import BLANKS, TYPE_NAMES, character_types
from .mecab_files import damaged
from .system import SystemDictionary

CATEGORY_SHIFT = 18
LENGTH_SHIFT = 26
INVOKE_SHIFT = 31
N_LENGTHS = 8  # a model has costs by length, and longer words share the last
_CATEGORY_BITS = np.uint32(255 << CATEGORY_SHIFT)
# Modifier letters, letter-like signs, marks of Japanese, lone jamo, and width variants.
_LETTERS_USED_AS_SYMBOLS = (
    (0x2B0, 0x2FF), (0x1D00, 0x1DBF), (0x2070, 0x218F), (0x3000, 0x30FF), (0x3130, 0x31FF),
    (0xFF00, 0xFFFF),
)  # fmt: skip


@dataclass
class Source:
    """Entries are sys.dic's tokens, then unk.dic's, then a model's tags, then its added words."""

    accurate: bool
    surfaces: list[str]
    key_of_entry: np.ndarray  # an index in `surfaces`, or -1
    left: np.ndarray
    right: np.ndarray
    cost: np.ndarray
    matrix: np.ndarray  # [left id, right id]
    infos: np.ndarray  # char.bin's record for each character below U+10000
    unknown_entries: list[list[int]]  # by category, then for kaomoji and for addresses
    space_penalties: np.ndarray | None
    first_unknown_entry: int
    first_added_entry: int
    model_features: list[str] = field(default_factory=list)  # of its tags and added words
    base_endings: list[str] = field(default_factory=list)  # of the last entries: any stem's forms
    has_respellings: bool = False
    tag_entries: list[int] = field(default_factory=list)
    model_arrays: dict[str, np.ndarray] = field(default_factory=dict)
    temperature: float | None = None
    unknown_costs: np.ndarray | None = None  # by unknown entry and length
    common_entries: np.ndarray | None = None
    left_origins: np.ndarray | None = None  # the dictionary's id behind each id
    right_origins: np.ndarray | None = None


def read_source(dictionary: SystemDictionary, accurate: bool) -> Source:
    surfaces, first_tokens, n_tokens = dictionary.words.keys()
    tokens = np.concatenate([dictionary.words.tokens, dictionary.unknown.tokens])
    key_of_token = np.repeat(np.arange(len(surfaces)), n_tokens)
    skipped = first_tokens - (np.cumsum(n_tokens) - n_tokens)
    key_of_entry = np.full(len(tokens), -1, np.int32)
    key_of_entry[np.arange(len(key_of_token)) + skipped[key_of_token]] = key_of_token

    infos = np.append(dictionary.char_info, np.uint32(0))
    if accurate:
        infos[[ord(blank) for blank in BLANKS]] = infos[ord(" ")]
        # It stays a token, as in the corpora, but joins no run of symbols.
        infos[0x3000] &= _CATEGORY_BITS
        _adopt_letters(infos)
    elif dictionary.encoding == "euc_jp":
        # MeCab does not know EUC-JP's three-byte characters (JIS X 0212), such as é.
        cells = range(0xA1, 0xFF)
        codes = (bytes([0x8F, row, cell]) for row in cells for cell in cells)
        characters = "".join(code.decode("euc_jp", "replace")[0] for code in codes)
        infos[[ord(each) for each in characters if "\x7f" < each < "\ufffd"]] = infos[0]
    unknown_entries = _unknown_entries(dictionary)
    letter_entries = unknown_entries[infos[ord("a")] >> CATEGORY_SHIFT & 255]
    return Source(
        accurate=accurate,
        surfaces=surfaces,
        key_of_entry=key_of_entry,
        left=tokens["left_id"].astype(np.int32),
        right=tokens["right_id"].astype(np.int32),
        cost=tokens["cost"].astype(np.int32),
        matrix=dictionary.matrix,
        infos=infos,
        unknown_entries=[
            *unknown_entries,
            unknown_entries[infos[0] >> CATEGORY_SHIFT & 255],
            _first_common_noun(dictionary, letter_entries),
        ],
        has_respellings=accurate and dictionary.profile.language == "ja",
        space_penalties=_space_penalties(dictionary, tokens["pos_id"]) if accurate else None,
        first_unknown_entry=len(dictionary.words),
        first_added_entry=len(tokens),
    )


def _adopt_letters(infos: np.ndarray) -> None:
    """char.def knows few alphabets, and takes the letters of the rest for symbols."""
    types = np.frombuffer(character_types(), np.uint8)
    categories = infos & _CATEGORY_BITS
    is_symbol = np.isin(categories, categories[[0, ord("+")]])
    for first, last in _LETTERS_USED_AS_SYMBOLS:
        is_symbol[first : last + 1] = False
    is_latin = np.isin(types, [TYPE_NAMES.index("lower case"), TYPE_NAMES.index("upper case")])
    is_other = types == TYPE_NAMES.index("other letter")
    is_greek = np.arange(len(types)) >> 8 == 0x1F
    for is_adopted, like in (is_latin, "a"), (is_other, "д"), (is_other & is_greek, "α"):
        infos[is_symbol & is_adopted] = infos[ord(like)]


def _unknown_entries(dictionary: SystemDictionary) -> list[list[int]]:
    entries = []
    for category in dictionary.categories:
        tokens = dictionary.unknown.lookup(category)
        if not tokens:
            raise damaged(dictionary.unknown.path, f"it has no word for the category {category}")
        entries.append([len(dictionary.words) + token for token in tokens])
    return entries


def _first_common_noun(dictionary: SystemDictionary, entries: list[int]) -> list[int]:
    for entry in entries:
        feature = dictionary.unknown.feature(entry - len(dictionary.words))
        if dictionary.profile.entry(feature, True).pos == "NOUN":
            return [entry]
    return entries


def _space_penalties(dictionary: SystemDictionary, pos_ids: np.ndarray) -> np.ndarray | None:
    """Reads mecab-ko's costs for particles and endings that follow white space."""
    setting = dictionary.dicrc.get("left-space-penalty-factor", "").strip()
    if not setting:
        return None
    penalties = np.zeros(0x10000, np.int16)
    try:
        pairs = np.array([int(number) for number in setting.split(",")]).reshape(-1, 2)
        penalties[pairs[:, 0]] = pairs[:, 1].clip(-0x8000, 0x7FFF)
    except (ValueError, IndexError):
        raise damaged(
            dictionary.folder / "dicrc", "left-space-penalty-factor needs pairs of POS id and cost"
        ) from None
    return penalties[pos_ids]
