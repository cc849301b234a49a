"""Writing a parse to a Doc."""

import numpy as np
from spacy.attrs import DEP, HEAD, POS, TAG
from spacy.tokens import Doc

from ..learning.arrays import Ints
from .model import Parse
from .phrases import sentence_numbers


def set_parse(doc: Doc, tokens: Ints, parse: Parse) -> None:
    """White space and a step's number hang from the root, so that a sentence stays one tree."""
    places, sentences = np.arange(len(doc)), sentence_numbers(doc)
    heads = places.copy()
    heads[tokens] = tokens[parse.heads]
    loose = np.flatnonzero(heads == places)
    roots = np.zeros(sentences[-1] + 1, np.int64)
    for candidates in (loose, np.intersect1d(loose, tokens)):  # the last wins, and a word first
        roots[sentences[candidates]] = candidates
    heads[loose] = roots[sentences[loose]]
    names = np.array([("dep", "SPACE", "")] * len(doc), object)
    for column, found, default in (
        (0, parse.labels, "dep"),
        (1, parse.pos, "X"),
        (2, parse.tags, ""),
    ):
        names[tokens, column] = [name or default for name in found]
    names[loose, 0] = "dep"
    names[heads == places, 0] = "ROOT"
    ids = np.array([doc.vocab.strings.add(name) for name in names.ravel()], np.uint64)
    values = np.column_stack([(heads - places).astype(np.uint64), ids.reshape(-1, 3)])
    doc.from_array([HEAD, DEP, POS, TAG], values)  # type: ignore[arg-type]
