"""Gets the files that `runtime.toml` pins, and holds each to its hash."""

import hashlib
import os
import shutil
import subprocess
import sys
import tarfile
import tomllib
import urllib.request
from collections.abc import Callable
from pathlib import Path
from typing import Any

PINS_FILE = Path(__file__).with_name("runtime.toml")
PINS = tomllib.loads(PINS_FILE.read_text(encoding="utf-8"))
DISTRIBUTION = "https://cdn.jsdelivr.net"
"""Where Pyodide's manual says to get it. The variable `STOCHOPT_DISTRIBUTION` names a mirror."""
_SECONDS = 600

Say = Callable[[str], None]


def wheels(folder: Path, say: Say) -> list[Path]:
    say("getting NumPy and the other packages for it, by pip (8 MB)")
    wanted = ["==".join(name.split("-")[:2]) for name in PINS["wheels"]]
    pip = [sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"]
    kind = [
        "--only-binary=:all:",
        "--python-version",
        PINS["python"],
        "--platform",
        PINS["platform"],
    ]
    _run(
        "pip", [*pip, "--no-deps", "--retries", "1", *kind, "--dest", str(folder), *wanted], folder
    )
    return [_verified(folder / name, digest) for name, digest in PINS["wheels"].items()]


def package(name: str, folder: Path, say: Say) -> Path:
    """The folder of its files: by npm if that is at hand and works, or else from the web."""
    pins, own = PINS["packages"][name], folder / name
    for file in pins["files"]:
        (own / file).parent.mkdir(parents=True, exist_ok=True)
    if npm := shutil.which("npm"):
        say(f"getting {name} {pins['version']}, by npm")
        try:
            _by_npm(npm, name, pins, own)
        except OSError as error:
            say(str(error))
            npm = None
    if not npm:
        _from_the_web(name, pins, own, say)
    for file, digest in pins["files"].items():
        _verified(own / file, digest)
    return own


def _by_npm(npm: str, name: str, pins: dict[str, Any], folder: Path) -> None:
    _run("npm", [npm, "pack", f"{name}@{pins['version']}", "--fetch-retries=1"], folder)
    with tarfile.open(folder / f"{name}-{pins['version']}.tgz") as archive:
        for member in archive:
            file = member.name.removeprefix("package/")
            if file in pins["files"] and (contents := archive.extractfile(member)):
                (folder / file).write_bytes(contents.read())


def _from_the_web(name: str, pins: dict[str, Any], folder: Path, say: Say) -> None:
    base = f"{os.environ.get('STOCHOPT_DISTRIBUTION', DISTRIBUTION)}/{pins['distribution']}"
    for number, file in enumerate(pins["files"], 1):
        say(f"getting {name} {pins['version']}, file {number} of {len(pins['files'])}")
        try:
            with urllib.request.urlopen(f"{base}/{file}", timeout=30) as answer:
                (folder / file).write_bytes(answer.read())
        except Exception as error:  # a connection that breaks raises more than OSError
            raise OSError(f"{base}/{file} could not be read ({error}).") from None


def _run(name: str, line: list[str], folder: Path) -> None:
    try:
        done = subprocess.run(line, cwd=folder, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired:
        raise OSError(f"{name} gave no answer.") from None
    if done.returncode:
        said = [each for each in done.stderr.decode(errors="replace").splitlines() if each.strip()]
        cause = next((each for each in said if "error" in each.lower()), "".join(said[-1:]))
        raise OSError(f"{name} failed: {cause[:200].rstrip('.')}.")


def _verified(file: Path, digest: str) -> Path:
    if not file.is_file() or hashlib.sha256(file.read_bytes()).hexdigest() != digest:
        raise OSError(f"{file.name} is not the file that was expected: its hash differs.")
    return file
