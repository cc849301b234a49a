"""The two spellings of r-FG's arc labels."""

from .graph_draft import GraphDraft, Line

# In the order of the columns of Kyoto's CSV.
LABELS = (
    *("Agent", "Targ", "Dest", "F-comp", "T-comp", "F-eq", "F-part-of", "F-set"),
    *("T-eq", "T-part-of", "A-eq", "V-tm", "other-mod"),
)
_INITIALS = {"Agent": "a", "Targ": "t", "Dest": "d", "other-mod": "o"}
_SHORT = {label: _INITIALS.get(label, label.lower()) for label in LABELS}
_LONG = {form: label for label, short in _SHORT.items() for form in (short, label.lower())}
_OUTSIDE_THE_SCHEME = {"v": "V-tm", "s": "Dest"}


def long_label(label: str, draft: GraphDraft, line: Line) -> str:
    if known := _LONG.get(label.lower()):
        return known
    meant = _OUTSIDE_THE_SCHEME.get(label)
    outcome = f"Read as {meant}" if meant else "Kept"
    draft.notice(line, f"the label {label!r} is not one of r-FG's. {outcome}")
    return meant or label


def short_label(label: str) -> str:
    return _SHORT.get(label) or "_".join(label.split()) or "_"
