"""The one CRF toolkit: training over general lattices. Each model decodes for itself."""

from .features import FeatureIndex, sparse_rows
from .lattices import Lattices
from .training import Trained, train

__all__ = ["FeatureIndex", "Lattices", "Trained", "sparse_rows", "train"]
