"""BIOES tags: from spans to classes, and from class scores to the best valid spans."""

from functools import lru_cache

import numpy as np

from .arrays import Flags, Floats, Ints, run_starts

# Class 0 is "outside". Tag t has the classes 1 + 4t + role.
BEGIN, INSIDE, END, SINGLE = range(4)


def class_count(tag_count: int) -> int:
    return 1 + 4 * tag_count


def encode_spans(length: int, starts: Ints, ends: Ints, tags: Ints) -> Ints:
    classes = np.zeros(length, np.int64)
    for start, end, tag in zip(starts, ends, tags, strict=True):
        classes[start:end] = 1 + 4 * tag + INSIDE
        classes[start] = 1 + 4 * tag + BEGIN
        classes[end - 1] = 1 + 4 * tag + (END if end - start > 1 else SINGLE)
    return classes


def decode_spans(classes: Ints) -> tuple[Ints, Ints, Ints]:
    """The starts, ends and tags of a valid sequence."""
    tags, roles = np.divmod(classes - 1, 4)
    tagged = classes > 0
    starts = np.flatnonzero(tagged & ((roles == BEGIN) | (roles == SINGLE)))
    return starts, np.flatnonzero(tagged & (roles >= END)) + 1, tags[starts]


@lru_cache
def valid_transitions(classes: int) -> Flags:
    """Whether the column's class may follow the row's."""
    tags, roles = np.divmod(np.arange(classes) - 1, 4)
    is_open = (tags >= 0) & (roles <= INSIDE)
    continues = (tags >= 0) & ((roles == INSIDE) | (roles == END))
    return np.where(is_open[:, None], continues & (tags[:, None] == tags), ~continues)


def viterbi(scores: Floats, transitions: Floats) -> Ints:
    """The best path through one sequence, which starts from class 0 and returns to it."""
    best = transitions[0] + scores[0]
    history = [best]
    for row in scores[1:]:
        best = np.maximum.reduce(best[:, None] + transitions) + row
        history.append(best)
    path = [0]
    for best in reversed(history):
        path.append((best + transitions[:, path[-1]]).argmax())
    return np.array(path[:0:-1], np.int64)


def best_valid_classes(scores: Floats, sentences: Ints) -> Ints:
    """The most probable valid sequence, in which no span crosses between sentences."""
    valid = valid_transitions(scores.shape[1])
    classes = scores.argmax(axis=1)
    starts = run_starts(sentences)
    ends = np.append(starts[1:], len(classes))
    before = np.roll(classes, 1)
    before[starts] = 0
    sound = np.logical_and.reduceat(valid[before, classes], starts) & valid[classes[ends - 1], 0]
    # Where each word's own best class makes a valid sequence, no search can do better.
    for start, end in zip(starts[~sound], ends[~sound], strict=True):
        classes[start:end] = viterbi(scores[start:end], np.where(valid, 0, -np.inf))
    return classes
