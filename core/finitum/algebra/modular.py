"""Word-sized primes."""

_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


def is_prime(number: int) -> bool:
    """Miller and Rabin's test, with witnesses that make it a proof below 2^64."""
    if number < 2 or any(number % witness == 0 for witness in _WITNESSES):
        return number in _WITNESSES
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    for witness in _WITNESSES:
        value = pow(witness, (number - 1) >> twos, number)
        if value != 1 and all(pow(value, 1 << k, number) != number - 1 for k in range(twos)):
            return False
    return True
