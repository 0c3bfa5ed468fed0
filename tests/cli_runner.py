"""Runs the commands in this process, with real byte streams."""

import contextlib
import io
from typing import NamedTuple
from unittest import mock

from spacy_jma import cli


class Result(NamedTuple):
    status: int
    out: str
    err: str


def run(main, *arguments, stdin=b""):
    data = stdin.encode() if isinstance(stdin, str) else stdin
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    status = 0
    with (
        mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO(data), "utf-8")),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as ending:
            status = ending.code
    return Result(status, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())


def jma(*arguments, stdin=b""):
    return run(cli.main, *arguments, stdin=stdin)
