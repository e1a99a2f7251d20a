"""Finding and changing a workbook's cells as a person would: by the keys beside or above them."""

import openpyxl

from tariffcheck._run.single import as_given, as_workbook
from tariffcheck._run.sources import source_of
from tariffcheck._workbook import END


def write_workbook(filing, path):
    path.write_bytes(as_workbook(as_given(source_of(filing)), str(path)))
    return path


def cells_of(book, key):
    """The cells that hold a key's filed values, spare ones included."""
    for sheet in book:
        rows = list(sheet.iter_rows())
        texts = [[cell.value for cell in row] for row in rows]
        if texts[3:] and "tariffcheck key" in (headers := texts[3]):
            for row in rows[4:]:
                if row[headers.index("tariffcheck key")].value == key:
                    return [
                        cell for cell, header in zip(row, headers, strict=True) if header == "Filed"
                    ]
        for top, keys in enumerate(texts):
            if key in keys and "tariffcheck keys" in keys:
                end = next(n for n in range(top, len(rows)) if texts[n][0] == END)
                return [row[keys.index(key)] for row in rows[top + 2 : end]]
    raise KeyError(key)


def edit(path, change):
    """Open, change and save. The formulas lose their saved values."""
    book = openpyxl.load_workbook(path)
    result = change(book)
    book.save(path)
    return result
