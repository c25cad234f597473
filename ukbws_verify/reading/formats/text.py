"""Bytes to text, by a byte-order mark or by what the bytes look like."""

import codecs
import re

from ...errors import InvalidProblem
from ...exact.notation import quote
from ..remarks import Remarks

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
# Nearly any bytes decode as Windows-1252. These show another code page, or damaged UTF-8.
_NOT_WESTERN = re.compile(rb"[\xc0-\xff][\x80-\xff]{3}|\xc3[\x80-\xbf]")
# A short name in another code page gets past that, and comes out as characters that no Western
# text has side by side. Some are at home beside any letter, so they are set aside first.
_PUNCTUATION = re.compile(r"[\xa0€\u2013\u2014\u2018\u2019\u201c\u201d]")
_RUN = re.compile(r"(?P<before>[A-Za-z])?(?P<run>[^\x00-\x7f]{2,})(?P<after>[A-Za-z])?")
_MEASURE = re.compile(r"[±Øø\u00d7][¼½¾]|[¼½¾][°\u00d7]")
_STRAY = re.compile(r"[ƒ†‡\u02c6\u2039¤¦¨¬¯\u00b8]|[A-Za-z][¹³£¥¼¾¿][a-z]|(?<!\w)[ªº][A-Za-z]")
_LETTER_IN_A_WORD = re.compile(r"[A-Za-z][^\x00-\x7f]|[^\x00-\x7f][A-Za-z]")
_ALSO_KOREAN = re.compile(rb"(?:[\xc3-\xc8][\xa1-\xbf])+")
_ENOUGH = 2000  # characters of a line
_NAME_IT = "--encoding (encoding= in Python)"


def decode(data: bytes, encoding: str | None, remarks: Remarks) -> str:
    """A byte-order mark decides; then UTF-16 by its zero bytes, UTF-8, and last Windows-1252."""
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
        if encoding is None and not marked:
            _say_what_was_guessed(text, candidate, remarks)
        return text
    raise InvalidProblem(
        f"this is not text in {' or '.join(candidates)}; save it as UTF-8, or name its encoding "
        f"with {_NAME_IT}"
    )


def _say_what_was_guessed(text: str, encoding: str, remarks: Remarks) -> None:
    if encoding == "utf-8":
        odd = _korean_by_chance(text)
    elif encoding == "cp1252":
        encoding = "Windows-1252"
        remarks.notes.append(f"The encoding was taken to be {encoding}; --encoding names another.")
        lines = (line[:_ENOUGH] for line in text.splitlines() if not line.isascii())
        odd = next(filter(None, map(_not_western, lines)), None)
    else:
        remarks.notes.append(f"The encoding was taken to be {encoding}.")
        return
    if odd:
        remarks.warnings.append(
            f"The file has the text {quote(odd)}, so it may not be in {encoding}. Name its "
            f"encoding with {_NAME_IT}: cp949 for Korean, gbk or big5 for Chinese, cp932 for "
            "Japanese, cp1251 for Cyrillic, cp1250 for Central European."
        )


def _korean_by_chance(text: str) -> str | None:
    """Some syllables in cp949 are valid UTF-8 too: accented letters, but in no word."""
    if text.isascii() or _LETTER_IN_A_WORD.search(text):
        return None
    runs = set(re.findall(r"[^\x00-\x7f]+", text))
    return min(runs) if all(_ALSO_KOREAN.fullmatch(run.encode()) for run in runs) else None


def _not_western(line: str) -> str | None:
    line = _PUNCTUATION.sub(" ", re.sub("«([^«»]*)»", r" \1 ", line))
    odd = next((run for run in _RUN.finditer(line) if not _is_western(run)), _STRAY.search(line))
    return odd[0] if odd else None


def _is_western(found: re.Match[str]) -> bool:
    """Like the öß of Größe, or the ÇÃ of AÇÃO: letters of one case, within a word."""
    run, before = found["run"], found["before"]
    one_case = run.islower() or run.isupper() or (run.istitle() and not before)
    in_a_word = run.isalpha() and one_case and bool(before or found["after"])
    return in_a_word or _MEASURE.fullmatch(run) is not None
