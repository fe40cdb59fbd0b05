"""A course with an assignment of each kind, and files as its students would hand them in."""

import io
import tomllib
import zipfile

from stochopt.assignments.assignment import read_assignment
from stochopt.assignments.hand_in import HandIn

SWEEP = "lab?functions=rastrigin&contender=de&sweep=CR=0,0.9&runs=5&evals=900"
COURSE = f"""format = 1
title = "Optimalizace"

[[weeks]]
title = "Diferenciální evoluce"
pages = ["differential_evolution", "lab"]

[[weeks.assignments]]
id = "valley"
text = "Ať je DE v údolí spolehlivá."
tune = "lab?functions=rosenbrock&contender=de&runs=20&evals=1500"
goal = 0.9

[[weeks.assignments]]
id = "my-de"
exercise = "de"

[[weeks.assignments]]
id = "sweep"
text = "Proč se nejlepší nastavení liší?"
experiment = "{SWEEP}"
"""
_TABLES = tomllib.loads(COURSE)["weeks"][0]["assignments"]
ASSIGNMENTS = {table["id"]: read_assignment(table) for table in _TABLES}
RIGHT, WRONG = {"CR": 1, "F": 0.6}, {"CR": 0.05}
_KEYS = {"valley": "options", "my-de": "code", "sweep": "link"}


def handed(assignment, student, work, answer="", key=None):
    return HandIn(assignment, student, key or _KEYS[assignment], work, answer).text.encode()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()
