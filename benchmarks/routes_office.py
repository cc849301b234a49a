"""Cross-validation on office directions, by the three measures of Shimizu (2006).

python benchmarks/routes_office.py corpus/en_routes [--leave-out plan|file] [--paper]
"""

import argparse
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from spacy_procflow.routes.actions import Segment, carry_out
from spacy_procflow.routes.office.actions import OfficeActions
from spacy_procflow.routes.office.baseline import rule_segments
from spacy_procflow.routes.office.corpus import Direction, read_directions
from spacy_procflow.routes.office.model import OfficeModel
from spacy_procflow.routes.office.scoring import score_segments
from spacy_procflow.routes.plan import Pose


def arrives(direction: Direction, segments: Sequence[Segment]) -> bool:
    """The walker stops at the first impossible action, or on entering a room."""
    plan, names = direction.plan, [segment.action for segment in segments]
    moves = carry_out(OfficeActions(), plan, direction.start, names)
    return bool(moves) and plan.room(moves[-1].path[-1]) == direction.room


def readings(model: OfficeModel, direction: Direction) -> dict[str, list[Segment]]:
    found = {"baseline": rule_segments(direction.text), "CRF": model.segment(direction.text)}
    for name, exact in (("CRF, map, paper's decoder", False), ("CRF, map, exact", True)):
        route = model.follow(direction.text, direction.plan, [direction.start], exact)
        found[name] = [Segment(leg.action, leg.start, leg.end) for leg in route.actions]
        if exact:
            found[f"  {'confident' if route.confident else 'with a warning'}"] = found[name]
    return found


def misplaced_start(direction: Direction, others: Sequence[Direction]) -> Pose | None:
    """Another start on the plan, from which only the last action is impossible."""
    plan, names = direction.plan, [segment.action for segment in direction.segments]
    for other in others:
        if len(carry_out(OfficeActions(), plan, other.start, names)) == len(names) - 1:
            return other.start
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--leave-out", choices=["plan", "file"], default="plan")
    parser.add_argument("--paper", action="store_true", help="the paper's features, no copies")
    options = parser.parse_args()
    directions = read_directions(options.corpus)
    folds = [getattr(direction, f"{options.leave_out}_name") for direction in directions]
    settings = {"features": "paper", "copies": 0} if options.paper else {}
    results, warned = defaultdict(list), []
    for fold in sorted(set(folds)):
        rest = [d for d, own in zip(directions, folds, strict=True) if own != fold]
        model = OfficeModel.fit([(d.text, d.segments) for d in rest], **settings)
        for direction in (d for d, own in zip(directions, folds, strict=True) if own == fold):
            found = readings(model, direction)
            for name, segments in {**found, f"  {fold}": found["CRF, map, exact"]}.items():
                results[name].append((direction, segments))
            others = [other for other in directions if other.plan is direction.plan]
            if start := misplaced_start(direction, others):
                warned.append(not model.follow(direction.text, direction.plan, [start]).confident)
    print(f"{len(set(folds))} folds{'':21}exact F  overlap F  arrival  directions")
    for name, pairs in sorted(results.items(), key=lambda item: item[0].startswith(" ")):
        scores = score_segments((direction.segments, found) for direction, found in pairs)
        arrival = sum(arrives(*pair) for pair in pairs) / len(pairs)
        exact = "-" if name == "baseline" else f"{scores['route_f']:.1%}"
        print(f"{name:28}{exact:>7}{scores['route_overlap_f']:11.1%}{arrival:9.1%}{len(pairs):12}")
    print(f"From a start that makes the door impossible: {sum(warned)} of {len(warned)} warn")


if __name__ == "__main__":
    main()
