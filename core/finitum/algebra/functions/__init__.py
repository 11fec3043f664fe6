"""The differential fields of elementary and arbitrary functions, and closed forms in them."""
