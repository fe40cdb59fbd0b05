"""Uses every method, the library and the commands. `install.py` runs it in a new environment."""

import subprocess
import sys
from pathlib import Path

import stochopt
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve

PLAN = """format = 1
runs = 5
functions = ["sphere", "rastrigin"]
max_evals = 300
[[contenders]]
method = "de"
[[contenders]]
method = "scipy-direct"
"""


def command(*arguments: str) -> None:
    subprocess.run(
        [sys.executable, "-m", "stochopt", *arguments], check=True, stdout=subprocess.PIPE
    )


def main() -> None:
    # So small a budget ends in the middle of a search, which another library's solver may mind.
    for chapter in chapters().values():
        for method in chapter.methods:
            assert resolve(chapter, {"method": method, "evals": 45}).record().result.nfev <= 45

    assert stochopt.minimize("(x - 1)^2 + y^2", [(-5, 5)] * 2, seed=1).fun < 1e-6
    trace = stochopt.record("rastrigin", seed=1, max_evals=100)
    assert trace.figure().data and trace.to_html() and trace.to_csv()

    rows = "".join(f"{t};{2 * t + 1},{t % 2}\n" for t in range(9))
    Path("data.csv").write_text(f"čas;výška\n{rows}", encoding="utf-16")
    command("fit", "data.csv", "výška = a*čas + b", "--seed", "1")
    Path("cities.csv").write_text("name,x,y\nA,0,0\nB,3,0\nC,3,4\nD,0,5\n", encoding="utf-8")
    command("route", "cities.csv", "--seed", "1")
    Path("plan.toml").write_text(PLAN, encoding="utf-8")
    command("experiment", "plan.toml", "--out", "results.csv")
    command("run", "nsga2", "zdt1", "--evals", "500")
    command("methods")


if __name__ == "__main__":
    main()
