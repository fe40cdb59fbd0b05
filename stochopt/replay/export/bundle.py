"""Joins the package's JavaScript modules into one plain script.

A page opened from a disk may not import modules, and over a network one request beats sixty.
Users have no Node, so it is done here, for the few forms of import and export that the code uses.
"""

import posixpath
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[2]

_COMMENT = re.compile(r"^\s*/\*\*.*?\*/", re.MULTILINE | re.DOTALL)
_NAMES = re.compile(r'^(import|export) \{([^}]*)\}(?: from "(.+?)")?;', re.MULTILINE)
_DECLARED = re.compile(r"^export ((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)
_OTHER = re.compile(r"^(import|export)\b.*", re.MULTILINE)


@cache
def bundle(entry: str, root: Path = PACKAGE) -> str:
    """An expression that runs a module, and whose value is its exports.

    `entry` is relative to `root`. What cannot be joined fails here, and not in a classroom.
    """
    bodies: dict[str, str] = {}

    def add(file: str, importers: tuple[str, ...] = ()) -> str:
        """Returns the expression for its exports."""
        assert file not in importers, f"A circle of imports: {importers}"
        if file not in bodies:
            bodies[file], exported = "", list[str]()

            def beside(path: str) -> str:
                named = posixpath.normpath(posixpath.join(posixpath.dirname(file), path))
                return add(named, (*importers, file))

            def names(match: re.Match[str]) -> str:
                if match[1] == "export":
                    listed = re.findall(r"(\w+)(?: as (\w+))?", match[2])
                    exported.extend(f"{alias}: {name}" if alias else name for name, alias in listed)
                pattern = match[2].replace(" as ", ": ")
                return f"const {{{pattern}}} = {beside(match[3])};" if match[3] else ""

            def declared(match: re.Match[str]) -> str:
                exported.append(match[2])
                return match[1]

            code = _COMMENT.sub("", (root / file).read_text(encoding="utf-8"))
            code = _DECLARED.sub(declared, _NAMES.sub(names, code))
            assert not (other := _OTHER.search(code)), f"{file}: {other[0]}"
            bodies[file] = f"{code}\nreturn {{{', '.join(exported)}}};"
        return f'$module("{file}")'

    start = add(entry)
    table = "".join(f'"{file}"() {{\n{body}\n}},\n' for file, body in bodies.items())
    return f"""(() => {{
"use strict";
const $made = {{}}, $module = (file) => ($made[file] ??= $bodies[file]());
const $bodies = {{
{table}}};
return {start};
}})()"""


def as_module(entry: str) -> str:
    """One module, with the exports of `entry`."""
    script = bundle(entry)
    names = re.findall(r"\nreturn (\{.*\});", script)[0]  # the entry's body comes first
    return f"export const {names} = {script};\n"
