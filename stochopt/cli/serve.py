"""`stochopt` and `stochopt serve`"""

import os
from pathlib import Path
from typing import Annotated

import typer

from stochopt.cli import Plugins, Tours, app, network, server
from stochopt.problems.kind import FOLDER_VARIABLE

LOCAL = "127.0.0.1"


@app.callback(invoke_without_command=True)
def open_app(context: typer.Context) -> None:
    if context.invoked_subcommand is None:
        _start(LOCAL, None, for_class=False)


@app.command()
def serve(
    host: Annotated[
        str, typer.Option(help="The address to listen on; 0.0.0.0 for a class.")
    ] = LOCAL,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default, the first free from 8501.")
    ] = None,
    plugins: Plugins = None,
    tours: Tours = None,
) -> None:
    """Serve the app to a class, without opening a browser."""
    for file in tours or ():
        from stochopt.tours import library  # the other commands start without the lab

        library.add(file)
    _start(host, port, for_class=True)


def app_file() -> Path:
    """A wheel carries the app inside the package; a checkout has it beside the package."""
    package = Path(__file__).resolve().parents[1]
    carried = package / "_app" / "app.py"
    return carried if carried.exists() else package.parent / "app.py"


def _start(host: str, port: int | None, for_class: bool) -> None:
    os.environ.pop(FOLDER_VARIABLE, None)  # no visitor may name a file of this machine
    port = network.free_port(host, port)
    addresses = network.addresses(host, port)
    print(f"stochopt is at {' and '.join(addresses)} (Ctrl+C stops it)", flush=True)
    if host in network.ALL_INTERFACES:
        print(
            "Give that address to the class, and use it yourself, so that links work for all.",
            flush=True,
        )
    if for_class:  # the workers take seconds to start, so they start before the class arrives
        from stochopt.lessons.run_cache import workers

        workers.start()
    settings = {
        "server.address": host,
        "server.port": port,
        "server.headless": True,
        "server.corsAllowedOrigins": addresses,
        # The welcome message looks up this machine's address on the internet.
        "logger.hideWelcomeMessage": True,
    }
    server.run(app_file(), settings, lambda: for_class or typer.launch(addresses[0]))
