"""From the numbers of lattice walks to a factored differential equation."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import gcrd

data = Path(__file__).parent / "walks.txt"

*terms, held_back = map(int, data.read_text().split())

recurrence = gcrd.guess(terms)
print("Recurrence:", recurrence.operator, "with", recurrence.spare, "equations to spare")
counts = gcrd.solutions([recurrence], terms=201).solution.terms
print("The term held back is predicted:", counts[len(terms)] == held_back)

equation = gcrd.guess(terms, algebra="differential")
print("Equation:", equation.operator)
for factor in gcrd.factor(equation).factors:
    print("Factor:", factor.operator, "- irreducible:", factor.is_irreducible)

scaled = [n * count / 4**n for n, count in enumerate(counts)]
_, ax = plt.subplots(figsize=(7, 3), layout="constrained")
ax.plot(scaled, label="from the guessed recurrence")
ax.plot(scaled[: len(terms)], ".", label="counted")
ax.axhline(4 / np.pi, color="gray", linestyle=":", label="4/π")
ax.set(xlabel="n", ylabel="n·a(n) / 4ⁿ")
ax.legend()
plt.savefig("lattice_walks.png")
