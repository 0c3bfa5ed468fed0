"""The routes. The server keeps nothing of a visitor's: each request brings its own user words."""

import asyncio
import contextlib
import mimetypes
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from fastapi import APIRouter, FastAPI, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse, PlainTextResponse, Response
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from jma_core import JmaError, __version__

from . import analysis, answers, bodies, comparison, downloads, fitting, limits
from .analyzer_pool import AnalyzerPool
from .guard import Guard, refusal

_STATIC = Path(__file__).parent / "static"


class _CsvResponse(Response):
    media_type = "text/csv"


def create_app(pool: AnalyzerPool, hosts: Iterable[str] = ()) -> FastAPI:
    # FastAPI's own reference pages load their scripts from the network.
    app = FastAPI(title="spacy-jma", version=__version__, docs_url=None, redoc_url=None)
    app.add_middleware(Guard, hosts=list(hosts))
    for kind in JmaError, RequestValidationError, HTTPException:
        app.add_exception_handler(kind, _refuse)
    app.include_router(_api(pool))
    # Windows may call scripts plain text, which a browser will not run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/static", StaticFiles(directory=_STATIC))

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    def page() -> Response:
        return FileResponse(_STATIC / "index.html")

    @app.get("/docs", include_in_schema=False)
    def reference() -> Response:
        return FileResponse(_STATIC / "reference.html")

    return app


def _api(pool: AnalyzerPool) -> APIRouter:
    refusals: dict[int | str, Any] = {"4XX": {"model": answers.Refusal, "description": "Refused"}}
    api = APIRouter(prefix="/api", responses=refusals)
    long_texts = asyncio.Semaphore(limits.N_LONG_TEXTS_AT_ONCE)

    @api.get("/info")
    def info() -> answers.Info:
        """The dictionaries with their tags, the analyzers to compare, and the limits."""
        return _info(pool)

    async def answer(work: Callable[[AnalyzerPool, Any], object], request: Any) -> Response:
        """Long texts take turns, which bounds the memory and lets short ones pass."""
        is_long = len(request.text) > limits.LONG_TEXT_CHARACTERS
        async with long_texts if is_long else contextlib.nullcontext():
            return await run_in_threadpool(lambda: JSONResponse(work(pool, request)))

    @api.post("/analyze", response_model=answers.Analysis)
    async def analyze(request: bodies.AnalyzeRequest) -> Response:
        """Cuts a text into sentences and tokens."""
        return await answer(analysis.analyze, request)

    @api.post("/nbest", response_model=answers.Paths)
    async def nbest(request: bodies.NbestRequest) -> Response:
        """The cheapest paths through a sentence's lattice."""
        return await answer(analysis.best_paths, request)

    @api.post("/lattice", response_model=answers.Picture)
    async def lattice(request: bodies.LatticeRequest) -> Response:
        """Draws a sentence's lattice."""
        return await answer(analysis.picture, request)

    @api.post("/compare", response_model=answers.Comparison)
    async def compare(request: bodies.CompareRequest) -> Response:
        """Runs several analyzers over a text, and scores each against the first."""
        return await answer(comparison.compare, request)

    @api.post("/word-cost", response_model=answers.Cost)
    async def word_cost(request: bodies.CostRequest) -> Response:
        """Finds a cost at which a new user word wins at one place in a sentence."""
        return await answer(fitting.winning_cost, request)

    @api.post("/user-dictionary", response_class=_CsvResponse)
    def user_dictionary(request: bodies.WordList) -> Response:
        """Checks user words, and writes them as a CSV file for `-u` and `user_dicts`."""
        pool.open(request.dictionary, "accurate", request.words)
        content = downloads.user_dictionary(request.words)
        return _CsvResponse(content, headers=_attachment("user-words.csv"))

    @api.post("/corpus", response_class=PlainTextResponse)
    def corpus(request: bodies.CorpusRequest) -> Response:
        """Writes labelled sentences as a file for `jma train`."""
        content = downloads.corpus(request.sentences)
        return PlainTextResponse(content, headers=_attachment("corrections.txt"))

    return api


def _info(pool: AnalyzerPool) -> answers.Info:
    return {
        "version": __version__,
        "dictionaries": [
            {
                "name": name,
                "label": pool.label(name),
                "language": each.profile.language,
                "units": pool.units(name),
                "tags": [
                    {"tag": tag, "code": code} for tag, code in each.profile.pos_codes.items()
                ],
            }
            for name, each in pool.dictionaries.items()
        ],
        "analyzers": comparison.contenders(pool),
        "limits": {
            "characters": limits.MAX_CHARACTERS,
            "lattice_characters": limits.MAX_SENTENCE_CHARACTERS,
            "words": limits.MAX_WORDS,
            "paths": limits.MAX_PATHS,
            "analyzers": limits.MAX_COMPARED,
            "body_bytes": limits.MAX_BODY_BYTES,
        },
    }


def _attachment(name: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="{name}"'}


async def _refuse(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        response = refusal(error.status_code, f"{error.detail}. /docs describes the API.")
        response.headers.update(error.headers or {})
        return response
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        if first["type"] == "json_invalid":
            return refusal(422, f"The body is not JSON: see character {first['loc'][-1]}.")
        place = ".".join(map(str, first["loc"][1:])) or "The body"
        return refusal(422, f"{place[:200]}: {first['msg'].removeprefix('Value error, ')}.")
    return refusal(413 if isinstance(error, limits.TooLarge) else 422, str(error))
