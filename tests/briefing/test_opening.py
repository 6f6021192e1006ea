"""A briefing's first page, its marks on money, and the options that it offers."""

from dataclasses import replace
from io import BytesIO

import pytest
from lxml import html
from pptx import Presentation

from dashboard.briefing import Remarks, deck, html_briefing
from dashboard.briefing.content import compose
from dashboard.cli import main
from solvers.files import load_case
from solvers.railway import Closure, InputError, Scenario, clock
from solvers.railway.buses import BusFleet
from solvers.response import buses_in, check, issue, propose, respond
from solvers.travel import impact

CORRIDOR = load_case("corridor")
# 103 reaches Q at 09:35, and waits there until 09:50.
SHORT = Scenario(closures=[Closure(segment="Q-R", start=570, until=590, cause="signal failure")])


def briefed(case, scenario, remarks=None):
    return compose(case, scenario, propose(case, scenario, time_limit_s=0), remarks)


def told(briefing):
    return {s.heading: " ".join([s.lead, *s.lines]).strip() for s in briefing.opening.sections}


def test_it_opens_with_a_directors_questions_and_no_money():
    remarks = Remarks(author=" A. Rao ", account="Engineers are on site.", next_update=585)
    sections = told(briefed(CORRIDOR, SHORT, remarks))
    assert list(sections) == [
        "What happened",
        "Who is affected",
        "What is being done",
        "Back to normal",
        "Next update",
        "Written by",
    ]
    assert sections["What happened"].startswith("Engineers are on site. Q – R is closed from 09:30")
    assert sections["What happened"].count("signal failure") == 1
    assert sections["What is being done"] == "Hold 1 train."
    assert "fully open at 09:50" in sections["Back to normal"]
    assert (sections["Next update"], sections["Written by"]) == ("09:45", "A. Rao")
    assert "cost" not in str(sections)


def test_nothing_is_made_up_for_what_was_not_given(paper):
    sections = told(compose(*paper))
    assert "The cause has not been given." in sections["What happened"]
    assert "The number of people is not known" in sections["Who is affected"]
    assert sections["Back to normal"].startswith("Not known")
    assert (sections["Next update"], sections["Written by"]) == ("No time set", "No name given")


def test_people_are_counted_by_their_journeys(timed):
    case, scenario, options = timed
    plan, briefing = options.recommended.report.plan, compose(*timed)
    found = impact(case, scenario, plan)
    people, delay, _, normal = (figure.text for figure in briefing.opening.key_figures)
    assert int(people.replace(",", "")) == pytest.approx(found.affected, rel=0.05)
    assert (delay, normal) == (f"{found.mean_min:.0f} min", clock(plan.normal_at))


@pytest.mark.parametrize(
    ("now", "done", "to_do", "heading"),
    [
        (572, "No order has been carried out yet.", "Hold 1 train.", "Orders still to carry out"),
        (595, "1 train held.", "Nothing.", "Orders done"),
    ],
)
def test_with_a_clock_what_is_done_stands_apart(now, done, to_do, heading):
    issued = issue(CORRIDOR, SHORT, respond(CORRIDOR, SHORT).plan)
    briefing = briefed(CORRIDOR, issued.model_copy(update={"now": now}))
    assert briefing.origin.endswith(f"As at {clock(now)}")
    assert (told(briefing)["Done so far"], told(briefing)["Still to do"]) == (done, to_do)
    assert [title for title, _ in briefing.orders] == [heading]


def test_money_is_marked_only_where_it_is_not_the_railways_own(east):
    settings = CORRIDOR.settings.model_copy(update={"currency": ""})
    briefing = briefed(replace(CORRIDOR, costs=(), settings=settings), SHORT)
    assert briefing.cost_axis == "Added cost (default prices, no currency)"
    assert "default prices" in briefing.warnings[0]
    assert (compose(*east).cost_axis, compose(*east).warnings) == ("Added cost, CNY", [])


def test_buses_are_offered_with_and_without(timed, monkeypatch):
    monkeypatch.setattr("solvers.milp._GRACE_S", 600)  # Short searches, but none left out.
    case, scenario = timed[0], Scenario(buses=BusFleet(count=8, ready_min=5))
    in_use = respond(case, scenario, time_limit_s=0.5)
    options = propose(case, scenario, in_use=in_use, time_limit_s=1)
    assert f"with {buses_in(in_use.plan)} bus" in options.recommended.name
    [by_rail] = (option for option in options.options if not option.scenario.buses.count)
    assert by_rail.name.endswith("without buses")
    assert check(case, by_rail.scenario, by_rail.report.plan) == []
    briefing = compose(case, scenario, options)
    assert " link" in told(briefing)["What is being done"]
    assert "buses are charged at Turnout’s default price" in briefing.warnings[0]
    assert briefing.orders[-1][0] == "Bus departures"


def test_no_word_jars_after_an_accident(east, timed):
    for answer in east, timed:
        words = set(" ".join(html.fromstring(html_briefing(*answer)).itertext()).lower().split())
        assert not {word.strip(".,“”") for word in words} & {"hit", "safest", "safer", "safety"}


def test_the_writers_words_stay_text_on_the_page_and_in_the_deck(paper):
    remarks = Remarks(author="<b>Li</b>", account="<script>{{ 1 + 1 }}")
    page = html.fromstring(html_briefing(*paper, remarks))
    assert {remarks.author, remarks.account} <= set(page.xpath("//dd/p/text()"))
    slides = Presentation(BytesIO(deck(*paper, remarks)))
    assert slides.core_properties.author == remarks.author
    assert remarks.account in slides.slides[1].element.xpath(".//a:t/text()")


def test_a_next_update_after_midnight_is_on_the_next_day():
    assert Remarks(next_update=20).next_update_after(23 * 60 + 50) == 24 * 60 + 20
    with pytest.raises(InputError, match="Shorten it to 120"):
        Remarks(author="x" * 121)


def test_the_command_takes_the_writers_words_and_refuses_a_past_update(tmp_path, capsys):
    out = tmp_path / "b.html"
    command = ["brief", "corridor", "--block", "Q-R", "--during", "09:30-09:50", "--out", str(out)]
    assert main([*command, "--now", "09:40", "--next-update", "09:00"]) == 2
    assert "before the time now, 09:40" in capsys.readouterr().err
    assert main([*command, "--author", "Rao", "--account", "Ice.", "--next-update", "10:00"]) == 0
    assert {"Rao", "Ice.", "10:00"} <= set(html.parse(out).xpath("//dd/p/text()"))
