"""The reader of text.

Text passes through `tokens` (every spelling of a sign becomes one token), `grammar` (brackets, sums and flat
terms), `derivatives` (every spelling of a derivative becomes primes), `roles` (the unknowns and the variable),
`words` (which words are products) and `meaning` (expression trees). `reading` joins these stages.
"""
