import ipadic
import MeCab
import pytest

from jma_core.compat import mecab

NAMES = (
    "surface", "feature", "stat", "length", "rlength", "posid", "char_type", "lcAttr", "rcAttr",
    "isbest", "wcost", "cost", "prob",
)  # fmt: skip


def walk(node, way="next"):
    values = []
    while node:
        values.append([getattr(node, name) for name in NAMES])
        node = getattr(node, way)
    return values


@pytest.mark.parametrize("arguments", ["", ipadic.MECAB_ARGS, f"{ipadic.MECAB_ARGS} -m -Oyomi"])
def test_results_equal_mecabs(sentences, arguments):
    ours, peer = mecab.Tagger(arguments), MeCab.Tagger(arguments)
    # MeCab's probabilities are wrong where a text ends in white space.
    for text in map(str.rstrip, sentences) if "-m" in arguments.split() else sentences:
        assert ours.parse(text) == peer.parse(text)
        assert walk(ours.parseToNode(text)) == walk(peer.parseToNode(text))
        assert ours.parseNBest(5, text) == peer.parseNBest(5, text)


def test_paths_one_by_one(sentences):
    ours, peer = mecab.Tagger(), MeCab.Tagger()
    assert ours.next() is None
    for text in sentences[:30]:
        assert ours.parseNBestInit(text) == peer.parseNBestInit(text)
        for _ in range(3):
            assert walk(ours.nextNode()) == walk(peer.nextNode())
            assert ours.next() == peer.next()


def test_nodes_link_both_ways():
    bos = mecab.Tagger().parseToNode("猫だ")
    eos = bos.next.next.next
    assert (bos.stat, eos.stat) == (mecab.MECAB_BOS_NODE, mecab.MECAB_EOS_NODE)
    assert walk(eos, "prev") == walk(bos)[::-1]


def test_constants_and_information():
    for name in filter(str.isupper, dir(mecab)):
        assert getattr(mecab, name) == getattr(MeCab, name)
    ours, peer = mecab.Tagger(), MeCab.Tagger()
    for name, value in vars(ours.dictionary_info()).items():
        assert value == getattr(peer.dictionary_info(), name)


def test_partial_input_and_theta_can_be_set():
    ours, peer = mecab.Tagger(ipadic.MECAB_ARGS), MeCab.Tagger(ipadic.MECAB_ARGS)
    ours.set_partial(True)
    peer.set_partial(True)
    text = "にわ\t*,固有名詞\nにはにわとりがいる\nEOS\n"
    assert ours.parse(text) == peer.parse(text)

    ours = mecab.Tagger(f"{ipadic.MECAB_ARGS} -m")
    sure = ours.parseToNode("にわにはにわ").next.prob
    ours.set_theta(0.001)
    assert 0 < ours.parseToNode("にわにはにわ").next.prob < 0.99 < sure
