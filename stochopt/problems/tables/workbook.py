"""The cells of a workbook's sheets: .xlsx, .xls or .ods."""

import io
import re
import zipfile
from xml.etree.ElementTree import XML

from stochopt.problems.tables.numbers import UNCOMPUTED, cell_text

_MOST_CELLS, _MOST_UNPACKED = 10**7, 100 * 2**20
_FORMULA = rb'<c (r="\w+")(?![^<>]*"str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v>%s</v>)?</c>'
_MARKED = rb'<c \1 t="str"><v>%s</v></c>' % UNCOMPUTED.encode()
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def read_sheets(data: bytes, chosen: str | None) -> dict[str, list[list[str]]]:
    """All by name, with the cells of the chosen one, or else of those that are visible."""
    import python_calamine as calamine

    file, content = _repacked(data) if data.startswith(b"PK") else (io.BytesIO(data), None)
    book, sheets = calamine.CalamineWorkbook.from_filelike(file), {}
    for about in book.sheets_metadata:
        name, visible = about.name, about.visible == calamine.SheetVisibleEnum.Visible
        sheets[name] = grid = list[list[str]]()
        wanted = name == chosen if chosen else visible
        if not wanted or about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(name, load_merged_cells=not content)
        if sheet.total_height * sheet.total_width > _MOST_CELLS:
            raise MemoryError
        rows = sheet.to_python(skip_empty_area=False, preserve_errors=True)
        grid += ([cell_text(getattr(value, "value", value)) for value in row] for row in rows)
        merged = _merged_in_ods(content, name) if content else sheet.merged_cell_ranges
        for (top, left), (bottom, right) in merged:
            for cells in grid[top : bottom + 1]:
                # A title that spans the table stays one cell.
                end = right + 1 if sum(map(bool, grid[top])) > 1 else left + 1
                cells[left:end] = grid[top][left : left + 1] * len(cells[left:end])
    return sheets


def _repacked(data: bytes) -> tuple[io.BytesIO, bytes | None]:
    """With a mark in each formula that has no value, and the content if it is an .ods file."""
    source, file = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    if sum(part.file_size for part in source.infolist()) > _MOST_UNPACKED:
        raise MemoryError
    parts = {name: source.read(name) for name in source.namelist()}
    stale = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
    with zipfile.ZipFile(file, "w") as target:
        for name, xml in parts.items():
            # calamine would set aside memory for the whole rectangle up to one stray cell.
            width = max(map(_column, {b"A", *re.findall(rb'<c r="([A-Z]{1,3})\d', xml)}))
            height = max(map(int, re.findall(rb'<row r="(\d+)"[^<>]*(?<!/)>', xml)), default=0)
            if width * height > _MOST_CELLS:
                raise MemoryError
            # A program that writes formulas leaves their values empty, or sets them all to 0.
            unset = b"0?" if stale and not re.search(rb"</f><v>(?!0?<)", xml) else b""
            target.writestr(name, re.sub(_FORMULA % unset, _MARKED, xml))
    return io.BytesIO(file.getvalue()), parts.get("content.xml")


def _column(letters: bytes) -> int:
    return sum(26**place * (letter - 64) for place, letter in enumerate(letters[::-1]))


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
