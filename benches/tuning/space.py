"""The space of strategies: samples from it, and steps to a neighbour. Names are the JSON keys of src/saturate/strategy.rs."""

import copy
import random
from typing import Any

Strategy = dict[str, Any]

# A value that is listed twice is twice as likely.
OPTIONS: dict[str, list[Any]] = {
    "order": ["kbo", "kbo", "kbo", "lpo"],
    "precedence": [
        "rare",
        "rare_functions",
        "rare_functions",
        "frequent",
        "arity",
        "unary_first",
        "low_arity",
        "occurrence",
        "distant",
    ],
    "introduced": ["mixed", "mixed", "low", "high"],
    "goal_symbols": ["mixed", "mixed", "low", "high"],
    "weights": ["uniform", "uniform", "rare", "arity", "precedence"],
    "weightless_unary": [False, True],
    "predicates_first": [False, True],
    "selection": [
        "negative",
        "negative",
        "unless_head_is_greatest",
        "best_or_maximal",
        "best_or_maximal",
        "best",
        "maximal",
    ],
    "preference": ["large", "large", "small", "ground_or_lopsided", "specific", "predicate", "lookahead", "lookahead"],
    "reversed": [False, False, True],
    "avoid_recursion": [False, True],
    "triggers": ["never", "literals", "terms", "terms"],
    "learned": [0, 1, 2, 2, 6, 6],
    "thrift": [0, 8, 12, 12, 12, 18],
    "unit_resulting": ["never"] * 6 + ["also", "instead"],
    "ground_joining": [False, True],
    "support": [None, None, None, None, 8, 1000],
    "room": [4_000_000, 4_000_000, 20_000],
    "eager": ["units", "all"],
    "enlisting": [False, True],
    "backward": ["units", "all"],
    "condensation": [False, False, True],
    "inline_variables": [True, True, False],
    "drop_ac_tautologies": [True, True, True, False],
    "splitting": ["never", "when_given", "when_new"],
    "assert_largest": [False, True],
    "prune_definitions": [False, True],
    "unfold": [False, True],
    "name_goal_terms": [False, False, True],
}
# What an option is where a strategy does not say. The others have the first of their values.
DEFAULTS: Strategy = {name: values[0] for name, values in OPTIONS.items()} | {
    "precedence": "rare_functions",
    "backward": "all",
    "inline_variables": False,
    "drop_ac_tautologies": False,
    "relevance": {"tolerance": 1.5, "depth": None},
    "queues": [
        {"share": 1, "score": {}},
        {"share": 4, "score": {"size": 10, "goal_symbols": -5, "largest": 5}},
        {"share": 4, "score": {"size": 10, "variables": -5, "unsupported": 1000}},
    ],
}
TOLERANCES = [1.0, 1.2, 1.5, 2.0, 3.0, 5.0]
FACTORS: dict[str, list[int]] = {
    "variables": [-7, -5, -5, -3, 5, 10],
    "constants": [-5, 5, 10],
    "goal_symbols": [-9, -7, -5, -5, -3],
    "goal_constants": [-5, -10, -15],
    "introduced": [-5, 5, 20],
    "distance": [1, 3, 6],
    "in_goal_terms": [-3, -5, -9],
    "repeated": [-3, -6, -9],
    "positive_size": [-5, -3, 5, 10],
    "largest": [5, 10, 30],
    "height": [5, 15],
    "different_variables": [-8, 5, 15],
    "literals": [10, 30, 80],
    "positive_literals": [15, 50],
    "equations": [-5, 10, 30],
    "non_ground": [30, 1000],
    "non_negative": [-1000, -40, 40, 1000],
    "unsupported": [30, 80, 1000, 1000],
    "derived": [40, 1000],
    "depth": [3, 8, 20],
    "length": [1, 4],
    "level": [15, 40, 200],
    "assumptions": [5, 20],
    "ranks": [1, 4],
    "remoteness": [1, 2],
    "goal_edges": [-3, -7],
    "new_edges": [5, 20],
    "unseen_terms": [10, 30, 100],
    "unseen_ground_terms": [10, 30, 100],
    "supported_terms": [-4, -8],
    "unguarded": [10, 40],
}
LIKELY = {"variables": 0.5, "goal_symbols": 0.6, "unsupported": 0.4, "largest": 0.3, "depth": 0.3, "level": 0.25}
AGES: list[dict[str, int]] = [
    {},
    {},
    {"depth": 1000, "size": 10},
    {"depth": 300, "level": 500, "size": 10},
    {"unsupported": 1},
    {"depth": 1000, "size": 10, "non_ground": 5000},
]
SHARES = [1, 2, 3, 5, 8]


def weight_queue(rng: random.Random) -> dict[str, Any]:
    chosen = {name: rng.choice(values) for name, values in FACTORS.items() if rng.random() < LIKELY.get(name, 0.15)}
    return {"share": rng.choice(SHARES), "score": {"size": 10, **chosen}}


def relevance(rng: random.Random, is_large: bool) -> dict[str, Any]:
    depths = [None, None, 1, 2, 2, 3, 4, 6] if is_large else [None] * 8 + [2, 3, 5]
    chosen = {"tolerance": rng.choice(TOLERANCES), "depth": rng.choice(depths)}
    ranks = [24, 48, 96, 160, 300, 600] if is_large else [8, 12, 18, 28, 45]
    if rng.random() < (0.5 if is_large else 0.25):
        chosen |= {"rank": rng.choice(ranks), "depth": rng.choice([None, None, 1])}
    return chosen | ({"generality": rng.choice([4, 8, 16])} if rng.random() < 0.35 else {})


def completed(strategy: Strategy) -> Strategy:
    """Without the settings that keep a saturation from showing that there is a model."""
    lossy = ["relevance", "room", "inline_variables", "drop_ac_tautologies", "prune_definitions", "ground_joining"]
    lossy += ["unit_resulting"]
    lossy += ["selection"] if strategy.get("selection") == "best" else []
    return {name: value for name, value in strategy.items() if name not in lossy}


def sample(rng: random.Random, is_large: bool) -> Strategy:
    strategy = {name: rng.choice(values) for name, values in OPTIONS.items()}
    strategy["queues"] = [{"share": 1, "score": rng.choice(AGES)}] + [
        weight_queue(rng) for _ in range(rng.choice([1, 2, 2, 3]))
    ]
    strategy["relevance"] = relevance(rng, is_large)
    return strategy


def mutate(rng: random.Random, parent: Strategy, mate: Strategy, is_large: bool) -> Strategy:
    """Takes several steps at once: a schedule has no use for a near copy."""
    child, mate = copy.deepcopy(DEFAULTS | parent), DEFAULTS | mate
    queues = child["queues"]
    for _ in range(rng.randint(2, 6)):
        kind, index = rng.random(), rng.randrange(1, len(queues))
        if kind < 0.55:
            often = ["selection", "preference", "splitting", "precedence", "triggers", "support", "unit_resulting"]
            name = rng.choice([*OPTIONS, *often, "reversed", "enlisting"])
            child[name] = rng.choice([mate[name], rng.choice(OPTIONS[name])])
        elif kind < 0.67:
            name = rng.choice(list(FACTORS))
            if queues[index]["score"].pop(name, None) is None or rng.random() < 0.5:
                queues[index]["score"][name] = rng.choice(FACTORS[name])
        elif kind < 0.77:
            queue = rng.choice([weight_queue(rng), copy.deepcopy(rng.choice(mate["queues"][1:]))])
            queues[index : index + (len(queues) > 3 or rng.random() < 0.5)] = [queue]
        elif kind < 0.82:
            queues[index]["share"] = rng.choice(SHARES)
            queues[0]["score"] = rng.choice(AGES)
        else:
            child["relevance"] = relevance(rng, is_large)
    return child
