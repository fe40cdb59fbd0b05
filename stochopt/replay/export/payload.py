"""Packs a trace as the JSON that the player reads. Its `types.js` describes its fields."""

import base64
import json
from dataclasses import asdict, replace
from typing import Any

from stochopt.engine import Chart
from stochopt.engine.showing.marks import Mark
from stochopt.engine.showing.roles import GROUPS, LOOKS, TERRAIN, TINTED
from stochopt.engine.showing.views import SAMPLED, Backdrop, View
from stochopt.replay.export.finish import finish_of
from stochopt.replay.export.grid import sample_grid
from stochopt.replay.frame import Frame
from stochopt.replay.recorder import Shot
from stochopt.replay.recording import Recording

PALETTE = {
    "looks": {role: look._asdict() for role, look in LOOKS.items()},
    "groups": GROUPS,
    "terrain": TERRAIN,
    "tinted": TINTED,
}


def as_json(trace: Recording) -> str:
    return json.dumps(pack(trace), separators=(",", ":"), allow_nan=False)


def pack(trace: Recording) -> dict[str, Any]:
    recorder, method, problem = trace.recorder, trace.job.method, trace.problem
    tape, tables = recorder.tape, _Tables()
    stage = trace.views
    if (plane := trace.plane) and plane.backdrop is SAMPLED:
        if grid := sample_grid(Frame(trace, len(trace) - 1), plane):
            tape = tape.preceded_by({str(SAMPLED.grid): grid[2]})
        else:
            bare = replace(plane, backdrop=Backdrop(None, withheld=trace.sampler.note))
            stage = [bare if view is plane else view for view in stage]
    own = trace.overlay.chart or problem.side_chart or method.chart
    beside = {"progress": trace.progress, "method": own}
    views = [tables.view(view, "stage") for view in stage]
    views += [tables.view(chart, place) for place, chart in beside.items() if chart]
    payload = {
        "name": method.name,
        "frames": len(trace),
        "numbers": len(tape.numbers),
        "writes": len(tape.writes),
        "tape": base64.b64encode(
            tape.compressed(recorder.frame_shots, recorder.frame_stops)
        ).decode(),
        "slots": [[name, list(shape), rows, text] for name, shape, rows, text in tape.slots],
        "strings": list(tape.strings),
        "shots": [tables.shot(shot) for shot in trace.shots],
        "scene": tables.mark_ids(trace.scene),
        "unseen": tables.mark_ids(recorder.scenery.marks + trace.overlay.marks),
        "views": views,
        "layers": [layer._asdict() for layer in trace.layers],
        "code": [
            {"text": text, "keys": keys} for text, keys in method.pseudo_code(trace.job.options)
        ],
        "source": bool(method.source),
        "follow": list(trace.follow),
        "units": list(method.units),
        "sign": problem.sign,
        "score": problem.plotted._asdict(),
        "finish": finish_of(trace)._asdict(),
    }
    return payload | PALETTE | tables.lists()


class _Tables:
    """Gives each mark and chart an id, so that shots can share them."""

    def __init__(self) -> None:
        self.marks: dict[Mark, int] = {}
        self.charts: dict[Chart, int] = {}

    def mark_ids(self, marks: tuple[Mark, ...]) -> list[int]:
        return [self.marks.setdefault(mark, len(self.marks)) for mark in marks]

    def chart_id(self, chart: Chart | None) -> int | None:
        if chart is None:
            return None
        self.chart_id(chart.beside)
        return self.charts.setdefault(chart, len(self.charts))

    def view(self, view: View, place: str) -> dict[str, Any]:
        if isinstance(view, Chart):
            return {"type": "chart", "place": place, "chart": self.chart_id(view)}
        walls = {"forbidden": view.forbidden, "equalities": view.equalities}
        backdrop = view.backdrop and view.backdrop._asdict() | walls
        frame = {"box": view.box, "axes": view.axes, "shade": view.shade, "unlike": view.unlike}
        return {"type": "plane", "place": place, **frame, "backdrop": backdrop}

    def shot(self, shot: Shot) -> dict[str, Any]:
        kind = shot.kind
        return {
            "line": kind.line,
            "title": kind.title,
            "sentence": kind.sentence,
            "marks": self.mark_ids(shot.marks),
            "panel": self.chart_id(shot.panel),
            "event": kind.event,
            "ask": kind.ask and asdict(kind.ask),
        }

    def lists(self) -> dict[str, Any]:
        charts = [
            vars(chart)
            | {"marks": self.mark_ids(chart.marks), "beside": self.chart_id(chart.beside)}
            for chart in self.charts
        ]
        marks = [{"shape": m.shape, "refs": m.refs, "role": m.role, **m.style} for m in self.marks]
        return {"charts": charts, "marks": marks}
