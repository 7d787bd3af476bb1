"""The version of the format, which documents, certificates and checkpoints share.

Each version only adds keys, with defaults under which an earlier file means what it always did.
So reading an earlier file takes no more than giving it the present number.
"""

from typing import Final, Literal

VERSION: Final = 3
Version = Literal[1, 2, 3]  # those that are read
