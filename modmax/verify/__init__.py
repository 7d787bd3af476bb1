"""The exact checker. It shares no arithmetic with the solvers."""
