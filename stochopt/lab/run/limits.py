"""What an experiment may cost a server. Options can make a run any size, so cost is measured."""

from typing import NamedTuple


class TooCostly(Exception):
    pass


class Limits(NamedTuple):
    seconds: float
    """Of processor time, for all the runs."""
    megabytes: float
    """For one worker."""

    def check_time(self, seconds: float, what: str = "This experiment") -> None:
        if seconds > self.seconds:
            raise TooCostly(
                f"{what} can take {duration(seconds)} of computing at its present pace, and the "
                f"limit in the browser is {duration(self.seconds)}."
            )

    def check_memory(self, megabytes: float, contender: str) -> None:
        if megabytes > self.megabytes:
            raise TooCostly(
                f"A run of {contender} needs more than {self.megabytes:,.0f} MB of memory, which "
                "is the limit in the browser."
            )


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    return f"{round(seconds / 60)} min" if seconds < 3 * 3600 else f"{round(seconds / 3600):,} h"
