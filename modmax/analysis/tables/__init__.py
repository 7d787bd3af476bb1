"""Tables about a document, one file for each. Those of a partition describe the first."""
