from .base.stop_words import read_stop_words as read_stop_words
