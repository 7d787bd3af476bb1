"""Colours that stay distinct to the colour-blind."""

from matplotlib.colors import to_rgb

# Paul Tol's "muted" scheme, with the light colours first, since the first cover the most.
COLOURS = (
    *("#88CCEE", "#CC6677", "#DDCC77", "#44AA99", "#332288"),
    *("#999933", "#AA4499", "#117733", "#882255", "#BBBBBB"),
)
# Known groups have no numbers to go by, so there are two more, and grey is last, for the rest.
GROUP_COLOURS = (*COLOURS[:-1], "#EE8833", "#000000", "#FFCCDD", COLOURS[-1])
INK = "#222222"
GREY = "#808080"


def colour(number: int) -> str:
    """The colour of a community. Colours repeat, so every picture also shows the numbers."""
    return COLOURS[number % len(COLOURS)]


def ink_on(background: str) -> str:
    """Dark or white, whichever can be read on a colour."""
    red, green, blue = to_rgb(background)
    return INK if 0.299 * red + 0.587 * green + 0.114 * blue > 0.5 else "white"
