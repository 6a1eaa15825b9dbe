"""An .xlsx workbook to rows of cells.

Sheets are streamed through expat. That keeps error cells and formulas without a result apart from empty
cells, and holds memory to the cells that exist, however far apart they lie.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from xml.parsers import expat

from gcdash.io.tables.decoding import SAVE_AS
from gcdash.io.tables.sheet import Attributes, RichText, SheetReader
from gcdash.io.tables.table import MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES, Grid, too_large
from gcdash.model.errors import InputError

_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, LookupError, ValueError, EOFError, OSError)
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, RuntimeError):  # zipfile raises the last for passwords and unknown methods
        raise InputError(f"The workbook is damaged or incomplete. {SAVE_AS}") from None


class Workbook:
    """`sheets` maps each worksheet's name to its part of the archive, visible sheets first."""

    def __init__(self, data: bytes) -> None:
        with _refusing_damage():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            if "xl/workbook.xml" not in self._archive.namelist():
                raise InputError(f"This is a zip archive or a document, not an .xlsx workbook. {SAVE_AS}")
            if sum(part.file_size for part in self._archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, which is the "
                    "limit. Save the sheet that you need as CSV."
                )
            links = [link for _, link in self._tags("xl/_rels/workbook.xml.rels", "Relationship")]
            paths = {
                link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:] for link in links
            }
            kinds = {link["Id"]: link["Type"].rpartition("/")[2] for link in links}
            parts = {kinds[key]: path for key, path in paths.items()}
            sheets = [sheet for _, sheet in self._tags("xl/workbook.xml", "sheet")]
            sheets.sort(key=lambda sheet: sheet.get("state", "visible") != "visible")
            self.sheets = {s["name"]: paths[s["id"]] for s in sheets if kinds[s["id"]] == "worksheet"}
            self._strings = self._read_strings(parts["sharedStrings"]) if "sharedStrings" in parts else []
            self._date_styles = self._read_date_styles(parts["styles"]) if "styles" in parts else set()

    def grid(self, sheet: str) -> Grid:
        reader = SheetReader(self._strings, self._date_styles)
        with _refusing_damage():
            self._parse(self.sheets[sheet], reader.start, reader.text.append)
            reader.start("row", {})
        if reader.hidden:
            reader.grid.notes.append("The sheet has hidden rows. They were read like the others.")
        return reader.grid

    def _parse(
        self, part: str, start: Callable[[str, Attributes], None], text: Callable[[str], None] | None = None
    ) -> None:
        def refuse_doctype(*_: object) -> None:
            raise ValueError("workbooks have no document type")

        def start_root(tag: str, _: Attributes) -> None:
            def unprefixed(tag: str, attributes: Attributes) -> None:
                start(tag.rpartition(":")[2], attributes)

            parser.StartElementHandler = unprefixed if ":" in tag else start

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse_doctype
        parser.StartElementHandler = start_root
        parser.CharacterDataHandler = text
        with self._archive.open(part) as stream:
            while chunk := stream.read(1 << 22):
                parser.Parse(chunk)
        parser.Parse(b"", True)

    def _tags(self, part: str, *wanted: str) -> list[tuple[str, Attributes]]:
        found = []

        def start(tag: str, attributes: Attributes) -> None:
            if tag in wanted:
                found.append((tag, {key.rpartition(":")[2]: value for key, value in attributes.items()}))
                if len(found) > MAX_ROWS:
                    raise ValueError("more styles or sheets than a workbook can have")

        self._parse(part, start)
        return found

    def _read_strings(self, part: str) -> list[str]:
        reader = RichText()
        strings: list[str] = []

        def start(tag: str, attributes: Attributes) -> None:
            if tag == "si":
                strings.append(reader.take())
                if len(strings) > MAX_CELLS:
                    raise too_large(MAX_CELLS, "cells")
            elif tag != "t" or reader.raised is not None:
                reader.style(tag, attributes)

        self._parse(part, start, reader.text.append)
        return [*strings[1:], reader.take()]

    def _read_date_styles(self, part: str) -> set[str]:
        formats = set(_DATE_FORMATS)
        styles: list[int] = []
        for tag, attributes in self._tags(part, "numFmt", "cellXfs", "xf"):
            number = int(attributes.get("numFmtId", 0))
            if tag == "numFmt":
                code = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", attributes["formatCode"][:255])
                (formats.add if re.search("[dmyhs]", code, re.IGNORECASE) else formats.discard)(number)
            else:
                styles = [] if tag == "cellXfs" else styles
                styles += [number] * (tag == "xf")
        return {str(style) for style, number in enumerate(styles) if number in formats}
