"""From a time series to communities that change, each region's flexibility, and a figure.

Run it as `python examples/windows.py`. It needs modmax[plot] and pandas, and writes windows.svg.
"""

import numpy as np
import pandas as pd

import modmax

# Made-up data, so that the truth is known: three systems of six regions. Two regions change their
# system for good, and one visits another for a while. Put your own frame in place of `signals`.
rng = np.random.default_rng(0)
steps = 720
systems = {name: rng.normal(size=steps) for name in ("visual", "motor", "frontal")}
sources = {f"{name} {n}": system.copy() for name, system in systems.items() for n in range(1, 7)}
sources["visual 6"][360:] = systems["motor"][360:]
sources["motor 6"][540:] = systems["frontal"][540:]
sources["frontal 6"][180:450] = systems["visual"][180:450]
signals = pd.DataFrame(sources) + rng.normal(size=(steps, len(sources)))

# A layer for each window of 120 steps, which slides by 60.
width, slide = 120, 60
layers = {
    start: signals.iloc[start : start + width].corr()
    for start in range(0, steps - width + 1, slide)
}

# Correlations have signs, and their diagonal of ones says nothing about communities.
result = modmax.solve(
    layers, layers="ordered", coupling=0.5, objective="rubinov-sporns", loops="drop"
)
print(result)

# The table has a row for each region in each layer. Flexibility is the share of the steps from one
# window to the next in which a region changes its community.
flexibility = result.table("nodes").groupby("name")["flexibility"].first()
print(flexibility[flexibility > 0].to_string())

result.plot("layers", width="150mm").savefig("windows.svg")
