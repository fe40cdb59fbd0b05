"""`stochopt fetch`"""

from stochopt.cli import app


@app.command()
def fetch() -> None:
    """Fetch Python for the browser, which the page Write it needs. The app does this by itself."""
    from stochopt.browser import runtime

    print(f"Python for the browser is in {runtime.fetch()}")
