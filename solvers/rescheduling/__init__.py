"""Rescheduling on the clock: holds, the order of trains, diversions, cancellations and turns.

Its public face is `solvers.response`.
"""

# For the application only. These names are not public, and may change.
from solvers.rescheduling.buses.words import bus_links as bus_links
from solvers.rescheduling.buses.words import bus_words as bus_words
from solvers.rescheduling.explain import explanation as explanation
from solvers.rescheduling.explain import misplaced_words as misplaced_words
from solvers.rescheduling.explain import order_words as order_words
from solvers.rescheduling.explain import reason_words as reason_words
from solvers.rescheduling.explain import uncounted_words as uncounted_words
from solvers.rescheduling.issuing import issued_train as issued_train
from solvers.rescheduling.plan import TimedPlan as TimedPlan
from solvers.rescheduling.roster import roster_of as roster_of
from solvers.rescheduling.rules import CLEAR_MIN as CLEAR_MIN
from solvers.rescheduling.rules import TOUCH_MIN as TOUCH_MIN
from solvers.rescheduling.runs import changed_runs as changed_runs
