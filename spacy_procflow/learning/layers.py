"""Network layers in NumPy, so that training and parsing share one small implementation.

Each layer returns its output and a function from the output's gradient to the input's.
"""

from collections.abc import Callable, Sequence

import numpy as np

from .arrays import Floats, Ints, at_least, run_starts, running_total

Backward = Callable[[Floats], Floats]


def sum_by(groups: Ints, rows: Floats, size: int) -> Floats:
    """Add up the rows of each group: the gradient of `table[groups]`."""
    from scipy.sparse import csc_matrix

    count = len(groups)
    parts = np.ones(count, rows.dtype), groups, np.arange(count + 1)
    return np.asarray(csc_matrix(parts, shape=(size, count)) @ rows)


class Layers:
    """A network's weights, made on first use. It trains if it is given a random generator."""

    def __init__(
        self, weights: dict[str, Floats], random: np.random.Generator | None = None
    ) -> None:
        self.weights = weights
        self.gradients: dict[str, Floats] = {}
        self.random = random

    def _weight(self, name: str, shape: tuple[int, ...], spread: float) -> Floats:
        if name not in self.weights and self.random is not None:
            self.weights[name] = self.random.standard_normal(shape, np.float32) * np.float32(spread)
        return self.weights[name]

    def embed(
        self, name: str, rows: Ints, size: int, width: int
    ) -> tuple[Floats, Callable[[Floats], None]]:
        """Look up (item, slot) rows in one table, and join each item's vectors."""
        table = self._weight(name, (size, width), 0.1)

        def backward(gradient: Floats) -> None:
            self.gradients[name] = sum_by(rows.ravel(), gradient.reshape(-1, width), size)

        return table.take(rows, axis=0).reshape(len(rows), -1), backward

    def dense(
        self, name: str, inputs: Floats, width: int, *, gain: float = 1.0
    ) -> tuple[Floats, Backward]:
        matrix = self._weight(name, (inputs.shape[1], width), gain * inputs.shape[1] ** -0.5)
        outputs = inputs @ matrix
        outputs += self._weight(f"{name}.bias", (width,), 0)

        def backward(gradient: Floats) -> Floats:
            self.gradients[name] = inputs.T @ gradient
            self.gradients[f"{name}.bias"] = gradient.sum(axis=0)
            return gradient @ matrix.T

        return outputs, backward

    def relu(self, inputs: Floats) -> tuple[Floats, Backward]:
        """In place."""
        outputs = at_least(inputs, 0, out=inputs)
        return outputs, lambda gradient: gradient * (outputs > 0)

    def add_rows(self, totals: Floats, table: Floats, rows: Ints) -> None:
        """In place. The table's gradient is a `sum_by`."""
        totals += table[rows]

    def maxima(self, inputs: Floats, groups: Ints) -> tuple[Floats, Backward]:
        """The largest value of each column in each group. Groups count from 0; none is empty."""
        order = np.argsort(groups, kind="stable")
        # Each group's first row, then its second…: far quicker than `np.maximum.reduceat`.
        places, times = _time_major(np.bincount(groups))
        rows = order[places[0]]
        largest = inputs[rows[times[0]]]
        for time in times[1:]:
            running = largest[: time.stop - time.start]
            np.maximum(running, inputs[rows[time]], out=running)
        outputs = np.empty_like(largest)
        outputs[groups[rows[times[0]]]] = largest
        return outputs, lambda gradient: gradient[groups] * (inputs == outputs[groups])

    def mix(self, inputs: Floats, blocks: Sequence[Floats]) -> tuple[Floats, Backward]:
        """Multiply by the fixed matrix that has these square blocks on its diagonal."""
        edges = np.cumsum([len(block) for block in blocks])[:-1]

        def times(matrices: Sequence[Floats], rows: Floats) -> Floats:
            return np.vstack(list(map(np.matmul, matrices, np.split(rows, edges))))

        return times(blocks, inputs), lambda gradient: times([b.T for b in blocks], gradient)

    def dropout(self, inputs: Floats, rate: float) -> tuple[Floats, Backward]:
        if self.random is None:
            return inputs, lambda gradient: gradient
        draws = np.frombuffer(self.random.bytes(inputs.size), np.uint8).reshape(inputs.shape)
        mask = (draws >= int(256 * rate)) * np.float32(1 / (1 - rate))
        return inputs * mask, lambda gradient: gradient * mask

    def bilstm(
        self, name: str, inputs: Floats, lengths: Ints, width: int
    ) -> tuple[Floats, Backward]:
        """Read sequences, laid end to end, in both directions; the output is 2 × width wide."""
        order, times = _time_major(lengths)
        projected, back_input = self.dense(f"{name}.input", inputs, 8 * width)
        recurrent = self._weight(f"{name}.recurrent", (2, width, 4 * width), 0.5 * width**-0.5)
        side = np.arange(2)[:, None]
        gates = projected.reshape(-1, 2, 4 * width)[order, side]
        states, back_states = _lstm(gates, recurrent, times)
        outputs = np.empty((len(inputs), 2, width), inputs.dtype)
        outputs[order, side] = states

        def backward(gradient: Floats) -> Floats:
            d_gates, d_recurrent = back_states(gradient.reshape(-1, 2, width)[order, side])
            self.gradients[f"{name}.recurrent"] = d_recurrent
            d_projected = np.empty((len(inputs), 2, 4 * width), inputs.dtype)
            d_projected[order, side] = d_gates
            return back_input(d_projected.reshape(len(inputs), -1))

        return outputs.reshape(len(inputs), -1), backward


def _time_major(lengths: Ints) -> tuple[Ints, list[slice]]:
    """The items in reading order for each direction, and the slice of it for each time."""
    longest_first = np.argsort(-lengths, kind="stable")
    starts, sizes = running_total(lengths)[longest_first], lengths[longest_first]
    time, sequence = np.nonzero(np.arange(sizes[0])[:, None] < sizes)
    order = starts[sequence] + np.stack([time, sizes[sequence] - 1 - time])
    edges = [*run_starts(time).tolist(), len(time)]
    return order, list(map(slice, edges, edges[1:]))


def _lstm(
    gates: Floats, recurrent: Floats, times: list[slice]
) -> tuple[Floats, Callable[[Floats], tuple[Floats, Floats]]]:
    """Both directions at once. A gate is (1 + tanh) / 2: a sigmoid, at one tanh for all four."""
    width = recurrent.shape[1]
    states = np.empty((2, gates.shape[1], width), gates.dtype)
    cells = np.empty_like(states)
    write, keep, read, fresh = (gates[..., n * width : (n + 1) * width] for n in range(4))
    # Sequences are sorted by length, so those still running are a prefix of the time before.
    earlier = [
        slice(before.start, before.start + now.stop - now.start)
        for before, now in zip(times, times[1:], strict=False)
    ]
    steps = list(zip([None, *earlier], times, strict=True))
    for before, now in steps:
        active = gates[:, now]
        if before:
            active += states[:, before] @ recurrent
        np.tanh(active, out=active)
        switches = active[..., : 3 * width]
        switches *= 0.5
        switches += 0.5
        cell = np.multiply(write[:, now], fresh[:, now], out=cells[:, now])
        if before:
            cell += keep[:, now] * cells[:, before]
        np.multiply(read[:, now], np.tanh(cell), out=states[:, now])

    def backward(d_states: Floats) -> tuple[Floats, Floats]:
        old_states, old_cells = np.zeros_like(states), np.zeros_like(cells)
        for before, now in steps[1:]:
            old_states[:, now], old_cells[:, now] = states[:, before], cells[:, before]
        squashed = np.tanh(cells)
        state_to_cell = read * (1 - squashed * squashed)
        slopes = [
            2 * write * (1 - write) * fresh,
            2 * keep * (1 - keep) * old_cells,
            2 * read * (1 - read) * squashed,
            write * (1 - fresh * fresh),
        ]
        d_gates = np.concatenate(slopes, axis=2)
        d_cells = np.zeros_like(cells)
        transposed = np.ascontiguousarray(recurrent.transpose(0, 2, 1))
        for before, now in reversed(steps):
            d_state = d_states[:, now]
            d_cell = d_cells[:, now] + d_state * state_to_cell[:, now]
            d_gates[:, now] *= np.concatenate([d_cell, d_cell, d_state, d_cell], axis=2)
            if before:
                d_cells[:, before] = d_cell * keep[:, now]
                d_states[:, before] += d_gates[:, now] @ transposed
        return d_gates, old_states.transpose(0, 2, 1) @ d_gates

    return states, backward
