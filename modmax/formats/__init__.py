"""Files in and out. `load` is the way in, and `registry` lists the formats of a network."""
