"""The differential equation that two noisy signals share."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import gcrd

data = Path(__file__).parent / "signals.csv"

t, a, b = np.loadtxt(data, delimiter=",", skiprows=1, unpack=True)

fits = [gcrd.fit(t, a), gcrd.fit(t, b)]
for fit in fits:
    print(f"Order {fit.order}, noise {fit.sigma:.3f}, p = {fit.statistics.p_value:.2f}")

shared = gcrd.find(fits)
print(f"Shared: order {shared.order}, p = {shared.statistics.p_value:.2f}")
for root in shared.roots:
    print(f"Root: {complex(root):.4f} +/- {root.error:.4f}")

_, (signals, roots) = plt.subplots(1, 2, figsize=(10, 3.4), layout="constrained")
for name, fit, marker in zip("ab", fits, "+x", strict=True):
    (dots,) = signals.plot(t, fit.y[0], ".", alpha=0.4)
    signals.plot(t, fit.values[0], color=dots.get_color(), label=name)
    roots.plot([root.re for root in fit.roots], [root.im for root in fit.roots], marker, label=name)
points = [root.re for root in shared.roots], [root.im for root in shared.roots]
roots.plot(*points, "ko", markersize=13, fillstyle="none", label="shared")
signals.set(xlabel="t", title="Samples and fits")
roots.set(xlabel="rate", ylabel="angular frequency", title="Roots")
signals.legend()
roots.legend()
plt.savefig("shared_law.png")
