"""Colours that stay distinct, the first ten also to the colour-blind."""

from functools import cache

import numpy as np
from matplotlib.colors import to_hex, to_rgb

# Paul Tol's "muted" scheme, with the light colours first, since the first cover the most.
COLOURS = (
    *("#88CCEE", "#CC6677", "#DDCC77", "#44AA99", "#332288"),
    *("#999933", "#AA4499", "#117733", "#882255", "#BBBBBB"),
)
# Known groups have no numbers to go by, so there are two more, and grey is last, for the rest.
GROUP_COLOURS = (*COLOURS[:-1], "#EE8833", "#000000", "#FFCCDD", COLOURS[-1])
DISTINCT = 60  # communities that get a colour of their own
INK = "#222222"
GREY = "#808080"

_SENSITIVITY = np.array([2, 4, 3])  # of the eye to squared differences in red, green and blue


def colour(number: int) -> str:
    """The colour of a community. Many are hard to tell apart, so pictures also show numbers."""
    return _colours()[number % DISTINCT]


def paler(fill: str) -> str:
    """A colour mixed with white."""
    red, green, blue = 0.6 + 0.4 * np.array(to_rgb(fill))
    return to_hex((red, green, blue))


def ink_on(background: str) -> str:
    """Dark or white, whichever can be read on a colour."""
    red, green, blue = to_rgb(background)
    return INK if 0.299 * red + 0.587 * green + 0.114 * blue > 0.5 else "white"


@cache
def _colours() -> list[str]:
    """Each further colour is the farthest from all before it, as in Glasbey and others (2007)."""
    grid = np.mgrid[0.1:0.95:12j, 0.1:0.95:12j, 0.1:0.95:12j].reshape(3, -1).T
    grid = grid[np.ptp(grid, axis=1) < 0.5]  # none glaring
    colours = ["#FFFFFF", INK, *COLOURS]
    nearest = np.min([(grid - to_rgb(each)) ** 2 @ _SENSITIVITY for each in colours], axis=0)
    while len(colours) < 2 + DISTINCT:
        chosen = grid[nearest.argmax()]
        colours.append(to_hex(tuple(chosen)))
        nearest = np.minimum(nearest, (grid - chosen) ** 2 @ _SENSITIVITY)
    return colours[2:]
