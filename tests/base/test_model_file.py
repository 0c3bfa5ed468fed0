import numpy as np
import pytest

from jma_core import JmaError
from jma_core.base.model_file import model_from_bytes, model_to_bytes, read_model, write_model


def test_round_trip(tmp_path):
    weights = np.arange(6, dtype=np.float32).reshape(2, 3)
    write_model(tmp_path / "m", "toy", 1, {"weights": weights, "names": ["あ"], "ids": {3: 4}})
    content = read_model(tmp_path / "m", "toy", 2)
    assert content.pop("weights").tolist() == weights.tolist()
    assert content == {"names": ["あ"], "ids": {3: 4}, "format_version": 1}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"text", "not a spacy-jma model"),
        (model_to_bytes("toy", 1, {})[:-3], "damaged"),
        (model_to_bytes("other", 1, {}), "other model"),
        (model_to_bytes("toy", 2, {}), "Upgrade"),
    ],
)
def test_refusals(data, message):
    with pytest.raises(JmaError, match=message):
        model_from_bytes(data, "toy", 1, "file")


def test_srslys_array_encoding_stays_plain_data():
    disguised = {b"nd": True, b"kind": b"O", b"type": "|O", b"shape": [1], b"data": b"."}
    content = model_from_bytes(model_to_bytes("toy", 1, {"x": disguised}), "toy", 1, "file")
    assert content["x"] == disguised
