"""What every request passes before it reaches a route."""

import ipaddress
import re
from collections.abc import Iterable

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .limits import MAX_BODY_BYTES, MAX_CHARACTERS

_LOCAL_NAMES = ("localhost", "127.0.0.1", "::1")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+?)\.?)(?::\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def refusal(status: int, message: str) -> JSONResponse:
    return JSONResponse({"error": message.encode(errors="replace").decode()}, status)


class _Refused(Exception):
    """Its arguments are those of `refusal`."""


class Guard:
    """`hosts` are the names that the server goes by, beside the loopback ones."""

    def __init__(self, app: ASGIApp, hosts: Iterable[str]) -> None:
        self._app = app
        self._hosts = {*_LOCAL_NAMES, *(_name_in(host) or host.lower() for host in hosts)}
        # Another site can point its own name at this machine, but it cannot pose as an address.
        self._takes_any_address = not self._hosts.isdisjoint(["0.0.0.0", "::"])

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        headers = Headers(scope=scope)
        try:
            self._check_host(headers.get("host", ""))
            if scope["method"] == "POST":
                receive = await _with_checked_body(headers, receive)
        except _Refused as refused:
            return await refusal(*refused.args)(scope, receive, send_with_headers)
        await self._app(scope, receive, send_with_headers)

    def _check_host(self, header: str) -> None:
        name = _name_in(header)
        if name not in self._hosts and not (self._takes_any_address and _is_address(name)):
            raise _Refused(
                400,
                f"This server does not go by the Host {header[:100]!r}. "
                "Start it with --allow-host NAME to add a name.",
            )


def _name_in(header: str) -> str | None:
    match = _HOST.fullmatch(header.lower())
    return match[1] or match[2] if match else None


def _is_address(name: str | None) -> bool:
    try:
        ipaddress.ip_address(name or "")
    except ValueError:
        return False
    return True


async def _with_checked_body(headers: Headers, receive: Receive) -> Receive:
    """Reads the body, and returns a channel that gives it again."""
    too_large = _Refused(
        413,
        f"The request is over {MAX_BODY_BYTES:,} bytes. "
        f"The limit for a text is {MAX_CHARACTERS:,} characters.",
    )
    declared = headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > MAX_BODY_BYTES:
        raise too_large
    # A browser sends this type from another site's page only if we consent, and we never do.
    if headers.get("content-type", "").partition(";")[0].strip().lower() != "application/json":
        raise _Refused(415, "Send JSON, with the header Content-Type: application/json.")
    body = bytearray()
    while True:
        message = await receive()
        body += message.get("body", b"")
        if len(body) > MAX_BODY_BYTES:
            raise too_large
        if not message.get("more_body"):
            break
    waiting = [{**message, "body": bytes(body)}]

    async def replay() -> Message:
        return waiting.pop() if waiting else await receive()

    return replay
