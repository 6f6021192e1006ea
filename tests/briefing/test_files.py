import json
from io import BytesIO

import pytest
from lxml import etree, html
from openpyxl import load_workbook
from pptx import Presentation

from dashboard.briefing import deck, html_briefing
from dashboard.briefing.slides.master import BODY
from dashboard.briefing.slides.tables import parts
from dashboard.briefing.table import Column, table
from dashboard.cli import main
from dashboard.components import minimap
from dashboard.components.theme import LIGHT

SHOWN = '=1+1 <script>"& 蚌埠'


def changed_trains(options):
    return [a.train for a in options.recommended.report.plan.assignments if a.outcome != "planned"]


def test_the_page_has_every_order_and_needs_nothing_else(east):
    page = html.fromstring(html_briefing(*east))
    assert page.xpath("(//table)[last()]//td[1]/b/text()") == changed_trains(east[2])
    assert len(page.xpath("//article//svg")) == len(east[2].options)
    assert not page.xpath("//script | //link | //*[@src or @href]")
    assert "url(" not in page.findtext(".//style")


def test_names_stay_text_on_the_page(awkward):
    page = html.fromstring(html_briefing(*awkward))
    assert not page.xpath("//script")
    assert page.findtext(".//h1").startswith(SHOWN)
    assert SHOWN in page.xpath("//svg//text/text()")


def test_the_deck_is_native_and_stays_on_its_slides(east):
    slides = Presentation(BytesIO(deck(*east)))
    assert slides.slide_width * 9 == slides.slide_height * 16
    trains, series = [], []
    for slide in slides.slides:
        assert len({s.shape_id for s in slide.shapes}) == len(slide.shapes)
        assert not slide.element.xpath(".//p:pic")
        for shape in slide.shapes:
            assert 0 <= shape.left <= slides.slide_width - shape.width
            assert 0 <= shape.top <= slides.slide_height - shape.height
            if shape.has_table and slide.shapes.title.text.startswith("Orders"):
                head, *rows = (row.cells[0].text.split("\n")[0] for row in shape.table.rows)
                assert head == "Train"
                trains += rows
            if shape.has_chart:
                series += [each.name for each in shape.chart.series]
    assert trains == changed_trains(east[2])
    assert series == [option.name for option in east[2].options]


def test_names_stay_text_in_the_deck_and_its_workbook(awkward):
    slides = list(Presentation(BytesIO(deck(*awkward))).slides)
    titles = [slide.shapes.title.text for slide in slides]
    assert titles[0].startswith(SHOWN)
    assert titles.count("The options side by side") == 2
    (chart,) = (shape.chart for slide in slides for shape in slide.shapes if shape.has_chart)
    sheet = load_workbook(BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
    for series, option in zip(chart.series, awkward[2].options, strict=True):
        name, costs = series._element.xpath("c:tx//c:f/text() | c:xVal//c:f/text()")
        cell = sheet[name.partition("!")[2].replace("$", "")]
        assert (cell.value, cell.data_type) == (minimap.legible(option.name), "s")
        peak = sheet[costs.partition("!")[2].replace("$", "")][1][0]
        assert peak.value == round(option.report.total.added.range.mode)


def test_even_an_endless_cell_fits_a_slide():
    endless = table([Column("A", 1), Column("B", 9)], [("站" * 9000, "word " * 9000), ("a", "b")])
    pages = list(parts(endless, BODY, 12))
    assert sum(len(rows) - 1 for rows in pages) == 2
    assert all(sum(row.height for row in rows) <= BODY.height for rows in pages)


def test_the_map_keeps_to_its_canvas_and_marks_where_trains_turn(timed):
    case, scenario, options = timed
    plan = options.options[0].report.plan
    drawing = minimap.draw(case, scenario.closures_in(case), plan, [plan], (300, 200))
    ends = [end for line in drawing.track for end in line]
    assert all(-1e-6 < x < 300 + 1e-6 and -1e-6 < y < 200 + 1e-6 for x, y in ends)
    at = {name: spot for spot, _, name in drawing.names}
    assert (at["Harwick"], "turned") in drawing.halts
    assert "Kestrel Park" in etree.fromstring(minimap.svg(drawing, LIGHT)).itertext()


@pytest.mark.parametrize(("name", "start"), [("b.html", b"<!doctype"), ("b.PPTX", b"PK")])
def test_the_command_writes_a_briefing_with_nothing_closed(tmp_path, capsys, name, start):
    assert main(["brief", "corridor", "--out", str(tmp_path / name), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["file"] == str(tmp_path / name)
    assert printed["options"][0]["figures"]["cost"] == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "told"), [("b.pdf", ".html or .pptx"), ("no/b.html", "no folder"), ("", "a folder")]
)
def test_a_bad_place_is_refused_before_the_case_is_read(tmp_path, capsys, name, told):
    assert main(["brief", "no-such-case", "--out", str(tmp_path / name)]) == 2
    assert told in capsys.readouterr().err


def test_the_command_briefs_the_plan_that_repath_gives(tmp_path, capsys):
    closure = "--block", "kestrel-park_linden-cross", "--during", "11:55-12:40"
    incident = "commuter-line", "--reopen", *closure
    main(["repath", *incident, "--json"])
    plan = json.loads(capsys.readouterr().out)
    main(["brief", *incident, "--json", "--out", str(out := tmp_path / "briefing.pptx")])
    told = json.loads(capsys.readouterr().out)
    [figures] = (o["figures"] for o in told["options"] if o["name"] == told["recommended"])
    assert (figures["cost"], figures["passenger_min"]) == (
        plan["added_cost"],
        plan["passenger_min"],
    )
    orders = [s.table for s in list(Presentation(out).slides)[-1].shapes if s.has_table]
    assert any(cell.text.count("→") == 2 for cell in orders[0].iter_cells())
