"""`jma serve`: the page and its JSON API."""

import errno
import ipaddress
import socket
import sys
import warnings
from pathlib import Path
from typing import Annotated

import typer

from jma_core import JmaError, JmaWarning
from jma_core.base.errors import import_extra

from . import options as opt

Port = Annotated[
    int, typer.Option("--port", "-p", min=0, max=65535, metavar="N", help="0 takes a free one.")
]
Host = Annotated[str, typer.Option("--host", metavar="ADDRESS", help="Where to listen.")]
AllowedHosts = Annotated[
    list[str] | None,
    typer.Option(
        "--allow-host", metavar="NAME", help="Another name that visitors use. May be repeated."
    ),
]
LemmaModel = Annotated[
    Path | None,
    typer.Option("--lemma-model", metavar="FILE", help="A model from `jma train lemma`."),
]


def command(
    port: Port = 8000,
    host: Host = "127.0.0.1",
    allowed_hosts: AllowedHosts = None,
    dictionary: opt.Dictionary = "unidic",
    user_dicts: opt.UserDicts = None,
    model: opt.Model = None,
    lemma_model: LemmaModel = None,
) -> None:
    """Explore analyses in a browser: see the lattice, compare analyzers and correct words.

    Every installed dictionary is on offer. -d names the default one, and -u and the models apply
    to it.
    """
    import_extra("fastapi", "web")
    uvicorn = import_extra("uvicorn", "web")
    from ..web.analyzer_pool import AnalyzerPool
    from ..web.app import create_app

    with _listen(host, port) as listener:
        pool = AnalyzerPool(dictionary, user_dicts or [], model, lemma_model)
        bound, port = listener.getsockname()[:2]
        app = create_app(pool, [host, bound, *(allowed_hosts or [])])
        address = ipaddress.ip_address(bound)
        if not address.is_loopback:
            message = "Other machines can reach this server, and it asks for no password."
            warnings.warn(message, JmaWarning, stacklevel=1)
        name = "localhost" if address.is_unspecified else f"[{host}]" if ":" in host else host
        print(f"Serving on http://{name}:{port}/ (Ctrl+C stops it)", file=sys.stderr, flush=True)
        config = uvicorn.Config(app, log_level="warning", ws="none", timeout_graceful_shutdown=3)
        uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    if not host.strip():
        raise JmaError("--host is empty. Give an address, such as 127.0.0.1.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise JmaError(f"Port {port} is in use. Choose another with --port.") from error
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise JmaError(f"Cannot listen on {host}, port {port}: {cause}.") from error
    # Without it, each answer on a kept connection waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
