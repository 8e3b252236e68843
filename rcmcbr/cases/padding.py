"""Adding blank columns to a CSV file's bytes, and recognising a file that had them added.

The first case retained in someone else's file needs new columns. Where each row is one line, both
the store and the search index can take them on without parsing the rows again.
"""


def padded(data: bytes, rows: int, names: bytes, delimiter: bytes) -> bytes | None:
    """With `names` after the header and blanks after each row. None unless rows are lines."""
    end = _line_end(data, rows + 1)
    if end is None:
        return None
    header, _, body = data.partition(end)
    blanks = delimiter * (names.count(delimiter) + 1)
    return header + delimiter + names + end + body.replace(end, blanks + end)


def unpadded(data: bytes, rows: int, added: int, delimiter: bytes, size: int) -> tuple[bytes, int]:
    """The first `size` bytes as they were before `added` columns came, and where they now end.

    The bytes are empty if `data` cannot have been made so. The caller checks them by their digest.
    """
    line = data[: data.find(b"\n") + 1]
    header = line.rstrip(b"\r\n")
    before = header.rsplit(delimiter, added)[0]
    stop = size + len(header) - len(before) + rows * added
    end = _line_end(data[:stop], rows + 1)
    if end is None:
        return b"", 0
    earlier = before + end + data[len(line) : stop].replace(delimiter * added + end, end)
    return (earlier, stop) if len(earlier) == size else (b"", 0)


def _line_end(data: bytes, lines: int) -> bytes | None:
    """What ends every line, if there are exactly so many."""
    if data.count(b"\n") != lines or not data.endswith(b"\n"):
        return None
    if b"\r" not in data:
        return b"\n"
    return b"\r\n" if data.count(b"\r\n") == lines == data.count(b"\r") else None
