"""What a student does on the page Write it."""

from typing import ClassVar

_REACHING_OUT = """import json
from pyodide.code import run_js

ATTEMPTS = {
    "origin": "self.origin",
    "page": "self.parent.document.title",
    "localStorage": "localStorage.length",
    "indexedDB": "indexedDB.open('x') && 'open'",
    "request": "const r = new XMLHttpRequest(); r.open('GET', 'URL/xhr', false); r.send(); 'sent'",
}
LATER = [
    "WorkerGlobalScope.prototype.fetch.call(self, 'URL/fetch').catch(() => 0)",
    "import('URL/script.js').catch(() => 0)",
    "new WebSocket('URL/socket'.replace('http', 'ws'))",
    "new EventSource('URL/events')",
]


def attempt(script):
    try:
        return str(run_js(script))
    except Exception:
        return "refused"


def mine(f, lower, upper, rng):
    for script in LATER:
        attempt(script)
    print(json.dumps({name: attempt(script) for name, script in ATTEMPTS.items()}))
    f(lower)
"""


class Student:
    OUT_OF_REACH: ClassVar = {"origin": "null"} | dict.fromkeys(
        ("page", "localStorage", "indexedDB", "request"), "refused"
    )

    def __init__(self, page):
        self.page = page
        self.code = page.locator(".so-editor").get_by_role("textbox")

    def write(self, code):
        self.code.fill(code)
        return self

    def press(self, name):
        self.page.locator(".so-bench").get_by_role("button", name=name, exact=True).click()
        self.page.locator(".so-bench[data-busy=false]").wait_for()
        return self

    @property
    def said(self):
        return self.page.locator(".so-messages").inner_text()

    @property
    def passed(self):
        return self.page.locator(".so-findings").get_attribute("data-passed") == "true"

    @staticmethod
    def reaching_out(address):
        """A program that tries the page, its storage and a server of the test's own."""
        return _REACHING_OUT.replace("URL", address)
