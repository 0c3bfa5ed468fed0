import json
import socket

import pytest
from cli_runner import jma
from starlette.responses import Response
from starlette.testclient import TestClient

from spacy_jma.web.guard import Guard

JSON = {"Content-Type": "application/json"}
LONG = "あ" * 100_001


@pytest.mark.parametrize(
    ("route", "body", "status", "cause"),
    [
        ("analyze", {"text": LONG}, 413, "100,001 characters, and the limit is 100,000"),
        ("compare", {"text": LONG, "analyzers": [{}]}, 413, "100,000"),
        ("corpus", {"sentences": [{"text": LONG, "words": []}]}, 413, "100,000"),
        ("user-dictionary", {"words": [{"surface": "あ" * 1000}] * 101}, 413, "100,000"),
        ("lattice", {"text": LONG[:2001]}, 413, "2,000"),
        ("nbest", {"text": LONG[:2001]}, 413, "2,000"),
        ("analyze", {"text": "a" * 4_000_001}, 413, "4,000,000 bytes"),
        ("nbest", {"text": "あ", "n": 101}, 422, "n: "),
        ("analyze", {}, 422, "text: Field required"),
        ("analyze", [], 422, "The body"),
        ("analyze", {"text": "あ\ud83d"}, 422, "surrogate pair at offset 1"),
        ("analyze", {"text": "あ", "\ud83d": 1}, 422, ""),
        ("analyze", {"text": "あ", "user_dicts": ["words.txt"]}, 422, "user_dicts"),
        ("analyze", {"text": "あ", "words": [{"surface": " "}]}, 422, "the word is empty"),
        ("analyze", {"text": "あ", "words": [{"surface": "あ", "reading": "亜"}]}, 422, "kana"),
        ("compare", {"text": "あ", "analyzers": [{"engine": "sudachi", "mode": "D"}]}, 422, "A, B"),
        ("corpus", {"sentences": [{"text": "あ", "words": [{"start": 0, "end": 2}]}]}, 422, "0:2"),
        ("analyze", {"text": "あ", "units": "my.model"}, 422, "'short' or 'long'"),
        ("analyze", {"text": "あ", "units": "long", "dictionary": "juman"}, 422, "unidic"),
        ("nothing", {}, 404, "Not Found"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_request_is_told_the_cause(client, route, body, status, cause):
    response = client.post(f"/api/{route}", content=json.dumps(body), headers=JSON)
    assert response.status_code == status
    assert cause in response.json()["error"]
    assert len(response.content) < 1000


def test_the_longest_text_is_taken(ask):
    (sentence,) = ask("analyze", text=" " * 99_999 + "あ")["sentences"]
    assert sentence["start"] == 99_999


def test_a_body_of_no_stated_length_is_limited_too(client):
    chunks = (b" " * 500_000 for _ in range(9))
    assert client.post("/api/analyze", content=chunks, headers=JSON).status_code == 413


@pytest.mark.parametrize("content", [b"{", b"\xff\xfe\xfd", b"[" * 100_000, b""], ids=len)
def test_a_body_that_is_no_json(client, content):
    response = client.post("/api/analyze", content=content, headers=JSON)
    assert response.status_code in (400, 422)
    assert "body" in response.json()["error"]


def test_a_form_is_refused(client):
    headers = {"Content-Type": "text/plain"}
    assert client.post("/api/analyze", content='{"text": ""}', headers=headers).status_code == 415


def test_a_request_names_no_folder(client, analyzer_for):
    choice = {"dictionary": str(analyzer_for().engine.dictionary.folder)}
    for route, body in (
        ("analyze", choice),
        ("compare", {"analyzers": [{"engine": "mecab", **choice}]}),
    ):
        response = client.post(f"/api/{route}", json={"text": "あ", **body})
        assert "Choose one of: unidic" in response.json()["error"]
    assert client.get("/static/%2e%2e/app.py").status_code == 404


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:9", 200),
        ("[::1]:9", 200),
        ("JMA.example", 200),
        ("other.example", 400),
        ("localhost.other.example", 400),
        ("localhost:9@other.example", 400),
        ("192.0.2.1", 400),
    ],
)
def test_the_host_header_is_checked(client, host, status):
    for path in "/", "/api/info", "/static/main.js":
        assert client.get(path, headers={"Host": host}).status_code == status


def test_a_server_on_all_addresses_takes_addresses_but_no_other_names():
    client = TestClient(Guard(Response(), ["0.0.0.0"]))
    hosts = "192.0.2.1:8000", "[2001:db8::1]", "other.example"
    assert [client.get("/", headers={"Host": host}).status_code for host in hosts] == [
        200,
        200,
        400,
    ]


def test_a_port_in_use_and_a_missing_file_take_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = jma("serve", "--port", port)
    assert result == (1, "", f"jma: error: Port {port} is in use. Choose another with --port.\n")
    result = jma("serve", "--port", 0, "-u", tmp_path / "absent.csv")
    assert (result.status, result.err.count("\n")) == (1, 1)
    assert "absent.csv" in result.err
