"""Where the app listens, and the addresses at which others reach it. Nothing outside is asked."""

import socket
from contextlib import suppress
from ipaddress import ip_address

import psutil
from pydantic import HttpUrl, TypeAdapter

from stochopt.engine.checks import quoted

FIRST_PORT = 8501
ALL_INTERFACES = ("0.0.0.0", "::")


def addresses(host: str, port: int) -> list[str]:
    """The app's URLs. Listening everywhere, they are those of this machine's network cards."""
    hosts = [host]
    if host in ALL_INTERFACES:
        up = {name for name, state in psutil.net_if_stats().items() if state.isup}
        cards = [
            each for name, card in psutil.net_if_addrs().items() if name in up for each in card
        ]
        found = [ip_address(each.address) for each in cards if each.family == socket.AF_INET]
        hosts = [str(ip) for ip in found if not (ip.is_loopback or ip.is_link_local)] or [
            "127.0.0.1"
        ]
    return [f"http://{f'[{each}]' if ':' in each else each}:{port}" for each in hosts]


def read_public_url(text: str) -> str:
    """The address as a browser spells it, with a slash at its end."""
    with suppress(ValueError):
        url = TypeAdapter(HttpUrl).validate_python(text)
        if url.query is None and url.fragment is None and not (url.username or url.password):
            return str(url).rstrip("/") + "/"
    raise ValueError(
        "--public-url takes the address of the home page, such as "
        f"https://example.org/stochopt, not {quoted(text)}."
    )


def free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in [wanted] if wanted else range(FIRST_PORT, FIRST_PORT + 100):
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            cause = error.strerror
        else:
            return port
    raise ValueError(f"Cannot listen on {host}:{wanted or FIRST_PORT}: {cause}.")
