from .base.sentences import SentenceSplitter as SentenceSplitter
from .base.sentences import _restore as _restore  # stored pickles name this
from .base.sentences import split_sentences as split_sentences
