"""Which words name which landmarks ("bench", the sofa), learnt from where they are said."""

from collections import Counter
from collections.abc import Sequence
from math import log

from ..words import read_words
from .actions import in_view, item_at, landmarks, looks, met_at
from .corpus import Walk

_FEWEST_USES = 3
_LEAST_SHARE = 0.6
_LEAST_EVIDENCE = 4.0  # log-likelihood ratio against chance
_LEAST_LIFT = 1.8


def stem(form: str) -> str:
    for ending in ("ies", "ed", "s", "y"):
        if form.endswith(ending) and len(form) - len(ending) >= 4:
            return form.removesuffix(ending)
    return form


def _noticed(walk: Walk) -> set[str]:
    end = walk.ends[0]
    names = met_at(walk.plan, end) | in_view(walk.plan, end) | looks(walk.plan, end.turned(180))
    return names.union(*(item_at(walk.plan, pose) for pose in walk.path))


def _evidence(hits: int, uses: int, chance: float) -> float:
    share = hits / uses
    if share < max(_LEAST_SHARE, _LEAST_LIFT * chance):
        return 0.0
    misses = (uses - hits) * log((1 - share) / (1 - chance)) if hits < uses else 0.0
    return hits * log(share / chance) + misses


def learn_lexicon(walks: Sequence[Walk]) -> dict[str, str]:
    """From a word's stem to a landmark."""
    uses: Counter[str] = Counter()
    near: Counter[str] = Counter()
    together: Counter[tuple[str, str]] = Counter()
    for walk in walks:
        stems, names = {stem(word.form) for word in read_words(walk.text)}, _noticed(walk)
        uses.update(stems)
        near.update(names)
        together.update((each, name) for each in stems for name in names)
    ranked = sorted(
        (_evidence(hits, uses[each], near[name] / len(walks)), each, name)
        for (each, name), hits in together.items()
        if uses[each] >= _FEWEST_USES and each.isalpha()
    )
    lexicon = {each: name for evidence, each, name in ranked if evidence >= _LEAST_EVIDENCE}
    for plan in {walk.map_name: walk.plan for walk in walks}.values():
        lexicon |= own_names(landmarks(plan))
    return lexicon


def own_names(names: Sequence[str]) -> dict[str, str]:
    """A landmark's name on the map is a word for it, even if no training text used it."""
    return {stem(name.lower().rpartition(" ")[2]): name for name in names}
