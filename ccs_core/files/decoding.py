"""From bytes to text, whichever program saved them."""

import codecs
import re
import unicodedata

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")
CODE_PAGES = [
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp932",
    "gb18030",
    "cp949",
    "cp950",
]
# Western European text has no long runs of accents, and no signs or stray capitals inside its words.
SIGN = "[\xa1-\xa9\xab-\xad\xaf-\xb1\xb3\xb5\xb6\xb8\xb9\xbc-\xbf×÷‚„†‡ˆ‰‹›‘˜ƒ\ufffd]"
NOT_WESTERN = re.compile(
    f"[^\0-\x7f]{{4}}|[^\\W\\d]{SIGN}|{SIGN}[a-z]{{2}}(?<![‘„‹«¡¿]..)|[a-z][À-ÞŒŠŽŸ]|\ufffd"
)
ENOUGH_TO_DETECT = 24


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, with plain newlines, and a note if the encoding had to be inferred."""
    note = None
    if encoding is None:
        encoding, note = _encoding_of(content)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise ValueError(f"the encoding {encoding!r} is unknown") from None
    except UnicodeDecodeError as error:
        raise ValueError(
            f"line {_line(content, error.start)}: not valid {encoding}; set the encoding option"
        ) from None
    if "\0" in text:
        raise ValueError("this is not a text file, or it needs the encoding option")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text.rstrip("\x1a")), note


def _encoding_of(content: bytes) -> tuple[str, str | None]:
    for mark, encoding in MARKS:
        if content.startswith(mark):
            return encoding, None
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(content[:2000]) / 10):
        return ("utf-16-be" if even > odd else "utf-16-le"), None
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        if b"\0" in content:
            raise ValueError("this is not a text file, or it needs the encoding option") from None
        declared = DECLARED.match(content)
        if declared and not declared[1].lower().startswith(b"utf"):
            return declared[1].decode(), None
        encoding = _code_page(content, error.start)
        return encoding, f"Not UTF-8, so read as {encoding}. If names look wrong, set the encoding option."
    return "utf-8", None


def _code_page(content: bytes, first: int) -> str:
    words = re.findall(rb"[^\s,;]+", content[max(0, first - 40) : first + 200_000])
    sample = b" ".join(word for word in words if not word.isascii())
    # A detector guesses wildly on the few accents of a list of Western names.
    if not NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=CODE_PAGES).best() if len(sample) >= ENOUGH_TO_DETECT else None
    if best is None or best.coherence < 0.2:
        raise ValueError(
            f"line {_line(content, first)}: the text is not UTF-8 and its code page is unclear; "
            "set the encoding option (such as cp1252, cp1250, cp1251 or mac_roman), or save as UTF-8"
        )
    return best.encoding


def _line(content: bytes, offset: int) -> int:
    return len((content[:offset] + b".").splitlines())
