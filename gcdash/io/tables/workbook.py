"""An .xlsx, .xls or .ods workbook to rows of text. Calamine reads it, once its size is known to be safe."""

import io
import marshal
import os
import re
import subprocess
import sys
import zipfile
import zlib
from typing import Any

from gcdash.io.tables import markup, sheet_process
from gcdash.io.tables.decoding import SAVE_AS
from gcdash.io.tables.table import MAX_CELL_LENGTH, MAX_CELLS, MAX_UNPACKED_BYTES, Grid, check_size, too_large
from gcdash.model.errors import InputError

SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_DAMAGED = f"The workbook is damaged or incomplete, or it has a password. {SAVE_AS}"
_MEMORY, _MEMORY_PER_BYTE = 40 * MAX_CELLS, 15  # calamine takes 32 bytes for a cell, even an empty one
_SECONDS = 60


class Workbook:
    """`sheets` are the worksheets' names, the visible ones first."""

    def __init__(self, data: bytes) -> None:
        self._marks, self._hidden = list[markup.Marks](), False
        try:
            self._data = self._prepared(data) if data.startswith(b"PK") else data
        except InputError:
            raise
        except (zipfile.BadZipFile, zlib.error, LookupError, ValueError, EOFError, OSError, RuntimeError):
            raise InputError(_DAMAGED) from None
        self._first = self._ask(None)
        self.sheets: tuple[str, ...] = tuple(self._first["sheets"])

    def grid(self, sheet: str) -> Grid:
        answer = self._first if "rows" in self._first else self._ask(sheet)
        rows = list(answer["rows"].values())
        check_size(len(rows), *answer["size"])
        if rows and rows[0][0].startswith(markup.REFUSED):
            raise InputError(rows[0][0].removeprefix(markup.REFUSED))
        notes = ["The workbook has hidden rows. They were read like the others."] * self._hidden
        return Grid(rows=rows, lines=list(answer["rows"]), separator=None, notes=notes)

    def _prepared(self, data: bytes) -> bytes:
        """The archive again, with what calamine would lose written into the cells."""
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts = {part.filename: part for part in archive.infolist()}
        if not re.search(r"(?i)book|sheet|content\.xml", " ".join(parts)):
            raise InputError(f"This is a zip archive or a document, not a workbook. {SAVE_AS}")
        if sum(part.file_size for part in parts.values()) > MAX_UNPACKED_BYTES:
            limit = f"{MAX_UNPACKED_BYTES // 10**6} MB, the limit"
            raise InputError(f"The workbook unpacks to more than {limit}. Save the sheet you need as CSV.")
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as target:
            for name, part in parts.items():
                if part.compress_type > zipfile.ZIP_DEFLATED:  # other methods unpack without a bound
                    raise InputError(_DAMAGED)
                xml = archive.open(part).read(part.file_size)
                self._hidden |= bool(markup.HIDDEN_ROW.search(xml))
                if name == "content.xml":
                    self._marks = markup.ods_marks(xml)
                if re.search(rb"<(?:\w+:)?sst\b", xml[:500]):  # calamine looks for shared text by this name
                    name = re.sub(r"[^/\\]+$", "sharedStrings.xml", name)
                target.writestr(name, markup.rewritten(xml) if name.lower().endswith(".xml") else xml)
        return packed.getvalue()

    def _ask(self, sheet: str | None) -> Any:
        memory = _MEMORY + _MEMORY_PER_BYTE * len(self._data)
        try:
            done = subprocess.run(
                [sys.executable, "-P", sheet_process.__file__, str(memory)],
                input=marshal.dumps((self._data, sheet, self._marks, MAX_CELLS, MAX_CELL_LENGTH)),
                capture_output=True,
                timeout=_SECONDS,
                env=os.environ | {"RUST_BACKTRACE": "0"},
            )
        except subprocess.TimeoutExpired:
            raise InputError(f"The workbook was not read in {_SECONDS} s, the limit. {SAVE_AS}") from None
        if re.search(rb"memory allocation|MemoryError|limit exceeded", done.stderr):
            raise too_large(MAX_CELLS, "cells, or their worth of text")
        if done.returncode:
            raise InputError(_DAMAGED)
        return marshal.loads(done.stdout)
