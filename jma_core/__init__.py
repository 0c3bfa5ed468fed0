"""Japanese morphological analysis over MeCab dictionaries, without spaCy."""

from ._errors import JmaError, JmaWarning
from ._version import __version__

__all__ = ["JmaError", "JmaWarning", "__version__"]
