"""Standard output and standard error, which may be full, closed, or short of some letters."""

import codecs
import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from io import TextIOBase, TextIOWrapper
from typing import TextIO

_LOOKALIKES = {"−": "-", "–": "-", "’": "'", "×": "x", "→": "->", "≤": "<="}


class _GuardedStream(TextIOBase):
    """Remembers its first failure instead of raising it, so that the work is not lost to it."""

    def __init__(self, stream: TextIO | None) -> None:
        """Python gives None for a stream that was closed when it started."""
        self._stream = stream
        self.failure: OSError | None = None
        if isinstance(stream, TextIOWrapper):
            # Windows would write a file or a pipe in the local code page.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="lookalike")

    def write(self, text: str) -> int:
        if self._stream:
            with self._noting_failure(self._stream):
                self._stream.write(text)
        else:
            self.failure = OSError(errno.EBADF, "It is closed")
        return len(text)

    def flush(self) -> None:
        if self._stream and not self._stream.closed:
            with self._noting_failure(self._stream):
                self._stream.flush()

    def isatty(self) -> bool:
        return bool(self._stream and self._stream.isatty())

    @contextmanager
    def _noting_failure(self, stream: TextIO) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.failure = self.failure or error
            # Python flushes the stream once more as it exits, and would complain then.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Within this, printing never fails. `require_delivered` tells whether the result got out."""
    codecs.register_error("lookalike", _lookalike)
    _occupy_closed_descriptors()
    output, errors = _GuardedStream(sys.stdout), _GuardedStream(sys.stderr)
    with output, errors, redirect_stdout(output), redirect_stderr(errors):
        yield


def require_delivered() -> None:
    """Raise `InputError` if output was lost, unless its reader had had enough, as `head` has."""
    sys.stdout.flush()
    failure = sys.stdout.failure if isinstance(sys.stdout, _GuardedStream) else None
    if failure and not _is_broken_pipe(failure):
        from solvers.railway import InputError, Problem

        cause = f"The output cannot be written: {failure.strerror}."
        raise InputError([Problem(cause, "Send it to another place.")])


def _is_broken_pipe(error: OSError) -> bool:
    is_so_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or is_so_on_windows


def _occupy_closed_descriptors() -> None:
    """The next file to be opened would take the number, and get what is meant for the stream."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)


def _lookalike(error: UnicodeError) -> tuple[str, int]:
    """For a terminal that lacks some letters. A minus sign must not be lost with them."""
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_LOOKALIKES.get(letter, "?") for letter in lacking), error.end
