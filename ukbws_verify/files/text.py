"""Bytes to text, by what the file marks."""

import codecs
import re

from ..errors import InvalidProblem
from ..rationals import quote

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
# Nearly any bytes decode as Windows-1252. These show another code page, or damaged UTF-8.
_NOT_WESTERN = re.compile(rb"[\xc0-\xff][\x80-\xff]{3}|\xc3[\x80-\xbf]")


def decode(data: bytes, encoding: str | None) -> str:
    """A byte-order mark decides; then UTF-16 by its zero bytes, UTF-8, and last Windows-1252."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InvalidProblem("this is an .xls or a password-protected workbook; save it as .xlsx")
    marked = [name for mark, name in _MARKS if data.startswith(mark)]
    if encoding is not None:
        candidates = [encoding]
    elif marked:
        candidates = marked[:1]
    elif data[:2000].count(0) > len(data[:2000]) // 8:
        candidates = [
            "utf-16-be" if data[0:2000:2].count(0) > data[1:2000:2].count(0) else "utf-16-le"
        ]
    else:
        candidates = ["utf-8", "cp1252"]
    for candidate in candidates:
        try:
            text = data.decode(candidate).lstrip("\ufeff").rstrip("\x1a\x00")
        except LookupError:
            raise InvalidProblem(f"there is no text encoding {quote(candidate)}") from None
        except ValueError:
            continue
        if "\x00" in text:
            line = text.count("\n", 0, text.index("\x00")) + 1
            raise InvalidProblem(f"line {line} holds a zero byte, so this is damaged or not text")
        if encoding is None and candidate == "cp1252" and _NOT_WESTERN.search(data):
            break
        if not text.strip():
            raise InvalidProblem("the file is empty")
        return text
    raise InvalidProblem(
        f"this is not text in {' or '.join(candidates)}; save it as UTF-8, or name its encoding "
        "with --encoding (encoding= in Python)"
    )
