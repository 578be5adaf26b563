"""From any encoding to plain UTF-8. It stays bytes, since one emoji would quadruple the size of a `str`."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator

from ..advice import Advice, NeedsOption, answer, doubt
from ..limits import MAX_BYTES, within

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")
LATIN = ["cp1252", "cp1250", "cp1254", "cp1257", "mac_roman", "cp850"]
OTHERS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "cp950", "gb18030"]
ALPHABETS = (
    "áéíóúñü áàâãçéêíóôú àâçéèêëîïôœûü àèéìòù åæøäöéüß áðéíóúýþæö ąćęłńóśźż áäčďéěíľňóôřšťúůýž "
    "áéíóöőúüű čćđšž äöõüšž ăâîşţ âçğıİîöşü ąčęėįšųūž āčēģīķļņšūž"
)
# A word of each language. A wrong code page gives it foreign letters, signs, or capitals inside.
WORDS = [re.compile(f"(?:[ -~’{x}]|õe|(?<![a-z])[{x.upper()}])+") for x in ALPHABETS.split()]
# Other scripts, and stray UTF-8.
NOT_LATIN = re.compile(rb"[^ -~]{3}|^([^ -~]{2}|([^ -~].){2,})$|\xc3[\x80-\xbf]")
ENOUGH_TO_DETECT, CLEAR_LEAD = 24, 3
NOT_TEXT = Advice("this is not a text file, or it needs ", "encoding")
STEP = 1 << 20
# In this order. The last three are no-break spaces.
PLAIN = {"\ufeff": "", "\r\r\n": "\n", "\r\n": "\n", "\r": "\n", "\xa0": " ", "\u202f": " ", "\u2007": " "}


def decode(content: bytes, encoding: str | None = None, limit: int = MAX_BYTES) -> tuple[bytes, str]:
    """UTF-8 with plain newlines and spaces, and a note or a doubt if the encoding is a guess."""
    encoding, note = _encoding_of(content) if encoding is None else (encoding, "")
    if encoding == "utf-8" and content.isascii() and not any(odd in content for odd in b"\0\r\x1a"):
        return content, ""
    out = io.BytesIO()
    try:
        for text in _pieces(content, encoding):
            if "\0" in text:
                raise NeedsOption(NOT_TEXT)
            out.write(plain(text).encode())
            within(out.tell(), limit, "bytes as UTF-8")
    except LookupError:
        raise NeedsOption(Advice("", "encoding", f" names {encoding!r}, which is unknown")) from None
    except UnicodeError as error:
        line = out.getvalue().count(b"\n")
        line += _line(error.object, error.start) if isinstance(error, UnicodeDecodeError) else 1
        raise NeedsOption(Advice(f"line {line}: not valid {encoding}; set ", "encoding")) from None
    return out.getvalue().rstrip(b"\x1a"), note


def plain(text: str) -> str:
    """One spelling for each line end, space and accented letter."""
    for odd, usual in PLAIN.items():
        text = text.replace(odd, usual)
    return unicodedata.normalize("NFC", text)


def _pieces(content: bytes, encoding: str) -> Iterator[str]:
    """The text in steps that end with a line, where lines are of any ordinary length."""
    "".encode(encoding)  # Raises LookupError also for codecs that are not for text.
    name = codecs.lookup(encoding).name
    if name in ("utf-16", "utf-32") and not content.startswith(tuple(mark for mark, _ in MARKS)):
        name += "-le"
    decoder, rest = codecs.getincrementaldecoder(name)(), ""
    for start in range(0, len(content), STEP):
        last = start + STEP >= len(content)
        text = rest + decoder.decode(content[start : start + STEP], last)
        end = len(text) if last else text.rfind("\n") + 1 or len(text)
        yield text[:end]
        rest = text[end:]


def _encoding_of(content: bytes) -> tuple[str, str]:
    for mark, encoding in MARKS:
        if content.startswith(mark):
            return encoding, ""
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(content[:2000]) / 10):
        return ("utf-16-be" if even > odd else "utf-16-le"), ""
    if (first := _first_not_utf8(content)) is None:
        return "utf-8", ""
    if b"\0" in content:
        raise NeedsOption(NOT_TEXT)
    declared = DECLARED.match(content)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode(), ""
    return _code_page(content, first)


def _first_not_utf8(content: bytes) -> int | None:
    start = len(content) if content.isascii() else 0
    while start < len(content):
        try:
            start += codecs.utf_8_decode(content[start : start + STEP], None, start + STEP >= len(content))[1]
        except UnicodeDecodeError as error:
            return start + error.start
    return None


def _code_page(content: bytes, first: int) -> tuple[str, Advice]:
    """The page in which most words are of one language. One odd name never overrules Western European."""
    sample = content[max(0, first - 40) : first + 200_000]
    found = [word for word in re.findall(rb"[^\s,;]{1,99}", sample) if not word.isascii()]
    words = [*dict.fromkeys(found)][:300]
    fit = {page: _fit([word.decode(page, "replace") for word in words]) for page in LATIN}
    best = max(LATIN, key=fit.__getitem__)
    lead, one_language = fit[best] - fit["cp1252"], fit[best] >= 0.8 * len(words) - 1
    page = best if one_language and lead >= min(CLEAR_LEAD, fit["cp1252"] + 2) else "cp1252"
    pages = dict.fromkeys([page, best, *LATIN[:2], OTHERS[0]])
    word = max(words, key=lambda word: len({word.decode(each, "replace") for each in pages}))[:20]
    said = f"line {_line(content, first)}: the text is not all UTF-8, and its code page is unclear"
    unclear = doubt(said, *(answer(word.decode(each, "replace"), encoding=each) for each in pages))
    if 3 * sum(map(bool, map(NOT_LATIN.search, words))) > len(words):
        from charset_normalizer import from_bytes

        match = from_bytes(sample := b" ".join(found), cp_isolation=OTHERS).best()
        if len(sample) < ENOUGH_TO_DETECT or not match or match.coherence < 0.2:
            raise NeedsOption(unclear)
        page = match.encoding
    elif (0 < lead < CLEAR_LEAD) if one_language else 5 * lead > len(words):
        return page, unclear
    return page, Advice(f"Not UTF-8, so read as {page}. If names look wrong, set ", "encoding", ".")


def _fit(words: list[str]) -> int:
    return -1 if "\ufffd" in "".join(words) else max(sum(map(bool, map(x.fullmatch, words))) for x in WORDS)


def _line(content: bytes, end: int) -> int:
    return 1 + max(content.count(b"\n", 0, end), content.count(b"\r", 0, end))
