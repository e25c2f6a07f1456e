"""Bytes to text, whichever way an editor or a spreadsheet saved them."""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # begins like the UTF-16 mark, so it comes first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(data: bytes) -> str:
    """Text with plain line ends. Raises ValueError, with the cause, if the bytes are not text."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        legacy = None if encoding else _windows_1252(data)
        if legacy is None:
            line = data.count(b"\n", 0, error.start) + 1
            raise ValueError(f"line {line} is not UTF-8, UTF-16 or Windows-1252 text like the rest") from None
        text = legacy
    if "\0" in text:
        raise ValueError("this is a binary file, not text")
    return plain_line_ends(text).rstrip("\x1a")  # DOS tools end a file with Ctrl-Z


def plain_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _windows_1252(data: bytes) -> str | None:
    """None for UTF-8 with a few stray bytes too, whose good characters this would garble."""
    as_utf8 = data.decode("utf-8", "replace")
    stray = as_utf8.count("\ufffd")
    good = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - stray
    try:
        return None if good > stray else data.decode("cp1252")
    except UnicodeDecodeError:
        return None


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly Latin text in UTF-16 has a zero in every other byte."""
    head = data[:512]
    for encoding, zeros, letters in (
        ("utf-16-le", head[1::2], head[::2]),
        ("utf-16-be", head[::2], head[1::2]),
    ):
        if zeros.count(0) > len(zeros) // 2 > letters.count(0):
            return encoding
    return None
