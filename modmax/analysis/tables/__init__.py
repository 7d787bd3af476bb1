"""Tables about a document. Those of a partition describe the first."""
