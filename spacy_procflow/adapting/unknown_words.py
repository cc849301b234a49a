"""Strings that no lexicon has, but whose contexts are like those of known words."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from spacy.tokens import Doc

from ..annotations import token_offsets
from ..boundaries import fixed_scores
from ..lexicon import Lexicon
from ..text.characters import HIRAGANA, character_types, code_points
from ..text.folding import FoldedText, string_keys
from .spots import Spot

_LONGEST = 12
# Among words parted by spaces: a particle or auxiliary, or a stem with its ending.
_PHRASE = re.compile(r" [のをにはがとでもやへてた] |[一-鿿]\S* [ぁ-ん] |^ [ぁ-ん] [ぁ-ん] $")
# A character that stands beside known words no more often than this is no sign of one.
_LEAST_SIGN = 0.05


def _are_listed(strings: Sequence[str], lexicon: Lexicon) -> list[bool]:
    dictionary, word_list = lexicon.dictionary.index, lexicon.word_list
    general = dictionary(string_keys(strings)[0]) < len(dictionary)
    listed = word_list.find(string_keys(strings, kana_alike=True)[0]) < len(word_list)
    return list(general | listed)


def _signs(
    texts: list[FoldedText], docs: Sequence[Doc], lexicon: Lexicon
) -> list[dict[str, float]]:
    """For each character, how often a known word starts after it, and ends before it."""
    every: Counter[str] = Counter()
    sides: list[Counter[str]] = [Counter(), Counter()]
    for text, doc in zip(texts, docs, strict=True):
        wide = f"\n{text.string}\n"
        every.update(wide)
        words = list(zip(*map(text.positions, token_offsets(doc)), strict=True))
        listed = _are_listed([text.string[start:end] for start, end in words], lexicon)
        for (start, end), is_listed in zip(words, listed, strict=True):
            # The rest are mostly particles, stems and endings, which new words are not.
            if is_listed and end - start > 1 and text.types[end - 1] != HIRAGANA:
                sides[0][wide[start]] += 1
                sides[1][wide[end + 1]] += 1
    return [{key: count / (every[key] + 2) for key, count in side.items()} for side in sides]


def _occurrences(
    texts: list[FoldedText], signs: list[dict[str, float]]
) -> dict[str, list[tuple[int, int, str, str]]]:
    """Each string's texts, positions and neighbours, where both neighbours are signs of a word."""
    found = defaultdict(list)
    for number, text in enumerate(texts):
        wide = f"\n{text.string}\n"
        fixed = np.append(fixed_scores(text), 0)
        always, never = (fixed > 0).tolist(), (fixed < 0).tolist()
        for start in range(len(text)):
            if never[start] or signs[0].get(wide[start], 0) < _LEAST_SIGN:
                continue
            for end in range(start + 2, min(start + _LONGEST, len(text)) + 1):
                if always[end - 1]:
                    break
                if not never[end] and signs[1].get(wide[end + 1], 0) >= _LEAST_SIGN:
                    found[text.string[start:end]].append(
                        (number, start, wide[start], wide[end + 1])
                    )
    return found


def _is_explained(doc: Doc, start: int, end: int, lexicon: Lexicon) -> bool:
    """Whether it reads as a phrase, as an inflected word, or as part of a known one."""
    span = doc.char_span(start, end, alignment_mode="expand")
    if span is None:
        return True
    words = [token.text for token in span]
    if _PHRASE.search(f" {' '.join(words)} "):
        return True
    cut = [
        word
        for word, is_cut in ((words[0], span.start_char < start), (words[-1], span.end_char > end))
        if is_cut
    ]
    return any(_are_listed(cut, lexicon))


def _is_cut_short(string: str, sides: Sequence[Sequence[str]]) -> bool:
    """Whether it always goes on with the same character, in a script that would keep it."""
    edges = character_types(code_points(string[0] + string[-1]))
    same = [len({*side}) == 1 for side in sides]
    beyond = character_types(code_points(sides[0][0] + sides[1][0]))
    return all(same) or bool((same & (edges == beyond) & (edges != HIRAGANA)).any())


def word_spots(docs: Sequence[Doc], lexicon: Lexicon) -> Iterator[Spot]:
    """A word has many neighbours on each side. Of candidates that overlap, the best is kept."""
    texts = [FoldedText(doc.text) for doc in docs]
    signs = _signs(texts, docs, lexicon)
    repeated = {s: places for s, places in _occurrences(texts, signs).items() if len(places) > 1}
    evidence = {}
    for string, is_listed in zip(repeated, _are_listed(list(repeated), lexicon), strict=True):
        _, _, *sides = zip(*repeated[string], strict=True)
        if not (is_listed or string.isascii() or _is_cut_short(string, sides)):
            totals = (
                sum(map(sign.__getitem__, sorted({*side})))
                for sign, side in zip(signs, sides, strict=True)
            )
            evidence[string] = min(totals)
    taken = [np.zeros(len(doc.text), bool) for doc in docs]
    for string in sorted(evidence, key=lambda string: (-evidence[string], -len(string))):
        for number, first, _, _ in repeated[string]:
            text = texts[number]
            start, end = int(text.starts[first]), int(text.ends[first + len(string) - 1])
            if not (
                taken[number][start:end].any() or _is_explained(docs[number], start, end, lexicon)
            ):
                taken[number][start:end] = True
                yield Spot("word", number, start, end, string, 1 - 1 / (1 + evidence[string]))
