import functools
import http.server
import queue
import shutil
import subprocess
import threading
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from harness import PATIENCE, sine

PAGE = """<script type="module">
import {connect, sine, stream} from "./runnel.js";
async function* gains() { yield 0.25; }
async function main() {
  const refusal = await connect("ADDRESS", {token: "wrong"}).catch((error) => error.name);
  const client = await connect("ADDRESS", {token: "secret"});
  const playback = await client.play(sine(440).mul(stream(gains()).hold(0.1)));
  return [refusal, await playback.wait(), playback.frame].join();
}
fetch("/result?" + await main().catch(String));
</script>"""


def test_in_node(js_package):
    done = subprocess.run(["node", Path(__file__).with_name("client.test.mjs")], capture_output=True, text=True,
                          timeout=5 * PATIENCE)
    assert done.returncode == 0, done.stdout + done.stderr


def test_in_a_browser(js_package, start_daemon, tmp_path):
    results = queue.Queue()

    class Site(http.server.SimpleHTTPRequestHandler):
        def log_request(self, *_):
            if self.path.startswith("/result?"):
                results.put(unquote(self.path.partition("?")[2]))

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Site, directory=tmp_path)) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        origin = f"http://127.0.0.1:{site.server_port}"
        daemon = start_daemon("--allow-origin", origin, "--token", "secret")
        shutil.copy(js_package / "dist/runnel.js", tmp_path)
        (tmp_path / "index.html").write_text(PAGE.replace("ADDRESS", daemon.address))
        flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--no-proxy-server",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", f"--user-data-dir={tmp_path}/profile"]
        with subprocess.Popen(["chromium", *flags, origin]) as browser:
            try:
                result = results.get(timeout=2 * PATIENCE)
            finally:
                browser.terminate()
                site.shutdown()
    assert result.startswith("AccessDenied,finished,")
    assert np.abs(daemon.recording()[int(result.split(",")[2]):, 0][:4800] - 0.25 * sine(440, 4800)).max() < 1e-4
