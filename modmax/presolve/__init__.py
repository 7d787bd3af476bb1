"""Making a problem smaller before it is solved."""
