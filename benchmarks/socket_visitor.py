"""A visitor without a browser, who speaks Streamlit's protocol. A hundred browsers do not fit."""

import json
import time
from typing import Any
from urllib.parse import parse_qs, urlencode

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

PATIENCE_SECONDS = 120


class SocketVisitor:
    def __init__(self, url: str) -> None:
        address = f"{url.replace('http', 'ws')}/_stcore/stream"
        self.socket = connect(address, max_size=None, proxy=None, compression=None, open_timeout=60)
        self.page = self.query = self.script = ""
        self.elements: list[Any] = []
        self.alerts: set[str] = set()
        """All that it has been shown."""
        self.timer: Any = None
        """The fragment that the page has asked to have run again and again."""

    def open(self, page: str, **query: Any) -> float:
        first = not self.page and page != "lab"
        self.page, self.query, self.script = page, urlencode(query, doseq=True), ""
        # On arrival, a browser gets the picture and then asks for the rest.
        return sum(self._rerun(BackMsg()) for _ in range(1 + first))

    def set(self, widget: Any, value: float) -> float:
        message = BackMsg()
        state = message.rerun_script.widget_states.widgets.add(id=widget.id)
        if widget.DESCRIPTOR.name == "Slider":
            state.double_array_value.data.append(value)
        else:
            state.double_value = value
        return self._rerun(message)

    def poll(self) -> float:
        message = BackMsg()
        message.rerun_script.fragment_id = self.timer.fragment_id
        message.rerun_script.is_auto_rerun = True
        return self._rerun(message)

    def all(self, kind: str) -> list[Any]:
        return [getattr(each, kind) for each in self.elements if each.WhichOneof("type") == kind]

    @property
    def lesson(self) -> dict[str, list[str]]:
        """The settings of the run that the player was sent."""
        heads = (each.bytes.partition(b"\n")[0] for each in self.all("bidi_component"))
        links = (json.loads(head)["link"] for head in heads if head)
        return parse_qs(next(links, "").partition("?")[2])

    def _rerun(self, message: BackMsg) -> float:
        """Returns the seconds until the page is complete."""
        state = message.rerun_script
        state.page_name, state.query_string = self.page, self.query
        state.page_script_hash, state.context_info.timezone = self.script, "UTC"
        began, self.elements = time.perf_counter(), []
        self.socket.send(message.SerializeToString())
        while True:
            answer = ForwardMsg.FromString(bytes(self.socket.recv(PATIENCE_SECONDS, decode=False)))
            kind = answer.WhichOneof("type")
            if kind == "delta" and answer.delta.HasField("new_element"):
                self.elements.append(answer.delta.new_element)
                self.alerts.add(answer.delta.new_element.alert.body)
            elif kind == "page_info_changed":
                self.query = answer.page_info_changed.query_string
            elif kind == "navigation":
                self.script = answer.navigation.page_script_hash
            elif kind == "auto_rerun":
                self.timer = answer.auto_rerun
            elif kind == "script_finished" and (
                answer.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            ):
                return time.perf_counter() - began

    def close(self) -> None:
        self.socket.close()
