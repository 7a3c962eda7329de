"""Runs each linter on the files it knows, and remembers by content what has passed."""
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
PASSES = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "runnel" / "lint"
INCLUDE = re.compile(r'^#\s*(?:include|define HWY_TARGET_INCLUDE) "([^"]+)"', re.MULTILINE)
SCRIPT_SUFFIXES = {".js", ".mjs", ".ts"}


@dataclass
class Check:
    command: list[str]
    inputs: list[Path]  # everything that can change the verdict
    folder: Path = Path(".")

    def key(self) -> str:
        digest = hashlib.sha256(repr((self.command, self.folder)).encode())
        for path in sorted(set(self.inputs)):
            digest.update(bytes(path) + hashlib.sha256(path.read_bytes()).digest())
        return digest.hexdigest()

    def run(self) -> bool:
        record = PASSES / self.key()
        if record.exists():
            return True
        if self.command[0] == "npx" and not (self.folder / "node_modules").exists():
            subprocess.run(["npm", "ci", "--silent"], cwd=self.folder, check=True)
        done = subprocess.run(self.command, cwd=self.folder, capture_output=True, text=True)
        if done.returncode:
            print(f"{' '.join(self.command)}\n{done.stdout}{done.stderr}", flush=True)
            return False
        record.touch()
        return True


@cache
def includes(path: Path) -> list[Path]:
    return [Path(name) for name in INCLUDE.findall(path.read_text()) if Path(name).is_file()]


def with_headers(source: Path) -> list[Path]:
    found = [source]
    for path in found:
        found.extend(header for header in includes(path) if header not in found)
    return found


@cache
def language(path: Path) -> str:
    if path.suffix:
        return {".cpp": "c++", ".hpp": "c++", ".py": "python", ".sh": "shell"}.get(path.suffix, "")
    first_line = path.read_bytes().partition(b"\n")[0]
    if not first_line.startswith(b"#!"):
        return ""
    return "python" if b"python" in first_line else "shell"


def cpp_checks(files: list[Path]) -> Iterator[Check]:
    database = json.loads(Path("build/compile_commands.json").read_text())
    compiled = {Path(entry["file"]).resolve() for entry in database}
    for path in files:
        yield Check(["clang-format-19", "--dry-run", "--Werror", str(path)], [path, Path(".clang-format")])
    for path in files:
        if path.resolve() in compiled:
            command = ["clang-tidy-19", "--quiet", "-p", "build", "--extra-arg=-Wno-error", str(path)]
            yield Check(command, [*with_headers(path), Path(".clang-tidy")])


def python_checks(files: list[Path], project: list[Path]) -> Iterator[Check]:
    if files:
        yield Check(["/usr/bin/python3", "-m", "flake8", *map(str, files)], [*files, Path(".flake8")])
    sources = [path for path in project if language(path) == "python" and "tests" not in path.parts]
    if set(files) & set(sources):
        yield Check(["/usr/bin/python3", "-m", "mypy", *map(str, sources)], [*sources, Path(".mypy.ini")])


def script_checks(files: list[Path], project: list[Path]) -> Iterator[Check]:
    for folder in (path.parent for path in project if path.name == "package.json"):
        if not any(path.suffix in SCRIPT_SUFFIXES and path.is_relative_to(folder) for path in files):
            continue
        inputs = [path for path in project if path.is_relative_to(folder)]
        if any(folder.glob("eslint.config.*")):
            yield Check(["npx", "--no-install", "eslint", "--max-warnings", "0", "."], inputs, folder)
        if (folder / "tsconfig.json").exists():
            yield Check(["npx", "--no-install", "tsc", "--noEmit"], inputs, folder)


def project_files() -> list[Path]:
    listing = subprocess.check_output(["git", "ls-files", "-z", "-co", "--exclude-standard"], text=True)
    return [Path(name) for name in listing.split("\0") if Path(name).is_file()]


def main(names: list[str]) -> int:
    chosen = [Path(name).resolve() for name in names]
    os.chdir(ROOT)
    PASSES.mkdir(parents=True, exist_ok=True)
    project = project_files()
    files = [path for path in project if not chosen or any(map((ROOT / path).is_relative_to, chosen))]
    if not files:
        print(f"scripts/lint: no file of the project is at {' '.join(names)}", file=sys.stderr)
        return 2

    checks = [
        *python_checks([path for path in files if language(path) == "python"], project),
        *(Check(["shellcheck", str(path)], [path]) for path in files if language(path) == "shell"),
        *cpp_checks([path for path in files if language(path) == "c++"]),
    ]
    with ThreadPoolExecutor(int(os.environ.get("JOBS") or os.cpu_count() or 1)) as pool:
        verdicts = list(pool.map(Check.run, checks))
    # One at a time, since the first may have to install the package's tools.
    verdicts += [check.run() for check in script_checks(files, project)]
    print(f"{verdicts.count(True)} checks passed, {verdicts.count(False)} failed")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
