"""What computation can test: the paper's results, the lemmas behind Theorem 12, and our own results."""

from collections.abc import Iterator

from .beyond import OURS
from .estimates import LEMMAS
from .finding import Bench, Claim, Finding
from .paper import RESULTS

CLAIMS = (*RESULTS, *LEMMAS, *OURS)


def check_claims(seed: int) -> Iterator[tuple[Claim, Finding]]:
    bench = Bench(seed)
    return ((claim, claim.check(bench)) for claim in CLAIMS)
