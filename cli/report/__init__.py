"""What documents amount to: a report on one, a table of several, or records for a program."""
