"""What can go wrong, from building a piece to hearing it."""
import linecache
from typing import Any, NamedTuple


class Origin(NamedTuple):
    """The line of Python that made a part of a piece."""
    file: str
    line: int

    def __str__(self) -> str:
        source = linecache.getline(self.file, self.line).strip()
        return f'  File "{self.file}", line {self.line}' + (f"\n    {source}" if source else "")


class RunnelError(Exception):
    """The base of all this package's exceptions."""


class TraceError(RunnelError, TypeError):
    """Python asked for a value that only the server will know."""


class ServerError(RunnelError):
    """The server refused a request, or a piece faulted. `origin` is the line at fault, when it is known."""

    def __init__(self, message: str, data: dict[str, Any] | None = None, origin: Origin | None = None,
                 code: int | None = None) -> None:
        super().__init__(f"{message}\n{origin}" if origin else message)
        self.message, self.data, self.origin, self.code = message, data or {}, origin, code


class DaemonUnavailable(RunnelError, ConnectionError):
    """No daemon answers at the address, or none could be started."""


class AccessDenied(DaemonUnavailable):
    """The daemon wants a token, or another one."""


class ConnectionLost(DaemonUnavailable):
    """The daemon went away before it had answered. The next call connects again."""
