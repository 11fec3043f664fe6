"""Problems as systems of first order and as vector fields."""
