"""The server's one poller of a live feed. It keeps the last good message for every page."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Thread

from dashboard.download import DownloadError
from solvers.files import live_timestamp
from solvers.railway import InputError
from solvers.words import counted

_FRESH_S = 180
_FRESH_POLLS = 3
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class FeedState:
    content: bytes = b""
    """The last good message. It is empty until there has been one."""
    timestamp: int = 0
    """When that was made, in seconds since 1970."""
    fault: str = ""
    """Why the latest try gave nothing, if it did not."""


class Poller:
    def __init__(
        self, fetch: Callable[[], bytes], every_s: float, clock: Callable[[], float] = time.time
    ) -> None:
        self._fetch, self._clock = fetch, clock
        self.every_s = every_s
        self.state = FeedState()
        """Replaced whole, so that other threads need no lock to read it."""

    def start(self) -> None:
        Thread(target=self._run, name="live feed", daemon=True).start()

    def poll(self) -> None:
        before = self.state
        try:
            self.state = self._newest()
        except (DownloadError, InputError) as error:
            self.state = replace(before, fault=f"The live feed is broken. {error}")
        except Exception as error:
            # Polling must go on. The error's own words could hold the address.
            self.state = replace(before, fault=f"The live feed failed: {type(error).__name__}.")
        if self.state.fault != before.fault:
            _log.warning("%s", self.state.fault or "The live feed is working again.")

    def staleness(self, state: FeedState) -> str:
        """That the message is too old to be called live, if it is."""
        age_s = self._clock() - state.timestamp
        if not state.content or age_s <= max(_FRESH_S, _FRESH_POLLS * self.every_s):
            return ""
        units = (("day", 86400), ("hour", 3600), ("minute", 60))
        age = next(counted(age_s // size, unit) for unit, size in units if age_s >= 2 * size)
        return f"The live feed is stale: its last update is {age} old."

    def _newest(self) -> FeedState:
        content = self._fetch()
        timestamp = live_timestamp(content)
        # A cache on the way may give an older message after a newer one.
        if timestamp < self.state.timestamp <= self._clock() + _FRESH_S:
            return replace(self.state, fault="")
        return FeedState(content, timestamp)

    def _run(self) -> None:
        while True:
            self.poll()
            time.sleep(self.every_s)
