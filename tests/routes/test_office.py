from pathlib import Path

import pytest
import spacy
from spacy.tokens import DocBin
from spacy.training import Example

from spacy_procflow import ProcflowError
from spacy_procflow.routes import follow
from spacy_procflow.routes.actions import Segment
from spacy_procflow.routes.office.augment import Part, mirrored, recounted
from spacy_procflow.routes.office.baseline import rule_segments
from spacy_procflow.routes.office.corpus import parse_tagged, read_directions
from spacy_procflow.routes.office.scoring import score_segments

CORPUS = Path(__file__).parents[2] / "corpus" / "en_routes"
TAGGED = {
    "n": "[GHL1] Turn left, [EDR1] then the first door on the right.",
    "b2": "[EDR2] Take the second door on the right.",
    "w": "[GHL1] Go left [EDSZ] and through the door ahead.",
}


def labels(doc):
    return [(span.label_, span.text) for span in doc.spans["route"]]


def test_every_direction_of_the_corpus_reaches_its_room():
    directions = read_directions(CORPUS)  # which refuses any that doesn't
    assert len({each.text for each in directions}) == len(directions) >= 400
    assert len({each.plan_name for each in directions}) == 6


@pytest.mark.parametrize(
    "line, fault",
    [
        ("office 0,6,0 b1 | [EDR2] second right", "lead to b2, not b1"),
        ("office 0,6,0 b1 | [EDR3] third right", "EDR3, is impossible"),
        ("office 0,6,0 b1 | [EDQ1] first right", "no action"),
        ("office 0,6,0 b1 | [EDR1]", "no text"),
        ("office 0,6,0 b1 first right", "can't be read"),
        ("attic 0,6,0 b1 | [EDR1] first right", "attic.json"),
        ("# version 2", "version 2"),
    ],
)
def test_a_bad_line_is_named(office_file, tmp_path, line, fault):
    (tmp_path / "a.txt").write_text(f"\n{line}\n")
    with pytest.raises(ProcflowError, match=f"line 2: .*{fault}"):
        read_directions(tmp_path)


@pytest.mark.parametrize("options", [[], ["--paper"]])
def test_fit_then_follow(procflow, office_file, tmp_path, options):
    lines = [f"office 0,6,0 {room} | {tagged}\n" for room, tagged in TAGGED.items()]
    (tmp_path / "a.txt").write_text("".join(lines * 3))
    assert procflow("route", "fit", tmp_path, tmp_path / "model", *options).returncode == 0
    for room, tagged in TAGGED.items():
        text, _ = parse_tagged(tagged)
        assert follow(text, office_file, "0,6,0", model=tmp_path / "model").room == room
    assert "--force" in procflow("route", "fit", tmp_path, tmp_path / "model").stderr


def test_the_component_works_as_it_is_added():
    nlp = spacy.blank("en")
    nlp.add_pipe("procflow_route")
    doc = nlp("make left, first door on the right")
    assert labels(doc) == [("GHL1", "make left,"), ("EDR1", "first door on the right")]
    assert labels(next(DocBin(docs=[doc]).get_docs(nlp.vocab))) == labels(doc)
    assert [labels(each) for each in nlp.pipe(["", " \n"])] == [[], []]


def test_the_component_learns_saves_and_loads(tmp_path):
    nlp = spacy.blank("en")
    nlp.add_pipe("procflow_route", config={"features": "paper", "varied_copies": 0})
    examples = []
    for text, segments in map(parse_tagged, TAGGED.values()):
        spans = [(start, end, action) for action, start, end in segments]
        examples.append(Example.from_dict(nlp.make_doc(text), {"spans": {"route": spans}}))
    nlp.initialize(lambda: examples)
    nlp.to_disk(tmp_path)
    loaded = spacy.load(tmp_path)
    assert loaded.get_pipe("procflow_route").labels == ("EDR1", "EDR2", "EDSZ", "GHL1")
    assert loaded.evaluate(examples)["route_f"] == 1


@pytest.mark.parametrize(
    "text, actions",
    [
        ("make left, first door on the right", "GHL1 EDR1"),
        ("Take the second right. At the end go left, then the door ahead.", "GHR2 GHLZ EDSZ"),
    ],
)
def test_the_baseline(text, actions):
    assert [segment.action for segment in rule_segments(text)] == actions.split()


def test_overlap_forgives_a_boundary_but_not_an_action():
    gold = [Segment("GHL1", 0, 5), Segment("EDR1", 6, 9)]
    scores = score_segments([(gold, [Segment("GHL1", 0, 3), Segment("EDR2", 4, 9)])])
    assert (scores["route_f"], scores["route_overlap_f"]) == (0, 0.5)


def test_copies_keep_words_and_labels_in_step():
    part = Part("EDR3", "skip two doors , it is right there , the third on your right".split())
    assert mirrored([part]) == [Part("EDL3", [*part.forms[:-1], "left"])]
    assert recounted(part, 6) == Part(
        "EDR6", "skip five doors , it is right there , the sixth on your right".split()
    )
    counted_out = Part("EDR3", "not the first door or the second but the third".split())
    assert recounted(counted_out, 6) == counted_out
