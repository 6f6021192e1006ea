"""A case's network and traffic as arrays, for the methods that route trains. Not public."""

# For the application only. These names are not public, and may change.
from solvers.track.landmarks import prominence as prominence
from solvers.track.landmarks import via as via
from solvers.track.loads import Load as Load
from solvers.track.state import NetworkState as NetworkState
from solvers.track.timetable import Diagram as Diagram
from solvers.track.timetable import Run as Run
from solvers.track.timetable import accepted_runs as accepted_runs
from solvers.track.timetable import busy_hour as busy_hour
from solvers.track.timetable import planned_runs as planned_runs
from solvers.track.track import CASES_KEPT as CASES_KEPT
from solvers.track.track import Arcs as Arcs
from solvers.track.track import Floats as Floats
from solvers.track.track import Ints as Ints
from solvers.track.track import Mask as Mask
from solvers.track.track import track_of as track_of
from solvers.track.traffic import traffic_of as traffic_of
