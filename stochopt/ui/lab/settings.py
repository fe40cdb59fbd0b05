"""The settings beside an experiment."""

import secrets
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from stochopt.engine import Options, Problem
from stochopt.engine.options import Spec, as_text
from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.examples import EXAMPLES, experiment_of
from stochopt.lab.plan.experiment import COMMON, MAX_RUNS, MAX_SEED, Sweep
from stochopt.lab.plan.link import sweep_text
from stochopt.lab.plan.task import Task, readable
from stochopt.lab.report.markup import swatch
from stochopt.lab.report.wording import budgets
from stochopt.lab.run.visitors import MAX_LISTED
from stochopt.methods import searching
from stochopt.problems.catalogue import built_ins
from stochopt.problems.continuous.kind import BOX, FORMULA_BOUNDS
from stochopt.screen.picker import method_picker
from stochopt.ui.elements import show
from stochopt.ui.lab import own_tables
from stochopt.ui.lab.state import LabState
from stochopt.ui.shell import literal, visit
from stochopt.ui.widgets import Form

SUCCESS = {"near": "Comes near the optimum", "correct": "Also stops by itself"}


def sidebar(state: LabState) -> None:
    experiment = state.experiment
    shown = {"bounds": FORMULA_BOUNDS} | dict.fromkeys(COMMON, "0")
    shown |= {key: ", ".join(texts) for key, texts in state.settings.items()}
    # Graphs and tables have a size of their own, and on bits the usual 2 stands for another.
    sizes = sorted({dim for _, dim in experiment.tasks})
    if shown.get("dim") == "2" and 2 not in sizes:
        shown["dim"] = ""
    form = Form(shown, partial(_change, state), "lab")

    _examples(state)
    _contenders(state)
    _functions(state, form)
    with st.container(horizontal=True, wrap=False):
        form.text(
            "dim",
            "Dimension d",
            placeholder=", ".join(map(str, sizes)),
            help="One, or several: 2, 5, 10.",
        )
        form.draw(st.number_input, "runs", experiment.runs, "Runs", 1, MAX_RUNS, step=10)
    budget = budgets({(task.kind.budget(dim), dim) for (_, dim), task in experiment.tasks.items()})
    form.text("evals", "Budget of evaluations", placeholder=budget, help="For each run.")
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        form.draw(st.number_input, "seed", experiment.seed, "Seed", 0, MAX_SEED)
        st.button(
            "Reroll",
            help="Another random seed",
            on_click=lambda: state.change({"seed": [str(secrets.randbelow(10_000))]}),
        )
    with st.expander("Sweep an option", bool(experiment.sweeps), key="sweep"):
        _sweeps(state)
    with st.expander("More", key="more"):
        form.draw(
            st.toggle,
            "shift",
            experiment.shift,
            "Shift the optimum",
            help="A new optimum for each run, on the functions that have theirs at the centre.",
        )
        for key in COMMON:
            form.option(BOX.modifier_specs[key])
        form.text(
            "tol",
            "Tolerance",
            help="Stop when the values agree to within this. auto suits it to f; none never stops.",
        )
        form.text(
            "near",
            "Near the optimum",
            help="An error below this counts as found. auto is 1e-4, or less for a small f.",
        )
        form.draw(
            st.radio,
            "success",
            experiment.success,
            "A run succeeds if it",
            SUCCESS,
            format_func=SUCCESS.__getitem__,
        )


def _change(state: LabState, changes: dict[str, str]) -> None:
    """An empty field goes back to its default."""
    state.change(
        {
            key: text.replace(",", " ").split() if key == "dim" else [text][: bool(text.strip())]
            for key, text in changes.items()
        }
    )


def _examples(state: LabState) -> None:
    examples = {example.title: example for example in EXAMPLES}
    exact = next((each for each in EXAMPLES if experiment_of(each) == state.experiment), None)

    def load(changes: dict[str, str]) -> None:
        if example := examples.get(changes["example"]):
            visit()["example"] = example
            state.load(experiment_of(example))

    shown = exact if visit().get("example") or exact != EXAMPLES[0] else None
    Form({}, load, "lab").draw(
        st.selectbox,
        "example",
        shown and shown.title,
        "Try this",
        examples,
        placeholder="Try this…",
        label_visibility="collapsed",
    )
    with st.container():
        if shown := shown or visit().get("example"):
            st.info(shown.watch)


def _contenders(state: LabState) -> None:
    texts = state.settings.get("contender", [])

    def put(place: int, text: str) -> None:
        own = state.settings.get("contender", [])
        state.change(
            {"contender": [*own[:place], *[text][: bool(text.strip())], *own[place + 1 :]]}
        )

    problem = next(iter(state.experiment.problems.values()))
    with st.container(gap="xxsmall", key="contenders"):
        st.caption("Contenders")
        for place, text in enumerate(texts):
            with st.container(
                horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"
            ):
                st.html(swatch(place), width="content")
                menu = st.popover(literal(text[:60]), width="stretch", key=f"contender_{place}")
                with menu, st.container(width=280):
                    _contender(text, problem, partial(put, place), f"contender{place}")
                    st.button(
                        "Remove",
                        key=f"remove_{place}",
                        disabled=len(texts) == 1,
                        on_click=partial(put, place, ""),
                    )
        if len(texts) < MAX_LISTED:
            # Each addition makes it anew, so a message that is under way cannot repeat it.
            key, add = f"add{len(texts)}", partial(put, len(texts))
            show([method_picker(key, "Add a contender", problem.space.name, None, add)])


def _options(contender: Contender, problem: Problem) -> type[Options]:
    """The method's options on the problem's space, or its usual ones if it cannot search that."""
    fits = contender.method in searching(problem.space.name)
    return problem.method_options(contender.found(problem.space.name if fits else None).options)


def _contender(text: str, problem: Problem, put: Callable[[str], None], prefix: str) -> None:
    whole = Form({"text": text}, lambda new: put(new["text"]), prefix)
    with suppress(ValueError):  # a text that cannot be read has only its own field
        contender = Contender.read(text)
        declared = _options(contender, problem)
        if contender.method in searching(space := problem.space.name):
            show([method_picker(prefix, "Method", space, contender.method, put)])
        options = declared.resolve({}, problem)
        with suppress(ValueError):
            options = declared.resolve(dict(contender.options), problem)

        def set_options(changes: dict[str, str]) -> None:
            changed = tuple((dict(contender.options) | changes).items())
            put(replace(contender, options=changed).text)

        values = {name: as_text(value) for name, value in options} | dict(contender.options)
        form = Form(values, set_options, f"{prefix}_option")
        form.options(options, more=False)
        form.options(options, more=True)
    whole.text("text", "As text", help="NAME=VALUE for any option, or label='My name'.")


def _functions(state: LabState, form: Form) -> None:
    texts = state.settings.get("functions", [])
    names = _function_names([*built_ins(), *texts])
    chosen = Form({}, lambda new: _choose(state, new["list"].splitlines()), "lab")
    chosen.draw(
        st.multiselect,
        "list",
        list(dict.fromkeys(texts)),
        "Functions",
        list(names),
        convert=lambda new: {"list": "\n".join(new)},
        format_func=lambda text: names.get(text, text),
        accept_new_options=True,
        placeholder="Choose, or type a formula",
        help="Choose built-ins, or type a formula and press Enter. Settings may follow either: "
        "`x^2 + |y| optimum=0`, `moving-peaks peaks=5 change_every=1000`, "
        "`himmelblau all_optima=true`, `ellipsoid rotate=45 label=Rotated`, "
        '`sphere constraints="x + y >= 1" handling=penalty`.',
    )
    own_tables.loaders(partial(_add_table, state))
    if any(
        task.kind.in_lab(task.function, 2, None).get("bounds")
        for task in state.experiment.functions
    ):
        form.text("bounds", "Bounds of formulas", help="LOW:HIGH, or one for each axis: -2:2,0:10.")


def _function_names(texts: list[str]) -> dict[str, str]:
    """A label, unless another entry has it too: the widget tells its entries by their names."""
    names: dict[str, str] = {}
    for text in dict.fromkeys(texts):
        label = ""
        with suppress(ValueError):  # a refused text stays as it was typed
            label = Task.read(text).label if " label=" in text else ""
        names[text] = label if label and label not in (*texts, *names.values()) else readable(text)
    return names


def _add_table(state: LabState, text: str) -> None:
    """A corrected file takes the place of its earlier version."""
    name = Task.read(text).name
    _choose(state, [*(each.text for each in state.experiment.functions if each.name != name), text])


def _choose(state: LabState, texts: list[str]) -> None:
    """If a contender cannot search the new function, its kind's usual contenders take over."""
    changes = {"functions": texts}
    with suppress(ValueError, IndexError):  # the page will say what is wrong with it
        kind = Task.read(texts[-1]).kind
        if {each.method for each in state.experiment.contenders} - {*searching(kind.space)}:
            changes = {"functions": texts[-1:], "contender": list(kind.line_up), "sweep": []}
            changes |= {key: [] for key in ("shift", *COMMON)}  # they were meant for the old one
    state.change(changes)


def _sweeps(state: LabState) -> None:
    problem = next(iter(state.experiment.problems.values()))
    declared = [_options(each, problem).specs() for each in state.experiment.contenders]
    shared = {name: spec for name, spec in declared[0].items() if all(name in d for d in declared)}
    texts = state.settings.get("sweep", [])
    st.caption("Any option that all the contenders have. Two make a heat map.")

    def put(place: int, changes: dict[str, str]) -> None:
        own = [changes["text"]][: bool(changes["text"])]
        state.change({"sweep": [*texts[:place], *own, *texts[place + 1 :]]})

    for place in range(min(2, len(texts) + 1)):
        option, _, values = texts[place].partition("=") if place < len(texts) else ("", "", "")
        form = Form({}, partial(put, place), f"sweep{place}")
        form.draw(
            st.selectbox,
            "option",
            option,
            "Second option" if place else "Option",
            list(dict.fromkeys(["", *shared, option])),
            convert=lambda name: {"text": _first_sweep(shared[name]) if name in shared else ""},
            format_func=lambda name: name or "None",
        )
        if option:
            form.draw(
                st.text_input,
                "values",
                values,
                f"Values of {literal(option)}",
                convert=partial(_with_values, option),
            )


def _with_values(option: str, values: str) -> dict[str, str]:
    return {"text": f"{option}={values}"}


def _first_sweep(spec: Spec) -> str:
    """Values worth trying: the choices, or five along the option's slider."""
    values = spec.choices or (("false", "true") if spec.kind == "bool" else (spec.default_text,))
    if spec.slider:
        low, high, step = spec.slider
        low = max(low, 0) if high > 0 else low  # below 0, a slider only shows what goes wrong
        steps = np.round(np.linspace(0.1, 0.9, 5) * (high - low) / step)
        values = tuple(dict.fromkeys(f"{value:.6g}" for value in low + steps * step))
    return sweep_text(Sweep(spec.name, values))
