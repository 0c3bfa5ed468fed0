"""Long units and bunsetsu. See docs/units.md."""

from .model import load_chunker

__all__ = ["load_chunker"]
