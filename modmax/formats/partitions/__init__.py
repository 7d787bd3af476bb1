"""Files about the nodes of a known network: partitions, and pairs."""
