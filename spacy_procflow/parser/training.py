"""Fitting the parser. What a later pass learns from comes from models that never saw the text."""

from collections.abc import Sequence
from functools import partial
from itertools import compress

import numpy as np

from ..learning.arrays import Flags, Floats
from ..learning.hashing import KeyIndex
from ..learning.linear import Choices
from ..learning.pair_network import PairNetwork
from ..learning.threads import one_thread
from ..learning.training import folds, in_parallel, logger
from ..partial import with_rare_features
from .candidates import hopeful, hopeless_situations
from .decoding import ArcAddition, Scored
from .features import pair_keys
from .first_pass import FirstPass
from .gold import Lesson
from .model import ArcModel, ParserSettings, Shortlist
from .pairs import PairTable
from .scheme import Scheme

_NETWORK_SHAPE = {
    "embedding": 32,
    "width": 96,
    "depth": 2,
    "pair_width": 128,
    "affinity": 32,
    "rivalry": 48,
    "held": 64,
    "min_count": 2,
}
_JACKKNIFE_FOLDS = 3
# Each network leaves out one text in this many, on which ξ is chosen.
_HELD_OUT_EVERY = 12
_USUAL_BLEND = [0.5, 0.4, 0.8]
_USUAL_ADDITION = ArcAddition(rate=0.35, weight=0.12)
HeldOut = list[tuple[Scored, Flags]]


def _taught(lesson: Lesson, pairs: PairTable, choices: Choices) -> list[Choices]:
    if lesson.is_full:
        return [choices]
    known = lesson.known(pairs)
    allowed = None if choices.allowed is None else choices.allowed[known]
    starts = pairs.where(known).starts
    labelled = Choices(choices.keys[:, known], choices.gold[known], starts, allowed)
    return with_rare_features(labelled) if known.any() else []


def _first_passes(
    lessons: Sequence[Lesson], scheme: Scheme, hopeless: KeyIndex, settings: ParserSettings
) -> tuple[FirstPass, HeldOut]:
    """The linear model, and each lesson as scored by one that was fitted on the other folds."""
    tables, choices = [], []
    for lesson in lessons:
        pairs = PairTable.of_all(lesson.relations)
        kept = hopeful(pairs, hopeless)
        # A table of its own, so that the columns that the features cache are freed.
        tables.append(pairs.where(kept))
        pairs = pairs.where(kept)
        allowed = scheme.allowed(pairs)
        keys = pair_keys(pairs, settings.features)
        choices.append(Choices(keys, lesson.gold(pairs) & allowed, pairs.starts, allowed))
    logger.info("Arcs: fitting the first pass on %d pairs", sum(map(len, tables)))
    origins = np.array([lesson.origin for lesson in lessons])
    fit = partial(FirstPass.fit, two_stage=settings.features == "two_stage", seed=settings.seed)
    taught = list(map(_taught, lessons, tables, choices))
    everything = [each for some in taught for each in some]
    held_out: dict[int, tuple[Scored, Flags]] = {}
    for fold in folds(origins.max() + 1, _JACKKNIFE_FOLDS):
        inside = np.isin(origins, fold)
        linear = fit([each for n in np.flatnonzero(~inside) for each in taught[n]] or everything)
        for n in np.flatnonzero(inside).tolist():
            held_out[n] = linear.score(scheme, tables[n], choices[n].keys), choices[n].gold
    return fit(everything), [held_out[n] for n in range(len(lessons))]


def _fit_networks(
    first: HeldOut, lessons: Sequence[Lesson], scheme: Scheme, settings: ParserSettings
) -> tuple[list[PairNetwork], list[float], HeldOut]:
    logger.info("Arcs: fitting %d networks for %d epochs", settings.networks, settings.epochs)
    shortlists = [Shortlist(scored, scheme) for scored, _ in first]
    golds = [gold[shortlist.kept] for (_, gold), shortlist in zip(first, shortlists, strict=True)]
    origins, is_full = np.array([(lesson.origin, lesson.is_full) for lesson in lessons]).T
    shares = np.where(is_full & (is_full.sum() > 50), (origins + 1) % _HELD_OUT_EVERY, -1)
    jobs = []
    for number in range(settings.networks):
        seen = np.flatnonzero(shares != number)
        data = [shortlists[n].input for n in seen], [golds[n] for n in seen]
        seed = settings.seed + number
        jobs.append(
            partial(PairNetwork.fit, *data, shape=_NETWORK_SHAPE, epochs=settings.epochs, seed=seed)
        )
    networks = in_parallel(jobs)
    # Exactly, so that the kernels have no say in what is learnt.
    unseen = [
        (shortlists[n], network.scores([shortlists[n].input], exact=True)[0], golds[n])
        for number, network in enumerate(networks)
        for n in np.flatnonzero(shares == number)
    ]
    if not unseen:
        return networks, _USUAL_BLEND, list(compress(first, is_full))
    blend = _fit_blend(unseen)
    return networks, blend, [(each.rescored(scores, blend), gold) for each, scores, gold in unseen]


def _fit_blend(unseen: Sequence[tuple[Shortlist, Floats, Flags]]) -> list[float]:
    """Weigh the two passes so that the result is an honest probability."""
    from sklearn.linear_model import LogisticRegression

    evidence = np.vstack([each.evidence(scores)[each.input.allowed] for each, scores, _ in unseen])
    is_arc = np.concatenate([gold[each.input.allowed] for each, _, gold in unseen])
    if is_arc.all() or not is_arc.any():
        return _USUAL_BLEND
    weights = LogisticRegression(fit_intercept=False).fit(evidence, is_arc).coef_[0]
    # A negative weight would turn a barred label's very low score into a very high one.
    return [max(float(weights[0]), 0.01), max(float(weights[1]), 0.01), float(weights[2])]


def _known_pairs(lesson: Lesson) -> tuple[PairTable, Flags]:
    pairs = PairTable.of_all(lesson.relations)
    pairs = pairs.where(lesson.known(pairs))
    return pairs, lesson.gold(pairs).max(axis=1)


@one_thread()
def fit_arcs(lessons: Sequence[Lesson], scheme: Scheme, settings: ParserSettings) -> ArcModel:
    hopeless = hopeless_situations(map(_known_pairs, lessons))
    linear, held_out = _first_passes(lessons, scheme, hopeless, settings)
    networks: list[PairNetwork] = []
    blend: list[float] = []
    if settings.networks:
        networks, blend, held_out = _fit_networks(held_out, lessons, scheme, settings)
    else:
        held_out = list(compress(held_out, (lesson.is_full for lesson in lessons)))
    # Only whole graphs say how many arcs there are beyond a tree.
    arcs = [lesson.arcs for lesson in lessons if lesson.is_full]
    extra_counts = np.array([len(each) - len(np.unique(each[:, 0])) for each in arcs])
    addition = _USUAL_ADDITION
    if arcs:
        addition = ArcAddition.fit(extra_counts, held_out, settings.recall_weight)
    logger.info("Arcs: λ = %.3f, ξ = %.3f", addition.rate, addition.weight)
    return ArcModel(settings, scheme, hopeless, linear, addition, networks, blend)
