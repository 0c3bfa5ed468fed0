import pytest
from hypothesis import given
from peers import texts
from tokenizers import Tokenizer, models, normalizers, pre_tokenizers, trainers


@given(text=texts)
def test_pieces_are_the_words(analyzer_for, text):
    analyzer = analyzer_for()
    expected = [(word.surface, (word.start, word.end)) for word in analyzer.analyze(text)]
    assert analyzer.pre_tokenizer().pre_tokenize_str(text) == expected


@pytest.mark.parametrize("n_repeats", [1, 40])
def test_offsets_index_the_text_before_it_was_normalised(analyzer_for, n_repeats):
    text = "😀ﾃﾞｰﾀの ㌔が𠮷を見た。" * n_repeats
    tokenizer = Tokenizer(models.WordLevel({"?": 0}, unk_token="?"))
    tokenizer.normalizer = normalizers.NFKC()
    tokenizer.pre_tokenizer = analyzer_for(compounds=True).pre_tokenizer()
    written = [text[start:end] for start, end in tokenizer.encode(text).offsets]
    assert written == ["😀", "ﾃﾞｰﾀ", "の", "㌔", "が", "𠮷", "を", "見", "た", "。"] * n_repeats


def test_a_tokenizer_trains_on_several_threads_and_is_saved(analyzer_for):
    tokenizer = Tokenizer(models.WordLevel(unk_token="?"))
    tokenizer.pre_tokenizer = ours = analyzer_for().pre_tokenizer()
    lines = ["猫が鳴いた。", "犬が走った。"] * 100
    tokenizer.train_from_iterator(lines, trainers.WordLevelTrainer(special_tokens=["?"]))
    tokenizer.pre_tokenizer = pre_tokenizers.Whitespace()  # A custom one cannot be saved.
    loaded = Tokenizer.from_str(tokenizer.to_str())
    loaded.pre_tokenizer = ours
    encodings = loaded.encode_batch(["犬が鳴いた", "鳥が走った"])
    assert [each.tokens for each in encodings] == [
        ["犬", "が", "鳴い", "た"],
        ["?", "が", "走っ", "た"],
    ]
