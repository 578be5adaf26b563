"""What computation can test: the paper's results, the lemmas behind Theorem 12, and our own results.

A check takes the hypothesis of its claim as keyword arguments: the game, the distribution, or a constant
of the formula. The defaults are the claim as stated. Change one so that the claim is false, and the
verdict changes. So does a fault in the library, which the checks call through `audit`.

>>> from ccs_core.experiments.claims.equilibria import lemma_3
>>> lemma_3(Bench()).verdict, lemma_3(Bench(), data=(0.1, 0.5)).verdict
('consistent', 'counterexample')
"""

from collections.abc import Iterator

from . import beyond
from .estimates import LEMMAS, MENDED
from .finding import Bench, Claim, Finding
from .objections import OBJECTIONS
from .open_questions import FIRST_ANSWERS
from .paper import RESULTS

OURS = (*beyond.OURS, MENDED, *FIRST_ANSWERS, *OBJECTIONS)
CLAIMS = (*RESULTS, *LEMMAS, *OURS)


def check_claims(seed: int) -> Iterator[tuple[Claim, Finding]]:
    """Each claim with its finding, the slow ones last."""
    bench = Bench(seed)
    return ((claim, claim.check(bench)) for claim in sorted(CLAIMS, key=lambda claim: claim.slow))
