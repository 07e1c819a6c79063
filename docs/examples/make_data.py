"""Writes the data of the worked examples into the current directory."""

import json
import math
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

import gcrd


def rounded(numbers: Iterable[float], digits: int) -> list[float]:
    return [float(f"{number:.{digits}g}") for number in numbers]


def walks() -> str:
    """The numbers of walks from the origin, by unit steps, that stay in the first quadrant."""
    walks_to, totals = Counter({(0, 0): 1}), []
    for _ in range(41):
        totals.append(walks_to.total())
        shorter, walks_to = walks_to, Counter()
        for (x, y), count in shorter.items():
            for end in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)):
                if min(end) >= 0:
                    walks_to[end] += count
    return "".join(f"{total}\n" for total in totals)


def signals() -> str:
    """One damped oscillation, beside a decay in `a` and beside a slower oscillation in `b`."""
    t = np.linspace(0, 10, 201)
    # NumPy keeps the numbers of RandomState the same in all its releases.
    noise = np.random.RandomState(1).normal(0, 0.02, (2, t.size))
    a = np.exp(-0.2 * t) * np.cos(3 * t) + 1.5 * np.exp(-0.5 * t) + noise[0]
    b = 0.7 * np.exp(-0.2 * t) * np.sin(3 * t) + 0.6 * np.cos(1.2 * t) + noise[1]
    rows = (f"{row[0]:.2f},{row[1]:.3f},{row[2]:.3f}\n" for row in zip(t, a, b, strict=True))
    return "t,a,b\n" + "".join(rows)


def plant() -> str:
    """A transfer function with one common root, and a resonance beside an antiresonance."""
    common = [1, 7 / 3]
    numerator = np.polymul(common, [1, 0.012, 4.1])
    denominator = np.polymul(np.polymul(common, [1, 0.008, 4]), [1, 1 / 1.3])
    parts = {"numerator": rounded(numerator, 5), "denominator": rounded(denominator, 5)}
    return json.dumps(parts) + "\n"


def multiples() -> str:
    """Two left multiples of Apéry's operator, with irrational cofactors, rounded to 12 digits."""
    theta_form = "theta^3 - t*(2*theta + 1)*(17*theta^2 + 17*theta + 5) + t^2*(theta + 1)^3"
    apery = gcrd.primitive(theta_form).exact.primitive
    t, D = gcrd.Operator("t"), gcrd.Operator("D")
    cofactors = [(t + math.sqrt(2)) * D + math.pi, (math.sqrt(3) * t - 1) * D + t / math.sqrt(7)]
    products = [cofactor * apery for cofactor in cofactors]
    texts = [gcrd.Operator([rounded(row, 12) for row in f.rows]).to_string() for f in products]
    return "".join(f"{text}\n" for text in texts)


Path("walks.txt").write_text(walks())
Path("signals.csv").write_text(signals())
Path("plant.json").write_text(plant())
Path("multiples.txt").write_text(multiples())
