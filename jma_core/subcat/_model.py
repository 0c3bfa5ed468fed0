from .model import model_of_bytes as model_of_bytes  # stored pickles name this
