"""Folders, zips, bundled names and uploads."""

import zipfile

import pytest

from solvers.files import bundled_cases, load_case
from solvers.files.cases.reading import read_case
from solvers.files.sheets import limits
from solvers.files.sheets.sources import sheets_at, sheets_in
from solvers.files.tables.layout import SheetOverride
from solvers.railway import InputError


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


@pytest.mark.parametrize("name", bundled_cases())
def test_bundled_cases_load_without_notes(name):
    assert load_case(name).notes == ()


def test_a_path_wins_over_a_bundled_name_only_if_it_has_tables(tmp_path, monkeypatch, tiny):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "beijing-shanghai").mkdir()
    assert len(load_case("beijing-shanghai").stations) == 8
    (folder / "stations.csv").write_text(tiny["stations"])
    assert len(load_case("beijing-shanghai").stations) == 3


@pytest.mark.parametrize("source", ["nowhere", "", "x" * 5000, "a\0b"])
def test_a_missing_path_lists_the_bundled_cases(source):
    with pytest.raises(InputError, match=r"use one of: .*beijing-shanghai"):
        load_case(source)


def test_a_case_without_a_name_takes_its_folders(write):
    folder = write(settings=None)
    assert load_case(folder).settings.name == folder.name


@pytest.mark.parametrize("folder", ["", "case/", "export\\my case\\"])
def test_zip(tmp_path, tiny, assert_tiny, folder):
    files = {f"{folder}{name}.csv": text for name, text in tiny.items()}
    files |= {"__MACOSX/case/._stations.csv": "\0\5\26\7", f"{folder}.DS_Store": "\0"}
    case = load_case(zipped(tmp_path / "case.zip", files))
    assert_tiny(case)
    assert case.notes == ()


def test_zip_of_two_cases(tmp_path, tiny):
    files = {"north/stations.csv": tiny["stations"], "south/segments.csv": tiny["segments"]}
    with pytest.raises(InputError, match="several folders: north, south"):
        load_case(zipped(tmp_path / "both.zip", files))


def test_truncated_zip(tmp_path, tiny):
    path = zipped(tmp_path / "case.zip", {"stations.csv": tiny["stations"]})
    path.write_bytes(path.read_bytes()[:60])
    with pytest.raises(InputError, match=r"case\.zip: The file is damaged"):
        load_case(path)


def test_zip_with_a_wrong_offset(tmp_path, tiny):
    path = zipped(tmp_path / "case.zip", {"stations.csv": tiny["stations"]})
    path.write_bytes(path.read_bytes()[:-3] + b"\x7f\0\0")
    with pytest.raises(InputError, match=r"case\.zip: The file is damaged"):
        load_case(path)


def test_zip_that_unpacks_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 2**20)
    with pytest.raises(InputError, match="holds 3 MB; the limit is 1 MB"):
        load_case(zipped(tmp_path / "case.zip", {"stations.csv": " " * 3 * 2**20}))


def test_too_many_rows(problems, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    (problem,) = problems(stations="id\n" * 11)
    assert problem.startswith("stations.csv: It has 11 rows; the limit is 10.")


def test_a_folder_without_tables(tmp_path):
    with pytest.raises(InputError, match="holds no tables"):
        load_case(tmp_path)


def test_an_upload_with_the_users_choices():
    sheets = sheets_in({"net.csv": b"Von;Nach;Strecke (m)\nA;B;700\n", "trains.csv": b"junk"})
    assert sheets[0].head() == [(1, ["Von", "Nach", "Strecke (m)"]), (2, ["A", "B", "700"])]
    choices = {
        "net.csv": SheetOverride(table="segments", columns={0: "from", 1: "to", 2: "length_km"}),
        "trains.csv": SheetOverride(table=None),
    }
    assert read_case(sheets, "Upload", choices).segment["A-B"].length_km == 0.7


def test_a_folder_that_holds_the_folder_of_tables(tmp_path, write, assert_tiny):
    (tmp_path / "pictures").mkdir()
    (tmp_path / "about.txt").write_text("Our railway")
    write().rename(tmp_path / "tables")
    assert_tiny(read_case(sheets_at(tmp_path), "Nested"))


def test_a_folder_that_holds_one_zip(tmp_path, tiny, assert_tiny):
    zipped(tmp_path / "case.zip", {f"{name}.csv": text for name, text in tiny.items()})
    assert_tiny(read_case(sheets_at(tmp_path), "Zipped"))
