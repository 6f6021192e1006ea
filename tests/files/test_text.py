"""Encodings, separators and the shape of a text file."""

import random

import pytest

HEADER = "id,from,to,length_km,capacity\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings(load, tiny, encoding):
    case = load(stations=tiny["stations"].replace("Aston", "北京 Süd").encode(encoding))
    assert (case.station["A"].name, case.notes) == ("北京 Süd", ())


@pytest.mark.parametrize(
    ("encoding", "title", "names"),
    [
        ("cp1252", "1252", "Zürich,Liège,Orléans,Besançon,Gießen,Málaga,Århus,Évry,L’Étang"),
        ("cp1250", "1250", "Łódź,Poznań Główny,Gdańsk Wrzeszcz Łąki"),
        ("cp1251", "1251", "Москва,Тверь,Харків,Нижний Новгород"),
        ("gb18030", "GB18030", "北京,上海虹桥,徐州东,蚌埠南,南京南,合肥,天津,济南西,G1次,深圳"),
        ("cp932", "932", "東京,新大阪,さいたま"),
    ],
)
def test_one_name_in_a_code_page(load, tiny, encoding, title, names):
    for name in names.split(","):
        case = load(stations=tiny["stations"].replace("Aston", name).encode(encoding))
        assert case.station["A"].name == name
        assert title in case.notes[0].cause


SAVED = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(",", "\t"),
    "decimal_commas": lambda text: text.replace(",", ";").replace(".", ","),
    "sep_line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "padded": lambda text: text.replace(",", " , "),
    "padded_quotes": lambda text: '"' + text.replace(",", '" , "').replace("\n", '" \n"')[:-1],
    "titles": lambda text: "Stations, trains, etc.\nBy us, today\n\n" + text.replace(",", ";"),
    "empty_rows": lambda text: text.replace("\n", "\n,,\n \n"),
    "empty_columns": lambda text: "".join(f",{line},\n" for line in text.splitlines()),
    "repeated_header": lambda text: text + text.splitlines()[0],
    "short_rows": lambda text: text.replace(",\n", "\n"),
    "code_fence": lambda text: f"```csv\n{text}```\n",
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms_equal_the_clean_file(load, tiny, assert_tiny, form):
    case = load(**{table: SAVED[form](text) for table, text in tiny.items()})
    assert_tiny(case)
    assert case.notes == ()


MALFORMED = {
    "empty": (b"", "segments.csv: The file is empty."),
    "binary": (random.Random(1).randbytes(999), "segments.csv: The file holds binary data"),
    "cut_utf16": (HEADER.encode("utf-16")[:-1], "segments.csv: The file starts as UTF-16"),
    "mixed_encodings": ("id\nééé\n".encode() + b"\xe9\n", "segments.csv, row 3: The file is UTF-8"),
    "unclosed_quote": (HEADER + 'ab,A,B,1,\nbc,"B,C,2,\n', "segments.csv, row 3: A cell opens"),
    "long_row": (HEADER + "ab,A,B,12,5,10\nbc,B,C,2,\n", "segments.csv, row 2: The row has 6"),
    "no_header": ("ab,A,B,1\nbc,B,C,2\n", "segments.csv, row 1: No row names the table's columns"),
    "repeated_column": (
        "id,from,to,length_km,Length\nab,A,B,1,1\nbc,B,C,2,2\n",
        "segments.csv, row 1, column Length: Columns 4 and 5 both give length_km.",
    ),
}


@pytest.mark.parametrize("defect", MALFORMED)
def test_a_malformed_file_gives_one_message(problems, defect):
    content, message = MALFORMED[defect]
    (problem,) = problems(segments=content)
    assert problem.startswith(message)


def test_rows_are_numbered_as_in_a_spreadsheet(problems):
    (problem,) = problems(stations='Title\n\nid,name,capacity\nA,"two\nlines",\nB,,x\nC,,\n')
    assert problem.startswith("stations.csv, row 5, column capacity:")


def test_a_row_of_totals_is_not_a_station(load):
    case = load(stations="id,capacity\nA,1\nB,2\nC,3\nTotal,6\n")
    assert list(case.station) == ["A", "B", "C"]
    assert case.notes[0].row == 5


def test_a_stray_separator_before_a_blank_cell_is_noted(load):
    (note,) = load(segments=HEADER + "ab,A,B,12,5,\nbc,B,C,2,\n").notes
    assert str(note).startswith("segments.csv, row 2: The row has 6 cells")


@pytest.mark.parametrize("name", ["太原", "唐山", "通辽", "沙坪"])
def test_chinese_that_may_be_valid_utf8(load, name):
    case = load(stations=f"id,name\nA,{name}\nB,\nC,\n".encode("gb18030"))
    assert case.stations[0].name == name
    assert "GB18030" in case.notes[0].cause


@pytest.mark.parametrize("name", ["太原", "Liège", "Å", "Łódź", "Уфа", "Βόλος", "חיפה", "±5°", "½"])
def test_a_lone_name_in_utf8(load, name):
    case = load(stations=f"id,name\nA,{name}\nB,\nC,\n")
    assert (case.stations[0].name, case.notes) == (name, ())
