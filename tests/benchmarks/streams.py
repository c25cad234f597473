"""The random numbers of C, OCaml and Ruby, so that a published seed gives the published problem.

Each stream is a function `below(n)` that draws a whole number from 0 to n - 1.
"""

import hashlib

import numpy as np

# POSIX fixes these for `srand48` and `lrand48`.
_MULTIPLIER, _INCREMENT, _MODULUS, _SEED_SUFFIX = 0x5DEECE66D, 0xB, 2**48, 0x330E
# OCaml 4 has a lagged Fibonacci generator of 30-bit words. OCaml 5 has another.
_WORDS, _LAG, _WORD_RANGE = 55, 24, 2**30


def c_stream(seed):
    """`lrand48() % n` after `srand48(seed)`."""
    state = (seed << 16) + _SEED_SUFFIX

    def below(n):
        nonlocal state
        state = (state * _MULTIPLIER + _INCREMENT) % _MODULUS
        return (state >> 17) % n  # the top 31 bits

    return below


def ocaml_stream(seed):
    """`Random.int n` after `Random.init seed`, in OCaml 4."""
    words = _ocaml_words(seed)

    def below(n):
        whole_blocks = _WORD_RANGE - _WORD_RANGE % n  # a word past these would favour small numbers
        return next(word for word in words if word < whole_blocks) % n

    return below


def _ocaml_words(seed):
    state, digest = list(range(_WORDS)), b"x"
    for place in 2 * list(range(_WORDS)):
        digest = hashlib.md5(b"%b%d" % (digest, seed), usedforsecurity=False).digest()
        state[place] ^= int.from_bytes(digest[:4], "little") % _WORD_RANGE
    place = 0
    while True:
        place = (place + 1) % _WORDS
        mixed = state[place] ^ (state[place] >> 25)
        state[place] = (mixed + state[(place + _LAG) % _WORDS]) % _WORD_RANGE
        yield state[place]


def ruby_stream(seed):
    """`Random.new(seed).rand(n)`. NumPy's frozen generator seeds and draws in just the same way."""
    twister = np.random.RandomState(seed)
    return lambda n: int(twister.randint(n))
