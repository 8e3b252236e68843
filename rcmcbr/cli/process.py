"""Starts the command as a process. It imports little, so that Ctrl-C is ours from the start."""

import _thread
import atexit
import gc
import io
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

STOPPED = 130
RETRY_SECONDS = 0.02


def main() -> None:
    with _quiet_ctrl_c():
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")
        # Imports make many objects and little garbage. Collecting among them, as they load and
        # again at exit, slows a short command noticeably.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
        from rcmcbr.cli.main import cli

        cli(prog_name="rcmcbr", windows_expand_args=False)


@contextmanager
def _quiet_ctrl_c() -> Iterator[None]:
    """Ends with one line and status 130, whatever a library has made of the interrupt."""
    pressed = False

    def interrupt(*_: object) -> None:
        nonlocal pressed
        pressed = True
        raise KeyboardInterrupt

    # A job started in the background ignores the signal, and must go on doing so.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    sys.unraisablehook = _repeat_lost_interrupt
    try:
        yield
    except BaseException as error:
        finished = isinstance(error, SystemExit) and not error.code
        if finished or not pressed:
            raise
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sys.stderr.write("\nStopped.\n")
        sys.exit(STOPPED)


def _repeat_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """Python prints and drops an interrupt that lands in a finaliser, and every import runs one."""
    if not issubclass(lost.exc_type, KeyboardInterrupt):
        sys.__unraisablehook__(lost)
        return
    from threading import Timer

    if sys.platform == "win32":
        again = Timer(RETRY_SECONDS, _thread.interrupt_main)
    else:
        # Only a real signal wakes a thread that waits for input.
        again = Timer(RETRY_SECONDS, signal.pthread_kill, (_thread.get_ident(), signal.SIGINT))
    again.daemon = True
    again.start()
