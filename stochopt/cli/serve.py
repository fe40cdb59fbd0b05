"""`stochopt` and `stochopt serve`"""

import os
import threading
from pathlib import Path
from typing import Annotated
from urllib.parse import unquote, urlsplit

import typer

from stochopt.cli import CourseFile, Plugins, Tours, app, network, server
from stochopt.problems.kind import FOLDER_VARIABLE
from stochopt.runtime import PUBLIC_URL_VARIABLE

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
    public_url: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Behind a reverse proxy: the address that visitors open."),
    ] = None,
    plugins: Plugins = None,
    course: CourseFile = None,
    tours: Tours = None,
) -> None:
    """Serve the app to a class, without opening a browser."""
    public_url = None if public_url is None else network.read_public_url(public_url)
    from stochopt.courses import served  # the other commands start without the lab

    served.serve(course, tours or ())
    _start(host, port, for_class=True, public_url=public_url)


def app_file() -> Path:
    """A wheel carries the app inside the package; a checkout has it beside the package."""
    package = Path(__file__).resolve().parents[1]
    carried = package / "_app" / "app.py"
    return carried if carried.exists() else package.parent / "app.py"


def _start(host: str, port: int | None, for_class: bool, public_url: str | None = None) -> None:
    os.environ.pop(FOLDER_VARIABLE, None)  # no visitor may name a file of this machine
    port = network.free_port(host, port)
    addresses = network.addresses(host, port)
    listening = " and ".join(addresses)
    where = f"{public_url}, through your proxy to {listening}" if public_url else listening
    print(f"stochopt is at {where} (Ctrl+C stops it)", flush=True)
    origins, base_path = addresses, ""
    if public_url:
        os.environ[PUBLIC_URL_VARIABLE] = public_url
        scheme, public_host, path, *_ = urlsplit(public_url)
        origins, base_path = [*addresses, f"{scheme}://{public_host}"], unquote(path).rstrip("/")
    elif host in network.ALL_INTERFACES:
        print(
            "Give that address to the class, and use it yourself, so that links work for all.",
            flush=True,
        )
    if for_class:  # the workers take seconds to start, so they start before the class arrives
        from stochopt.lessons.run_cache import workers

        workers.start()
    from stochopt.browser import runtime

    threading.Thread(target=runtime.fetch_once, daemon=True).start()
    settings = {
        "server.address": host,
        "server.port": port,
        "server.headless": True,
        "server.corsAllowedOrigins": origins,
        "logger.hideWelcomeMessage": True,
    }
    server.run(app_file(), settings, base_path, lambda: for_class or typer.launch(addresses[0]))
