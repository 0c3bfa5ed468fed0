"""A model's stored content, checked and laid out for look-up."""

import functools
import zlib
from typing import Any

import numpy as np

from .fit_vectors import VECTOR_WIDTH
from .frames import CLASSES_A_NOUN, FRAME_CASES, SLOT_SHIFT, Examples, FrameTable, ModelKind
from .grammar import N_PARTICLES
from .particle_sets import ParticleSets
from .thesaurus import Thesaurus
from .traits import ANY_NOUN, WORD_MARK, describe_noun, describe_verb

KINDS = {
    "partial-frame": ModelKind.PARTIAL_FRAME,
    "one-frame": ModelKind.ONE_FRAME,
    "independent-case": ModelKind.INDEPENDENT_CASE,
    "independent-frame": ModelKind.INDEPENDENT_FRAME,
}
N_EXAMPLE_NOUNS = 3
PARTICLE_MASK = (1 << SLOT_SHIFT) - 1
# Weights and vectors are stored as bytes, in these units.
FEATURE_UNIT = 1 / 12
TRAIT_UNIT = 1 / 24
VECTOR_UNIT = 1 / 40

_LEAST_NOUN_COUNT = 0.01
_NOUN_SMOOTHING = 2000
_VERSION_1_GAIN_SCALES = (0.3, 0.3, 0.3)


def as_bytes(values: np.ndarray, unit: float) -> np.ndarray:
    return np.clip(np.rint(values / unit), -127, 127).astype(np.int8)


def noun_priors(counts: np.ndarray) -> np.ndarray:
    """p(noun | particle) from counts[noun, particle]."""
    overall = counts.sum(axis=1, keepdims=True) + _LEAST_NOUN_COUNT
    overall /= overall.sum()
    return (counts + _NOUN_SMOOTHING * overall) / (counts.sum(axis=0) + _NOUN_SMOOTHING)


def _version_1_priors(counts: np.ndarray) -> np.ndarray:
    counts = np.vstack([counts, np.zeros(N_PARTICLES, np.float32)])
    overall = counts.sum(axis=1, keepdims=True) + 0.3
    overall /= overall.sum() + 0.3 * len(counts)
    return (counts + _NOUN_SMOOTHING * overall) / (counts.sum(axis=0) + _NOUN_SMOOTHING)


def class_table(nouns: list[list[int]]) -> np.ndarray:
    """The nouns' class ids, as Examples takes them."""
    rows = [[len(ids), *ids] + [0] * (CLASSES_A_NOUN - len(ids)) for ids in nouns]
    return np.array(rows, np.int32).reshape(-1, 1 + CLASSES_A_NOUN)


def _numbered(names: list[str]) -> dict[str, int]:
    return dict(zip(names, range(len(names)), strict=True))


def _array(values: np.ndarray, dtype: type, *shape: int) -> np.ndarray:
    return np.ascontiguousarray(values, dtype).reshape(shape)


def _check(holds: Any, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


class Parameters:
    """The scorer indexes these arrays unchecked. Content that does not fit raises ValueError."""

    def __init__(self, content: dict[str, Any]) -> None:
        self.content = content
        self.version = content["format_version"]
        self.kind_id = KINDS[content["kind"]]
        self.alpha = float(content["alpha"])
        self.thesaurus = Thesaurus._from_content(content["thesaurus"])
        self.particle_sets = ParticleSets(content["particle_sets"], content["set_weights"])
        _check(self.particle_sets.listed.max() >> N_PARTICLES == 0, "unknown particles")

        self.nouns: list[str] = content["nouns"]
        self._noun_ids = _numbered(self.nouns)
        # Features and stored examples may also name nouns that are too rare for a prior.
        self._noun_names = self.nouns + content.get("rare_nouns", [])
        self.gain_scales = _array(content.get("gain_scales", _VERSION_1_GAIN_SCALES), np.float32, 3)
        self.log_priors = np.log(self._noun_priors(), dtype=np.float32)
        self._class_ids = _numbered(content["classes"])
        self.class_labels = [name.removeprefix(WORD_MARK) for name in content["classes"]]

        self._verb_trait_ids = _numbered(content["verb_traits"])
        n_traits = len(content["verb_traits"])
        self.trait_weights = _array(content["trait_weights"], np.float32, n_traits, N_PARTICLES)
        self.trait_weights = self.trait_weights * np.float32(TRAIT_UNIT)
        self._read_vectors(n_traits)
        self._read_features()

    def _noun_priors(self) -> np.ndarray:
        """The last row is for any noun that is not listed: one of those too rare to be kept."""
        content, n_nouns = self.content, len(self.nouns)
        if self.version == 1:
            return _version_1_priors(
                _array(content["noun_counts"], np.float32, n_nouns, N_PARTICLES)
            )
        counts = _array(content["noun_counts"].T, np.float32, n_nouns + 1, N_PARTICLES)
        priors = noun_priors(counts)
        priors[-1] /= max(content["n_rare_nouns"], 1)
        return priors

    def _read_vectors(self, n_traits: int) -> None:
        content = self.content
        self.vector_unit = VECTOR_UNIT
        self._noun_trait_ids = _numbered(content["noun_traits"])
        n_noun_traits = len(content["noun_traits"])
        self.noun_vectors = _array(content["noun_vectors"], np.int8, n_noun_traits, VECTOR_WIDTH)
        has_vector = _array(content["has_slot_vector"], bool, n_traits, N_PARTICLES + 1)
        n_rows = int(has_vector.sum())
        self.slot_vectors = _array(content["slot_vectors"], np.int8, n_rows, VECTOR_WIDTH)
        self.slot_rows = np.full(has_vector.shape, -1, np.int32)
        self.slot_rows[has_vector] = np.arange(n_rows)
        typical = content["typical_nouns"]
        self.typical_nouns = _array(
            typical, np.float32, N_PARTICLES, typical.shape[1], VECTOR_WIDTH
        )
        self.typical_nouns = self.typical_nouns * np.float32(VECTOR_UNIT)

    def _read_features(self) -> None:
        content = self.content
        self._verb_ids = _numbered(content["verbs"])
        n_verbs = len(content["verbs"])
        self.verb_counts = _array(content["verb_counts"], np.int64, n_verbs)
        self._log_norms = _array(content["log_norms"], np.float64, n_verbs).tolist()
        sizes = _array(content["n_features"], np.uint32, n_verbs)
        self.n_telling = _array(content.get("n_telling", sizes), np.uint32, n_verbs)
        self.feature_offsets = [0, *np.cumsum(sizes).tolist()]
        total = self.feature_offsets[-1]
        # Stored column by column, which packs smaller.
        self.feature_slots = _array(content["feature_slots"].T, np.int32, total, FRAME_CASES)
        self.feature_weights = _array(content["feature_weights"], np.float32, total)
        self.feature_weights = self.feature_weights * np.float32(FEATURE_UNIT)
        self.feature_counts = _array(content["feature_counts"], np.int64, total)
        self._feature_nouns = _array(content["feature_nouns"], np.int32, -1, N_EXAMPLE_NOUNS)
        slots = self.feature_slots[self.feature_slots != -1]
        _check(
            (slots >= 0).all()
            and (slots & PARTICLE_MASK < N_PARTICLES).all()
            and (slots >> SLOT_SHIFT < len(self.class_labels)).all()
            and (self._feature_nouns < len(self._noun_names)).all(),
            "a feature names what is not there",
        )
        self._scaled_weights = self.feature_weights * np.float32(content["feature_scale"])
        if self.kind_id == ModelKind.INDEPENDENT_FRAME:
            examples = content["examples"]
            n_examples = _array(examples["n_examples"], np.uint32, n_verbs)
            self._example_offsets = np.r_[0, np.cumsum(n_examples, dtype=np.int64)]
            self._case_offsets = np.r_[0, np.cumsum(examples["n_cases"], dtype=np.int64)]
            _check(
                self._example_offsets[-1] == len(examples["n_cases"]) == len(examples["weights"])
                and self._case_offsets[-1] == len(examples["particles"]) == len(examples["nouns"])
                and (examples["nouns"] < len(self._noun_names)).all(),
                "the examples do not fit together",
            )

    @functools.cached_property
    def _noun_rows(self) -> np.ndarray:
        """Each slot's row of example nouns, or -1. A class that is one word needs none."""
        is_path = np.array([*(name[:1] != WORD_MARK for name in self.content["classes"]), False])
        has_row = is_path[self.feature_slots >> SLOT_SHIFT]
        return np.where(has_row, np.cumsum(has_row).reshape(has_row.shape) - 1, -1)

    def example_nouns(self, feature: int, place: int) -> tuple[str, ...]:
        row = self._noun_rows[feature, place]
        if not 0 <= row < len(self._feature_nouns):
            return (self.class_labels[self.feature_slots[feature, place] >> SLOT_SHIFT],)
        return tuple(self._noun_names[noun] for noun in self._feature_nouns[row] if noun >= 0)

    def verb_id(self, name: str) -> int | None:
        """`name` is in its usual spelling."""
        return self._verb_ids.get(name)

    def look_up_verb(self, verb: str) -> tuple[list[int], int | None]:
        """The ids of its traits, with -1 for those never seen, and its own id."""
        name, traits = describe_verb(self.thesaurus, verb)
        ids = self._verb_trait_ids
        return [ids.get(trait, -1) for trait in traits], self._verb_ids.get(name)

    def look_up_noun(self, noun: str) -> tuple[int, list[int], list[int], list[int]]:
        """Its row of `log_priors`, class ids, rows of `noun_vectors`, and top classes' hashes."""
        name, classes, traits = describe_noun(self.thesaurus, noun)
        shared = [label for label in classes[1:] if label[0] != WORD_MARK] or [ANY_NOUN]
        class_ids, trait_ids = self._class_ids, self._noun_trait_ids
        return (
            self._noun_ids.get(name, len(self.nouns)),
            [class_ids[label] for label in classes if label in class_ids],
            [trait_ids[trait] for trait in traits if trait in trait_ids],
            [zlib.crc32(label.encode(errors="replace")) for label in (shared + shared)[:2]],
        )

    def features_of(self, verb_id: int) -> tuple[np.ndarray, np.ndarray, float, FrameTable | None]:
        """Slots, weights, the normaliser and, to test independence, the counts of frames."""
        first, stop = self.feature_offsets[verb_id : verb_id + 2]
        counts = None
        if self.kind_id == ModelKind.INDEPENDENT_FRAME and stop > first:
            counts = self._examples_of(verb_id).counts()
        slots, weights = self.feature_slots[first:stop], self._scaled_weights[first:stop]
        return slots, weights, self._log_norms[verb_id], counts

    def _examples_of(self, verb_id: int) -> Examples:
        examples = self.content["examples"]
        first, stop = self._example_offsets[verb_id : verb_id + 2]
        offsets = self._case_offsets[first : stop + 1]
        cases = slice(offsets[0], offsets[-1])
        noun_ids, nouns = np.unique(examples["nouns"][cases], return_inverse=True)
        classes = class_table([self.look_up_noun(self._noun_names[noun])[1] for noun in noun_ids])
        weights = examples["weights"][first:stop]
        return Examples(offsets - offsets[0], examples["particles"][cases], nouns, weights, classes)
