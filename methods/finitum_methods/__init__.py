"""The classical methods, one package and one entry point each."""
