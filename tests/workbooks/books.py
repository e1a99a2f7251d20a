"""Finding and changing a workbook's cells as a person would: by the keys beside or above them."""

import openpyxl

from tariffcheck._run.single import as_given, as_workbook
from tariffcheck._run.sources import source_of


def write_workbook(filing, path):
    path.write_bytes(as_workbook(as_given(source_of(filing)), str(path)))
    return path


def cells_of(book, key):
    """The cells that hold a key's filed values, spare ones included."""
    for sheet in book:
        rows = list(sheet.iter_rows())
        headers = [cell.value for cell in rows[3]] if rows[3:] else []
        if "tariffcheck key" in headers:
            for row in rows[4:]:
                if row[headers.index("tariffcheck key")].value == key:
                    return [
                        cell for cell, header in zip(row, headers, strict=True) if header == "Filed"
                    ]
        elif key in (keys := [cell.value for cell in rows[2]] if rows[2:] else []):
            return [row[keys.index(key)] for row in rows[4:-1]]
    raise KeyError(key)


def edit(path, change):
    """Open, change and save. The formulas lose their saved values."""
    book = openpyxl.load_workbook(path)
    result = change(book)
    book.save(path)
    return result
