"""Ctrl+C, which must end the program soon, whatever it is doing."""

import atexit
import os
import signal
import socket
import sys
import time
from collections.abc import Callable
from threading import Thread

INTERRUPTED = 130
_TIDYING_S = 1.0


def run_interruptibly(command: Callable[[], int]) -> int:
    """Run the process's one command, and give its exit code, which is 130 after Ctrl+C.

    The command gets one `KeyboardInterrupt`, and a second in which to tidy up. Then the process is
    ended: compiled code may not look up for minutes, and Python waits for its threads.
    """
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        return command()  # A job in the background is meant to ignore it.
    is_interrupted = is_over = False

    def interrupt(*_: object) -> None:
        nonlocal is_interrupted
        was_interrupted, is_interrupted = is_interrupted, True
        # Raised within a finaliser, the exception would only be printed.
        sys.unraisablehook = lambda _: None
        if not (was_interrupted or is_over):
            raise KeyboardInterrupt

    @atexit.register
    def skip_teardown() -> None:
        """Registered first, it runs last. Freeing a large case would take a second or more."""
        if is_interrupted:
            os._exit(INTERRUPTED)

    try:
        signal.signal(signal.SIGINT, interrupt)
        _start_watchdog()
        code = command()
    except BaseException:
        # Libraries turn the interruption into errors of their own, such as an ImportError.
        if not is_interrupted:
            raise
    finally:
        is_over = True
    return INTERRUPTED if is_interrupted else code


def _start_watchdog() -> None:
    """A handler waits for the main thread to run Python again, but this socket is told at once."""
    reader, writer = socket.socketpair()
    writer.setblocking(False)
    signal.set_wakeup_fd(writer.detach(), warn_on_full_buffer=False)

    def watch() -> None:
        while signal.SIGINT not in reader.recv(64):
            pass
        time.sleep(_TIDYING_S)
        os._exit(INTERRUPTED)

    Thread(target=watch, daemon=True).start()
