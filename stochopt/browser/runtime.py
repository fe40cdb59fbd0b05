"""Python and an editor for the browser, as files. They are fetched once, into a cache."""

import gzip
import hashlib
import json
import os
import re
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path

from stochopt.browser import download
from stochopt.browser.download import PINS, PINS_FILE
from stochopt.replay.export.bundle import PACKAGE, bundle

COMMAND = "stochopt fetch"
PACKS, OWN_PACK = ("pyodide.pack.gz", "packages.pack.gz"), "stochopt.pack.gz"
FILES = (*PACKS, "editor.js", "editor.css", "LICENSES.txt")
_UNUSED = re.compile(
    r"/(tests|f2py|testing|typing|_pyinstaller|include|_examples|v1)/|\.(pyi|pxd|a|h|c)$"
)
_NOT_IN_BROWSER = re.compile(r"stochopt/(ui|cli|_app|lab/(analysis|published))/|__pycache__")
_EDITOR = """import { createEditor, languageMap } from "./dist/index.js";
import { defaultKeymap, editHistory, editorCommands } from "./dist/extensions/commands/index.js";
import {} from "./dist/prism/languages/python.js";
export { createEditor, defaultKeymap, editHistory, editorCommands, languageMap };
"""
_NOTICE = """These files hold other people's software, unchanged but for how it is packed.

Pyodide {pyodide}, by the Pyodide contributors and Mozilla, is under the Mozilla Public License 2.0
(https://mozilla.org/MPL/2.0/). Its source is at https://github.com/pyodide/pyodide. It contains
CPython, copyright the Python Software Foundation, under the PSF License
(https://docs.python.org/3/license.html), and Emscripten's runtime, under the MIT License.

The licences of the other parts follow.
"""


def folder() -> Path:
    """Its name changes with the pins and the packing, so an upgrade never meets stale files."""
    root = Path(os.environ.get("STOCHOPT_CACHE") or user_cache_path("stochopt"))
    recipe = PINS_FILE.read_bytes() + f"{FILES} {_UNUSED.pattern} {_EDITOR}".encode()
    return root / f"python-{hashlib.sha256(recipe).hexdigest()[:10]}"


def is_fetched() -> bool:
    return all((folder() / name).is_file() for name in FILES)


def fetch() -> Path:
    """Raises OSError with the cause. Whoever comes during a fetch waits for it."""
    target = folder()
    if is_fetched():
        return target
    try:
        target.mkdir(parents=True, exist_ok=True)
        with FileLock(f"{target}.lock"), tempfile.TemporaryDirectory(dir=target.parent) as name:
            if not is_fetched():
                _tell("fetching Python for the browser, which is needed only once")
                for file, contents in _made(Path(name)).items():
                    (Path(name) / file).write_bytes(contents)
                    (Path(name) / file).replace(target / file)
                _tell("Python for the browser is ready")
    except OSError as error:
        raise OSError(
            f"Python for the browser could not be fetched. {error} To try again, run: {COMMAND}"
        ) from None
    return target


@cache
def fetch_once() -> str | None:
    """For a server, which tries once and serves the other pages anyway. Returns why it failed."""
    try:
        fetch()
    except OSError as error:
        _tell(str(error))
        return str(error)
    return None


def _tell(message: str) -> None:
    print(f"stochopt: {message}", file=sys.stderr, flush=True)


def _made(scratch: Path) -> dict[str, bytes]:
    installed: dict[str, bytes] = {}
    for wheel in download.wheels(scratch, _tell):
        with zipfile.ZipFile(wheel) as archive:
            names = (name for name in archive.namelist() if not name.endswith("/"))
            installed |= {name: archive.read(name) for name in names}
    pyodide, editor = (download.package(name, scratch, _tell) for name in PINS["packages"])
    (editor / "entry.js").write_text(_EDITOR, encoding="utf-8")

    licences = {name: text for name, text in installed.items() if ".dist-info/licenses/" in name}
    licences["prism-code-editor/LICENSE"] = (editor / "LICENSE").read_bytes()
    notice = _NOTICE.format(pyodide=PINS["packages"]["pyodide"]["version"]).encode()
    used = {k: v for k, v in installed.items() if not _UNUSED.search(k) and k not in licences}
    used |= {k: v for k, v in installed.items() if re.fullmatch(r"numpy/typing/\w+\.py", k)}
    core = {name: (pyodide / name).read_bytes() for name in PINS["packages"]["pyodide"]["files"]}
    return {
        PACKS[0]: pack(core),
        PACKS[1]: pack(used),
        "editor.js": f"globalThis.stochoptEditor = {bundle('entry.js', editor)};\n".encode(),
        "editor.css": (editor / "dist" / "layout.css").read_bytes(),
        "LICENSES.txt": notice
        + b"".join(b"\n\n== %s\n\n%s" % (k.encode(), v) for k, v in licences.items()),
    }


@cache
def own_pack() -> bytes:
    """The parts of this package that run in the browser."""
    return pack(dict(_own_files()), 1)


def _own_files() -> Iterator[tuple[str, bytes]]:
    for file in sorted(PACKAGE.rglob("*")):
        name = file.relative_to(PACKAGE.parent).as_posix()
        if file.is_file() and not _NOT_IN_BROWSER.search(name):
            yield name, file.read_bytes()


def pack(files: Mapping[str, bytes], level: int = 6) -> bytes:
    """A line that lists names and lengths, then the files, gzipped. `worker.js` reads it.

    A browser undoes gzip by itself, far faster than Python would unpack a zip file there.
    """
    index = json.dumps([[name, len(contents)] for name, contents in files.items()])
    joined = f"{index}\n".encode() + b"".join(files.values())
    return gzip.compress(joined, level, mtime=0)
