"""Labels as gauge rooms write them."""

import pytest

from threadgauge.errors import Refusal
from threadgauge.standards import sides


@pytest.mark.parametrize(
    ("label", "plain"),
    [
        ("3/4-14 G (BSPP)", "G3/4"),
        ("3/8 G", "G3/8"),
        ('2"-11 G A', "G2A"),
        ("1-1/2-11 G(BSPP) B", "G1 1/2B"),
        ("1/4 BSP(BSPP)(G)", "G1/4"),
        ("1/4 BSP (BSPP)", "1/4 BSPP"),
        ("G1/4 (BSPP)", "G1/4"),
        ("3/4-16 (0.750-16)UNF 2A", "3/4-16 UNF-2A"),
        ("10-32(0.1900-32) UNJF 3A", "0.1900-32 UNJF-3A"),
        ("2-1/4(2.25)-12 UN 2B", "2 1/4-12 UN-2B"),
        ("5/16-18 (.312) UNC-2A", "5/16-18 UNC-2A"),
        ("40X7 Tr 7H", "Tr40x7-7H"),
        ("1/4-20 UNC-2B A/P", "1/4-20 UNC-2B"),
    ],
)
def test_a_label_is_its_plain_form(label, plain):
    assert sides(label) == sides(plain)


@pytest.mark.parametrize(
    ("label", "cause"),
    [
        ("3/4-16 (0.875-16) UNF 2A", "not the same size"),
        ("3/4-16 (0.750-20) UN 2A", "not the same size"),
        ("3/4-19 G", "has 14 threads per inch"),
        ("1 BSPP(G) 2A", "G has no class 2A"),
        ("1-11 G B PLUG", "classes of the external thread"),
        ("1/4-20 UNC-2B B/P", "give its thickness"),
        ("1/2-10 STUB ACME M2", "modified form"),
        ("M8 2級", "old JIS"),
        ("M8-6g WN", "check it on the drawing"),
        ("1/4-20 UNR-2B", "external form"),
        ("3/4-3 STUB ACME-2G nut", "series file"),
    ],
)
def test_a_refusal_never_advises_leaving_a_word_off(label, cause):
    with pytest.raises(Refusal, match=cause) as refusal:
        sides(label)
    assert "leave" not in str(refusal.value)


def test_a_coat_reads_alike_on_the_command_line_and_in_a_list(cli, tmp_path):
    label, coat = "1/4-20 UNC-2B GO PLUG BP", ".0002in min"
    (tmp_path / "jobs.csv").write_text(f"Part,Thread,Diameter,Coating\nA,{label},pitch,{coat}\n")
    for command in (("limits", label, "--coating", coat), ("jobs", tmp_path / "jobs.csv")):
        status, out, _ = cli(*command)
        assert status == 0 and "0.2187" in out and "half as much again" in out
    assert "taken as exactly 8um" in cli("check", "M10-6g", "--major", "9.8", "--coating", "8um")[1]


def test_an_old_size_has_a_note():
    assert "older profile" in " ".join(sides("M2.3x0.4-6H")[0].notes)
