"""Shimizu's rule baseline: an action for each "left" or "right", from the words near it."""

from ..actions import Segment
from ..words import ordinal, read_words
from .actions import HIGHEST_COUNT, STRAIGHT_ON

_DOORS = {"door", "doors", "doorway", "room", "office"}
_BREAKS = {".", "!", "?", ";", "then"}
_BEFORE, _AFTER = 8, 3


def rule_segments(text: str) -> list[Segment]:
    words = read_words(text)
    forms = [word.form for word in words]
    segments, used = [], 0
    for at, form in enumerate(forms):
        if form not in ("left", "right"):
            continue
        start, end = at, at + 1
        while start > max(used, at - _BEFORE) and forms[start - 1] not in _BREAKS:
            start -= 1
        while end < min(len(forms), at + 1 + _AFTER) and forms[end] not in {*_BREAKS, ",", "and"}:
            if forms[end] in ("left", "right"):
                break
            end += 1
        near = forms[start:end]
        counts = [str(n) for n in map(ordinal, near) if n and n <= HIGHEST_COUNT]
        count = counts[-1] if counts else "Z" if {"end", "last"} & set(near) else "1"
        action = ("ED" if _DOORS & set(near) else "GH") + form[0].upper() + count
        segments.append(Segment(action, words[start].start, words[end - 1].end))
        used = end
    if _DOORS & set(forms[used:]) and not (segments and segments[-1].action.startswith("ED")):
        segments.append(Segment(STRAIGHT_ON, words[used].start, words[-1].end))
    return segments
