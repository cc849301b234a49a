"""Between boundaries and Docs, and the boundaries that need no model."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from spacy.tokens import Doc
from spacy.vocab import Vocab

from .annotations import get_value, remember_text
from .learning.arrays import Flags, Floats, Ints
from .text.characters import DIGIT, LATIN, OTHER, SPACE, TYPE_COUNT, code_points
from .text.folding import FoldedText
from .text.plain import Range


def _fixed_by_types() -> Floats:
    before, after = np.divmod(np.arange(TYPE_COUNT**2), TYPE_COUNT)
    always = (before == SPACE) | (after == SPACE) | ((before == DIGIT) != (after == DIGIT))
    always |= (before == OTHER) | (after == OTHER)
    never = (before == after) & ((after == DIGIT) | (after == LATIN))
    return np.select([always, never], [np.inf, -np.inf]).astype(np.float32)


FIXED_SCORES = _fixed_by_types()


def fixed_scores(text: FoldedText) -> Floats:
    """∞ where a gap is a boundary whatever a model says, −∞ where it never is, and else 0."""
    pairs = text.types.copy()
    pairs[1:] += text.types[:-1] * TYPE_COUNT
    pairs[:1] += SPACE * TYPE_COUNT
    return FIXED_SCORES[pairs]


def type_changes(text: FoldedText) -> Flags:
    """A rough segmentation, for when there is no model: a boundary where the script changes."""
    return (fixed_scores(text) > 0) | (np.diff(text.types, prepend=SPACE) != 0)


def cut_offsets(text: FoldedText, boundaries: Flags) -> Ints:
    """Both sides of each gap, as what folding dropped may lie in it."""
    return np.concatenate([text.starts[boundaries], text.ends[:-1][boundaries[1:]]])


def cut_flags(text: FoldedText, boundaries: Flags, length: int) -> Flags:
    """The same, as a flag for each offset up to the original text's length."""
    is_cut = np.zeros(length + 1, bool)
    is_cut[cut_offsets(text, boundaries)] = True
    return is_cut


def doc_from_cuts(vocab: Vocab, text: str, cuts: Ints, own_tokens: Ints | None = None) -> Doc:
    """A Doc of exactly this text. The cuts are offsets.

    As in spaCy, a word keeps one plain space that follows it, unless its offset is in `own_tokens`.
    """
    is_cut = np.zeros(len(text) + 1, bool)
    is_cut[cuts] = is_cut[0] = is_cut[-1] = True
    return doc_from_edges(vocab, text, is_cut.nonzero()[0], own_tokens)


def doc_from_edges(vocab: Vocab, text: str, edges: Ints, own_tokens: Ints | None = None) -> Doc:
    """The same, from distinct cuts in order, from 0 to the text's length."""
    if " " in text:
        starts, ends = edges[:-1], edges[1:]
        is_space = (code_points(text)[starts] == ord(" ")) & (ends - starts == 1)
        trails = is_space & ~np.append(True, is_space[:-1])
        if own_tokens is not None:
            trails &= ~np.isin(starts, own_tokens)
        spans: Iterable[Range] = zip(starts[~trails].tolist(), ends[~trails].tolist(), strict=True)
        spaces = np.append(trails[1:], False)[~trails].tolist()
    else:
        spans, spaces = pairwise(edges.tolist()), [False] * (len(edges) - 1)
    doc = Doc(vocab, words=[text[start:end] for start, end in spans], spaces=spaces)
    remember_text(doc, text)
    return doc


def rough_doc(vocab: Vocab, text: str) -> Doc:
    folded = FoldedText(text)
    return doc_from_cuts(vocab, text, cut_offsets(folded, type_changes(folded)))


def word_ranges(doc: Doc) -> list[Range]:
    return [(token.idx, token.idx + len(token)) for token in doc if not token.is_space]


def gold_words(reference: Doc) -> list[Range]:
    """A reference's tokens, unless its corpus had none and they were only guessed."""
    return [] if get_value(reference, "rough_words") else word_ranges(reference)
