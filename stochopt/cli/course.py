"""`stochopt course`"""

from pathlib import Path
from typing import Annotated

import typer

from stochopt.cli import app


@app.command()
def course(file: Annotated[Path, typer.Argument(metavar="FILE.toml", help="A new file.")]) -> None:
    """Write a copy of our course file, from which to make your own."""
    from stochopt.courses.served import OWN_FILE

    if file.exists():
        raise ValueError(f"{file} exists already, and is left as it is. Name a new file.")
    file.write_bytes(OWN_FILE.read_bytes())
    print(f"Wrote {file}. Edit it, then run: stochopt serve --course {file}")
