"""The paper's measures of segments."""

from collections.abc import Iterable, Sequence

from ..actions import Segment


def _overlapping(segments: Sequence[Segment], others: Sequence[Segment]) -> int:
    return sum(
        any(a.action == b.action and a.start < b.end and b.start < a.end for b in others)
        for a in segments
    )


def score_segments(
    pairs: Iterable[tuple[Sequence[Segment], Sequence[Segment]]],
) -> dict[str, float]:
    """From (gold, found). For `route_overlap`, to overlap a segment of that action is enough."""
    pairs = list(pairs)
    golds, founds = (max(sum(len(pair[side]) for pair in pairs), 1) for side in (0, 1))
    exact = sum(len(set(gold) & set(found)) for gold, found in pairs)
    precise = sum(_overlapping(found, gold) for gold, found in pairs)
    recalled = sum(_overlapping(gold, found) for gold, found in pairs)
    scores: dict[str, float] = {}
    for name, hits in (("route", (exact, exact)), ("route_overlap", (precise, recalled))):
        p, r = hits[0] / founds, hits[1] / golds
        scores |= {f"{name}_p": p, f"{name}_r": r, f"{name}_f": 2 * p * r / (p + r or 1)}
    return scores
