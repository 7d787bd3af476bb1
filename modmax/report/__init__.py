"""What a document shows: its claims, and their wording."""
