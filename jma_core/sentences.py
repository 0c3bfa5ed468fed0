from .base.sentences import _restore as _restore  # stored pickles name this
