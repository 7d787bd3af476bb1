"""The exact checker. It imports plain data only. Start at findings.py."""
