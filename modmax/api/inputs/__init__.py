"""From the objects that a Python caller holds to networks and partitions."""
