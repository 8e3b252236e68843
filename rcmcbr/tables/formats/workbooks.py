"""Telling workbooks apart by their contents, and saying why one cannot be opened."""

import io
from collections.abc import Iterator
from zipfile import ZipFile

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables import limits
from rcmcbr.tables.sheet import Sheet

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def read_workbook(data: bytes, file: str, wanted: str | None) -> Iterator[Sheet]:
    limits.check_bytes(file, len(data), limits.WORKBOOK_BYTES, "the workbook")
    try:
        yield from (_zipped if data.startswith(b"PK") else _compound)(data, file, wanted)
    except (RcmcbrError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except MemoryError as error:
        message = f"{file} is too large for this computer's memory. Split it, or save it as CSV."
        raise RcmcbrError(message, title="Too large") from error
    # Damage surfaces in the parsers as any kind of error, and a Rust panic is no Exception.
    except BaseException as error:
        if "encrypted" in str(error) or "password" in str(error).lower():
            raise _protected(file) from error
        raise RcmcbrError(
            f"{file} is a damaged or truncated workbook. Copy it again, or open it in a "
            "spreadsheet and save it under a new name.",
            title="Damaged workbook",
        ) from error


def _zipped(data: bytes, file: str, wanted: str | None) -> Iterator[Sheet]:
    with ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        limits.check_bytes(file, unpacked, limits.UNPACKED_BYTES, "its unpacked size")
        names = {name.lower().replace("\\", "/") for name in archive.namelist()}
        if "xl/workbook.xml" in names:
            from rcmcbr.tables.formats.xlsx import read_xlsx

            yield from read_xlsx(data, archive, file, wanted)
        elif "encrypted-package" in names or (
            "meta-inf/manifest.xml" in names
            and b"encryption-data" in archive.read("META-INF/manifest.xml")
        ):
            raise _protected(file)
        elif "mimetype" in names and b"spreadsheet" in archive.read("mimetype"):
            from rcmcbr.tables.formats.ods import read_ods

            yield from read_ods(archive, file, wanted)
        else:
            raise RcmcbrError(
                f"{file} is a zip archive or document, not an xlsx, xlsm or ods workbook. "
                "Unpack it, or save the table as xlsx or CSV.",
                title="Not a workbook",
            )


def _compound(data: bytes, file: str, wanted: str | None) -> Iterator[Sheet]:
    if _ENCRYPTED in data:
        raise _protected(file)
    from rcmcbr.tables.formats.xls import read_xls

    return read_xls(data, file, wanted)


def _protected(file: str) -> RcmcbrError:
    return RcmcbrError(
        f"{file} is password-protected. Open it and save a copy without the password.",
        title="Password-protected",
    )
