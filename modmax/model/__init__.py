"""Plain typed data: the document, the objective, and what follows directly from them."""
