"""10,000 swaps from several clients. scripts/test runs this again on daemons built with sanitizers."""
import os
from concurrent.futures import ThreadPoolExecutor

from harness import RUNNELD, wait_for

SANITIZED = os.environ.get("RUNNEL_SANITIZED_DAEMON")
CLIENTS = 4
PIECES = [
    "(* 0.1 (sine {}))",
    "(* 0.1 (lowpass {} (saw 110)))",
    "(simrep 3 (fn (i) (* (control \"level\" 0.01) (sine (+ i {})))))",
    "(cycle (take {} (map (fn (x) (* 0.1 x)) (rand -1 1))))",
    "(take {} (pan 0.5 (* 0.1 (noise))))",
]


def swap(daemon, swaps):
    with daemon.connect() as client:
        for first in range(0, swaps, 25):
            sent = [client.send("play", slot=f"slot {i % 3}", text=PIECES[i % len(PIECES)].format(100 + i))
                    for i in range(first, first + 25)]
            sent += [client.send("set", name="level", value=0.02), client.send("status")]
            for id in sent:
                client.result(id)


def storm(daemon, swaps):
    with ThreadPoolExecutor(CLIENTS) as pool:
        for client in [pool.submit(swap, daemon, swaps // CLIENTS) for _ in range(CLIENTS)]:
            client.result()
    daemon.call("stop")
    wait_for(lambda: daemon.call("status")["pool"]["used"] == 0)
    return daemon.resident_megabytes()


def test_ten_thousand_swaps_leave_memory_flat(start_daemon):
    options = {"TSAN_OPTIONS": "halt_on_error=1", "UBSAN_OPTIONS": "halt_on_error=1"}
    daemon = start_daemon("--pool", 128, program=SANITIZED or RUNNELD, env=options)
    warm = storm(daemon, 2000)
    after = storm(daemon, 10000)
    # The sanitizers hold on to freed memory, and look for leaks themselves when the daemon exits.
    assert SANITIZED or after - warm < 10
