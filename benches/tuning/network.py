"""Fits the network of src/saturate/passive/network.rs to proofs.

At any turn of a search, a softmax over the scores of the waiting clauses should favour those of the proof.
"""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from lessons import Array, Lesson

HIDDEN = 64
BLOCK = 32
BATCH = 16


@dataclass
class Network:
    mean: Array  # of each input: the sketch, and then the features
    spread: Array
    traits: int  # of the sketch
    weights: list[Array]  # into the hidden layer, its bias, and out of it

    def gradients(self, own: Lesson) -> tuple[float, list[Array]]:
        """The loss on one lesson, and its derivatives."""
        traits, (into, bias, out) = self.traits, self.weights
        sketch = (own.sketch - self.mean[:traits]) / self.spread[:traits]
        features = (own.features - self.mean[traits:]) / self.spread[traits:]
        hidden = np.maximum(features @ into[traits:] + (sketch @ into[:traits] + bias), 0)
        shifted = np.where(own.waiting > 0, hidden @ out, np.float32(-1e9))
        shifted = np.maximum(shifted - shifted.max(axis=1, keepdims=True), -50)
        odds = own.waiting * np.exp(shifted)
        total = odds.sum(axis=1, keepdims=True)
        loss = float((own.wanted * (np.log(total) - shifted)).sum(axis=1).mean())
        by_score = (odds / total - own.wanted).mean(axis=0)
        by_hidden = np.outer(by_score, out) * (hidden > 0)
        by_bias = by_hidden.sum(axis=0)
        return loss, [np.vstack([np.outer(sketch, by_bias), features.T @ by_hidden]), by_bias, hidden.T @ by_score]

    def loss(self, problems: list[list[Lesson]]) -> float:
        return float(np.mean([np.mean([self.gradients(own)[0] for own in lessons]) for lessons in problems]))

    def write(self, path: Path) -> None:
        def line(values: Array) -> str:
            return json.dumps([round(float(value), 4) for value in values], separators=(",", ":"))

        def block(units: slice) -> str:
            rows = self.weights[0][:, units] / self.spread[:, None]
            sketch, clause = ("[\n" + ",\n".join(map(line, part)) + "\n]" for part in np.split(rows, [self.traits]))
            bias, output = line(self.weights[1][units] - self.mean @ rows), line(self.weights[2][units])
            return f'{{"sketch": {sketch},\n"clause": {clause},\n"bias": {bias},\n"output": {output}}}'

        draft = path.with_suffix(".new")
        draft.write_text("[" + ",\n".join(block(slice(at, at + BLOCK)) for at in range(0, HIDDEN, BLOCK)) + "]\n")
        draft.replace(path)


def fit(problems: list[list[Lesson]], epochs: int = 40) -> Network:
    """By Adam. Each problem counts the same, however many proofs it has."""
    rng = np.random.default_rng(0)
    sketches = np.vstack([lessons[0].sketch for lessons in problems])
    sample = np.vstack([lessons[0].features[::10] for lessons in problems])
    mean = np.hstack([sketches.mean(axis=0), sample.mean(axis=0)])
    spread = (np.hstack([sketches.std(axis=0), sample.std(axis=0)]) + 0.2).astype(np.float32)
    shapes = [(len(mean), HIDDEN), (HIDDEN,), (HIDDEN,)]
    weights = [(rng.normal(size=shape) * 0.1).astype(np.float32) for shape in shapes]
    network = Network(mean, spread, sketches.shape[1], weights)
    first, second = ([np.zeros_like(own) for own in network.weights] for _ in range(2))
    steps = epochs * len(problems) // BATCH
    for step in range(steps):
        batch = [problems[at][rng.integers(len(problems[at]))] for at in rng.integers(len(problems), size=BATCH)]
        results = [network.gradients(own)[1] for own in batch]
        rate = 0.008 * min(step / 50, 1 - step / steps)
        for at, own in enumerate(network.weights):
            gradient = np.mean([parts[at] for parts in results], axis=0)
            first[at] += 0.1 * (gradient - first[at])
            second[at] += 0.01 * (gradient**2 - second[at])
            own -= rate * (first[at] / (np.sqrt(second[at]) + 1e-6) + 0.2 * own)
    return network
