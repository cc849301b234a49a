"""An inverted index from facts, such as "onion is fried, then boiled", to recipes."""

import hashlib
import json
import math
import re
import zlib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import ProcflowError
from ..formats import Record
from ..graph import FlowGraph
from ..graph.facts import Fact, facts
from ..learning.arrays import Ints
from .database import connect, explained

# What is done to a thing counts for more than that both occur.
_WEIGHTS = {"thing": 1.0, "action": 0.5, "order": 0.5, "does": 2.0, "then": 2.0}
_SIMILAR_CANDIDATES = 40
_SENTENCE = re.compile(r"[^。！？\n]+[。！？]*")


class Hit(NamedTuple):
    id: str | int | None
    score: float  # from 0 to 1
    title: str | None
    passage: str


class StoredRecipe(NamedTuple):
    """A parsed recipe as it is stored. Making one needs no index, so workers can do it."""

    id: str
    digest: str
    record: bytes
    terms: str

    @classmethod
    def of(cls, record: Record) -> "StoredRecipe":
        data = json.dumps({**record.to_dict(), "id": identify(record)}, ensure_ascii=False)
        terms = " ".join(map(_term, facts(record.graph or FlowGraph(), broader=True)))
        return cls(str(identify(record)), _digest(record), zlib.compress(data.encode()), terms)


def _digest(record: Record) -> str:
    content = json.dumps([record.text, record.title, record.ingredients])
    return hashlib.sha256(content.encode()).hexdigest()[:16]


def identify(record: Record) -> str | int:
    """A record with no id is known by its content, so that adding it twice adds it once."""
    return _digest(record) if record.id is None else record.id


def _term(fact: Fact) -> str:
    """A hash, so that no text of a recipe or a query is ever read as search syntax."""
    return hashlib.blake2b("\0".join(fact).encode(), digest_size=6).hexdigest()


def _passage(graph: FlowGraph, wanted: Iterable[Fact]) -> str:
    """The sentences that show the most telling of the wanted facts."""
    found = facts(graph, broader=True)
    shown = [found[fact] for fact in wanted if fact in found]
    longest = max(map(len, shown), default=0)
    places = [node.start for nodes in shown if len(nodes) >= min(longest, 2) for node in nodes]
    sentences = (
        s for s in _SENTENCE.finditer(graph.text) if any(s.start() <= p < s.end() for p in places)
    )
    return " … ".join(sentence[0].strip() for sentence in sentences)


class RecipeIndex:
    def __init__(self, path: str | Path, *, create: bool = False) -> None:
        self.path = Path(path)
        self._database = connect(self.path, create)

    def __enter__(self) -> "RecipeIndex":
        return self

    def __exit__(self, *_: object) -> None:
        self._database.close()

    def _row(self, query: str, *values: object) -> tuple | None:  # type: ignore[type-arg]
        with explained(self.path):
            return self._database.execute(query, values).fetchone()  # type: ignore[no-any-return]

    def __len__(self) -> int:
        return int((self._row("SELECT count(*) FROM recipes") or (0,))[0])

    def holds(self, record: Record) -> bool:
        """Whether this id is stored with this very text."""
        query = "SELECT 1 FROM recipes WHERE id = ? AND digest = ?"
        return self._row(query, str(identify(record)), _digest(record)) is not None

    def add(self, records: Iterable[Record | StoredRecipe]) -> None:
        """Store parsed records in one transaction. Each replaces any with its id."""
        with explained(self.path), self._database as database:
            for record in records:
                entry = record if isinstance(record, StoredRecipe) else StoredRecipe.of(record)
                database.execute(
                    "INSERT INTO retired SELECT number FROM recipes WHERE id = ?", entry[:1]
                )
                stored = database.execute("REPLACE INTO recipes VALUES (NULL, ?, ?, ?)", entry[:3])
                database.execute(
                    "INSERT INTO facts (rowid, terms) VALUES (?, ?)",
                    (stored.lastrowid, entry.terms),
                )

    def get(self, id_: str | int) -> Record:
        row = self._row("SELECT record FROM recipes WHERE id = ?", str(id_))
        if row is None:
            raise ProcflowError(
                f"{self.path} has no recipe {id_!r}. Use an id that a search prints."
            )
        return _unpacked(row[0])

    def _numbers(self, query: str, *values: object) -> Ints:
        """SQLite joins them far faster than Python can fetch them one by one."""
        (joined,) = self._row(f"SELECT group_concat(rowid) FROM {query}", *values) or (None,)
        return np.fromstring(joined or "", np.int64, sep=",")

    def _best(self, wanted: Sequence[Fact], limit: int) -> list[tuple[Record, float]]:
        """A recipe's score is its share of the facts' weight, in which rare facts weigh more."""
        size = (self._row("SELECT max(number) FROM recipes") or (0,))[0] or 0
        scores, whole = np.zeros(size + 1), 0.0
        for fact in wanted:
            numbers = self._numbers("facts WHERE facts MATCH ? AND rowid <= ?", _term(fact), size)
            weight = _WEIGHTS[fact[0]] * math.log(2 + size / max(len(numbers), 1))
            scores[numbers] += weight
            whole += weight
        scores[self._numbers("retired WHERE number <= ?", size)] = 0
        best = [n for n in np.argsort(-scores, kind="stable")[:limit].tolist() if scores[n] > 0]
        rows = ((self._row("SELECT record FROM recipes WHERE number = ?", n), n) for n in best)
        return [(_unpacked(row[0]), float(scores[n] / whole)) for row, n in rows if row]

    def search(self, query: FlowGraph, limit: int = 10) -> list[Hit]:
        """The recipes that do what the query's graph does, best first."""
        wanted = list(facts(query))
        return [_hit(record, score, wanted) for record, score in self._best(wanted, limit)]

    def like(self, id_: str | int, limit: int = 10) -> list[Hit]:
        """Other recipes by their `FlowGraph.similarity` to a stored one, best first."""
        model = self.get(id_)
        graph = model.graph or FlowGraph()
        wanted = [fact for fact in facts(graph) if fact[0] in ("thing", "action", "does")]
        candidates = self._best(wanted, limit + _SIMILAR_CANDIDATES)
        scored = [
            (r, graph.similarity(r.graph or FlowGraph())) for r, _ in candidates if r.id != model.id
        ]
        scored.sort(key=lambda pair: -pair[1])
        return [_hit(record, score, wanted) for record, score in scored[:limit]]


def _unpacked(data: bytes) -> Record:
    return Record.from_dict(json.loads(zlib.decompress(data)))


def _hit(record: Record, score: float, wanted: Iterable[Fact]) -> Hit:
    return Hit(
        record.id, round(score, 4), record.title, _passage(record.graph or FlowGraph(), wanted)
    )
