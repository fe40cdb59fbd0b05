"""Our course's assignments for many students: does each one's screen answer the question?

python -m benchmarks.semester [STUDENTS]
"""

import sys
import time
from functools import partial

from stochopt.assignments.assignment import Assignment
from stochopt.courses.served import served
from tests.support.semester import ANSWERS, SOLUTIONS, shown


def works(assignment: Assignment, student: str) -> bool:
    if assignment.kind == "tune":
        mark = partial(assignment.tuning.mark, student=student)
        return mark(SOLUTIONS[assignment.id]).passed and not mark({}).passed
    try:
        ANSWERS[assignment.id](partial(shown, assignment.experiment, student))
    except AssertionError:
        return False
    return True


def main(students: int) -> None:
    for name, assignment in served().assignments.items():
        if assignment.kind != "exercise":
            start = time.process_time()
            good = sum(works(assignment, f"student {k}") for k in range(students))
            seconds = (time.process_time() - start) / students
            print(f"{name:14} {good} of {students} students, {seconds:.1f} s each", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 20)
