"""Fetching Python for the browser. A local server stands in for its distribution."""

import hashlib
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from stochopt.browser import download, runtime
from stochopt.lessons.course import all_pages
from stochopt.site.pages import writing_page
from stochopt.site.python import write_python
from tests.support.commands import status

EDITOR = {
    "LICENSE": "The editor's licence",
    "dist/layout.css": "",
    "dist/index.js": "const a = 1;\nexport { a as createEditor };",
    "dist/extensions/commands/index.js": "",
    "dist/prism/languages/python.js": "",
}


@pytest.fixture
def distribution(tmp_path, monkeypatch):
    """Small files under the pinned names, on a computer without npm."""
    requests, packages = [], {}
    for name, pins in download.PINS["packages"].items():
        files = EDITOR if "editor" in name else dict.fromkeys(pins["files"], "wasm")
        for file, text in files.items():
            (path := tmp_path / pins["distribution"] / file).parent.mkdir(
                parents=True, exist_ok=True
            )
            path.write_text(text)
        digests = {file: hashlib.sha256(text.encode()).hexdigest() for file, text in files.items()}
        packages[name] = pins | {"files": digests}
    with zipfile.ZipFile(wheel := tmp_path / "numpy.whl", "w") as archive:
        archive.writestr("numpy-1.dist-info/licenses/LICENSE.txt", "NumPy's licence")

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            requests.append(self.path)

    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path))
    threading.Thread(target=partial(server.serve_forever, 0.01), daemon=True).start()
    monkeypatch.setenv("STOCHOPT_DISTRIBUTION", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setenv("STOCHOPT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setitem(download.PINS, "packages", packages)
    monkeypatch.setattr(download.shutil, "which", lambda _: None)
    monkeypatch.setattr(download, "wheels", lambda *_: [wheel])
    runtime.fetch_once.cache_clear()
    yield requests
    runtime.fetch_once.cache_clear()
    server.shutdown()


def test_it_is_fetched_once_with_progress_and_licences(distribution, capsys):
    assert status(["fetch"]) == 0 and "file 4 of 4" in capsys.readouterr().err
    assert "/pyodide/v314.0.8/full/pyodide.asm.wasm" in distribution
    licences = (runtime.folder() / "LICENSES.txt").read_text()
    assert all(
        each in licences for each in ("Mozilla Public", "NumPy's licence", "editor's licence")
    )
    distribution.clear()
    assert status(["fetch"]) == 0 and distribution == []


@pytest.mark.parametrize(
    ("spoil", "cause"), [(Path.unlink, "404"), (lambda file: file.write_text("x"), "hash differs")]
)
def test_a_failure_leaves_nothing_and_gives_the_command(
    distribution, tmp_path, capsys, spoil, cause
):
    spoil(next(tmp_path.rglob("pyodide.asm.wasm")))
    assert status(["fetch"]) == 2
    last = capsys.readouterr().err.splitlines()[-1]
    assert cause in last and last.endswith("stochopt fetch") and not any(runtime.folder().iterdir())

    app = AppTest.from_file(Path(__file__).parents[2] / "app.py", default_timeout=60)
    app.switch_page("pages/write_it.py").run()
    assert (
        not app.exception and app.code[0].value == "stochopt fetch" and cause in app.error[0].value
    )
    assert write_python(tmp_path / "python", []) is None
    assert "stochopt fetch" in writing_page(all_pages()["write_it"], None)
