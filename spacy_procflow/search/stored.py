"""A recipe in the form in which an index keeps it."""

import hashlib
import json
import zlib
from itertools import pairwise
from typing import NamedTuple

from ..formats import Record
from ..graph import Arc, FlowGraph, Node
from ..graph.facts import Fact, facts
from ..graph.parts import plain_spelling


def digest(record: Record) -> str:
    content = json.dumps([record.text, record.title, record.ingredients])
    return hashlib.sha256(content.encode()).hexdigest()[:16]


def identify(record: Record) -> str | int:
    """A record with no id is known by its content, so that adding it twice adds it once."""
    return digest(record) if record.id is None else record.id


def key(id_: str | int) -> str:
    """SQLite refuses half a surrogate pair, which JSON and file names can hold."""
    return str(id_).encode(errors="backslashreplace").decode()


def term(fact: Fact) -> str:
    """A hash, so that no text of a recipe or a query is ever read as search syntax."""
    return hashlib.blake2b(key("\0".join(fact)).encode(), digest_size=6).hexdigest()


def title_facts(title: str) -> set[Fact]:
    """Each pair of characters, so that any part of a title can be looked up."""
    return {("title", *pair) for pair in pairwise(plain_spelling(title))}


class StoredRecipe(NamedTuple):
    """Making one needs no index, so workers can do it."""

    id: str
    digest: str
    record: bytes
    terms: str

    @classmethod
    def of(cls, record: Record, given: Record | None = None) -> "StoredRecipe":
        """`given` is the record as it was before parsing, by which it will be known again."""
        given = given or record
        data = json.dumps({**record.to_dict(), "id": identify(given)}, ensure_ascii=False)
        packed = zlib.compress(data.encode(errors="surrogatepass"))
        found = facts(record.graph or FlowGraph(), broader=True) | title_facts(record.title or "")
        terms = " ".join(sorted(map(term, found)))
        return cls(key(identify(given)), digest(given), packed, terms)


def unpacked(data: bytes) -> Record:
    return Record.from_dict(json.loads(zlib.decompress(data)))


def skimmed(data: bytes) -> Record:
    """Only what ranking needs, without the checks that take most of a query's time."""
    stored = json.loads(zlib.decompress(data))
    nodes = {
        n["id"]: Node(
            n["id"], n["start"], n["end"], n["text"], n["tag"],
            lemma=n.get("lemma"), name=n.get("name"), broader=tuple(n.get("broader", ())),
        )
        for n in stored.get("nodes", ())
    }  # fmt: skip
    arcs = [
        Arc(nodes[arc["source"]], nodes[arc["target"]], arc["label"], arc.get("score"))
        for arc in stored.get("arcs", ())
    ]
    graph = FlowGraph(stored["text"], list(nodes.values()), arcs)
    return Record(graph.text, stored["id"], graph, stored.get("title"))
