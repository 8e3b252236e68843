"""Results to standard output; warnings and progress to standard error."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import click

from rcmcbr.progress import Progress
from rcmcbr.reports.document import Document
from rcmcbr.reports.records import Record, json_text, records_csv

_PIPED_WIDTH = 120


def emit(
    output_format: str,
    payload: Record | Sequence[Record],
    document: Callable[[], Document],
    *,
    records: Iterable[Record] | None = None,
    columns: Iterable[str] = (),
    report: Path | None = None,
    warned: Iterable[str] = (),
) -> None:
    """Print `payload` as JSON, `records` (by default the payload) as CSV, or the document.

    `warned` are on standard error, so the printed document leaves them out. The report keeps them.
    """
    laid_out = cache(document)
    if report is not None:
        from rcmcbr.reports.html import write_html

        write_html(report, laid_out())
        note(f"Wrote {report}")
    if output_format == "table":
        show(laid_out().without_warnings(warned))
    elif output_format == "json":
        _write_utf8(json_text(payload, escaped=True) + "\n")
    else:
        if records is None:
            records = [payload] if isinstance(payload, Mapping) else payload
        _write_utf8(records_csv(records, columns))


def show(document: Document) -> None:
    from rich.console import Console

    from rcmcbr.reports.terminal import render

    width = None if sys.stdout.isatty() or "COLUMNS" in os.environ else _PIPED_WIDTH
    page = render(document)
    with _closed_pipe_as_on_posix():
        Console(highlight=False, width=width).print(page, crop=False)


def note(message: str) -> None:
    click.echo(message, err=True)


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        note(f"Warning: {message}")


@contextmanager
def progress(label: str) -> Iterator[Progress]:
    """Yields a function that takes the fraction done. The bar appears at its first call."""
    bar = None

    def advance(fraction: float) -> None:
        nonlocal bar
        if bar is None:
            bar = click.progressbar(length=1000, label=label, file=sys.stderr)
        bar.update(round(fraction * 1000) - bar.pos)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.render_finish()


def _write_utf8(text: str) -> None:
    """Data for programs is UTF-8 with its own line ends, whatever the console uses."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    with _closed_pipe_as_on_posix():
        sys.stdout.write(text)
        sys.stdout.flush()


@contextmanager
def _closed_pipe_as_on_posix() -> Iterator[None]:
    """Windows calls a closed pipe an invalid argument. Click ends quietly only on EPIPE."""
    try:
        yield
    except OSError as error:
        if error.errno == errno.EINVAL:
            raise BrokenPipeError(errno.EPIPE, "Broken pipe") from error
        raise
