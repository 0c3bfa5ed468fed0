import pickle

import pytest
import spacy
from spacy.attrs import LIKE_NUM

from spacy_jma.like_num import like_num, teach_numerals


@pytest.mark.parametrize(
    "text", ["三", "二十三", "三万五千", "3万", "万", "二〇二四", "壱萬", "３．５", "-3", "1/2"]
)
def test_numerals_are_like_numbers(text):
    assert like_num(text)


@pytest.mark.parametrize("text", ["", "万一", "十分", "一人", "京", "参", "千葉", "，", "\ud800"])
def test_words_with_their_kanji_are_not(text):
    assert not like_num(text)


def test_a_vocab_learns_it_for_old_and_new_lexemes_and_keeps_it_in_a_pickle():
    vocab = spacy.blank("xx").vocab
    assert not vocab["三"].like_num
    teach_numerals(vocab)
    assert vocab["三"].like_num
    assert vocab["五千"].like_num
    assert pickle.loads(pickle.dumps(vocab))["七百"].like_num
    assert not spacy.blank("xx").vocab["三"].like_num


def test_the_users_own_getter_stays():
    vocab = spacy.blank("xx").vocab
    vocab.add_flag(lambda text: text == "半", LIKE_NUM)
    teach_numerals(vocab)
    assert vocab["半"].like_num
    assert not vocab["三"].like_num
