"""The picture of the README: solutions of two equations, and the one that they share."""

import matplotlib.pyplot as plt

import gcrd

equations = ["y'' + 0.6667*t*y' + 0.6667*y = 0", "y'' + (0.6667 - 0.4444*t^2)*y = 0"]
interval = (-4, 4)

shared = gcrd.solutions(equations, interval, digits=4)
figure, panels = plt.subplots(1, 2, figsize=(9, 3.3), sharey=True, layout="constrained")
for ax, equation in zip(panels, equations, strict=True):
    for slope in (-0.6, -0.3, -0.1, 0.1, 0.3, 0.6):
        other = gcrd.solutions(equation, interval, initial=[1, slope]).solution
        (others,) = ax.plot(shared.grid, other.values, color="silver")
    (line,) = ax.plot(shared.grid, shared.values[0], linewidth=3)
    ax.set(title=equation, xlabel="t", ylim=(-0.6, 1.5))
labels = ["the shared solution", "other solutions"]
figure.legend([line, others], labels, loc="outside lower center", ncols=2)
plt.savefig("shared_solution.png")
