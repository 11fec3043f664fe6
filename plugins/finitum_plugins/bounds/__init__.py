"""Classical bounds on the positive roots of a polynomial."""
