"""Opens a workbook of any kind, within the limits."""

import io
import zipfile
import zlib

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.formats.files import too_large
from soft_tt.formats.sheets.sheet import Sheet, too_many

_REMEDY = "Save it again as .xlsx, without a password"


def workbook_sheets(data: bytes, file: str) -> dict[str, Sheet]:
    """Returns the sheets that hold anything.

    Their rows are of one length, and cells with a fault are blank.
    """
    try:
        sheets = _read(data, file)
    except (InputError, KeyboardInterrupt, ImportError, MemoryError):
        raise
    except (zipfile.BadZipFile, zlib.error):
        raise refuse(file, "is a damaged workbook", _REMEDY) from None
    except BaseException:  # A panic in calamine's Rust code is no Exception.
        raise refuse(file, "is not a workbook that can be read", _REMEDY) from None
    for sheet in sheets.values():
        _square(sheet)
    return {name: sheet for name, sheet in sheets.items() if sheet.faults or any(map(any, sheet.rows))}


def _read(data: bytes, file: str) -> dict[str, Sheet]:
    """Hands a workbook to the reader for its kind, once it is known to be safe to unpack."""
    if not data.startswith(b"PK"):
        from soft_tt.formats.sheets.workbooks.xls import read_xls

        return read_xls(data, file)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
        raise too_large(file, "unpacks to", limits.UNPACKED_BYTES)
    if any(b"<!ENTITY" in archive.read(part) for part in archive.infolist()):
        raise refuse(file, "declares an XML entity, which is never expanded", "Save it again as .xlsx")
    if "xl/workbook.bin" in archive.namelist():
        raise refuse(file, "is a binary workbook (.xlsb), which is not read", "Save it as .xlsx")
    if "content.xml" in archive.namelist():
        from soft_tt.formats.sheets.workbooks.ods import read_ods

        return read_ods(archive.read("content.xml"), file)
    from soft_tt.formats.sheets.workbooks.xlsx import read_xlsx

    return read_xlsx(data, archive, file)


def _square(sheet: Sheet) -> None:
    """Makes all rows one length.

    It also blanks what a merged range covers, which may keep a value that nobody sees.
    """
    rows = sheet.rows
    height = max([len(rows), *(row + 1 for row, _ in sheet.faults)])
    width = max([0, *map(len, rows), *(column + 1 for _, column in sheet.faults)])
    rows += [[] for _ in range(height - len(rows))]
    for row in rows:
        row += [""] * (width - len(row))
    sheet.merged[:] = [
        ((top, left), (min(bottom, height - 1), min(right, width - 1)))
        for (top, left), (bottom, right) in sheet.merged
        if 0 <= top <= min(bottom, height - 1) and 0 <= left <= min(right, width - 1)
    ]
    area = sum((bottom - top + 1) * (right - left + 1) for (top, left), (bottom, right) in sheet.merged)
    if area > limits.CELLS:
        raise too_many(sheet.name, "merged cells", limits.CELLS)
    for (top, left), (bottom, right) in sheet.merged:
        for number in range(top, bottom + 1):
            for column in range(left + (number == top), right + 1):
                rows[number][column] = ""
                sheet.faults.pop((number, column), None)
    for number, column in sheet.faults:
        rows[number][column] = ""
