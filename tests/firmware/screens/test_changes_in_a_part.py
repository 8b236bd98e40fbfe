"""What was measured with another wire or zero says nothing once they have been corrected."""

import pytest

ONE_PLACE_OF_TWO = """
choose ISO metric
choose M10
choose M10x1.5
choose 6g
choose Pitch, 3
choose Enter true
enter 0.8128
press up
choose Places:
choose 2
tool 11.6
wait 700
tool 10.10
wait 700
press pedal
tool 13
wait 700
expect 1/2 ok
"""
NEW_WIRES = "press up\nchoose Change the\nchoose Enter true\nenter 0.8660\n"
NEW_ZERO = "tool 0\nwait 700\npress up\nchoose Zero the\nwait 700\npress ok\n"


@pytest.fixture
def played(cli, tmp_path, built_once):
    def play(script):
        (tmp_path / "script.txt").write_text(f"tool 13\n{script}")
        status, out, err = cli("sim", "--script", tmp_path / "script.txt")
        assert status == 0, out + err

    return play


@pytest.mark.parametrize("change", [NEW_WIRES, NEW_ZERO, "press up\nchoose Places:\nchoose 3\n"])
def test_the_part_begins_again(played, change):
    played(f"{ONE_PLACE_OF_TWO}{change}wait 300\nexpect Begin part again\nexpect place 1/")


@pytest.mark.parametrize("change", [NEW_WIRES, NEW_ZERO])
def test_a_correction_is_forgotten(played, change):
    setting = "press up ok\ntool 10.4\nwait 700\ntool 13\nwait 700\nexpect Last: dia\n"
    played(f"{ONE_PLACE_OF_TWO}{setting}{change}wait 300\nexpect SETTING\nabsent Last: dia")


def test_a_stray_place_on_the_first_part_gives_no_advice(played):
    played(f"{ONE_PLACE_OF_TWO}tool 10.3\nwait 700\npress pedal\ntool 13\nwait 700\nabsent OFF CENTRE")


def test_choosing_the_thread_again_keeps_its_wire_and_places(played):
    again = "press back\nchoose ISO metric\npress ok ok ok\n"
    again += "choose Own limits\npress ok\nenter 8.870\nenter 8.990\n"
    played(f"{ONE_PLACE_OF_TWO}{again}press ok\nwait 300\nexpect 0.03200 in\npress up\nexpect Places: 2")
