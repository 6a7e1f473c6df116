"""Lets in only the user's own browser: on loopback, from the page itself, and with the token."""

import secrets
from collections.abc import Awaitable, Callable
from typing import Any

from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

# Vue compiles its templates in the browser, so scripts need 'unsafe-eval'. Nothing may come from, or go to, elsewhere.
_HEADERS = {
    "content-security-policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'none'",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
}


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app, self.token = app, secrets.token_urlsafe(24)
        self._hosts = {host + f":{port}" * (port != 80) for host in ("127.0.0.1", "localhost")}
        self._cookie = f"hydnet-{port}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self.app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                added = [(name.encode(), value.encode()) for name, value in _HEADERS.items()]
                message = {**message, "headers": [*message.get("headers", ()), *added]}
            await send(message)

        await self._answer(HTTPConnection(scope))(scope, receive, send_with_headers)

    def _answer(self, request: HTTPConnection) -> Callable[..., Awaitable[Any]]:
        is_page, host = request.scope["type"] == "http", request.headers.get("host")
        if host not in self._hosts or request.headers.get("origin", f"http://{host}") != f"http://{host}":
            refusal = "hydnet answers only its own page, on this computer."
        elif is_page and self._is_token(request.query_params.get("token")):
            # The token leaves the address, so that it is not passed on with it.
            welcome = RedirectResponse("/", 303)
            welcome.set_cookie(self._cookie, self.token, httponly=True, samesite="strict")
            return welcome
        elif self._is_token(request.cookies.get(self._cookie)):
            return self.app
        else:
            refusal = "Open the whole address that `hydnet app` has printed, with its token."
        return PlainTextResponse(refusal, 403) if is_page else WebSocketClose(1008)

    def _is_token(self, text: str | None) -> bool:
        return secrets.compare_digest((text or "").encode("utf-8", "replace"), self.token.encode())
