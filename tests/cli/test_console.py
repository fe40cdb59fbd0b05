"""Warnings and symbols on their way to a terminal."""

import io
import sys
import warnings

import pytest

from stochopt.cli import main, reading
from stochopt.cli.console import spell_out_symbols


def test_a_warning_is_one_line_and_said_once(monkeypatch, capsys):
    def read_file(path):
        for level in (1, 2):
            warnings.warn("Mind\nthe gap.", stacklevel=level)
        return b"x,y\n0,0\n1,1\n2,0"

    monkeypatch.setattr(reading, "read_file", read_file)
    with pytest.raises(SystemExit, match="0"):
        main(["route", "cities.csv", "--tours", "5"])
    assert capsys.readouterr().err.splitlines().count("stochopt: Mind the gap.") == 1


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp1252", "-3 ± 1e-6 != <= 10^-46 Delta beta x1 Žd'ár Plzen Jing"),
        ("ascii", "-3 +/- 1e-6 != <= 10^-46 Delta beta x1 Zd'ar Plzen Jing"),
    ],
)
def test_a_code_page_loses_no_meaning(monkeypatch, encoding, expected):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", stream)
    spell_out_symbols()
    print("−3 ± 1e−6 ≠ ≤ 10⁻⁴⁶ Δ β x₁ Žd'ár Plzeň 京", end="", flush=True)
    assert stream.buffer.getvalue().decode(encoding) == expected
