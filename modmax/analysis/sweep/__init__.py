"""The optimum at every resolution in a range."""
