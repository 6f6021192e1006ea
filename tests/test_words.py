import pytest

from solvers.words import counted, listed


def test_counted():
    words = [counted(n, "train") for n in (0, 1, 1.2, 1200)]
    assert words == ["0 trains", "1 train", "1 train", "1,200 trains"]


@pytest.mark.parametrize(
    ("names", "words"),
    [
        ("", ""),
        ("A", "A"),
        ("AB", "A and B"),
        ("ABCD", "A, B, C and D"),
        ("ABCDE", "A, B, C and 2 more"),
    ],
)
def test_listed(names, words):
    assert listed(list(names)) == words
