"""An inverted index from facts, such as "onion is fried, then boiled", to recipes."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..errors import ProcflowError
from ..formats import Record
from ..graph import FlowGraph
from ..graph.facts import Fact, facts, overlap, sequences
from ..graph.parts import plain_spelling
from ..learning.arrays import Ints
from .database import connect, explained
from .evidence import Evidence
from .stored import StoredRecipe, digest, identify, key, skimmed, term, title_facts, unpacked

# What is done to a thing counts for more than that both occur.
_WEIGHTS = {"thing": 1.0, "action": 0.5, "order": 0.5, "does": 2.0}
# The index finds candidates; this many beyond those asked for have their graphs read.
_SPARE_CANDIDATES = 20
# The share of a fact's weight that depends on how sure the parser was of it.
_FOR_SURENESS = 0.2
_FACTS_IN_A_PASSAGE = 2


class Hit(NamedTuple):
    id: str | int | None
    score: float  # from 0 to 1
    title: str | None
    passage: str


class RecipeIndex:
    def __init__(self, path: str | Path, *, create: bool = False) -> None:
        self.path = Path(path)
        self._database = connect(self.path, create)

    def __enter__(self) -> "RecipeIndex":
        return self

    def __exit__(self, *_: object) -> None:
        self._database.close()

    def _row(self, query: str, *values: object) -> Any:
        with explained(self.path):
            return self._database.execute(query, values).fetchone()

    def __len__(self) -> int:
        return int((self._row("SELECT count(*) FROM recipes") or (0,))[0])

    def holds(self, record: Record) -> bool:
        """Whether this id is stored with this very text."""
        query = "SELECT 1 FROM recipes WHERE id = ? AND digest = ?"
        return self._row(query, key(identify(record)), digest(record)) is not None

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
        row = self._row("SELECT record FROM recipes WHERE id = ?", key(id_))
        if row is None:
            raise ProcflowError(
                f"{self.path} has no recipe {id_!r}. Use an id that a search prints."
            )
        with explained(self.path):
            return unpacked(row[0])

    def _numbers(self, query: str, *values: object) -> Ints:
        """SQLite joins them far faster than Python can fetch them one by one."""
        (joined,) = self._row(f"SELECT group_concat(rowid) FROM {query}", *values) or (None,)
        return np.fromstring(joined or "", np.int64, sep=",")

    def _candidates(self, wanted: set[Fact], limit: int) -> tuple[list[Record], dict[Fact, float]]:
        """The recipes with the most weight of facts, and the weights. Rare facts weigh more."""
        size = (self._row("SELECT max(number) FROM recipes") or (0,))[0] or 0
        scores, weights = np.zeros(size + 1), {}
        for fact in sorted(wanted):
            numbers = self._numbers("facts WHERE facts MATCH ? AND rowid <= ?", term(fact), size)
            weights[fact] = _WEIGHTS[fact[0]] * math.log(2 + size / max(len(numbers), 1))
            scores[numbers] += weights[fact]
        scores[self._numbers("retired WHERE number <= ?", size)] = 0
        best = np.argsort(-scores, kind="stable")[: limit + _SPARE_CANDIDATES].tolist()
        rows = (
            self._row("SELECT record FROM recipes WHERE number = ?", n) for n in best if scores[n]
        )
        with explained(self.path):
            return [skimmed(row[0]) for row in rows if row], weights

    def _titled(self, text: str) -> Iterator[Record]:
        """The recipes with the text in their titles."""
        terms = " ".join(map(term, title_facts(text)))
        for number in self._numbers("facts WHERE facts MATCH ?", terms).tolist() if terms else ():
            row = self._row("SELECT record FROM recipes WHERE number = ?", number)
            with explained(self.path):
                record = skimmed(row[0]) if row else None
            if record and plain_spelling(text) in plain_spelling(record.title or ""):
                yield record

    def search(self, query: FlowGraph, limit: int = 10) -> list[Hit]:
        """The recipes with the query in their titles, then those that do it, best first."""
        records, weights = self._candidates(facts(query), limit)
        for fact in sorted(sequences(query)):
            weights[fact] = max(weights["does", fact[1], action] for action in fact[2:])
        titled = {record.id: record for record in islice(self._titled(query.text), limit)}
        scored = [(record, 1.0) for record in titled.values()]
        scored += [(r, _share(r, weights)) for r in records if r.id not in titled]
        scored.sort(key=lambda pair: -pair[1])
        return [_hit(record, score, weights) for record, score in scored[:limit]]

    def like(self, id_: str | int, limit: int = 10) -> list[Hit]:
        """Other recipes by their `FlowGraph.similarity` to a stored one, best first."""
        model = self.get(id_)
        graph = model.graph or FlowGraph()
        close = {fact for fact in facts(graph, reach=1) if fact[0] in ("thing", "does")}
        records, weights = self._candidates(close or facts(graph), limit + 1)
        ours = facts(graph)
        theirs = [(r, facts(r.graph or FlowGraph())) for r in records if r.id != model.id]
        theirs.sort(key=lambda pair: -overlap(ours, pair[1]))
        rarest = sorted(weights, key=weights.__getitem__, reverse=True)
        return [
            _hit(
                record,
                overlap(ours, found),
                [f for f in rarest if f in found][:_FACTS_IN_A_PASSAGE],
            )
            for record, found in theirs[:limit]
        ]


def _share(record: Record, weights: Mapping[Fact, float]) -> float:
    """How much of the facts' weight the recipe's graph bears out."""
    evidence = Evidence(record.graph or FlowGraph())
    proofs = ((evidence.proof(fact), weight) for fact, weight in weights.items())
    earned = sum(w * (1 - _FOR_SURENESS * (1 - proof.sureness)) for proof, w in proofs if proof)
    return earned / sum(weights.values())


def _hit(record: Record, score: float, wanted: Iterable[Fact]) -> Hit:
    passage = Evidence(record.graph or FlowGraph()).passage(wanted)
    return Hit(record.id, round(score, 4), record.title, passage)
