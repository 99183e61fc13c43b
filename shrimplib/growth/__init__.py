"""How a shrimp grows."""
