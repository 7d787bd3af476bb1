"""The groups that every partition near the best keeps together."""
