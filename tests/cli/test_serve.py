import socket
from types import SimpleNamespace

import psutil
import pytest
from streamlit.web import cli

from stochopt.cli import main, network
from stochopt.lessons import shelf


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
    monkeypatch.setattr(cli.main, "main", lambda flags, **_: started.extend(flags))
    monkeypatch.setattr(shelf.staff, "summon", lambda: started.append("assistants"))
    monkeypatch.setattr(socket, "socket", lambda *_: pytest.fail("a socket was opened"))

    with pytest.raises(SystemExit):
        main(["serve", "--host", "0.0.0.0", "--port", "8600"])
    assert [word for word in capsys.readouterr().out.split() if "://" in word] == [
        "http://192.0.2.7:8600"
    ]
    assert "--server.corsAllowedOrigins=http://192.0.2.7:8600" in started
    assert started[0] == "assistants"
    assert "--logger.hideWelcomeMessage=true" in started


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with pytest.raises(ValueError, match=f"127.0.0.1:{port}"):
            network.free_port("127.0.0.1", port)
