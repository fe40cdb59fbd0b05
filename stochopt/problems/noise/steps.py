"""How noise is shown: what the method is told, beside the truth that it never hears."""

from dataclasses import replace

from stochopt.engine import Chart, StepKind, marks

TOLD = StepKind(
    "evaluate",
    "Evaluate, with noise",
    "Evaluation {nfe}: at y = {trial} the method is told {f_trial:value}. "
    "It never hears the {truth}, which is {f_true:value}.",
    marks=(marks.dots("trial", "trial", label="y: told {f_trial:value}, true {f_true:value}"),),
)
AVERAGED = StepKind(
    "evaluate",
    "Evaluate {repeats} times",
    "The repeats at y give {f_repeats:value}. The method is told their mean, {f_trial:value}.",
    marks=(marks.dots("trial", "trial", label="y: told {f_trial:value}"),),
)
AVERAGED_KNOWN = replace(
    AVERAGED, sentence=AVERAGED.sentence + " The {truth} is {f_true:value}.", marks=TOLD.marks
)

ROUND = StepKind(
    "stop",
    "The play-off",
    "The search is over. Its {finalists} most promising points get {each} new evaluations each, "
    "and the worse half drop out. The leader's mean is now {f_lead:value}.",
    marks=(
        marks.dots("dropped", "rejected", legend="drops out"),
        marks.dots("staying", "accepted", legend="stays"),
    ),
    derive=lambda v: {"finalists": len(v.staying) + len(v.dropped)},
    clears=True,
    ends_trial=True,
    event="Play-off",
)
ESTIMATE = StepKind(
    "stop",
    "A fresh estimate",
    "The answer is x = {best}. Its values so far helped to choose it, so they flatter it. "
    "The mean of {fresh} fresh ones is {f_best:value}, with a standard error of {standard_error}.",
    marks=(marks.dots("best", "chosen", scale=1.3),),
    derive=lambda v: {"answer_truly": (v.nfe, v.sign * v.f_there)},
    clears=True,
    ends_trial=True,
    event="Fresh estimate",
)

STAR = (
    marks.dots("best", "best", legend="best seen", when="!fresh"),
    marks.dots("best", "best", legend="answer", when="fresh"),
)
CLAIM = marks.text("best", label="seems {f_best:value}, is {f_there:value}")

SEEN = (
    marks.samples("f_trial", scale=0.6, opacity=0.45, loose=True, legend="told"),
    marks.curve("f_seen", legend="best seen", loose=True),
    marks.text("luck_view"),
)
LUCK = Chart(
    "Luck and truth",
    (
        *SEEN,
        marks.level("best_possible", "helper", dash=True, legend="optimum", when="!hidden"),
        marks.curve("f_behind", "third", legend="true there", loose=True),
        marks.curve(
            "fun_true", "accepted", scale=0.5, legend="true at its pick", loose=True, when="advised"
        ),
        marks.dots("answer_truly", "best", legend="answer, truly", when="fresh"),
    ),
)
TOLD_ONLY = Chart("Values, with their luck", SEEN)
