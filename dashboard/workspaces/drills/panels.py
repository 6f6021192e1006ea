"""The Drills tab's answers: the list of drills or an attempt's board, its figure and its map."""

from typing import Annotated

import plotly.graph_objects as go
from dash import Output

from dashboard.components import map as network_map
from dashboard.components.panels import Answer, Calls, Content
from dashboard.components.theme import palette
from dashboard.state import AppContext, Json, Request, Theme
from dashboard.workspaces.drills import boards, lobby
from dashboard.workspaces.drills.diagram import diagram
from dashboard.workspaces.drills.replay import replay
from dashboard.workspaces.drills.service import AttemptRequest, service_of
from dashboard.workspaces.yard.gantt import gantt
from solvers.drills import Decisions, ExtraTask, HumpTask
from solvers.railway import InputError


class BoardRequest(lobby.LobbyRequest):
    drill: AttemptRequest
    revision: int
    """Makes the page ask on every change, since the clock and the list of results move on."""


class FigureRequest(Request):
    drill: AttemptRequest
    colours: Theme
    revision: int


class NetworkRequest(Request):
    network_of: str | None = None
    """The id of the drill whose map is wanted."""


class BoardAnswer(Answer):
    lobby: Annotated[Json | None, Calls("drill.showLobby")] = None
    board: Annotated[Json | None, Calls("drill.showBoard")] = None
    refusal: Annotated[str | None, Calls("drill.showRefusal")] = None

    @classmethod
    def failure(cls, error: InputError) -> "BoardAnswer":
        return cls(refusal=str(error))


class FigureAnswer(Answer):
    chart: Annotated[go.Figure | None, Output("drill-chart", "figure")] = None


class NetworkAnswer(Answer):
    network: Annotated[Content, Output("drill-frame", "children")] = ()


def board(context: AppContext, asked: BoardRequest) -> BoardAnswer:
    if not asked.drill.attempt:
        return BoardAnswer(lobby=lobby.lobby(context, asked))
    return BoardAnswer(
        board=boards.board(service_of(context).state(asked.drill), asked.drill.train)
    )


def figure(context: AppContext, asked: FigureRequest) -> FigureAnswer:
    if not asked.drill.attempt:
        return FigureAnswer()
    state, colours = service_of(context).state(asked.drill), palette(asked.colours)
    if isinstance(task := state.task, HumpTask):
        chart = gantt(task.board(state.decisions), None, colours, is_clickable=False)
    elif isinstance(task, ExtraTask):
        chart = diagram(task, state.decisions, colours)
    elif state.drill.unfolds:
        plans, attempt = {"Your plan": state.decisions}, state.attempt
        if attempt.debrief:
            stored = {"Your plan": attempt.decisions, "Turnout’s plan": attempt.debrief["best"]}
            plans = {title: Decisions.model_validate(plan) for title, plan in stored.items()}
        chart = replay(state.drill, plans, colours)
    else:
        return FigureAnswer()
    return FigureAnswer(
        chart.update_layout(uirevision=f"{state.attempt.id} {len(state.decisions.issued)}")
    )


def network(context: AppContext, asked: NetworkRequest) -> NetworkAnswer:
    if not asked.network_of:
        return NetworkAnswer()
    case = service_of(context).drill(asked.network_of).case
    return NetworkAnswer([network_map.network(f"drill-{asked.network_of}", case, "drill-map")])


PANELS = board, figure, network
