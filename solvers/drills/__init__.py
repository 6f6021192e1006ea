"""Drills: an incident that a trainee answers by hand, marked against the solver's plan."""

# For the application only. These names are not public, and may change.
from solvers.drills.drill import Decisions as Decisions
from solvers.drills.drill import Drill as Drill
from solvers.drills.drill import Kind as Kind
from solvers.drills.drill import Setback as Setback
from solvers.drills.drill import refusal as refusal
from solvers.drills.extra import ExtraTask as ExtraTask
from solvers.drills.file import bundled_drills as bundled_drills
from solvers.drills.file import drill_bytes as drill_bytes
from solvers.drills.file import read_drill as read_drill
from solvers.drills.generator import THEMES as THEMES
from solvers.drills.generator import Theme as Theme
from solvers.drills.generator import generate as generate
from solvers.drills.generator import themes_for as themes_for
from solvers.drills.hump import HumpTask as HumpTask
from solvers.drills.marking import Debrief as Debrief
from solvers.drills.tasks import Task as Task
from solvers.drills.tasks import debrief as debrief
from solvers.drills.tasks import is_midway as is_midway
from solvers.drills.tasks import task_of as task_of
from solvers.drills.trains.plan_state import PlanState as PlanState
from solvers.drills.trains.routes import route_through as route_through
from solvers.drills.trains.rules import DrillRules as DrillRules
from solvers.drills.trains.task import TrainsTask as TrainsTask
from solvers.drills.unfolding import after_issuing as after_issuing
from solvers.drills.unfolding import at_the_end as at_the_end
from solvers.drills.unfolding import buses_called as buses_called
from solvers.drills.unfolding import round_task as round_task
from solvers.drills.unfolding import timed_plan as timed_plan
