import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core.base.table import Table

KEYS = st.integers(0, 2**64 - 1) | st.integers(0, 40)


@given(st.lists(st.tuples(KEYS, st.integers(0, 2**62)), max_size=200), st.lists(KEYS))
def test_a_table_and_its_stored_copy_agree_with_a_dict(pairs, other_keys):
    table, expected = Table(), dict(pairs)
    for key, value in pairs:
        table[key] = value
    assert table.size == len(expected)
    stored = Table(table.to_bytes())
    for key in [*expected, *other_keys]:
        assert table[key] == stored[key] == expected.get(key, -1)


def test_a_stored_table_is_whole_and_read_only():
    stored = Table().to_bytes()
    with pytest.raises(TypeError, match="read-only"):
        Table(stored)[1] = 1
    with pytest.raises(ValueError, match="power of two"):
        Table(stored + bytes(16))
