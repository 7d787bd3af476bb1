"""Putting results into a document, without losing a better one that it holds."""
