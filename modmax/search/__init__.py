"""The loop that tightens and branches until partition and bound meet."""
