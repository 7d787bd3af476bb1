"""The document that passes from one command to the next."""
