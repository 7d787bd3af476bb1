"""Writing certificates. `modmax.verify` reads them."""
