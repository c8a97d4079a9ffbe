"""A half hull's and an envelope's findings, as their maintainers read and replay them."""

from random import Random

import pytest

from adversarial import traces
from adversarial._judge.claims import check_trace
from adversarial._report.files import write_report
from tests.adversarial.report.findings import blocks, findings_for, found, inserts, report_of

ROOF = inserts("0 0,0 2,2 4,4 2,2 -3")
LINES = inserts("0 0,1 -16777217")
OPERATIONS = ["insert", "vertices", "covers", "locate", "extreme", "maximum", "minimum"]


def written(lines, reply, folder, arguments=("--command", "./hull"), **promises):
    promises = {"operations": OPERATIONS, **promises}
    finding = found(lines, reply, **promises)
    check_trace(traces.loads(finding.text))
    write_report(report_of(finding, arguments=arguments, **promises), folder)
    return blocks(folder)[0], next(folder.glob("findings/*.svg")).read_text()


@pytest.mark.parametrize(
    ("request_", "reply", "reason"),
    [
        ("vertices", "0 2 4 2", "(2, 4) is above the chain of the answer, so it is not covered"),
        ("vertices", "0 0 0 2 2 4", "(4, 2) is outside the span of x of the chain of the answer"),
        ("vertices", "0 2 2 -3 2 4 4 2", "no vertex. (2, -3) is below the chain"),
        ("vertices", "2 4 4 2 0 2", "not in their order along the chain"),
        ("covers 1 -9", "false", "is covered: cross((0, 2), (2, 4), (1, -9)) = -24"),
    ],
)
def test_a_half_hulls_report_speaks_of_its_chain(request_, reply, reason, tmp_path):
    text, picture = written(ROOF + request_, reply, tmp_path, side="upper")
    assert "The upper chain is (0, 2) (2, 4) (4, 2)" in text
    assert reason in text
    assert "POLYGON" not in text
    assert ">upper hull<" in picture


@pytest.mark.parametrize(
    ("lines", "reply", "promises", "harm"),
    [
        (ROOF + "vertices", "4 2 0 2 0 0", {"side": "upper"}, 2 / 4),
        (ROOF + "vertices", "2 4 4 2", {"side": "upper"}, 2 / 4),  # to the answer's wall
        (ROOF + "vertices", "0 2 4 2", {"side": "lower"}, 5 / 29**0.5),
        (ROOF + "covers 1 -9", "false", {"side": "upper"}, 1 / 4),  # from the wall, not the floor
        (inserts("0 0,1 1e-18,2 0,1 -1") + "vertices", "0 0 2 0", {"side": "upper"}, 0),
        (inserts("0 0,1 -4") + "maximum 3", "-1", {}, 1 / 5),
        (LINES + "maximum 16777218", "0", {"numbers": "int64"}, 2**-24.5),
        (inserts(f"0 0,1 {-(2**60)}") + f"maximum {2**60 + 1}", "0", {"numbers": "int64"}, 0),
    ],
)
def test_harm_is_measured_from_the_chain_or_against_the_terms(lines, reply, promises, harm):
    finding = found(lines, reply, operations=OPERATIONS, **promises)
    assert finding.harm == pytest.approx(harm, rel=1e-6, abs=0)
    assert finding.valid_polygon is None


def test_an_envelopes_report_speaks_of_lines(tmp_path):
    subject = ("--subject", "lines:Envelope")
    text, picture = written(LINES + "maximum 16777218", "0", tmp_path, subject, numbers="int64")
    assert "maximum   16777218\n" in text
    assert "At x = 16777218, (1, -16777217) gives 1, and no line gives more." in text
    assert "The answer is the value of (0, 0)." in text
    assert "print(subject.maximum(16777218))" in text
    assert ">envelope<" in picture
    assert "x = 16777218 ± 2.4" in picture


@pytest.mark.parametrize("side", ["upper", "lower"])
@pytest.mark.parametrize("name", ["vertices", "locate", "extreme", "envelope"])
def test_any_wrong_answer_can_be_written_up(name, side, tmp_path):
    rng, values = Random(name + side), ["0", "-0.0", "1", "2", "0.1", "5e-324", "-1.7e308", "1e150"]
    promises, findings = {"operations": OPERATIONS, "side": side}, []
    for _ in range(16):
        points = [" ".join(rng.choices(values, k=2)) for _ in range(rng.randint(1, 4))]
        some, x = [*points, *points, "nan 1", "7 7"], rng.choice(values)
        request, reply = {
            "vertices": ("vertices", " ".join(rng.choices(some, k=rng.randint(0, 4))) or "none"),
            "locate": (f"locate {x} 1", rng.choice(["inside", "boundary", "outside"])),
            "extreme": (f"extreme {x} {1 if side == 'upper' else -1}", rng.choice(some)),
            "envelope": (
                f"{'maximum' if side == 'upper' else 'minimum'} {x}",
                rng.choice([*values, "nan", "inf"]),
            ),
        }[name]
        findings += findings_for(inserts(",".join(points)) + request, reply, **promises)
    assert len(findings) > 3
    write_report(report_of(*findings, **promises), tmp_path)
