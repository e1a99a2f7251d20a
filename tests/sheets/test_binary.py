"""An .xlsb workbook, written record by record from [MS-XLSB], as no program here saves one."""

import struct
from decimal import Decimal

import pytest

from tariffcheck._sheets.opening import open_spreadsheet
from tariffcheck._sheets.package import zipped

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def record(kind, data=b""):
    return (
        (bytes([kind]) if kind < 128 else bytes([kind % 128 + 128, kind // 128]))
        + bytes([len(data)])
        + data
    )


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def cell(kind, column, style, data):
    return record(kind, struct.pack("<II", column, style) + data)


def row(number, flags=0):
    return record(0, struct.pack("<IIHBBBI", number, 0, 300, 0, flags, 0, 0))


def relations(kind, target):
    entry = f'<Relationship Id="a" Type="{OFFICE}/{kind}" Target="{target}"/>'
    return f"<Relationships>{entry}</Relationships>"


@pytest.fixture(scope="module")
def grid():
    fonts = [
        record(43, struct.pack("<4H", 220, flags, 400, raised))
        for flags, raised in ((0, 0), (8, 0), (0, 1))
    ]
    xfs = [
        record(47, struct.pack("<3H", 0, code, font)) for code, font in ((0, 0), (14, 0), (164, 1))
    ]
    styles = [record(44, struct.pack("<H", 164) + wide('0.0"%"')), *fonts, record(617), *xfs]
    text = record(19, b"\1" + wide("5001") + struct.pack("<IHH", 1, 3, 2))
    sheet = [
        record(129), record(148, struct.pack("<4I", 0, 1, 0, 3)), record(145),
        row(0),
        cell(5, 0, 0, struct.pack("<d", 12.5)),
        record(16, struct.pack("<Id", 1, 39508)),
        cell(11, 2, 0, b"\x07" + bytes(10)),
        row(1, 0x10),
        cell(5, 0, 2, struct.pack("<d", 8.5)),
        cell(7, 1, 0, bytes(4)),
        record(146), record(176, struct.pack("<4I", 0, 1, 3, 3)), record(130),
    ]  # fmt: skip
    listing = record(156, struct.pack("<II", 0, 1) + wide("a") + wide("Costs"))
    parts = {
        "_rels/.rels": relations("officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": relations("worksheet", "worksheets/Sheet1.bin"),
        "xl/workbook.bin": record(131) + record(143) + listing + record(144) + record(132),
        "xl/styles.bin": b"".join(styles),
        "xl/sharedStrings.bin": record(159, struct.pack("<II", 1, 1)) + text + record(160),
        "xl/worksheets/Sheet1.bin": b"".join(sheet),
    }
    (found,) = open_spreadsheet(zipped(parts), "f.xlsb").grids
    return found


def test_values_are_what_the_filer_saw(grid):
    spots = (1, 1), (1, 2), (2, 1), (2, 2)
    assert [grid.value(*spot) for spot in spots] == [Decimal("12.5"), "2008-03-01", "8.5%", "500"]
    assert grid.value(1, 3).cause == "is an error cell: #DIV/0!."


def test_looks_are_seen(grid):
    assert (grid.locate(2, 1).cell, grid.locate(2, 1).remark) == ("Costs!A2", "row is hidden")
    assert (grid.marks.struck, grid.marks.merges) == ({(2, 1)}, [(1, 4, 2, 4)])
