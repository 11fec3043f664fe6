"""Decodes the bytes of a file or of standard input."""

import codecs
import re

from finitum.errors import InputError

__all__ = ["decode"]

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)

# Three bytes in a row from where Cyrillic and Greek pages keep their letters.
_FOREIGN_WORD = re.compile(rb"[\xc0-\xff]{3}|[\x80-\x90\x98-\x9f\xa1-\xaf]{2}")
# Signs of Windows-1252 whose bytes are letters in those pages.
_SIGNS_OR_LETTERS = "×÷²³¹¼½¾µ´ˆ"


def decode(data: bytes) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or a legacy code page, with `\\n` at the ends of lines.

    A file does not say which legacy page it uses, so it is read as Windows-1252. The Windows pages agree on
    quotes, dashes and the middle dot. Their letters come out as accented Latin letters, which do no harm in a
    comment and are never taken for a parameter. If the file has words in another alphabet, each byte that is
    a sign here and a letter there becomes U+FFFD, which the reader refuses.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"the file is not valid {encoding.upper()}, at byte {error.start}") from None
        text = _legacy(data)
    if "\0" in text:
        raise InputError("the file is not text")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _unmarked(data: bytes) -> str:
    """Text that is mostly ASCII has a zero in every other byte of UTF-16, and none in UTF-8."""
    even, odd = data[::2].count(0), data[1::2].count(0)
    if not even and not odd:
        return "utf-8"
    if 16 * max(even, odd) < len(data):
        raise InputError("the file is not text")
    width = 32 if 8 * min(even, odd) > len(data) else 16
    return f"utf-{width}-{'le' if odd > even else 'be'}"


def _legacy(data: bytes) -> str:
    text = data.decode("cp1252", "replace")
    if _FOREIGN_WORD.search(data):
        return text.translate(dict.fromkeys(map(ord, _SIGNS_OR_LETTERS), "\ufffd"))
    return text
