"""Small recurrent networks over feature keys, and the one that scores each item."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from .. import kernels
from .arrays import Flags, Floats, Ints, Keys
from .compiled_layers import CompiledLayers
from .hashing import KeyIndex
from .layers import Layers
from .linear import softmax_gradient
from .storage import State, dequantise, quantise
from .training import descend

Learn = Callable[[Floats], None]


@dataclass
class Items:
    """One document's sequences, laid end to end."""

    keys: Keys  # (slot, item); equal keys share a vector, whatever their slots
    measures: Floats  # (item, measure)
    lengths: Ints

    @property
    def row_count(self) -> int:
        return self.keys.shape[1]


Input = TypeVar("Input", bound=Items)
N = TypeVar("N", bound="Network")  # type: ignore[type-arg]


class Network(Generic[Input]):
    """Embeds each item's keys, and reads the items with a BiLSTM; subclasses add the scores."""

    def __init__(self, index: KeyIndex, weights: dict[str, Floats], shape: dict[str, int]) -> None:
        self._index, self._weights, self._shape = index, weights, shape

    def _forward(self, layers: Layers, batch: Sequence[Input]) -> tuple[Floats, Learn]:
        raise NotImplementedError

    def _gradient(self, scores: Floats, gold: Flags, batch: Sequence[Input]) -> Floats:
        return softmax_gradient(scores, gold, np.arange(len(gold)))

    def _encode(self, layers: Layers, batch: Sequence[Input]) -> tuple[Floats, Learn]:
        rows = self._index(np.hstack([document.keys for document in batch])).T
        lengths = np.concatenate([document.lengths for document in batch])
        unknown, width = len(self._index), self._shape["width"]
        if layers.random is not None:
            # Hiding keys teaches the network what to do with words that it has never seen.
            hidden = (
                layers.random.random(rows.shape) < layers.random.random((len(rows), 1)) ** 2 * 0.5
            )
            rows = np.where(hidden, unknown, rows)
        vectors, back_embed = layers.embed("embed", rows, unknown + 1, self._shape["embedding"])
        measures = np.vstack([document.measures for document in batch])
        states, back = layers.dense("mix", np.hstack([vectors, measures]), 2 * width)
        mixed, back_relu = layers.relu(states)
        states, chain = mixed, []
        for depth in range(self._shape["depth"]):
            thinned, back_dropout = layers.dropout(states, 0.25)
            read, back_lstm = layers.bilstm(f"lstm{depth}", thinned, lengths, width)
            states = states + read
            chain.append((back_lstm, back_dropout))
        states, back_output = layers.dropout(states, 0.25)

        def learn(gradient: Floats) -> None:
            gradient = back_output(gradient)
            for back_lstm, back_dropout in reversed(chain):
                gradient = gradient + back_dropout(back_lstm(gradient))
            back_embed(back(back_relu(gradient))[:, : vectors.shape[1]])

        return states, learn

    @cached_property
    def _compiled(self) -> Layers:
        return CompiledLayers(self._weights)

    def scores(self, batch: Sequence[Input], *, exact: bool = False) -> list[Floats]:
        """The kernels round a little; `exact` does without them."""
        is_compiled = kernels.has("dense") and not exact
        scores, _ = self._forward(self._compiled if is_compiled else Layers(self._weights), batch)
        return np.split(scores, np.cumsum([document.row_count for document in batch])[:-1])

    @classmethod
    def fit(
        cls: type[N],
        documents: Sequence[Input],
        golds: Sequence[Flags],
        *,
        shape: dict[str, int],
        epochs: int,
        seed: int,
    ) -> N:
        """Learn to score the gold (row, class) cells; a group with none is left out."""
        every_key = np.concatenate([document.keys.ravel() for document in documents])
        shape = {**shape, "classes": golds[0].shape[1]}
        network = cls(KeyIndex.of_frequent(every_key, shape["min_count"]), {}, shape)

        def add_gradients(layers: Layers, numbers: Ints) -> None:
            batch = [documents[number] for number in numbers]
            scores, learn = network._forward(layers, batch)
            gold = np.vstack([golds[number] for number in numbers])
            learn(network._gradient(scores, gold, batch))

        sizes = np.array([document.lengths.max() for document in documents])
        network._weights = descend(add_gradients, sizes, epochs=epochs, batch_size=8, seed=seed)
        # What is scored from now on is exactly what is stored.
        return cls.from_state(network.to_state())

    def to_state(self) -> State:
        weights = {name: quantise(array) for name, array in self._weights.items()}
        return {"keys": self._index.keys, "weights": weights, "shape": self._shape}

    @classmethod
    def from_state(cls: type[N], state: State) -> N:
        weights = {name: dequantise(array) for name, array in state["weights"].items()}
        return cls(KeyIndex(state["keys"]), weights, state["shape"])


class ItemNetwork(Network[Items]):
    def _forward(self, layers: Layers, batch: Sequence[Items]) -> tuple[Floats, Learn]:
        states, learn = self._encode(layers, batch)
        scores, back = layers.dense("output", states, self._shape["classes"])
        return scores, lambda gradient: learn(back(gradient))
