"""Which words name which landmarks ("bench", the sofa), learnt from where they are said."""

from collections import defaultdict
from collections.abc import Sequence
from math import log

from ..plan import BEHIND, HEADINGS
from ..words import read_words
from .actions import in_view, item_at, landmarks, looks, met_at
from .corpus import Walk

# The least shares of a word's uses in which its landmark is so.
_IN_SIGHT, _PROMINENT = 0.85, 0.6
_LEAST_EVIDENCE = 5.0


def stem(form: str) -> str:
    for ending in ("ies", "ed", "s", "y"):
        if form.endswith(ending) and len(form) - len(ending) >= 4:
            return form.removesuffix(ending)
    return form


def _prominent(walk: Walk) -> set[str]:
    end = walk.ends[0]
    names = met_at(walk.plan, end) | in_view(walk.plan, end) | looks(walk.plan, end.turned(BEHIND))
    return names.union(*(item_at(walk.plan, pose) for pose in walk.path))


def _visible(walk: Walk) -> set[str]:
    poses = [pose.turned(angle) for pose in walk.path for angle in HEADINGS]
    return set().union(*(in_view(walk.plan, pose) | item_at(walk.plan, pose) for pose in poses))


def _evidence(hits: int, uses: int, chance: float) -> float:
    """The log-likelihood ratio of a word's share of hits, against chance."""
    share = hits / uses
    if share <= chance:
        return 0.0
    misses = (uses - hits) * log((1 - share) / (1 - chance)) if hits < uses else 0.0
    return hits * log(share / chance) + misses


def learn_lexicon(walks: Sequence[Walk]) -> dict[str, str]:
    """From a word's stem to a landmark, which is nearly always in sight when the word is used."""
    from spacy.lang.en import STOP_WORDS

    uses: dict[str, set[int]] = defaultdict(set)
    prominent: dict[str, set[int]] = defaultdict(set)
    visible: dict[str, set[int]] = defaultdict(set)
    for number, walk in enumerate(walks):
        forms = {word.form for word in read_words(walk.text)} - STOP_WORDS
        stems = {stem(form) for form in forms if form.isalpha()}
        for table, keys in (
            (uses, stems),
            (prominent, _prominent(walk)),
            (visible, _visible(walk)),
        ):
            for key in keys:
                table[key].add(number)

    def evidence(used: set[int], name: str) -> float:
        hits = len(used & prominent[name])
        if len(used & visible[name]) < _IN_SIGHT * len(used) or hits <= _PROMINENT * len(used):
            return 0.0
        return _evidence(hits, len(used), len(prominent[name]) / len(walks))

    lexicon = own_names(sorted({name for walk in walks for name in landmarks(walk.plan)}))
    candidates = [(evidence(uses[each], name), each, name) for each in uses for name in prominent]
    for strength, each, name in sorted(candidates, reverse=True):
        if strength >= _LEAST_EVIDENCE and each not in lexicon:
            # "Long" is no name for the brick hall just because people say "the long brick hall".
            named = (uses[other] for other, meant in lexicon.items() if meant == name)
            if evidence(uses[each].difference(*named), name) >= _LEAST_EVIDENCE / 2:
                lexicon[each] = name
    return lexicon


def own_names(names: Sequence[str]) -> dict[str, str]:
    """A landmark's name on the map is a word for it, even if no training text used it."""
    return {stem(name.lower().rpartition(" ")[2]): name for name in names}
