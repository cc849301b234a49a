"""Which of the numbers in some lines count the steps."""

from collections.abc import Sequence

from .markers import Marker, find_markers, unsure_marker
from .plain import Range

_BEFORE_A_NUMBER = "。.!?♪ )"


def _markers(folded: str, lines: Sequence[Range]) -> list[list[Marker]]:
    """With each unsure number that fills a gap in the count of those written like it."""
    found = [find_markers(folded, start, end) for start, end in lines]
    # Whether no space follows each number that opens a line.
    tight = {
        (marker.style, marker.number): folded[marker.end - 1] != " "
        for markers, (start, _) in zip(found, lines, strict=True)
        for marker in markers[:1]
        if marker.start == start
    }
    for markers, line in zip(found, lines, strict=True):
        new = unsure_marker(folded, *line)
        if (
            new
            and (new.style, new.number) not in tight
            and tight.get((new.style, new.number - 1 or 2))
        ):
            tight[new.style, new.number] = True
            markers[:] = [new, *(marker for marker in markers if marker.start >= new.end)]
    return found


def printed_numbers(folded: str, lines: Sequence[Range]) -> list[list[Marker]]:
    """For each line, those of its markers that number a step."""
    found = _markers(folded, lines)
    if not any(found):
        return found
    openers = [
        markers[0] if markers and markers[0].start == start else None
        for markers, (start, _) in zip(found, lines, strict=True)
    ]
    # A bare number may be a quantity, so it takes a 1 and a 2 to make a numbering.
    bare = {opener.number for opener in openers if opener and opener.style == "bare"}
    is_alone = len(lines) == 1 or bool(lines) and folded[slice(*lines[0])] == "1"
    styles = {
        opener.style
        for place, opener in enumerate(openers)
        if opener
        and (place == 0 and opener.number == 1 and not opener.surely_refers or not opener.may_refer)
        and (opener.style != "bare" or bare >= {1, 2} or bare == {1} and is_alone)
    }
    # Where each style has its last 2, as a 1 in mid-line counts only if a 2 follows.
    last_two = {m.style: m.start for markers in found for m in markers if m.number == 2}
    accepted: list[list[Marker]] = []
    last: Marker | None = None
    for markers, opener in zip(found, openers, strict=True):
        accepted.append([])
        for marker in markers:
            is_next = marker.number == (last.number + 1 if last else 1)
            in_style = marker.style == last.style if last else marker.style in styles
            if marker is opener:
                clear = not marker.may_refer and (marker.style != "bare" or marker.number == 1)
                numbers_a_step = marker.style in styles and (clear or (is_next and in_style))
            else:
                after_stop = folded[marker.start - 1] in _BEFORE_A_NUMBER
                begins = not last and after_stop and not marker.may_refer
                numbers_a_step = (
                    is_next
                    and marker.style not in ("bare", "comma")
                    and (in_style or (begins and last_two.get(marker.style, -1) > marker.start))
                    and (after_stop or not marker.may_refer and marker.style != "dot")
                )
            if numbers_a_step and not (marker.may_refer and marker.surely_refers):
                accepted[-1].append(marker)
                last = marker
    return accepted
