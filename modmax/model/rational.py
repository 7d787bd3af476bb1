"""Exact numbers in a document, which JSON's doubles cannot hold."""

from typing import Annotated

from msgspec import Meta

MAX_DIGITS = 4000  # Python turns no longer text into an integer

# As `str` writes a Fraction and `Fraction` reads one: "104/121", "-3" or "0".
Rational = Annotated[str, Meta(pattern=r"^-?[0-9]+(/[1-9][0-9]*)?$", max_length=MAX_DIGITS)]
