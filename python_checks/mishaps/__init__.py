"""Random experiments that each suffer one mishap or none, and what must hold for them whatever happened."""
