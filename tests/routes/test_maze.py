import numpy as np
import pytest

from spacy_procflow import ProcflowError
from spacy_procflow.routes import Pose, fit_model, follow, read_plan, save_model
from spacy_procflow.routes.decoding import end_probabilities
from spacy_procflow.routes.lattice import Lattice
from spacy_procflow.routes.maze.actions import MazeActions
from spacy_procflow.routes.maze.corpus import read_walks
from spacy_procflow.routes.maze.facts import MoveFacts
from spacy_procflow.routes.maze.features import read_wording
from spacy_procflow.routes.maze.lexicon import learn_lexicon
from spacy_procflow.routes.maze.training import Lesson, gradients
from spacy_procflow.routes.maze.weights import Grounding
from spacy_procflow.routes.words import read_words

ITEMS = {(0, 1): "sofa", (0, 3): "lamp"}
PLACES = [(0, y) for y in range(6)] + [(1, 2), (2, 2)]
EDGES = [f'node1="0,{y}" node2="0,{y + 1}" floor="wood"' for y in range(5)]
EDGES += [f'node1="{x},2" node2="{x + 1},2" floor="brick"' for x in range(2)]


def lessons():
    for y in range(6):
        for heading, step in ((0, -1), (180, 1)):
            start = (0, y, heading)
            yield "turn left", start, (0, y, (heading - 90) % 360)
            yield "turn right", start, (0, y, (heading + 90) % 360)
            for count, word in enumerate(("one", "two", "three"), 1):
                if 0 <= y + step * count < 6:
                    yield f"walk {word} steps", start, (0, y + step * count, heading)
            for word, goal in (("couch", 1), ("lamp", 3)):
                if goal != y:
                    yield f"go to the {word}", start, (0, goal, 0 if goal < y else 180)


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("maze")
    (folder / "maps").mkdir()
    nodes = [f'<node x="{x}" y="{y}" item="{ITEMS.get((x, y), "")}"/>' for x, y in PLACES]
    edges = [f"<edge {edge}/>" for edge in EDGES]
    (folder / "maps" / "map-tee.xml").write_text(f"<map>{''.join(nodes + edges)}</map>")
    examples = [
        f'<example map="Tee"><instruction>{text}</instruction><path>{path}</path></example>'
        for text, *path in lessons()
    ]
    (folder / "SingleSentence.xml").write_text(f"<examples>{''.join(examples * 3)}</examples>")
    save_model(fit_model(folder), folder / "model")
    return folder


@pytest.fixture
def tee(corpus):
    return corpus / "maps" / "map-tee.xml"


@pytest.mark.parametrize(
    "action, ends",
    [
        ("LEFT", [(0, 5, 270)]),
        ("TRAVEL:2", [(0, 3, 0)]),
        ("TRAVEL:6", []),
        ("UNTIL:brick", [(0, 2, 0)]),
        ("UNTIL:(end)", [(0, 0, 0)]),
        ("FACE:sofa", [(0, 5, 0)]),
        ("FACE:brick", []),
    ],
)
def test_maze_actions(tee, action, ends):
    plan = read_plan(tee)
    moves = MazeActions().go(plan, Pose(5, 0), action)
    assert [plan.coordinates(move.path[-1]) for move in moves] == ends


def test_a_word_for_a_landmark_is_learnt(corpus):
    assert learn_lexicon(read_walks(corpus))["couch"] == "sofa"


@pytest.mark.parametrize(
    "text, start, end",
    [
        ("Walk three steps. Turn right. Walk two steps.", "0,5,0", (2, 2, 90)),
        ("Walk four steps.", "0,5,0", (0, 1, 0)),  # a count that no lesson has
        ("Go to the couch.", "0,4,?", (0, 1, 0)),
    ],
)
def test_paths_alone_teach_it(corpus, tee, text, start, end):
    route = follow(text, tee, start, model=corpus / "model")
    assert (route.end, route.room, route.warnings) == (end, None, [])


def test_a_count_that_the_maze_lacks_is_doubted(corpus, tee):
    route = follow("Walk nine steps.", tee, "0,5,0", model=corpus / "model")
    assert "forces an unlikely reading" in route.warnings[0]


def test_a_map_of_the_other_kind_is_refused(corpus, tee, office):
    with pytest.raises(ProcflowError, match="route fit"):
        follow("turn left", tee, "0,5,0")
    with pytest.raises(ProcflowError, match="for mazes"):
        follow("turn left", office, "0,6,0", model=corpus / "model")


def test_the_gradient_is_that_of_the_decoders_probability(tee):
    plan, start, end = read_plan(tee), [Pose(5, 0)], [Pose(3, 90)]
    lattice = Lattice.explore(MazeActions(), plan, start)
    facts = MoveFacts(lattice, plan)
    grounding = Grounding(facts, facts.names)
    wording = read_wording(read_words("two to lamp right"), {"lamp": "lamp"}, False)
    random = np.random.default_rng(0)
    shapes = (4, grounding.RELATED.stop + len(facts.names)), (7, 7)
    point, direction = ([random.normal(0, 0.3, shape) for shape in shapes] for _ in range(2))

    def loss(step):
        votes, transitions = (p + step * d for p, d in zip(point, direction, strict=True))
        scores = grounding.for_decoding(votes, wording, transitions)
        return -np.log(end_probabilities(lattice, scores, start)[lattice.among(end)].sum())

    found = gradients(Lesson(wording, grounding, lattice.among(start), lattice.among(end)), *point)
    slope = sum((g * d).sum() for g, d in zip(found, direction, strict=True))
    assert slope == pytest.approx((loss(1e-4) - loss(-1e-4)) / 2e-4, rel=1e-3)
