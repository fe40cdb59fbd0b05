"""The dialog in which a table's reading is shown and changed."""

import numpy as np
from playwright.sync_api import expect


def upload(student, noun, text):
    student.sidebar.get_by_role("button", name=f"Load your own {noun}").click()
    file = {"name": "table.csv", "mimeType": "text/csv", "buffer": text.encode()}
    student.page.locator("input[type=file]").set_input_files(file)
    return student.page.get_by_role("dialog")


def test_a_question_is_in_view_and_its_answer_is_used(visitor):
    student = visitor.open("discrete_search", evals=20)
    dialog = upload(
        student, "items", "name,weight (g),value\ntent,600,7\nmat,500,5\ncapacity (kg),1"
    )
    expect(dialog.get_by_text("but the weights are in g")).to_be_in_viewport(ratio=1)
    expect(dialog.get_by_role("button", name="Use this table")).to_have_count(0)
    dialog.get_by_label("Capacity").fill("1000")
    student.page.keyboard.press("Enter")
    expect(dialog).to_contain_text("capacity 1000")
    with student.new_run():
        dialog.get_by_role("button", name="Use this table").click()
    expect(student.sidebar).to_contain_text("The link carries these items.")


def test_a_large_table_keeps_its_model_after_a_reload(visitor):
    text = "t,y\n" + "".join(f"{t},{2 * t * t}\n" for t in np.random.default_rng(0).random(400))
    student = visitor.open("curve_fitting", evals=20)
    with student.new_run():
        upload(student, "data", text).get_by_role("button", name="Use this table").click()
    with student.new_run():
        student.type("Model", "y = k*t^2 + c")
    student.page.reload()
    expect(student.page.get_by_text("too large to travel in a link")).to_be_visible()
    upload(student, "data", text).get_by_role("button", name="Use this table").click()
    expect(student.sidebar.get_by_label("Model", exact=True).first).to_have_value("y = k*t^2 + c")
