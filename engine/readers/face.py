"""What the apps may use of `engine.readers`. None of it is part of the public surface."""

from engine.readers.json_text import check_json_limits, parse_json
from engine.readers.text import MAX_FILE_BYTES, decode, folded, header_key, one_line

__all__ = ["MAX_FILE_BYTES", "check_json_limits", "decode", "folded", "header_key", "one_line", "parse_json"]
