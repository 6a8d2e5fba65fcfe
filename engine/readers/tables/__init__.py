"""Reads CSV and XLSX files as rows of text, and the numbers and times in their cells.

Start at `sheets.read_sheets`. It hands a CSV file to `csv_rows` and an XLSX file to `workbook`, and gives
the rows of both in one form, so no other reader needs to know the format. `workbook` gets a workbook's
lists of sheets, strings and styles from `workbook_parts`, and the text of one cell from `workbook_cells`.
`limits` says how large a table may be.

A cell stays text until its reader knows what the column holds. `numbers` and `times` then interpret it.
"""
