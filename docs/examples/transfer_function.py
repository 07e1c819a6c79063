"""A transfer function, reduced at two tolerances: one is safe, and the other is not."""

import json
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import gcrd

data = Path(__file__).parent / "plant.json"

plant = json.loads(data.read_text())
given = plant["numerator"], plant["denominator"]

reduced = {}
for digits in (5, 2):
    answer = gcrd.gcd(given, descending=True, digits=digits, response="continuous")
    reduced[digits] = answer.reduced
    print(f"With {digits} digits, a factor of degree {answer.degree} cancels.")
    print("  Poles left:", np.sort(np.roots(answer.reduced[1]).round(3)))
    print(f"  The response changes by {answer.response_error:.1%} of its peak.")

frequencies = np.geomspace(0.3, 10, 3000)
_, ax = plt.subplots(figsize=(7, 3), layout="constrained")
for label, (numerator, denominator), style in [
    ("given", given, {"linewidth": 4, "color": "lightgray"}),
    ("reduced at 5 digits", reduced[5], {}),
    ("reduced at 2 digits", reduced[2], {"linestyle": "--"}),
]:
    response = np.polyval(numerator, 1j * frequencies) / np.polyval(denominator, 1j * frequencies)
    ax.loglog(frequencies, abs(response), label=label, **style)
ax.set(xlabel="angular frequency ω", ylabel="|H(iω)|")
ax.legend()
plt.savefig("transfer_function.png")
