"""The families of cuts. Each is one file and one entry here."""

from .crowds import Crowds
from .family import Separator
from .forests import Forests
from .hubs import Hubs
from .sizes import SizeCliques, SizeRows
from .stars import Stars
from .triangles import Triangles

FAMILIES: tuple[type[Separator], ...] = (
    Stars,
    Triangles,
    Hubs,
    Crowds,
    Forests,
    SizeRows,
    SizeCliques,
)
