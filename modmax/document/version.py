"""The version of the format, which documents, certificates and checkpoints share.

Version 2 only adds keys, each with a default under which a file of version 1 means what it always
did. So reading an earlier file takes no more than giving it the present number.
"""

from typing import Final, Literal

VERSION: Final = 2
Version = Literal[1, 2]  # those that are read
