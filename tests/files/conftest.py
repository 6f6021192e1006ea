import pytest

from solvers.files import load_case
from solvers.railway import InputError
from solvers.railway.validation import TABLES

TINY = {
    "settings": "key,value\nname,Tiny\nperiod_start,08:00\n",
    "stations": (
        "id,name,lat,lon\nA,Aston,51.5,-0.25\nB,Barton,51.75,-0.5\nC,Carlton,52.125,-0.75\n"
    ),
    "segments": "id,from,to,length_km,capacity\nab,A,B,12.5,10\nbc,B,C,1200,\n",
    "train_types": "id,name,electric\nE,Express,yes\n",
    "trains": "id,type,origin,destination,route\n7,E,A,C,ab|bc\n",
    "timetable": "train,station,arrives,departs\n7,A,,08:05\n7,B,08:20,08:21\n7,C,24:02,\n",
    "costs": "id,kind,per,low,mode,high\nrun,running,km,8,10,13\n",
}


@pytest.fixture
def tiny():
    """The tables of a case of three stations, as CSV text."""
    return dict(TINY)


@pytest.fixture
def write(tmp_path_factory):
    """Writes the tiny case to a new folder, with tables replaced, added or (by None) removed."""

    def write(**changes):
        folder = tmp_path_factory.mktemp("case")
        for name, content in (TINY | changes).items():
            if content is not None:
                data = content if isinstance(content, bytes) else content.encode()
                (folder / (name if "." in name else f"{name}.csv")).write_bytes(data)
        return folder

    return write


@pytest.fixture
def load(write):
    return lambda **changes: load_case(write(**changes))


@pytest.fixture
def problems(load):
    """The messages for the tiny case with some changes."""

    def problems(**changes):
        with pytest.raises(InputError) as raised:
            load(**changes)
        return [str(problem) for problem in raised.value.problems]

    return problems


@pytest.fixture
def assert_tiny(load):
    """Asserts that a case has just what the clean files give."""

    def assert_tiny(case):
        clean = load()
        for table in ("settings", *TABLES):
            assert getattr(case, table) == getattr(clean, table)

    return assert_tiny
