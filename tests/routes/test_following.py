import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from spacy_procflow import ProcflowError
from spacy_procflow.routes import follow, to_svg


@pytest.mark.parametrize(
    "text, actions, room",
    [
        ("make left, first door on the right", "GHL1 EDR1", "n"),
        ("SECOND DOOR ON THE RIGHT", "EDR2", "b2"),
        ("turn lfet then its the 1st dor on ur rigth", "GHL1 EDR1", "n"),
        ("Skip one door on the right and go in the next.", "EDR2", "b2"),
        ("Turn left. That's a left by the piano. It's the door straight ahead.", "GHL1 EDSZ", "w"),
        pytest.param(
            "There's a hall on the left, but ignore it. Last door on the right.",
            "EDRZ",
            "b2",
            marks=pytest.mark.xfail(reason="a hallway dismissed afterwards can be read as a turn"),
        ),
    ],
)
@pytest.mark.parametrize("exact", [True, False])
def test_the_shipped_model_arrives(office, text, actions, room, exact):
    route = follow(text, office, (0, 6, 0), exact=exact)
    assert [leg.action for leg in route.actions] == actions.split()
    assert (route.room, route.warnings) == (room, [])
    assert " ".join(leg.text for leg in route.actions) == text


@pytest.mark.parametrize(
    "text, warning",
    [
        ("Go in the fifth door on the right.", "fifth door on the right, and the map has none"),
        ("Go past five doors, then it's the door on the right.", "the map has none"),
        ("Turn right, then it's the first door on the left.", "the map has none"),
        ("It's the twelfth door on the right.", "counts beyond 9"),
        ("the twenty-first door on the right", "counts beyond 9"),
        ("It's the second to last door on the right.", "counts from the end"),
        ("It's the first door on the right after you turn left.", "out of order"),
        ("Turn around, first door on the right.", "Turning around"),
        ("Turn left.", "end in a hallway"),
        ("banana bread", "doesn't say which way"),
    ],
)
def test_a_doubtful_reading_is_never_an_arrival(office, text, warning):
    route = follow(text, office, "0,6,0")
    assert warning in " ".join(route.warnings)
    assert not route.to_dict()["confident"]
    assert "Arrive" not in route.explain()


@pytest.mark.parametrize(
    "text, start, fault",
    [(" … ", "0,6,0", "empty"), ("left " * 1001, "0,6,0", "limit"), ("left", "0,6,180", "heading")],
)
def test_what_cannot_be_followed(office, text, start, fault):
    with pytest.raises(ProcflowError, match=fault):
        follow(text, office, start)


def test_text_stays_text_in_the_drawing(office):
    office["nodes"][6]["room"] = "<b>&"
    picture = to_svg(follow("first door on the right <i>\x00</i>", office, "0,6,0"))
    root = ElementTree.fromstring(picture)
    assert {"<b>&"} <= set(root.itertext())
    assert not [each for each in root.iter() if each.tag.endswith(("}b", "}i"))]


def test_the_command_prints_json(procflow, office_file):
    text = "Turn left, then the first door on the right."
    done = procflow("route", "follow", text, "--map", office_file, "--start", "0,6,0", "--json")
    route = json.loads(done.stdout)
    assert [(a["action"], a["text"]) for a in route["actions"]][0] == ("GHL1", "Turn left,")
    assert route["path"] == [
        [0, 6, 0],
        [0, 4, 0],
        [0, 4, 270],
        [-2, 4, 270],
        [-2, 4, 0],
        [-2, 3, 0],
    ]
    assert (route["end"], route["room"], done.stderr) == ([-2, 3, 0], "n", "")


def test_the_command_gives_one_line_for_a_broken_map(procflow, office_file):
    office_file.write_text("{")
    done = procflow("route", "follow", "left", "--map", office_file, "--start", "0,6,0")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert "office.json: is not valid JSON" in done.stderr


def test_following_needs_no_training_library(office):
    program = (
        "import sys; sys.modules.update(pycrfsuite=None, scipy=None, sklearn=None)\n"
        "from spacy_procflow.routes import follow\n"
        f"print(follow('first door on the right', {office}, '0,6,0').room)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "b1"
