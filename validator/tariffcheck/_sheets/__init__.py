"""Any spreadsheet or CSV file as grids of located cells, holding what the filer saw.

python-calamine gives the values. It shows no errors, formulas or formats, so each file format is
also *surveyed* for those, and for its size before anything is allocated.
"""
