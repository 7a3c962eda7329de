"""Programs that keep running while a test talks to them, on a pseudo-terminal."""
import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
import time

from harness import PATIENCE

CTRL_C, CTRL_D, UP, LEFT = "\x03", "\x04", "\x1b[A", "\x1b[D"


class Terminal:
    def __init__(self, command, folder, env=None):
        self._keys, device = pty.openpty()
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 40, 120, 0, 0))
        self.process = subprocess.Popen(
            list(map(str, command)), cwd=folder, stdin=device, stdout=device, stderr=device, start_new_session=True,
            env={**os.environ, "TERM": "xterm", "HOME": str(folder), "XDG_STATE_HOME": "", **(env or {})},
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(device)
        self._unread = b""

    def type(self, keys):
        os.write(self._keys, keys.encode())

    def expect(self, pattern):
        """Reads up to the next match, and returns it."""
        deadline = time.monotonic() + PATIENCE
        while not (match := re.search(pattern.encode(), self._unread)):
            assert select.select([self._keys], [], [], max(0, deadline - time.monotonic()))[0], self._unread
            try:
                self._unread += os.read(self._keys, 65536).replace(b"\r\n", b"\n")
            except OSError:
                raise AssertionError(f"it ended before {pattern!r}: {self._unread!r}") from None
        self._unread = self._unread[match.end():]
        return match[0].decode()

    def status(self):
        return self.process.wait(PATIENCE)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self._keys)
