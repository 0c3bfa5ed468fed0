from .engine.queries import Path as Path  # stored pickles name this
