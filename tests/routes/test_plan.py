import pytest

from spacy_procflow import ProcflowError
from spacy_procflow.routes import Pose, plan_from_dict, read_plan
from spacy_procflow.routes.actions import carry_out
from spacy_procflow.routes.office.actions import OfficeActions

A, B, C = {"x": 0, "y": 0}, {"x": 0, "y": 1}, {"x": 0, "y": 2}


@pytest.mark.parametrize(
    "data, fault",
    [
        ([], 'no list of "nodes"'),
        ({"nodes": [A, B]}, 'no list of "edges"'),
        ({"nodes": [], "edges": []}, "empty"),
        ({"nodes": [A, {"x": 1}], "edges": [[0, 1]]}, 'node 1 has no number for "y"'),
        ({"nodes": [A, {"x": float("nan"), "y": 0}], "edges": [[0, 1]]}, "node 1 has no number"),
        ({"nodes": [A, {**B, "room": []}], "edges": [[0, 1]]}, '"room" of node 1'),
        ({"nodes": [A, A], "edges": [[0, 1]]}, "both at 0,0"),
        ({"nodes": [A, B], "edges": [[0, 2]]}, "edge 0 names node 2"),
        ({"nodes": [A, B], "edges": [[0, -1]]}, "edge 0 names node -1"),
        ({"nodes": [A, B], "edges": [[0, "1"]]}, "edge 0 is"),
        ({"nodes": [A, B], "edges": [[1, 1]]}, "to itself"),
        ({"nodes": [A, {"x": 1, "y": 1}], "edges": [[0, 1]]}, "diagonal"),
        ({"nodes": [A, B, C], "edges": [[0, 1], [0, 2]]}, "edge 1 overlaps"),
        ({"nodes": [A, B], "edges": [[0, 1]], "version": 2}, "version 2"),
    ],
)
def test_a_broken_map_names_its_fault(data, fault):
    with pytest.raises(ProcflowError, match=fault):
        plan_from_dict(data)


@pytest.mark.parametrize(
    "start, fault",
    [("0,7,0", "nearest is 0,6"), ("0,6,45", "heading is 45"), ("0,6", "X,Y,HEADING")],
)
def test_a_bad_start_names_its_fault(office, start, fault):
    with pytest.raises(ProcflowError, match=fault):
        plan_from_dict(office).poses(start)


def test_an_unknown_heading_is_all_four(office):
    assert [pose.heading for pose in plan_from_dict(office).poses("0,6,?")] == [0, 90, 180, 270]


def test_a_map_saved_as_utf16_is_the_same(office, office_file):
    office_file.write_text(office_file.read_text(), encoding="utf-16")
    assert read_plan(office_file).places == plan_from_dict(office).places


@pytest.mark.parametrize(
    "names, done, room",
    [
        ("EDR1", 1, "b1"),
        ("EDR2", 1, "b2"),
        ("EDRZ", 1, "b2"),
        ("EDL1", 1, "a2"),
        ("EDSZ", 1, "end"),
        ("GHL1 EDR1", 2, "n"),
        ("GHLZ EDSZ", 2, "w"),
        ("EDR3", 0, None),
        ("GHR1", 0, None),
        ("GHL1 GHL1", 1, None),
        ("EDR1 EDSZ", 1, "b1"),
    ],
)
def test_office_actions(office, names, done, room):
    plan = plan_from_dict(office)
    moves = carry_out(OfficeActions(), plan, Pose(0, 0), names.split())
    assert len(moves) == done
    assert (plan.room(moves[-1].path[-1]) if moves else None) == room


def test_only_the_first_action_may_turn_on_the_spot(office):
    plan, junction = plan_from_dict(office), Pose(1, 0)
    assert OfficeActions().go(plan, junction, "GHL1", first=True)[0].path[-1] == Pose(1, 270)
    assert OfficeActions().go(plan, junction, "GHL1") == []
