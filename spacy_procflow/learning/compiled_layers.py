"""A trained network's layers, run by the compiled kernels. They can't learn."""

import numpy as np

from .. import kernels
from .arrays import Floats, Ints, running_total
from .layers import Backward, Layers
from .storage import quantise

_PANEL = 16


def _pack(weights: Floats) -> tuple[Ints, Floats]:
    """Matrices' stored levels and scales, a row for each matrix, as networks.c reads them."""
    stored = quantise(weights.reshape(-1, *weights.shape[-2:]))
    count, inputs, outputs = stored["levels"].shape
    levels = np.pad(stored["levels"], ((0, 0), (0, inputs % 2), (0, -outputs % _PANEL)))
    levels = levels.reshape(count, (inputs + 1) // 2, 2, -1, _PANEL).transpose(0, 3, 1, 4, 2)
    return levels.reshape(count, -1).astype(np.int16), stored["scales"][..., 0].astype(np.float32)


def _no_gradient(gradient: Floats) -> Floats:
    raise TypeError("Compiled layers can't learn. Use Layers.")


class CompiledLayers(Layers):
    def __init__(self, weights: dict[str, Floats]) -> None:
        super().__init__(weights)
        self._packed: dict[str, tuple[Ints, Floats]] = {}

    def _matrix(self, name: str) -> tuple[Ints, Floats]:
        if name not in self._packed:
            self._packed[name] = _pack(self.weights[name])
        return self._packed[name]

    def dense(
        self, name: str, inputs: Floats, width: int, *, gain: float = 1.0
    ) -> tuple[Floats, Backward]:
        outputs = np.empty((len(inputs), width), np.float32)
        inputs = np.ascontiguousarray(inputs, np.float32)
        kernels.compiled.dense(outputs, inputs, *self._matrix(name), self.weights[f"{name}.bias"])
        return outputs, _no_gradient

    def add_rows(self, totals: Floats, table: Floats, rows: Ints) -> None:
        kernels.compiled.add_rows(totals, table, rows)

    def maxima(self, inputs: Floats, groups: Ints) -> tuple[Floats, Backward]:
        outputs = np.full((groups.max() + 1, inputs.shape[1]), -np.inf, np.float32)
        kernels.compiled.maxima(outputs, inputs, groups)
        return outputs, _no_gradient

    def bilstm(
        self, name: str, inputs: Floats, lengths: Ints, width: int
    ) -> tuple[Floats, Backward]:
        gates, _ = self.dense(f"{name}.input", inputs, 8 * width)
        longest_first = np.argsort(-lengths)
        sequences = running_total(lengths)[longest_first], lengths[longest_first]
        outputs = np.empty((len(inputs), 2 * width), np.float32)
        kernels.compiled.lstm(outputs, gates, *sequences, *self._matrix(f"{name}.recurrent"))
        return outputs, _no_gradient
