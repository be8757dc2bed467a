"""Laboratory works: one module a lab, listed in `registry`."""
