"""Drawing many networks and searching each: significance, and the bootstrap."""
