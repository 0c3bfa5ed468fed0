"""Checks the four models' features, and their selection, against the paper's definitions."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core.subcat.frames import SLOT_SHIFT, Examples, ModelKind, common_frames, firing_matrix
from jma_core.subcat.parameters import PARTICLE_MASK, class_table
from jma_core.training.subcat.select import select

CLASSES = [[0, 1, 3], [0, 1, 4], [0, 2], [0, 2, 1]]
events = st.lists(
    st.dictionaries(st.integers(0, 2), st.integers(0, len(CLASSES) - 1)), min_size=1, max_size=12
)


def as_examples(listed):
    cases = [case for event in listed for case in sorted(event.items())]
    offsets = np.cumsum([0, *map(len, listed)])
    particles, nouns = np.array(cases, int).reshape(-1, 2).T
    return Examples(offsets, particles, nouns, np.ones(len(listed)), class_table(CLASSES))


def subsumes(frame, event):
    return all(particle in event and name in CLASSES[event[particle]] for particle, name in frame)


def divisions(slots):
    if not slots:
        yield []
        return
    for rest in divisions(slots[1:]):
        yield [frozenset(slots[:1]), *rest]
        for at, part in enumerate(rest):
            yield [*rest[:at], part | {slots[0]}, *rest[at + 1 :]]


def independent_parts(event, training, alpha):
    def share(frame):
        return Fraction(sum(subsumes(frame, seen) for seen in training), len(training))

    def is_independent(parts):
        return all(
            alpha <= share(frozenset().union(*some)) / math.prod(map(share, some)) <= 1 / alpha
            for size in range(2, len(parts) + 1)
            for some in itertools.combinations(parts, size)
        )

    found = set()
    for names in itertools.product(*(CLASSES[noun] for noun in event.values())):
        whole = list(zip(event, names, strict=True))
        if share(whole):
            allowed = list(filter(is_independent, divisions(whole)))
            finest = max(map(len, allowed))
            found.update(part for parts in allowed if len(parts) == finest for part in parts)
    return found


@pytest.mark.parametrize("kind", list(ModelKind))
@given(training=events, tested=events, alpha=st.sampled_from(["1/2", "9/10", "1"]))
def test_features_fire_as_defined(kind, training, tested, alpha):
    alpha = Fraction(alpha)
    counts = as_examples(training).counts()
    table, slots = common_frames(counts, 1)
    frames = [
        frozenset((slot & PARTICLE_MASK, slot >> SLOT_SHIFT) for slot in row if slot >= 0)
        for row in slots.tolist()
    ]
    offsets, rows = firing_matrix(kind, float(alpha), table, counts, as_examples(tested))
    for number, event in enumerate(tested):
        wanted = {frame for frame in frames if subsumes(frame, event)}
        if kind == ModelKind.ONE_FRAME:
            wanted = {frame for frame in wanted if len(frame) == len(event)}
        elif kind == ModelKind.INDEPENDENT_CASE:
            wanted = {frame for frame in wanted if len(frame) == 1}
        elif kind == ModelKind.INDEPENDENT_FRAME:
            wanted &= independent_parts(event, training, alpha)
        fired = [
            frame
            for at, frame in enumerate(frames)
            for row in rows[offsets[at] : offsets[at + 1]]
            if row == number
        ]
        assert set(fired) == wanted
        assert len(fired) == len(wanted)


def test_selection_goes_by_gain_and_meets_the_constraints():
    # Eight equally likely events. The last feature adds nothing to the other two.
    members = [[0, 1], [2], [4, 5, 6, 7]]
    counts = np.array([50.0, 400.0, 440.0])
    offsets = np.cumsum([0, *map(len, members)])
    rows = np.array(sum(members, []), np.int32)
    chosen, weights = select(offsets, rows, np.ones(8), counts, np.full(3, 1e6), [0, 1, 2], 1000, 1)
    assert chosen[:2] == [1, 0] and abs(weights[2]) < 0.1
    odds = np.ones(8)
    for feature, listed in enumerate(members):
        odds[listed] *= np.exp(weights[feature])
    assert [1000 * odds[listed].sum() / odds.sum() for listed in members] == pytest.approx(
        counts, rel=0.03
    )
