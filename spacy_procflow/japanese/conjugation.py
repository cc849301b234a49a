"""Japanese conjugation, as UniDic names it: where a stem ends, and what may follow one."""

from ..lexicon.dictionary import Ending

_SURU = "(?:す[るれ]|し|さ[せれ]|せ[ずよ])"
_FIVE_STEP = {
    "う": "[わいうえおっ]",
    "く": "[かきくけこい]",
    "ぐ": "[がぎぐげごい]",
    "す": "[さしすせそ]",
    "つ": "[たちつてとっ]",
    "ぬ": "[なにぬねのん]",
    "ぶ": "[ばびぶべぼん]",
    "む": "[まみむめもん]",
    "る": "[らりるれろっ]",
}
VERBAL_NOUN = Ending(_SURU, "する")
# する has no stem that UniDic could list.
IRREGULAR = {
    "し": Ending(r"[てたまなよとち]|[^ぁ-ん]|$", "する", drop=1),
    "す": Ending("れば", "る"),
    "する": Ending("", ""),
}
_AUXILIARIES_WITH_A_STEM = ("助動詞-マス", "助動詞-デス", "助動詞-タ", "助動詞-ダ")


def stem_length(kind: str, base: str) -> int:
    """How much of any form of the word is its stem, given its conjugation and dictionary form."""
    if kind.startswith("サ行変格"):
        return len(base) - 2
    if kind in _AUXILIARIES_WITH_A_STEM:
        return 1
    return len(base) - 1


def split_form(surface: str, kind: str, form: str, base: str) -> list[str]:
    """A conjugated word as stem and ending; the う of "let's" is a word of its own."""
    volitional = form.startswith("意志推量") and surface.endswith("う") and len(surface) > 1
    body = surface[:-1] if volitional else surface
    cut = stem_length(kind, base)
    parts = [body[:cut], body[cut:]]
    if kind.startswith("サ行変格") and parts[1] != "する":
        parts[1:] = parts[1][:1], parts[1][1:]
    return [part for part in [*parts, "う" * volitional] if part]


def ending(kind: str, base: str) -> Ending | None:
    """How a verb, or an auxiliary that stays inside a concept, gets its dictionary form."""
    if base in ("行く", "いく", "逝く"):
        return Ending("[かきくけこっ]", "く")
    if kind.startswith("五段") and base[-1] in _FIVE_STEP:
        return Ending(_FIVE_STEP[base[-1]], base[-1])
    if kind.startswith(("上一段", "下一段", "助動詞-レル")):
        return Ending("", "る")
    if kind == "助動詞-ナイ":
        return Ending("[いくけ]|かっ", "い")
    return VERBAL_NOUN if kind.startswith("サ行変格") and base.endswith("する") else None
