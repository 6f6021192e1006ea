"""The Parallel routes tab's controls: a damping slider for each route of the chosen flow."""

from dashboard.components import form
from dashboard.components.actions import setting
from dashboard.state import PageState
from dashboard.wording import flow_name
from dashboard.workspaces.parallel.queries import Focus
from dashboard.workspaces.parallel.views import SOURCES, route_title
from solvers.parallel import ParallelRoute
from solvers.railway import MOST_DAMPING

_TIP = "A route counts as its length times its penalty (the paper’s damping). Less attracts trains."
_COMPLAINT = (
    f"A penalty multiplies a length, so it must be above 0. The method allows up to {MOST_DAMPING}."
)


def dampers(page: PageState, focus: Focus | None) -> form.Form:
    def damper(route: ParallelRoute) -> form.Field:
        change = setting("damping", route.key)
        return form.field(
            "slider",
            f"{route_title(route)}: penalty",
            route.damping,
            change,
            caption=f"{route_title(route)}, {route.via}",
            tip=_TIP,
            scale=(0.1, MOST_DAMPING, 0.02),
            isLogarithmic=True,
            typed=(1e-9, MOST_DAMPING),
            complaint=_COMPLAINT,
            remark=SOURCES[route.source] or "worked out",
            link=("restore", (*change, None)) if route.key in page.scenario.damping else None,
        )

    whole = form.Fields(page.scenario, setting).field(
        "tick", "Keep each row of trains whole", "whole"
    )
    title = flow_name(page.case, focus.flow) if focus else "No train has to move."
    routes = [route for route in focus.flow.routes if route.name != "planned"] if focus else []
    return [
        form.section([], whole),
        form.section("Route penalties", form.note(title), *map(damper, routes)),
    ]
