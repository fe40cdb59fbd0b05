"""Python for the browser, as files of the site."""

import base64
import shutil
from pathlib import Path
from typing import Any

from stochopt.browser import page, runtime


def write_python(folder: Path) -> dict[str, Any] | None:
    """What the page Write it needs to find it, or None if it could not be fetched."""
    if runtime.fetch_once():
        return None
    folder.mkdir()
    packs = {name: (runtime.folder() / name).read_bytes() for name in runtime.PACKS}
    packs[runtime.OWN_PACK] = runtime.own_pack()
    for name, contents in packs.items():
        script = b'document.currentScript.pack = "%s";\n' % base64.b64encode(contents)
        (folder / f"{name}.js").write_bytes(script)
    for name in set(runtime.FILES) - set(runtime.PACKS):
        shutil.copyfile(runtime.folder() / name, folder / name)
    return {"config": page.config(), "packs": list(packs)}
