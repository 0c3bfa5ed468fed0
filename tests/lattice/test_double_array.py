import itertools

from hypothesis import given
from hypothesis import strategies as st

from jma_core.dictionary.binary import darts_items, darts_value
from jma_core.lattice.double_array import build_darts, build_trie


def flat(keys):
    offsets = list(itertools.accumulate(map(len, keys), initial=0))
    return list(itertools.chain.from_iterable(keys)), offsets


@given(st.lists(st.lists(st.integers(1, 5) | st.integers(1, 3000), max_size=5).map(tuple)))
def test_a_trie_has_exactly_its_keys_prefixes(keys):
    units, states = build_trie(*flat(keys))
    for key, expected in zip(keys, states, strict=True):
        state = 0
        for label in key:
            child = units[state, 0] + label
            assert units[child, 1] == state
            state = child
        assert state == expected
    prefixes = {key[:end] for key in keys for end in range(1, len(key) + 1)}
    assert (units[:, 1] >= 0).sum() == len(prefixes)


@given(st.lists(st.text("abあい𠮷", min_size=1, max_size=4), unique=True), st.text("abあ"))
def test_sys_dics_trie_reads_back(keys, other):
    labels = [[byte + 1 for byte in key.encode()] for key in keys]
    units = memoryview(build_darts(*flat(labels), range(len(keys))).ravel())
    assert darts_items(units, "utf-8")[0] == keys
    assert darts_value(units, other.encode()) == (keys.index(other) if other in keys else -1)
