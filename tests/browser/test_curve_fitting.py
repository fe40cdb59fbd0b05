"""A student's own data, and the curve that follows the pointer."""

import pytest
from playwright.sync_api import expect

PLACE = """({ landscape: { surface } }, [x, y]) => {
  const { left, top } = surface.root.getBoundingClientRect();
  const { projection } = surface.shown.picture;
  return [left + projection.toX(x), top + projection.toY(y)];
}"""
END_OF_CURVE = """({ panes, theme }) => {
  const { shapes, projection } = panes[0].surface.shown.picture;
  const curve = shapes.findLast(({ color }) => color === theme.color("first"));
  return curve ? projection.fromY(curve.paths[0].at(-1)) : null;
}"""


def test_a_pasted_table_a_typed_model_and_the_pointer(visitor):
    student = visitor.open("curve_fitting", evals=20)
    student.sidebar.get_by_role("button", name="Load your own data").click()
    student.page.get_by_label("Or paste a table").fill("t (s);y\n1;2,1\n2;7,9\n3;\n4;32")
    student.page.get_by_role("button", name="Read the pasted table").click()
    with student.new_run():
        student.page.get_by_role("button", name="Use this table").click()
    with student.new_run():
        student.type("Model", "y = k*t (s)^n")
    findings = student.page.locator(".so-views .so-chart-findings")
    expect(findings).to_contain_text("n = 2.0")
    expect(findings.get_by_text("Skipped 1 incomplete row.")).to_be_in_viewport(ratio=1)
    with student.new_run():
        student.type("Bounds", "k=0:5, n=0:3")
    student.page.mouse.move(*student.rest().evaluate(PLACE, [3, 1.5]))
    assert student.evaluate(END_OF_CURVE) == pytest.approx(3 * 4**1.5, rel=0.03)
