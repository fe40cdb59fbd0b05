"""`stochopt methods`"""

from typing import Any

from stochopt.cli import AsJson, Plugins, app, print_json
from stochopt.engine import Derived, Method
from stochopt.methods import registry


@app.command()
def methods(plugins: Plugins = None, as_json: AsJson = False) -> None:
    """List the methods and their options."""
    listed = sorted(registry().values(), key=lambda method: method.id)
    if as_json:
        print_json([_entry(method) for method in listed])
        return
    for method in listed:
        print(f"{method.id}: {method.name}")
        for spec in method.options.specs().values():
            choices = f" ({', '.join(spec.choices)})" if spec.choices else ""
            print(f"    {spec.name + '=' + spec.default_text:<26} {spec.help}{choices}")


def _entry(method: Method) -> dict[str, Any]:
    options = [
        {
            "name": spec.name,
            "type": spec.kind,
            "default": spec.default.text if isinstance(spec.default, Derived) else spec.default,
            "choices": spec.choices,
            "help": spec.help,
        }
        for spec in method.options.specs().values()
    ]
    return {"id": method.id, "name": method.name, "searches": method.searches, "options": options}
