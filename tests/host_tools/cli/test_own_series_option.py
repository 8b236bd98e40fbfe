import json

import pytest

from tests.places import EXAMPLES

SERIES = ("--series", EXAMPLES / "series.csv")


def test_limits_gives_both_sides_as_the_shop_s_own_and_still_knows_the_standards(cli):
    status, out, _ = cli("limits", "Z7", "M10-6g", "--json", *SERIES)
    own, standard = map(json.loads, out.splitlines())
    bolt = own["external"]
    assert (status, bolt["origin"], bolt["flank_angle"]) == (0, "own", "55")
    assert (bolt["pitch"], own["internal"]["pitch"]["min"]) == ({"min": "6.260", "max": "6.360"}, "6.380")
    assert standard["pitch"]["max"] == "8.994"


def test_an_unquoted_name_is_one_thread(cli):
    status, out, _ = cli("limits", "Stem", "5/16", "--explain", *SERIES)
    assert (status, out.splitlines()[0]) == (0, "Stem 5/16  external, The shop's own")


@pytest.mark.parametrize(
    ("name", "arguments", "first_line"),
    [
        ("Z7 EXT", "--pitch 6.37", "NO-GO  OVER by 0.010 mm"),
        ("Z7 int", "--pitch 6.37", "NO-GO  UNDER by 0.010 mm"),
        # 6.36 + 3.165681 x 0.6 - 0.960491 = 7.29892
        ("Z7 EXT", "--over-wires 7.2989 --wire 0.6", "GO"),
        ("Z7 EXT", "--over-wires 7.2990 --wire 0.6", "NO-GO  OVER by 0.0001 mm"),
        ("Stem 5/16", "--major 0.31", "GO"),
    ],
)
def test_check(cli, name, arguments, first_line):
    assert cli("check", name, *arguments.split(), *SERIES)[1].splitlines()[0] == first_line


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["Z7"], "write Z7 EXT or Z7 INT"),
        (["Stem 5/16 INT"], "only the other side"),
        (["Z7 EXT", "--engagement", "L"], "your own limits"),
    ],
)
def test_refusals(cli, arguments, cause):
    status, out, err = cli("check", *arguments, "--pitch", "6.3", *SERIES)
    assert (status, out) == (2, "")
    assert cause in err
