"""The cells of a workbook's sheets: .xlsx, .xls or .ods."""

import io
import re
import zipfile
from xml.etree.ElementTree import XML

from stochopt.problems.tables.numbers import UNCOMPUTED, cell_text

_MOST_CELLS, _MOST_UNPACKED = 10**7, 100 * 2**20
_FORMULA = re.compile(rb'<c r="([A-Z]{1,3})(\d+)"([^<>]*)><f[^<]*(?:</f>)?(?:<v>([^<]*))?')
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def read_sheets(data: bytes, chosen: str | None) -> dict[str, list[list[str]]]:
    """All by name, with the cells of the chosen one, or else of those that are visible."""
    import python_calamine as calamine

    parts: dict[str, bytes] = {}
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _MOST_UNPACKED:
                raise MemoryError
            parts = {name: archive.read(name) for name in archive.namelist()}
    book, sheets = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)), {}
    for about in book.sheets_metadata:
        name, visible = about.name, about.visible == calamine.SheetVisibleEnum.Visible
        sheets[name] = grid = list[list[str]]()
        wanted = name == chosen if chosen else visible
        if not wanted or about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        # calamine would set aside memory for the whole rectangle up to one stray cell.
        xml, content = _xml(parts, name), parts.get("content.xml")
        width = max(map(_column, {b"A", *re.findall(rb'<c r="([A-Z]{1,3})\d', xml)})) + 1
        height = max(map(int, re.findall(rb'<row r="(\d+)"[^<>]*(?<!/)>', xml)), default=0)
        if width * height > _MOST_CELLS:
            raise MemoryError
        sheet = book.get_sheet_by_name(name, load_merged_cells=not content)
        if sheet.total_height * sheet.total_width > _MOST_CELLS:
            raise MemoryError
        rows = sheet.to_python(skip_empty_area=False, preserve_errors=True)
        grid += ([cell_text(getattr(value, "value", value)) for value in row] for row in rows)
        # A program that writes formulas leaves their values empty, or sets them all to 0.
        formulas = [each for each in _FORMULA.findall(xml) if b'"str"' not in each[2]]
        stale = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
        stale = stale and all(each[3] in (b"", b"0") for each in formulas)
        for letters, line, _, value in formulas:
            for cells in grid[int(line) - 1 : int(line)] if stale or not value else ():
                cells += [""] * (width - len(cells))
                cells[_column(letters)] = UNCOMPUTED
        merged = _merged_in_ods(content, name) if content else sheet.merged_cell_ranges
        for (top, left), (bottom, right) in merged:
            for cells in grid[top : bottom + 1]:
                # A title that spans the table stays one cell.
                end = right + 1 if sum(map(bool, grid[top])) > 1 else left + 1
                cells[left:end] = grid[top][left : left + 1] * len(cells[left:end])
    return sheets


def _xml(parts: dict[str, bytes], name: str) -> bytes:
    """Of a sheet in an .xlsx file, for what calamine does not tell."""
    if "xl/workbook.xml" not in parts:
        return b""
    entry = next(e for e in XML(parts["xl/workbook.xml"]).iter() if e.get("name") == name)
    key = next(value for attribute, value in entry.items() if attribute.endswith("}id"))
    link = next(e for e in XML(parts["xl/_rels/workbook.xml.rels"]) if e.get("Id") == key)
    return parts["xl/" + link.attrib["Target"].removeprefix("/xl/")]


def _column(letters: bytes) -> int:
    return sum(26**place * (letter - 64) for place, letter in enumerate(letters[::-1])) - 1


def _merged_in_ods(content: bytes, name: str) -> list[tuple[tuple[int, int], tuple[int, int]]]:
    table = next(t for t in XML(content).iter(f"{_ODS}table") if t.get(f"{_ODS}name") == name)
    areas, top, number = [], 0, f"{_ODS}number-"
    for row in table.iter(f"{_ODS}table-row"):
        left = 0
        for cell in row:
            down, across = (int(cell.get(f"{number}{k}-spanned", 1)) for k in ("rows", "columns"))
            areas += [((top, left), (top + down - 1, left + across - 1))] * (down * across > 1)
            left += int(cell.get(f"{number}columns-repeated", 1))
        top += int(row.get(f"{number}rows-repeated", 1))
    return areas
