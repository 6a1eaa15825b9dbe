"""Bytes to text, and a plain refusal of files that are not tables."""

import codecs
import re

from gcdash.io.tables.table import ChoiceError
from gcdash.model.errors import InputError, quoted

SAVE_AS = "Save the table as CSV or .xlsx, or paste its cells."
_SIGNATURES = {
    (b"%PDF-",): "a PDF",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*"): "an image",
    (b"\x1f\x8b", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!"): "a compressed archive",
    (b"PAR1\x15", b"\x89HDF"): "a Parquet or HDF5 file",
    (b"{\\rtf",): "a formatted text document",
}
_TEXT_KINDS = {
    r'\{\s*["}]|\[\s*[\[{"\]]|\[[-\d\s.,]+\]\s*\Z': "JSON",
    r"<(?:\?xml|!doctype|html|table|svg)": "a web page or XML",
    r"version https://git-lfs": "a Git LFS pointer to a file that was not downloaded",
}
_MARKS = {(b"\xff\xfe\0\0", b"\0\0\xfe\xff"): "utf-32", (b"\xff\xfe", b"\xfe\xff"): "utf-16"}
_CODE_PAGES = ["cp1252", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5"]
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\u202a-\u202e\x1a]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\ud800-\udfff]")


def decode(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a note where its encoding had to be guessed."""
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"This is {kind}, which cannot be read as a table. {SAVE_AS}")
    if encoding := encoding or _marked_encoding(data):
        try:
            return data.decode(encoding), []
        except LookupError:
            raise ChoiceError("encoding", f"{quoted(encoding)} is not a known text encoding.") from None
        except ValueError:
            raise ChoiceError("encoding", f"The file is not {encoding} text, or it is damaged.") from None
    try:
        return data.decode(), []
    except UnicodeDecodeError:
        encoding = _code_page(data)
    note = f"The file is not UTF-8. It was read as {encoding}, so letters beyond A to Z may show wrongly."
    return data.removeprefix(codecs.BOM_UTF8).decode(encoding, errors="replace"), [note]


def clean(text: str) -> str:
    """Text with one kind of line end and no invisible marks. Anything that is not a table is refused."""
    text = _INVISIBLE.sub("", text.rstrip("\x00")).replace("\r\n", "\n").replace("\r", "\n")
    if _CONTROL.search(text):
        raise InputError(f"This is a binary file, not a table. {SAVE_AS}")
    start = text.lstrip()[:10_000]
    if not start:
        raise InputError("The table is empty.")
    for pattern, kind in _TEXT_KINDS.items():
        if re.match(pattern, start, re.IGNORECASE):
            raise InputError(f"This is {kind}, which cannot be read as a table. {SAVE_AS}")
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > 0.35 * len(start) > 10 * start[1 - offset :: 2].count(0):
            return encoding
    return None


def _code_page(data: bytes) -> str:
    """Statistics cannot place a few stray symbols, so they are asked only about whole words."""
    start = data[:100_000]
    if b"\xc6\xc6G" in start or (b"\r" in start and b"\n" not in start):  # ∆∆G, or old Mac line ends
        return "mac_roman"
    if b"\xc4\xc4G" in start:  # ΔΔG
        return "cp1253"
    words = re.findall(rb"[\x80-\xff][\x40-\xff]?[\x80-\xff][\x40-\xff]*", start)
    if any(len({byte for byte in word if byte > 0x7F}) > 2 or b"\xa6\xa4" in word for word in words):
        from charset_normalizer import from_bytes

        if best := from_bytes(b" ".join(words[:500]), cp_isolation=_CODE_PAGES).best():
            return best.encoding
    return "cp1252"
