"""Exact numbers in a document, which JSON's doubles cannot hold."""

from typing import Annotated

from msgspec import Meta

# As `str` writes a Fraction and `Fraction` reads one: "104/121", "-3" or "0". Python reads no
# integer much longer than this allows, and weights that span all doubles need half as many digits.
Rational = Annotated[str, Meta(pattern=r"^-?[0-9]{1,4200}(/[1-9][0-9]{0,4199})?$")]
