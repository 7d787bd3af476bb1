"""A file for each public function, so that a caller imports only the solvers that run."""
