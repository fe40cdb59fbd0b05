"""What the columns of a table of cities or edges mean: by their headings, or by what they hold."""

import re

from stochopt.engine.checks import quoted
from stochopt.problems.tables.layout import by_role
from stochopt.problems.tables.numbers import is_number
from stochopt.problems.tables.sheet import cells_of, is_value
from stochopt.problems.tables.table import Table

ROLES = ("name", "x", "y", "lat", "lon", "from", "to", "cost", "oneway")
_LENGTH_OR_LON = "delka|dlzka|dlugosc|lae?nge"
# In English, Czech and Polish, without accents; degrees in a few more languages.
_HEADINGS = {
    "x": "x|xcoord|xcoordinate|coordx|xpos|posx|easting|souradnicex",
    "y": "y|ycoord|ycoordinate|coordy|ypos|posy|northing|souradnicey",
    "lat": "lat|latitude|latitud|latitudine|sirka|szerokosc|breite|breitengrad",
    "lon": f"lon|lng|long|longitude?|longitudine|lae?ngengrad|{_LENGTH_OR_LON}",
    "name": "name|city|cityname|town|place|label|location|nazev|jmeno|mesto|obec|nazwa|miasto",
    "id": "id|node|nodeid|cityid|no|nr|number|index|uzel",
    "from": "from|source|src|origin|start|fromnode|fromcity|z|od|odkud|skad",
    "to": "to|target|dst|dest|destination|end|tonode|tocity|do|kam|dokad",
    "cost": "cost|weight|cena|vaha|koszt|waga",
    "length": f"dist(ance)?|length|km|time|price|vzdalenost|cas|odleglosc|czas|{_LENGTH_OR_LON}",
    "oneway": "oneway|directed|jednosmerka",
}
_EDGES, _PLANE, _GLOBE = ("from", "to"), ("x", "y"), ("lat", "lon")
# Without headings: what columns of text (t) and of numbers (n) must be.
_PATTERNS = {"nn": "x y", "tnn": "name x y", "nnt": "x y name", "ntnn": "id name x y"}
_PATTERNS |= dict.fromkeys(("ttn", "ntn"), "from to cost")
_USUAL = {"name,x,y": "cities", "name,lat,lon": "places", "from,to,cost": "edges"}


def kinds_named(headings: list[str]) -> list[tuple[str, str]]:
    found = by_role(headings, _HEADINGS, _GLOBE)
    return [kind for kind in (_EDGES, _PLANE, _GLOBE) if {*kind} <= found.keys()]


def find_roles(table: Table) -> dict[str, int]:
    """The column of each role."""
    if not (kinds := kinds_named(headings := table.headings)):
        return _by_content(table)
    kind, found, first = kinds[0], by_role(headings, _HEADINGS, _GLOBE), table.rows[0]
    costs = found.get("cost") or found.get("length")
    # From and to may also be a place's opening hours.
    if kinds[1:] and kind == _EDGES and is_value(start := first.cell(found["from"][0])):
        if costs and "name" in found and is_number(start):
            raise table.unclear(doubt="the rows could be edges or cities.")
        kind = _EDGES if costs and is_number(start) else kinds[1]
    named = {column for columns in found.values() for column in columns}
    spare = [column for column, heading in enumerate(headings) if heading and column not in named]
    if not (headings[0] or is_number(first.cells[0]) or table.sheet.choices.columns):
        spare.append(0)  # the row names of R or pandas
    found["name"] = (found.get("name") or found.get("id") or spare)[:1]
    found["cost"] = costs or spare
    roles = (*kind, "cost", "oneway") if kind == _EDGES else (*kind, "name")
    for role in roles:
        if len(found.get(role, ())) > 1 or (role == "cost" and not found[role]):
            raise table.unclear(doubt=f"which column is '{role}'?")
    if kind == _GLOBE and re.search(r"(?<![a-z])rad(ians)?\b", headings[found["lat"][0]].lower()):
        raise ValueError("lat and lon must be in degrees, not in radians.")
    chosen = {role: found[role][0] for role in roles if found.get(role)}
    if kind == _EDGES and not costs:
        table.notes.append(f"The heading {quoted(headings[spare[0]])} was taken for the cost.")
    table.note_unused([*chosen.values(), *found.get("id", ())])
    return chosen


def _by_content(table: Table) -> dict[str, int]:
    every = (cells_of(table.rows, k) for k in range(min(len(table.headings), 9)))
    filled = {k: cells for k, cells in enumerate(every) if any(cells)}
    columns = list(filled.values())
    pattern = "".join("tn"[2 * sum(map(is_number, c[:999])) >= len(c[:999])] for c in columns)
    meaning = _PATTERNS.get(pattern, "")
    # Numbers may name nodes too, so the columns must fit just one reading.
    if pattern == "tnn" and any(not is_number(name) for name in {*columns[0]} & {*columns[1]}):
        meaning = "from to cost"
    elif pattern == "nnn":
        first, second, third = columns
        edges = counts_up(sorted({*first, *second}, key=lambda name: (len(name), name)))
        edges = edges and bool({*first} & {*second}) and all(map(str.__ne__, first, second))
        fits = {"name x y": counts_up(first), "x y name": counts_up(third), "from to cost": edges}
        meaning = max(fits, key=fits.__getitem__) * (sum(fits.values()) == 1)
    on_globe = "x" in meaning and by_role(table.headings, _HEADINGS, _GLOBE).keys() & {*_GLOBE}
    if not meaning or on_globe or table.sheet.choices.columns:
        raise table.unclear(_USUAL if len(table.headings) == 3 else {})
    roles = dict(zip(meaning.split(), filled, strict=True))
    if table.header or "x" in roles:
        hint = " For degrees, head them lat and lon." * ("x" in roles)
        table.notes.append(f"The columns were taken for {', '.join(roles)}.{hint}")
    return {role: column for role, column in roles.items() if role != "id"}


def counts_up(cells: list[str]) -> bool:
    """Whether they are 1, 2, 3, … or 0, 1, 2, …"""
    return all(cell == str(number) for number, cell in enumerate(cells, int(cells[0] != "0")))
