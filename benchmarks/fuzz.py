"""Damages good input at random. Only a result or a one-line refusal may come out.

python -m benchmarks.fuzz [SECONDS for each reader] [READER…]
"""

import gzip
import io
import random
import sys
import time
import traceback
import warnings
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qs, parse_qsl, unquote_plus

import openpyxl

import stochopt
from stochopt.api.fitting import fitted
from stochopt.lab.plan.document import from_toml, to_toml
from stochopt.lab.plan.link import from_link
from stochopt.lab.run import visitors
from stochopt.lab.run.results import from_csv, to_csv
from stochopt.lab.run.runs import make_run
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve, resolve_link
from stochopt.problems.fitting.data import read_data
from stochopt.problems.fitting.kind import KEPT, PACKED
from stochopt.problems.formula import Formula, parse, to_latex
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.link_text import for_link
from stochopt.replay.export.payload import as_json

SPLICES = [
    *"()[]|,;:=&-+.^*/\"'\n\t \0e0159xy²−",
    *("nan", "inf", "1e999", "1e-320", "9" * 30, "-1", "none", "true", "\ufeff"),
]
EXPERIMENT = "lab?functions=sphere&functions=x^2 bounds=0:1&contender=de F=0.5&runs=2&evals=30"


def damage(data: bytes, dice: random.Random) -> bytes:
    for _ in range(dice.randint(1, 3)):
        at, other = dice.randrange(len(data) + 1), dice.randrange(len(data) + 1)
        splice = dice.choice([dice.choice(SPLICES).encode(), dice.randbytes(1), data[other:][:12]])
        data = data[:at] + splice * dice.randint(0, 1) + data[at + dice.choice([0, 0, 1, 1, 5]) :]
    return data


def formula(data: bytes) -> None:
    text = data.decode(errors="replace")
    to_latex(parse(text))
    stochopt.minimize(text, [(-1, 1)] * 2, "blind", seed=1, max_evals=3)


def constraint(data: bytes) -> None:
    rules: Any = {"constraints": data.decode(errors="replace"), "constraint_handling": "penalty"}
    stochopt.minimize("sphere", method="blind", seed=1, max_evals=3, **rules)


def table(data: bytes) -> None:
    fitted("y = a + b*t", read_data(data), {"a": (-9, 9), "b": (-9, 9)}, "blind", 1)
    function = for_link(read_data(data, most=50).as_text(), PACKED, KEPT)
    as_json(resolve(chapters()["curve_fitting"], {"function": function, "evals": 30}).record())


def model(data: bytes) -> None:
    text, _, ranges = data.decode(errors="replace").partition("@")
    given = {"model": text, "ranges": ranges, "evals": 30}
    lesson = resolve(chapters()["curve_fitting"], given)
    as_json(lesson.record())
    problem: Any = lesson.job.problem
    for side in problem.regression.sides:
        to_latex(Formula(side, 0))


def items(data: bytes) -> None:
    bag = stochopt.problem("knapsack", items=data.decode(errors="replace") + "\n")
    stochopt.minimize(bag, method="blind", seed=1, max_evals=3)


def lesson_link(data: bytes) -> None:
    slug, _, query = data.decode(errors="replace").partition("?")
    if chapter := chapters().get(slug):
        lesson, _ = resolve_link(chapter, dict(parse_qsl(query)))
        resolve(chapter, lesson.query | {"evals": "30"}).record()


def lab_link(data: bytes) -> None:
    visitors.open_link(parse_qs(data.decode(errors="replace").partition("?")[2]))


def targets() -> dict[str, tuple[Callable[[bytes], object], list[str | bytes]]]:
    planned = from_link(EXPERIMENT)
    rows = [make_run(cell, 1) for cell in planned.cells.values()]
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (["x", "y"], [0, 0], [1, 2], [3, 1]):
        book.worksheets[0].append(row)
    book.save(saved)
    tsp = "NAME: t\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: "
    graphs: list[str | bytes] = [
        "name;x;y\nA;0,5;1\nB;2;3\nC;4;0\n",
        "from,to,cost\nA,B,1\nB,C,2\nC,A,3\n".encode("utf-16"),
        f"{tsp}GEO\nNODE_COORD_SECTION\n1 0 0\n2 1.5 2\n3 4 1\nEOF\n",
        f"{tsp}EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\nEOF\n",
        saved.getvalue(),
        ",A,B,C\nC,3,2,0\nA,0,1,3\nB,1,0,2\nTotal,4,3,5\n",
        "0\n2 0\n9 6 0\n10 4 8 0\n",
    ]
    tables = [
        "Run 1\nn;t (s);y [mV]\nA;0,5;1 000,5\nB;2;n/a\nC;4;0\nD;5;1\nTotal;11,5;1\n",
        "t,y\n23:30,1\n23:50:10.5,2\n0:15,4\n",
        "t;y\n1. 3. 2024;990\n15/03/24 8:00;2\n2024-04-01T10:00Z;4\n",
        "n,t,y\n#1,1,2\nb,2,4\nc,3,7\n\nSD,1,2.52\n",
        "# t y\n1 2e-3\n2 4.5\n3 6\n",
        '"t","y"\ns,V\n1,"1,5"\n2,3\n3,4\n',
    ]
    bags: list[str | bytes] = [
        "name;weight (kg);value\ntent;6,5;7\nmat;5;5\ncapacity;10;kg\n",
        "3 10\n7 6\n5 5\n5 4\n0 1 1\n",
        "Weights,Profits,Capacity\n6,7,10\n5,5,\n",
    ]
    models: list[str | bytes] = [
        "uptake(t) = a*(1 - e^(-t/τ))@a=0:30, τ=0,5:9",
        "log[uptake] = a t²/√(b + t) + max(|c|, 0.5)@a=-1:1; b=0:1e3 c=-2:2",
    ]
    links: list[str | bytes] = [
        unquote_plus(resolve(chapter, {"method": method}).link)
        for chapter in chapters().values()
        for method in chapter.methods
    ]
    return {
        "formulas": (formula, ["f(x,y) = 2x² + max(|y|, 0.5)/√(1e-3x)", "np.sin(x[0])**-x[1]"]),
        "constraints": (constraint, ["x + y <= 2; 0 < x < 1 and x^2 = y"]),
        "lesson links": (lesson_link, links),
        "lab links": (lab_link, [EXPERIMENT + "&sweep=CR=0.1,0.9&dim=3&shift=true"]),
        "graph files": (read_network, graphs),
        "data files": (table, [*tables, gzip.compress(b"t,y\n1,2\n2,3\n4,4"), saved.getvalue()]),
        "item files": (items, bags),
        "models": (model, models),
        "experiment files": (from_toml, [to_toml(planned)]),
        "result files": (from_csv, [to_csv(planned, rows)]),
    }


def main(seconds: float, names: list[str]) -> None:
    warnings.simplefilter("ignore", UserWarning)
    warnings.simplefilter("error", RuntimeWarning)
    faults: dict[str, bytes] = {}
    for name, (read, samples) in targets().items():
        if names and name not in names:
            continue
        dice, tried, slowest = random.Random(name), 0, 0.0
        end = time.process_time() + seconds
        while (began := time.process_time()) < end:
            sample = dice.choice(samples)
            data = damage(sample if isinstance(sample, bytes) else sample.encode(), dice)
            try:
                read(data)
            except Exception as error:
                place = traceback.extract_tb(error.__traceback__)[-1]
                # A ValueError that a library or the language raised is not in our words.
                ours = "stochopt" in place.filename and "raise" in (place.line or "")
                if not (isinstance(error, ValueError) and ours):
                    faults.setdefault(
                        f"{type(error).__name__} at {place.filename}:{place.lineno}", data
                    )
            tried, slowest = tried + 1, max(slowest, time.process_time() - began)
        print(f"{name}: {tried:,} inputs, the slowest {slowest:.2f} s", flush=True)
    for fault, data in faults.items():
        print(fault, data[:600])
    sys.exit(f"{len(faults)} faults" if faults else 0)


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 30, sys.argv[2:])
