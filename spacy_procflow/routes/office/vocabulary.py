"""Classes of English words that directions use alike, and their usual misspellings."""

import re
from collections.abc import Iterator, Sequence

from ..words import CARDINALS, ORDINALS, STOPS, cardinal, ordinal

_CLASSES = {
    "DOOR": "door doorway entrance entry entryway",
    "ROOM": "room office suite lab laboratory classroom studio cubicle rm cabin chamber",
    "HALL": "hall hallway corridor passage passageway aisle walkway wing gangway branch offshoot "
    "opening turnoff path pathway lane",
    "JUNCTION": "junction intersection crossing crossroad fork corner bend crossway",
    "CHANCE": "chance opportunity possibility option available possible",
    "TURN": "turn turning hang bear veer swing curve hook cut duck peel",
    "TURNED": "turned taken made rounded gone done youve having",
    "TAKE": "take make grab taking making use choose pick",
    "GO": "go walk head proceed continue keep carry follow move stay going walking heading "
    "following travel march stroll wander",
    "ENTER": "enter knock open inside",
    "END": "end deadend bottom top terminates terminus finish finishes ending",
    "TEE": "t tee wall",
    "THROUGH": "through over",
    "LAST": "last final farthest furthest furthermost endmost",
    "AHEAD": "ahead straight front forward directly",
    "FACING": "facing face staring stare",
    "SKIP": "skip pass past passing passed ignore ignoring skipping bypass beyond cross miss "
    "disregard omit forget leave passes skipped ignored crossed",
    "NEXT": "next following subsequent",
    "NEAREST": "nearest closest immediate immediately",
    "SEE": "see notice spot theres therell hear",
    "NOT": "not dont never no isnt wont nor neither avoid without didnt doesnt",
    "CANT": "cant cannot",
    "SORRY": "sorry mean oops wait actually correction rather scratch",
    "AFTER": "after once upon",
    "UNTIL": "until till til untill",
    "THEN": "then afterwards afterward thereafter finally lastly subsequently",
    "AGAIN": "again another",
    "OPPOSITE": "opposite across",
    "SIDE": "side hand",
    "PERSON": "he she they hes shes theyre him her them his their hers",
    "IT": "it its thats itll",
    "UM": "um uh er erm umm uhh hmm ah oh",
}
_CLASS_OF = {word: name for name, words in _CLASSES.items() for word in words.split()}
_CLASS_OF |= {f"{word}s": name for word, name in _CLASS_OF.items() if f"{word}s" not in _CLASS_OF}
_SPELLINGS = {
    **dict.fromkeys("l lh lhs lt lefthand leftward leftwards lefts".split(), "left"),
    **dict.fromkeys("r rh rhs rt righthand rightward rightwards rights rite".split(), "right"),
    **{"ur": "your", "yer": "your", "u": "you", "ya": "you", "thru": "through", "&": "and"},
    **{"couple": "two", "pair": "two", "both": "two", "->": ",", "→": ",", "—": ",", "–": ","},
}
_OFTEN_MISSPELT = (
    "left right door doors hall hallway corridor straight turn last next then junction "
    "intersection office ahead three again after"
).split() + ORDINALS[1:10]
_NO_SLIPS = {
    "let",
    "net",
    "ten",
    "the",
    "tree",
    "thee",
    "there",
    "lat",
    "tun",
    "dors",
    "odor",
    "head",
    "afer",
}

# "Right" names no side in "right at the end", unless a word like these comes before it.
_BEFORE_A_SIDE = {"TURN", "TURNED", "AGAIN", "NEXT", "LAST", "NEAREST", "NTH"}
_BEFORE_A_SIDE |= {"a", "the", "your", "that", "on", "sharp", "hard", "quick", "to"}
_AFTER_NO_SIDE = {"there", "here", "at", "in", "by", "AFTER", "before", "NEXT", "away", "now"}
_AFTER_NO_SIDE |= {"to", "down", "up", "THROUGH", "END", "SKIP", "along", "OPPOSITE", "AHEAD", "on"}
_AFTER_NO_SIDE |= {"beside", "behind", "where", "so", "near", "FACING", "off", "around"}

_COUNTABLE = ("DOOR", "HALL", "ROOM", "JUNCTION", "TURN")

# Each phrase gives its class to the word that it starts with.
_PHRASES = {
    "END": "(runs?|ran|running|gives|peters) out|all the way|as far as (you|it|the hall)"
    "|(whole|entire|full) (way|length)|any (further|farther|more)|no (further|farther|more)"
    "|(hit|hits|meet|reach) (a|the) (back |far )?wall|(far|back) wall"
    "|(?<=all |way |dor |age | it )stops|cant (go|keep|continue|carry)",
    "LAST": "most far|far (door|one|room|office|left|right)",
    "JUNCTION": "(four|three) (- )?way|cross (- )?(hall|hallway|corridor|aisle)",
    "FACING": "in front|(runs?|walk|bump) (straight |right )?into|dead (ahead|center|centre|on)"
    "|straight (ahead|at|in|into)|ends (at|in) (a|the|her|his|my) (door|office|room)",
    "NEAREST": "(straight|right) (away|off)",
    "NEXT": "one more(?! time)|(?<=one )(after|beyond|past)",
    "AGAIN": "once more|one more time",
    "REPEAT": "(?<=\\. )(once )?again(?= ,)|(i|ill) (said|say|repeat)|remember|in other words",
    "BESIDE": "next to",
    "MOMENT": "(?<= a )second(?! (door|hall|corridor|left|right))|first (aid|of all|time|floor)"
    "|(second|third) floor|ends? up",
}
_PHRASE = re.compile(
    "|".join(f"(?P<{name}>(?<= )(?:{pattern})(?= ))" for name, pattern in _PHRASES.items())
)


def _slips(word: str) -> Iterator[str]:
    for at in range(1, len(word)):
        yield word[:at] + word[at + 1 :]
        yield word[:at] + word[at] + word[at:]
        yield word[:at] + word[at + 1 : at + 2] + word[at] + word[at + 2 :]
        if len(word) > 5 and word[at] in "aeiou":
            yield from (word[:at] + vowel + word[at + 1 :] for vowel in "aeiou")


_MEANT = {
    slip: word
    for word in _OFTEN_MISSPELT
    for slip in _slips(word)
    if slip not in {*_NO_SLIPS, *_OFTEN_MISSPELT, *_CLASS_OF, *CARDINALS}
} | _SPELLINGS


def standard(form: str) -> str:
    """One spelling for "lfet" and "L", or for "2nd" and "second"."""
    for number, names in ((ordinal(form), ORDINALS), (cardinal(form), CARDINALS)):
        if number is not None and number < len(names):
            return names[number]
    return _MEANT.get(form, form)


def _class_of(form: str) -> str:
    if ordinal(form):
        return "NTH"
    if cardinal(form) and form != "one":
        return "COUNT"
    if any(map(str.isdigit, form)):
        return "NUMBER"
    return "." if form in STOPS and form != "?" else _CLASS_OF.get(form, form)


def word_classes(forms: Sequence[str]) -> list[str]:
    """For standard forms. A word without a class stands for itself."""
    classes = [".", *map(_class_of, forms), "."]
    line = f" {' '.join(form.replace(' ', '') for form in forms)} "
    for match in _PHRASE.finditer(line):
        classes[line.count(" ", 0, match.start())] = str(match.lastgroup)
    for at, form in enumerate(forms, 1):
        before, after = classes[at - 1], classes[at + 1]
        if form == "right" and before not in _BEFORE_A_SIDE:
            filler = before == "all" or after == "?" or (at == 1 and after in (",", "THEN", "."))
            if filler:
                classes[at] = "UM"
            if filler or (after in _AFTER_NO_SIDE and (before, after) != ("THEN", "at")):
                continue
        if form in ("left", "right"):
            classes[at] = "WAY"
        elif classes[at] == "one" and (after in _COUNTABLE or before in ("SKIP", "number")):
            classes[at] = "COUNT"
        elif form == "following" and before == "the":
            classes[at] = "NEXT"
    return classes[1:-1]
