"""All that user words need to know of one system dictionary."""

import functools
import re
from collections.abc import Sequence

from ...base.errors import JmaError
from ...lattice.entry import split_csv
from ..id_rules import ID_FILES, ContextIds
from ..mecab_files import codec_of, parse_dicrc
from ..profile import RAW
from ..rows import BadRow, check_ids
from ..system import SystemDictionary
from .inflection import Inflections
from .pos_names import Fields, PosNames
from .word_classes import WordClasses

_RAW_ID_COLUMNS = "0 1 2 3 4 5"


class Grammar:
    def __init__(self, dictionary: SystemDictionary) -> None:
        self.dictionary = dictionary
        self.profile = profile = dictionary.profile
        self.is_raw = profile.name == RAW
        path = profile.file("user-words.rc")
        self.settings = settings = parse_dicrc(path) if path else {}
        self.base_forms = settings.get("base-forms", "").split()
        self.final_consonant_column = int(settings.get("final-consonant-column", -1))
        self.column_templates = [
            (int(key.removeprefix("column-")), template, re.findall(r"{(\w+)}", template))
            for key, template in settings.items()
            if key.startswith("column-")
        ]
        self.classes = WordClasses(
            dictionary,
            [int(column) for column in settings.get("id-columns", _RAW_ID_COLUMNS).split()],
            settings.get("usual-values", "").split(),
        )
        tags = dict.fromkeys(each.key[: profile.tag_columns] for each in self.classes.all)
        self.pos_names = PosNames(dictionary, (tuple(map(str, tag)) for tag in tags))
        self.inflections = Inflections(dictionary)
        self.default_pos = self._default_pos()

    def _default_pos(self) -> Fields:
        name = self.dictionary.dicrc.get("default-pos", "").strip()
        found = self.pos_names.find(name or self.settings.get("default-pos", "N"))
        if found is None and name:
            raise JmaError(
                f"{self.dictionary.folder / 'dicrc'}: the default-pos {name} is not a POS name. "
                "Define it in pos-feature.def, beside dicrc."
            )
        unknown = self.dictionary.unknown
        return found or tuple(split_csv(unknown.feature([*unknown.lookup("DEFAULT"), 0][0])))

    def ids_by_rule(self, fields: Sequence[str]) -> tuple[int, int] | None:
        """Returns what MeCab derives, if the dictionary has the id files and they fit the row."""
        if self._context_ids is None:
            return None
        try:
            ids = self._context_ids.ids(list(fields))
            check_ids(*ids, self.dictionary.n_left_ids, self.dictionary.n_right_ids)
        except BadRow:
            return None
        return ids

    @functools.cached_property
    def _context_ids(self) -> ContextIds | None:
        folder = self.dictionary.folder
        if not all((folder / name).is_file() for name in ID_FILES):
            return None
        codec = codec_of(self.dictionary.dicrc.get("config-charset", self.dictionary.encoding))
        return ContextIds(folder, lambda path: path.read_text(codec, "replace"))


@functools.lru_cache(maxsize=8)
def grammar_of(dictionary: SystemDictionary) -> Grammar:
    return Grammar(dictionary)
