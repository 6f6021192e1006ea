"""`turnout repath` says when its time has run out."""


def test_a_search_that_is_cut_short_says_so(turnout):
    _, found, _ = turnout("repath", "eastern-china", "--time-limit", "0.000001", "--json")
    assert found["timed_out"]
    assert any("no bottlenecks were sought" in note for note in found["notes"])
    _, text, _ = turnout("repath", "commuter-line", "--time-limit", "0.000001")
    assert "ran out, so there may be a better plan." in text


def test_a_search_that_ends_by_itself_does_not(turnout):
    _, found, _ = turnout("repath", "beijing-shanghai", "--json")
    assert (found["status"], found["timed_out"]) == ("optimal", False)
