"""`stochopt site`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from stochopt.cli import CourseFile, Tours, app


@app.command()
def site(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder, or an earlier site.")],
    course: CourseFile = None,
    tours: Tours = None,
) -> None:
    """Write the course as plain files, which need no Python and no server."""
    from stochopt.courses import served
    from stochopt.site.build import Site
    from stochopt.site.folder import writing

    served.serve(course, tours or ())
    with writing(folder) as draft:
        made = Site(draft)
        label = f"Recording {len(made.tasks)} runs and experiments"
        with typer.progressbar(made.record(), len(made.tasks), label, file=sys.stderr) as bar:
            list(bar)
        made.write_pages()
        size = sum(file.stat().st_size for file in draft.rglob("*"))
    print(f"Wrote {size / 1e6:.0f} MB. Open {folder / 'index.html'}, or copy the whole folder.")
