import subprocess
import sys
from pathlib import Path

import pytest
from harness import RUNNEL

VECTORS = Path(__file__).resolve().parent.parent / "conformance"


@pytest.mark.parametrize("name", sorted(path.name for path in VECTORS.glob("*.jsonl")))
def test_vectors_pass(name):
    done = subprocess.run([sys.executable, VECTORS / "check", RUNNEL, VECTORS / name], capture_output=True, text=True)
    count = len((VECTORS / name).read_text().splitlines())
    assert done.stdout == f"{count} passed, 0 failed\n"
