"""Apéry's operator, recovered in integers from two multiples with rounded coefficients."""

from pathlib import Path

import matplotlib.pyplot as plt

import gcrd

data = Path(__file__).parent / "multiples.txt"

multiples = data.read_text().splitlines()
print("Taken as exact, the operators are", gcrd.find(multiples, exact=True).status)

profile = gcrd.profile(multiples, norm="coefficientwise")
print("The widest gap follows order", profile.widest_gap)

answer = gcrd.find(multiples, digits=12, recognize=True)
print("Recognized:", answer.recognized)
print("Status of its factorization:", gcrd.factor(answer.recognized).status)
print("Its power series:", gcrd.solutions(answer.recognized, initial="y(0) = 1", terms=7).taylor)

_, ax = plt.subplots(figsize=(7, 3), layout="constrained")
ax.axhline(answer.tol, color="gray", linestyle="--", label="tolerance of 12 digits")
profile.plot(ax)
plt.savefig("period_operator.png")
