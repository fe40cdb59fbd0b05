"""Tables to read, and what their questions lead to."""

import io

import openpyxl
import pytest

from stochopt.problems.fitting.data import read_data
from stochopt.problems.tables.choices import Choices, Question


def column(source, name, **choices):
    return read_data(source, ("x", "y"), choices=Choices.of(choices)).column(name).tolist()


def answers(source, name="y"):
    """The column under each answer to the question that it raises."""
    with pytest.raises(Question) as asked:
        column(source, name)
    question = asked.value
    assert f"{question.argument}=" in str(question)
    return [column(source, name, **{question.argument: value}) for value in question.answers]


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book
