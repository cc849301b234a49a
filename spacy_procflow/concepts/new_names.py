"""Names that only partial labels teach.

Beside a whole corpus, a few labels are learnt in their own contexts and hardly beyond. So such a
name also becomes an added word, which is favoured wherever it stands.
"""

from collections import Counter
from collections.abc import Sequence

from spacy.tokens import Doc

from ..annotations import token_offsets
from ..lexicon import Entry, Lexicon
from ..partial import get_partial

_FEWEST_LABELS = 2


def with_new_names(lexicon: Lexicon, docs: Sequence[Doc]) -> Lexicon:
    """A name counts if all its labels agree, and no fully labelled text has it."""
    labels: Counter[tuple[str, str]] = Counter()
    full = []
    for doc in docs:
        if partial := get_partial(doc):
            known = partial.covers(doc.text, *token_offsets(doc))
            labels.update((e.text, e.label_) for e in doc.ents if known[e.start : e.end].all())
            labels.update((t.text, "") for t in doc if known[t.i] and not t.ent_type)
        else:
            full.append(doc)
    readings = Counter(name for name, _ in labels)
    agreed = [
        Entry(name, tag)
        for (name, tag), count in sorted(labels.items())
        if tag and count >= _FEWEST_LABELS and readings[name] == 1
    ]
    corpus = "\n".join(doc.text for doc in full) if agreed else ""
    entries = [entry for entry in agreed if entry.name not in corpus]
    return (
        Lexicon(lexicon.dictionary, lexicon.word_list.with_added(entries)) if entries else lexicon
    )
