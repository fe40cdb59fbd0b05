"""`stochopt serve --public-url`. Nothing is ever sent to that address: it is only a name here."""

import io

import zxingcpp
from PIL import Image
from playwright.sync_api import expect
from websockets.sync.client import connect

from tests.support.browser import serve

ORIGIN = "https://lectures.example"


def test_behind_a_proxy_the_app_answers_and_shares_the_public_address(visit):
    with serve("--public-url", f"{ORIGIN}/spring/course") as server:
        # A proxy that rewrites Host passes the browser's origin on, with or without the base path.
        for base in ("", "/spring/course"):
            socket = f"{server.url.replace('http', 'ws')}{base}/_stcore/stream"
            with connect(socket, origin=ORIGIN, proxy=None) as opened:
                assert opened.response.status_code == 101

        lecturer = visit(f"{server.url}/spring/course").without_plotly()
        assert lecturer.context.request.get(lecturer.url).url == f"{lecturer.url}/"
        lecturer.open("soma/", seed=5).press("Copy link")
        assert lecturer.page.url == f"{lecturer.url}/soma?seed=5"
        code = lecturer.page.get_by_alt_text("QR code")
        link = zxingcpp.read_barcode(Image.open(io.BytesIO(code.screenshot()))).text
        assert link.startswith(f"{ORIGIN}/spring/course/soma?method=soma&") and "&seed=5&" in link
        expect(lecturer.player.get_by_role("dialog")).not_to_contain_text("this computer only")
        lecturer.page.goto("about:blank")  # before the server goes
