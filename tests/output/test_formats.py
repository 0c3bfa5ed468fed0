import io
import json
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from peers import PIECES
from udtools.validator import Validator

from jma_core.dictionary.templates import Columns
from jma_core.lattice.entry import Entry, split_csv
from jma_core.lattice.tokens import Tokens
from jma_core.output.formats import make_formatter

_ODD = [*'"\\|_#=\x00\x08\x0b\x1b\x1f\x7f\x85\u2000\u2028\u200b\ufa19\u0301', "\u1100\u1161"]
texts = st.lists(st.sampled_from([*PIECES, *_ODD]), max_size=20).map("".join)
features = st.lists(st.sampled_from([*',,," \t*あa\\\n', '""']), max_size=12).map("".join)
modes = st.sampled_from(["accurate", "mecab"])


def formatted(name, engine, tokens, **templates):
    return make_formatter(name, engine, frozenset(), templates).format(tokens)


@given(text=texts, mode=modes)
def test_json_is_one_line_with_the_morphemes_values(analyzer_for, text, mode):
    engine = analyzer_for(mode=mode).engine
    tokens = engine.tokens(text)
    (line,) = formatted("json", engine, tokens).splitlines()
    record = json.loads(line)
    assert record["text"] == text
    for token, word in zip(record["tokens"], tokens.morphemes(), strict=True):
        assert tuple(token.pop("features")) == word.features
        assert token == {name: getattr(word, name) for name in token}


@given(feature=features)
def test_columns_are_cut_as_split_csv_cuts_them(analyzer_for, feature):
    engine = analyzer_for().engine
    tokens = Tokens("a", engine.lexicon.entries, [(0, 1, Entry(feature, "tag"))])
    columns = split_csv(feature)
    assert json.loads(formatted("json", engine, tokens))["tokens"][0]["features"] == columns
    printed = formatted("features", engine, tokens, node="%F-[2,0,1,9,1]", eos="")
    assert printed == Columns((2, 0, 1, 9, 1), "-").expand(tuple(columns))


@given(text=texts)
def test_a_tables_columns_line_up(analyzer_for, text):
    def width(shown):
        return sum(
            1 + (unicodedata.east_asian_width(character) in "WF")
            for character in shown
            if unicodedata.category(character) not in ("Mn", "Me", "Cf")
        )

    engine = analyzer_for().engine
    tokens = engine.tokens(f"{text}。")
    heading, *rows = formatted("table", engine, tokens).removesuffix("\n\n").split("\n")
    for row, word in zip(rows, tokens.morphemes(), strict=True):
        assert not any(unicodedata.category(character) == "Cc" for character in row)
        before = row.partition(f"  {word.tag}")[0]
        assert width(before) + 2 == heading.index("tag") or width(before) > 40


@pytest.fixture(scope="module")
def faults():
    validators = {level: Validator(lang="ja", level=level, output=None) for level in (1, 2)}

    def find(lines, level):
        state = validators[level].validate_file_handle(io.StringIO("\n".join(lines) + "\n"))
        return [incident.testid for incident in state.error_tracker]

    return find


@given(text=texts, mode=modes)
def test_conllu_lacks_only_a_tree_to_be_valid(analyzer_for, faults, text, mode):
    engine = analyzer_for(mode=mode).engine
    lines = formatted("conllu", engine, engine.tokens(f"猫{text}")).split("\n")[:-1]
    assert faults(lines, 1) == []
    assert set(faults(lines, 2)) == {"invalid-head", "unknown-head"}
    rows = [line.split("\t") for line in lines]
    for row in rows[2:-1]:
        row[6:8] = ["0", "root"] if row[0] == "1" else ["1", "dep"]
    assert faults(map("\t".join, rows), 2) == []


def test_what_came_before_an_error_is_delivered(analyzer_for):
    engine = analyzer_for().engine
    chunks = []
    with pytest.raises(ValueError, match="surrogate"):
        make_formatter("yomi", engine, frozenset(), {}).format_all(
            map(engine.tokens, ["猫"] * 20_000 + ["\ud800"]), chunks.append
        )
    assert len(chunks) > 1 and b"".join(chunks).decode() == "ネコ\n" * 20_000
