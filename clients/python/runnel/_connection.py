"""One WebSocket to a daemon, speaking JSON-RPC."""
from __future__ import annotations

import asyncio
import importlib
import inspect
import itertools
import json
from typing import Any, Callable
from urllib.parse import urlsplit

from .errors import AccessDenied, ConnectionLost, DaemonUnavailable, ServerError

Json = dict[str, Any]
DEFAULT_PORT = 7770
_TOO_BIG = 1009  # a WebSocket's closing code


def _url(server: str) -> str:
    try:
        parts = urlsplit(server if "://" in server else f"ws://{server}")
        scheme = "wss" if parts.scheme in ("wss", "https") else "ws"
        port = "" if parts.port or "://" in server else f":{DEFAULT_PORT}"
    except ValueError:
        raise DaemonUnavailable(f'"{server}" is not an address; write host:port') from None
    return f"{scheme}://{parts.netloc}{port}{parts.path.rstrip('/') or '/rpc'}"


async def _open_socket(server: str, token: str | None, timeout: float) -> Any:
    websockets: Any = importlib.import_module("websockets")  # its interface differs between versions
    known = inspect.signature(websockets.connect).parameters
    options: Json = {"proxy": None} if "proxy" in known else {}
    if token:
        headers = "additional_headers" if "additional_headers" in known else "extra_headers"
        options[headers] = {"Authorization": f"Bearer {token}"}
    url = _url(server)
    try:
        return await websockets.connect(url, max_size=None, compression=None, open_timeout=timeout, close_timeout=1,
                                        ping_interval=timeout / 2, ping_timeout=timeout, **options)
    except (OSError, EOFError, asyncio.TimeoutError, websockets.WebSocketException) as error:
        status = getattr(getattr(error, "response", error), "status_code", None)
        if status == 401:
            problem = "refused the token" if token else "needs a token"
            raise AccessDenied(f"the daemon at {server} {problem}; pass token=..., or set RUNNEL_TOKEN") from None
        if status == 403:
            raise AccessDenied(f"the daemon at {server} refused this client (HTTP 403); check its address "
                               "and the token") from None
        raise DaemonUnavailable(f"no daemon answers at {server} ({str(error) or 'timed out'}); "
                                "is runneld running there?") from error


class Connection:
    def __init__(self, server: str, socket: Any, on_event: Callable[[str, Json], None],
                 on_loss: Callable[[ConnectionLost], None]) -> None:
        self.loss: ConnectionLost | None = None
        self._server, self._socket, self._on_event, self._on_loss = server, socket, on_event, on_loss
        self._ids = itertools.count(1)
        self._waiting: dict[int, asyncio.Future[Json]] = {}
        self._reader = asyncio.create_task(self._read())

    @classmethod
    async def open(cls, server: str, token: str | None, timeout: float, on_event: Callable[[str, Json], None],
                   on_loss: Callable[[ConnectionLost], None]) -> Connection:
        return cls(server, await _open_socket(server, token, timeout), on_event, on_loss)

    async def call(self, method: str, params: Json) -> Json:
        if self.loss:
            raise ConnectionLost(*self.loss.args)
        number = next(self._ids)
        given = {name: value for name, value in params.items() if value is not None}
        text = json.dumps({"jsonrpc": "2.0", "id": number, "method": method, "params": given},
                          separators=(",", ":"), allow_nan=False, default=float)
        answer = self._waiting[number] = asyncio.get_running_loop().create_future()
        try:
            await asyncio.gather(self._socket.send(text), return_exceptions=True)  # the reader reports a loss
            reply = await answer
        finally:
            del self._waiting[number]
        if error := reply.get("error"):
            raise ServerError(error["message"], error.get("data"), code=error.get("code"))
        result: Json = reply["result"]
        return result

    async def close(self) -> None:
        self.loss = self.loss or ConnectionLost("this client has been closed")
        await self._socket.close()
        await self._reader

    async def _read(self) -> None:
        cause = "it closed the connection"
        try:
            async for text in self._socket:
                self._receive(json.loads(text))
        except Exception as error:
            too_big = getattr(getattr(error, "rcvd", None), "code", None) == _TOO_BIG
            cause = "a message was past its limit on size, --max-message" if too_big else str(error)
        self.loss = self.loss or ConnectionLost(f"lost the daemon at {self._server} ({cause})")
        for answer in self._waiting.values():
            if not answer.done():
                answer.set_exception(ConnectionLost(*self.loss.args))
        self._on_loss(self.loss)
        await self._socket.close()

    def _receive(self, message: Json) -> None:
        if "method" in message:
            return self._on_event(message["method"], message.get("params", {}))
        if message.get("id") is None:
            # It could not read a request, and so cannot say which; going on would leave that one waiting.
            raise ValueError(message["error"]["message"])
        answer = self._waiting.get(message["id"])
        if answer and not answer.done():
            answer.set_result(message)
