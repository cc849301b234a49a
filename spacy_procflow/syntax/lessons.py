"""Trees as the learners take them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..learning.arrays import Ints
from ..lexicon import Lexicon
from ..tree import Tree, join_endings
from .sentences import Sentences, all_words

_MOST_WORDS = 250
_FEWEST_LESSONS = 50
# One tree in so many trains with its endings joined, so that a treebank's words parse too.
_JOINED_EVERY = 5
_CONJUGATION = re.compile("^(助動詞|(?:動詞|形容詞)-[^-]+|接尾辞-[^-]+|名詞-固有名詞)-.*")


class Lesson(NamedTuple):
    """Some sentences with what is known of each word. An unknown head is -1."""

    sentences: Sentences
    heads: Ints
    labels: list[str | None]
    pos: list[str | None]
    tags: list[str | None]


def _lesson(texts: Sequence[tuple[str, Tree]], lexicon: Lexicon, vague: set[str]) -> Lesson:
    parts, heads = [], list[int]()
    for text, tree in texts:
        starts, ends, numbers = np.array([(w.start, w.end, w.sentence) for w in tree]).T
        parts.append(Sentences.of(all_words(text, starts, ends, lexicon), numbers))
        heads += [-1 if word.head is None else word.head + len(heads) for word in tree]
    words = [word for _, tree in texts for word in tree]
    return Lesson(
        Sentences.joined(parts),
        np.array(heads),
        # EDA's last column may be a word's cluster number instead.
        [None if (word.label or "").isdigit() else word.label for word in words],
        [word.pos for word in words],
        [None if not w.tag or w.tag in vague else _CONJUGATION.sub(r"\1", w.tag) for w in words],
    )


def make_lessons(texts: Sequence[tuple[str, Tree]], lexicon: Lexicon) -> Iterator[Lesson]:
    """Short texts are joined, as arrays pay off only when they are long."""
    tags = {_CONJUGATION.sub(r"\1", word.tag) for _, tree in texts for word in tree if word.tag}
    # Beside 名詞-数詞, a bare 名詞 from another corpus is no class of its own.
    vague = {tag.partition("-")[0] for tag in tags if "-" in tag}
    size = min(_MOST_WORDS, sum(len(tree) for _, tree in texts) // _FEWEST_LESSONS)
    batch, words = [], 0
    for number, (text, tree) in enumerate(texts, 1):
        batch.append((text, tree if number % _JOINED_EVERY else join_endings(tree)))
        words += len(tree)
        if words >= size or number == len(texts):
            yield _lesson(batch, lexicon, vague)
            batch, words = [], 0
