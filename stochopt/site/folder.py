"""Puts a site into a folder, and touches no file there that an earlier site did not bring."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

MANIFEST = "stochopt-files.txt"
_HEADING = "# stochopt site wrote these files, and replaces them when it is run again."


@contextmanager
def writing(folder: Path) -> Iterator[Path]:
    """Yields a folder for the draft. If that fails, the earlier site stays as it was."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a new or empty folder.")
    folder.mkdir(parents=True, exist_ok=True)
    old = _read_manifest(folder)
    _write_manifest(folder, old)  # a read-only folder fails now, and not after the recording
    with tempfile.TemporaryDirectory() as name:
        yield (draft := Path(name))
        new = _files(draft)
        if others := sorted(each for each in new - old if (folder / each).exists()):
            raise ValueError(f"{folder / others[0]} is not the site's own. Move it, and try again.")
        _write_manifest(folder, old | new)
        for each in new:
            (folder / each).parent.mkdir(exist_ok=True)
            shutil.copyfile(draft / each, folder / each)
    for each in (old - new) & _files(folder):
        (folder / each).unlink()
    _write_manifest(folder, new)


def _files(folder: Path) -> set[str]:
    return {each.relative_to(folder).as_posix() for each in folder.rglob("*") if each.is_file()}


def _read_manifest(folder: Path) -> set[str]:
    file = folder / MANIFEST
    lines = file.read_text("utf-8", "replace").splitlines() if file.is_file() else []
    if lines[:1] != [_HEADING] and any(folder.iterdir()):
        raise ValueError(
            f"{folder} is not empty, and stochopt site did not write it. Name a new folder."
        )
    return set(lines[1:])


def _write_manifest(folder: Path, files: set[str]) -> None:
    (folder / MANIFEST).write_text("\n".join([_HEADING, *sorted(files), ""]), encoding="utf-8")
