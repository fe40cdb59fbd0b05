"""How controlled random search's verdict is shown: a good trial replaces the worst member."""

from stochopt.engine import Ask, Scope, StepKind, marks
from stochopt.engine.showing.steps import ACCEPTED, REJECTED
from stochopt.methods.shared.population import survey


def replaced(v: Scope) -> dict[str, object]:
    """The member that has just been replaced, and the population without it."""
    dropped, f_dropped = v.before["points"][v.worst], v.before["values"][v.worst]
    return {"dropped": dropped, "f_dropped": f_dropped, **survey(v)}


_ACCEPTS = "f(y) = {f_trial:value}, and the worst member has {%s:value}. Will y get in?"
DISCARD = StepKind(
    "replace",
    "Rejected",
    "f(y) = {f_trial:value} is no better than the worst member's {values[worst]:value}, "
    "so y is thrown away.",
    marks=(REJECTED,),
    ends_trial=True,
    ask=Ask(_ACCEPTS % "values[worst]", answer="No"),
)
REPLACE = StepKind(
    "replace",
    "Accepted",
    "f(y) = {f_trial:value} is better than the worst member's {f_dropped:value}, "
    "so y takes that member's place.",
    marks=(
        marks.arrow("dropped", "trial", "accepted", dash=True, scale=0.5),
        marks.dots("dropped", "worst", label="replaced", opacity=0.55),
        ACCEPTED,
    ),
    derive=replaced,
    clears=True,
    ends_trial=True,
    ask=Ask(_ACCEPTS % "f_dropped", answer="Yes"),
)
