"""Who may talk to the server. Every request and socket passes here first, whatever its route."""

import secrets
from dataclasses import dataclass

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK_NAMES = frozenset({"localhost", "127.0.0.1", "[::1]"})
COOKIE_LIFE_S = 30 * 86_400
HEADERS = {
    "content-security-policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'; trusted-types 'none'"
    ),
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-cache",
}


@dataclass(frozen=True)
class Access:
    hosts: frozenset[str] = LOOPBACK_NAMES  # without ports, which a tunnel may change
    secret: str | None = None


def _is_from_elsewhere(request: HTTPConnection) -> bool:
    """Whether another site's page asks. It may link to ours, and no more."""
    headers = request.headers
    own = f"{request.scope['scheme'].replace('ws', 'http')}://{headers['host']}".lower()
    is_link = request.scope["path"] == "/" and headers.get("sec-fetch-dest") == "document"
    return any(origin.lower() != own for origin in headers.getlist("origin")) or (
        headers.get("sec-fetch-site", "none") not in ("none", "same-origin") and not is_link
    )


def _answer(request: HTTPConnection, access: Access) -> Response | None:
    """What to say in the app's place, if anything."""
    host = request.headers.get("host", "").lower()
    name, _, port = host.rpartition(":")
    if (name if port.isdigit() else host) not in access.hosts:
        return PlainTextResponse("Unknown host; use the address that 'sheetgen serve' printed.", 403)
    if _is_from_elsewhere(request):
        return PlainTextResponse("Other sites may not use this page.", 403)
    if access.secret is None:
        return None
    cookie = f"__Host-sheetgen-{request.scope['server'][1]}"  # cookies know no ports
    if secrets.compare_digest(request.query_params.get("key", "").encode(), access.secret.encode()):
        welcome = RedirectResponse("/", 303)  # which takes the secret out of the address bar
        welcome.set_cookie(cookie, access.secret, COOKIE_LIFE_S, secure=True, httponly=True, samesite="lax")
        return welcome
    if secrets.compare_digest(request.cookies.get(cookie, "").encode(), access.secret.encode()):
        return None
    return PlainTextResponse("This page needs its secret; scan the code that 'sheetgen serve' printed.", 403)


def guarded(app: ASGIApp, access: Access) -> ASGIApp:
    async def guard(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        if scope["type"] == "lifespan":
            await app(scope, receive, send)
        elif scope["type"] == "http":
            await (_answer(HTTPConnection(scope), access) or app)(scope, receive, send_with_headers)
        elif _answer(HTTPConnection(scope), access):
            await send({"type": "websocket.close"})  # which refuses the handshake with 403
        else:
            await app(scope, receive, send)

    return guard
