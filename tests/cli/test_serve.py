import gc
import signal
import socket
import sys
from types import SimpleNamespace

import psutil
import pytest
import streamlit
import typer
from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from stochopt.cli import main, network, server
from stochopt.lessons import run_cache
from tests.support.browser import ROOT, serve


def test_serving_a_class_prints_its_address_and_opens_no_socket(monkeypatch, capsys):
    def card(*addresses):
        return [SimpleNamespace(family=socket.AF_INET, address=each) for each in addresses]

    cards = {
        "lo": card("127.0.0.1"),
        "wifi": card("192.0.2.7", "169.254.1.1"),
        "off": card("192.0.2.9"),
    }
    started = []
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: cards)
    states = {name: SimpleNamespace(isup=name != "off") for name in cards}
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    monkeypatch.setattr(network, "free_port", lambda host, port: port)
    monkeypatch.setattr(
        server, "run", lambda _, settings, path, go: (started.append(settings), go())
    )
    monkeypatch.setattr(typer, "launch", lambda _: pytest.fail("a browser was opened"))
    monkeypatch.setattr(run_cache.workers, "start", lambda: started.append("workers"))
    monkeypatch.setattr(socket, "socket", lambda *_: pytest.fail("a socket was opened"))

    with pytest.raises(SystemExit):
        main(["serve", "--host", "0.0.0.0", "--port", "8600"])
    assert [word for word in capsys.readouterr().out.split() if "://" in word] == [
        "http://192.0.2.7:8600"
    ]
    first, settings = started
    assert first == "workers"
    assert settings["server.corsAllowedOrigins"] == ["http://192.0.2.7:8600"]
    assert settings["logger.hideWelcomeMessage"]


def test_with_no_command_the_browser_opens_once_the_server_runs(monkeypatch):
    events = []
    monkeypatch.setattr(network, "free_port", lambda host, port: 8502)
    monkeypatch.setattr(server, "run", lambda *given: (events.append("runs"), given[-1]()))
    monkeypatch.setattr(typer, "launch", events.append)
    with pytest.raises(SystemExit):
        main([])
    assert events == ["runs", "http://127.0.0.1:8502"]


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("https://Example.org", "https://example.org/"),
        (" https://example.org:443/a/b/ ", "https://example.org/a/b/"),
        ("http://example.org:8080/můj kurz", "http://example.org:8080/m%C5%AFj%20kurz/"),
    ],
)
def test_a_public_address_is_spelled_as_a_browser_would(typed, read):
    assert network.read_public_url(typed) == read


@pytest.mark.parametrize(
    "typed", ["", "/course", "example.org", "ftp://x.org", "https://x.org/?a=1", "http://me@x.org"]
)
def test_a_bad_public_address_is_refused_with_an_example(typed, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["serve", "--public-url", typed])
    assert "such as https://example.org/stochopt" in capsys.readouterr().err


def test_an_unknown_origin_is_refused_without_asking_anyone(monkeypatch):
    def ask():
        pytest.fail("an address was looked up")

    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, ask)
    monkeypatch.setattr(streamlit, "App", lambda *_, **__: SimpleNamespace(run=lambda config: None))
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(gc, "set_threshold", lambda _: None)
    monkeypatch.setattr(sys, "argv", [])
    server.run(ROOT / "app.py", {}, "", print)
    assert not is_url_from_allowed_origins("https://elsewhere.example")


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with pytest.raises(ValueError, match=f"127.0.0.1:{port}"):
            network.free_port("127.0.0.1", port)


def test_a_server_that_is_told_to_end_tidies_up():
    with serve() as started:
        (process := psutil.Process(started.pid)).terminate()
        assert process.wait(30) == 0
