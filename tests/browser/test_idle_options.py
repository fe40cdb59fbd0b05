from playwright.sync_api import expect


def test_the_lab_warns_of_a_sweep_that_changes_nothing(visitor):
    link = "lab?functions=sphere&contender=pso&sweep=inertia%3D0.1,0.4&runs=1&evals=40"
    messages = visitor.goto(link).page.locator(".st-key-messages")
    expect(messages).to_contain_text("inertia has no effect with rule=constriction")
