"""What a visitor can load into a lesson: data to fit, a graph, or items for a knapsack."""

from functools import partial

import streamlit as st

from stochopt.problems.bits import items
from stochopt.problems.bits.kind import LESSON_BITS, Capacity
from stochopt.problems.fitting import kind as fits
from stochopt.problems.fitting.data import read_data
from stochopt.problems.graphs import columns
from stochopt.problems.graphs import kind as graphs
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.link_text import for_link, keep
from stochopt.problems.tables.choices import Choices
from stochopt.screen.address import Address
from stochopt.screen.kinds import fitting, graph
from stochopt.ui.table_dialog import Loaded, Upload, loader
from stochopt.ui.widgets import Form

_TYPED = ("model", "ranges", "pair")


def keep_large_files_in_session() -> None:
    """There, no one else's link can reach them."""
    fits.FITTING.kept = lambda: st.session_state.setdefault("tables", {})
    graphs.GRAPH.kept = lambda: st.session_state.setdefault("graphs", {})


def lesson_loader(noun: str, address: Address) -> None:
    data = Upload(
        "data",
        f"Columns with headings, as text or a workbook, of up to {fits.MAX_ROWS:,} rows.",
        "t (s),y (mV)\n0,9.8\n1,6.1\n2,3.6",
        partial(_read_data, address),
    )
    upload = next(each for each in (data, GRAPH, ITEMS) if each.noun == noun)
    loader(upload, partial(_use, address))


def _use(address: Address, loaded: Loaded) -> None:
    loaded.keep()
    # After a reload, the address still has the settings of a table that was too large for it.
    again = address.given.get("function") == loaded.settings["function"]
    address.change({} if again else loaded.settings, restart=True)


def _read_data(
    address: Address, source: bytes | str, choices: Choices, own: dict[str, str]
) -> Loaded:
    data = read_data(source, (), fits.MAX_ROWS, choices)
    function = for_link(table := data.as_text(), fits.PACKED, fits.KEPT)
    # A corrected file keeps the model that was typed for it.
    query = address.lesson.query
    alike = fits.data_of(table).names == fits.data_of(fits.FITTING.table(query["function"])).names
    settings = fitting.switch_to(function) | {key: query[key] for key in _TYPED if alike}
    kept = st.session_state.setdefault("tables", {}) if function.startswith(fits.KEPT) else {}
    return Loaded(settings, data.reading, (), lambda: keep(kept, function, table))


def _read_graph(source: bytes | str, choices: Choices, own: dict[str, str]) -> Loaded:
    network = read_network(source, graphs.MAX_NODES, own.get("one_way") == "true", choices)
    function = graphs.as_setting(network)
    kept = st.session_state.setdefault("graphs", {}) if function.startswith(graphs.KEPT) else {}
    settings, notes = graph.switch_to(function), network.notes
    notes = notes if network.reading else (f"It has {len(network.names):,} nodes.", *notes)
    return Loaded(settings, network.reading, notes, lambda: keep(kept, function, network))


def _one_way(form: Form) -> None:
    form.draw(st.toggle, "one_way", form.values.get("one_way") == "true", "Edges are one-way")


def _read_items(source: bytes | str, choices: Choices, own: dict[str, str]) -> Loaded:
    read = items.read_items(source, Capacity.resolve(Capacity.among(own), None).capacity, choices)
    if len(read.names) > LESSON_BITS:
        raise ValueError(
            f"The table has {len(read.names):,} items, and a lesson takes {LESSON_BITS}. "
            "For more, use: stochopt run ga items=FILE"
        )
    return Loaded({"function": items.as_setting(read)}, read.reading)


def _capacity(form: Form) -> None:
    form.text("capacity", "Capacity", placeholder="the table's", width=112)


GRAPH = Upload(
    "graph",
    "A TSPLIB file, or a table of cities (name, x, y), of edges (from, to, cost) or of distances, "
    f"as text or a workbook. At most {graphs.MAX_NODES} nodes.",
    "from,to,cost\nHome,School,4\nSchool,Park,2.5\nPark,Home,3",
    _read_graph,
    columns.ROLES,
    _one_way,
)
ITEMS = Upload(
    "items",
    f"The columns name, weight and value, as text or a workbook. At most {LESSON_BITS} "
    "items. A row such as “capacity, 15” says how much fits.",
    "name,weight,value\ntent,4,9\nstove,1.5,4\ncapacity,5",
    _read_items,
    items.ROLES,
    _capacity,
)
