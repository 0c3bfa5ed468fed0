"""What every mode promises of its words."""


def check_words_cover(text, words):
    """They come in order, and leave out nothing but white space."""
    at = 0
    for word in words:
        assert at <= word.start < word.end
        assert word.surface == text[word.start : word.end]
        assert not text[at : word.start].strip()
        at = word.end
    assert not text[at:].strip()
