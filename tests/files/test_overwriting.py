"""Writing over a file changes its content and nothing else."""

import os
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest

from solvers.files import load_case, save_case
from solvers.files.writing import overwrite, overwriting
from solvers.railway import InputError
from tests.repathing.tiny import triangle


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def count_in(path):
    return load_case(path).trains[0].count


@pytest.mark.parametrize("name", ["case.zip", "case.xlsx"])
def test_a_case_file_keeps_its_permissions_and_its_link(tmp_path, name):
    real, link = tmp_path / name, tmp_path / f"link-{name}"
    save_case(triangle(count=1), real)
    real.chmod(0o640)
    link.symlink_to(real)
    save_case(triangle(count=2), link)
    assert (mode(real), link.is_symlink(), count_in(real)) == (0o640, True, 2)


def test_a_folders_tables_keep_their_permissions_and_links(tmp_path):
    folder, elsewhere = tmp_path / "case", tmp_path / "ours.csv"
    save_case(triangle(count=1), folder)
    (folder / "trains.csv").rename(elsewhere).chmod(0o660)
    (folder / "trains.csv").symlink_to(elsewhere)
    (folder / "stations.csv").rename(folder / "Stations.CSV").chmod(0o600)
    save_case(triangle(count=2), folder)
    assert ((folder / "trains.csv").resolve(), count_in(folder)) == (elsewhere, 2)
    assert (mode(elsewhere), mode(folder / "stations.csv")) == (0o660, 0o600)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["case", "ours.csv"]


def test_a_table_that_cannot_be_written_leaves_all_the_others(tmp_path):
    save_case(triangle(count=1), tmp_path)
    (tmp_path / "stations.csv").rename(tmp_path / "Stations.CSV").write_text("older")
    (tmp_path / "trains.csv").unlink()
    (tmp_path / "trains.csv").symlink_to(tmp_path / "gone" / "trains.csv")
    before = sorted(tmp_path.iterdir())
    with pytest.raises(InputError, match="cannot be written"):
        save_case(triangle(count=2), tmp_path)
    assert (sorted(tmp_path.iterdir()), (tmp_path / "Stations.CSV").read_text()) == (
        before,
        "older",
    )


def test_a_failure_leaves_the_old_content(tmp_path):
    (file := tmp_path / "orders.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt), overwriting(file) as draft:  # noqa: PT012
        draft.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_second_name_sees_the_new_content(tmp_path):
    (file := tmp_path / "orders.csv").write_text("old")
    (tmp_path / "other.csv").hardlink_to(file)
    overwrite(file, b"new")
    assert (tmp_path / "other.csv").read_text() == "new"


def test_a_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "orders.csv")
    with ThreadPoolExecutor() as pool:
        pool.submit(overwrite, pipe, b"new")
        assert (pipe.read_bytes(), pipe.is_fifo()) == (b"new", True)


@pytest.mark.skipif(os.geteuid() != 0, reason="Only root can give a file away.")
def test_a_file_keeps_its_owner(tmp_path):
    (file := tmp_path / "orders.csv").write_text("old")
    os.chown(file, 1234, 4321)
    overwrite(file, b"new")
    assert (file.stat().st_uid, file.stat().st_gid, file.read_text()) == (1234, 4321, "new")
