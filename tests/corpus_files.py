"""Runs `jma corpus`, and reads what it wrote."""

import json

import pyarrow.parquet as pq
from cli_runner import jma

SENTENCES = [
    "猫が窓辺で眠っている。",
    "東京駅で ｶﾀｶﾅの 看板を見た🙂",
    "Plain ASCII words, 42 of them.",
    "昨日は図書館へ行き、本を三冊借りました。",
]


def run_here(*arguments):
    return jma("corpus", "--workers", "0", "--no-lemmatize", *arguments)


def rows_of(folder):
    return pq.read_table(folder).to_pylist()


def errors_of(folder):
    path = folder / "_errors.jsonl"
    return list(map(json.loads, path.read_bytes().splitlines())) if path.exists() else []


def shards_of(folder):
    return {path.name: path.read_bytes() for path in folder.glob("part-*")}


def write_lines(path, n_lines):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes("".join(f"{n}番、{SENTENCES[n % 4]}\n" for n in range(n_lines)).encode())
    return path
