"""Turns the bytes of a user's file into the engine's models, or refuses the file with its cause.

There is one folder for each kind of file, and its `__init__.py` says where to start:

- `tables`: rows of text from CSV and XLSX, and the numbers and times in them. The other three build on it.
- `networks`: an operator's grid model.
- `recordings`: the signal level that a power-quality recorder has measured.
- `routes`: the course of a line on the map.

The modules beside the folders serve them all. `text` decodes bytes, `json_text` parses JSON, `xml_stream`
parses XML, and `archive` unpacks ZIP files.

Every reader keeps two rules. It raises no error but `CaseError`, whatever the file holds. And it checks each
limit before it spends the memory that the limit protects, so the order of its steps matters.
"""
