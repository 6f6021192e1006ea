"""Late and cancelled trains from GTFS-Realtime trip updates."""

from solvers.files.live.days import service_day_of as service_day_of
from solvers.files.live.message import live_timestamp as live_timestamp
from solvers.files.live.reading import LiveUpdate as LiveUpdate
from solvers.files.live.reading import read_live as read_live
