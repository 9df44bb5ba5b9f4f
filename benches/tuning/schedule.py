"""Reads and writes src/solve/schedule.json: named strategies, and for each class of problem a round of them."""

import json
import textwrap
from collections import Counter
from pathlib import Path

from cover import SECOND
from space import Strategy
from trials import MODELS, Slice, key

PATH = Path("src/solve/schedule.json")
MILLISECOND = SECOND // 1000

Rounds = dict[str, list[Slice]]


def read() -> Rounds:
    whole = json.loads(PATH.read_text())
    keys = {name: key(strategy) for name, strategy in whole["strategies"].items()} | {"models": MODELS}
    return {
        name: [(keys[strategy], time * MILLISECOND) for strategy, time in slices]
        for name, slices in whole["rounds"].items()
    }


def family(strategy: Strategy) -> str:
    """The traits that matter most to how it behaves."""
    traits = {
        "sine": strategy.get("relevance", {}).get("depth") is not None,
        "ranked": strategy.get("relevance", {}).get("rank") is not None,
        "support": "support" in strategy,
        "triggers": "triggers" in strategy,
        "units": "unit_resulting" in strategy,
        "reversed": "reversed" in strategy,
        "enlisting": "enlisting" in strategy,
        "split": "splitting" in strategy,
        "lpo": "order" in strategy,
        "lookahead": strategy.get("preference") == "lookahead",
    }
    return "-".join(trait for trait, is_so in traits.items() if is_so) or "plain"


def wrapped(items: list[str], indent: int) -> str:
    text = " ".join(item.replace(" ", "\0") + "," for item in items)
    margin = " " * indent
    lines = textwrap.fill(
        text, 120, initial_indent=margin, subsequent_indent=margin, break_long_words=False, break_on_hyphens=False
    )
    return lines.replace("\0", " ").removesuffix(",")


def written(strategy: Strategy) -> str:
    settings = [f'"{name}": {json.dumps(value)}' for name, value in strategy.items() if name != "queues"]
    queues = [json.dumps({"share": own["share"], "score": own["score"]}) for own in strategy.get("queues", [])]
    parts = [wrapped(settings, 6)] if settings else []
    parts += (
        ['      "queues": [\n' + ",\n".join(f"        {queue}" for queue in queues) + "\n      ]"] if queues else []
    )
    return "{\n" + ",\n".join(parts) + "\n    }" if parts else "{}"


def write(rounds: Rounds) -> None:
    names: dict[str, str] = {}
    members: Counter[str] = Counter()
    for strategy in dict.fromkeys(strategy for _, slices in sorted(rounds.items()) for strategy, _ in slices):
        if strategy == MODELS:
            continue
        name = family(json.loads(strategy))
        members[name] += 1
        names[strategy] = f"{name}-{members[name]}"
    strategies = (f'    "{name}": {written(json.loads(strategy))}' for strategy, name in names.items())
    listed = (
        f'    "{name}": [\n'
        + wrapped([json.dumps([names.get(strategy, "models"), work // MILLISECOND]) for strategy, work in slices], 6)
        + "\n    ]"
        for name, slices in sorted(rounds.items())
    )
    PATH.write_text(
        '{\n  "rounds": {\n'
        + ",\n".join(listed)
        + '\n  },\n  "strategies": {\n'
        + ",\n".join(strategies)
        + "\n  }\n}\n"
    )
