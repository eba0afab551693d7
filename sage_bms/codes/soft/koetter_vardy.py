r"""
Koetter and Vardy's "Algebraic soft-decision decoding of Reed-Solomon codes".
"""

from math import comb

import numpy as np
from sage.coding.grs_code import GeneralizedReedSolomonCode

from sage_bms._arguments.integers import read_count
from sage_bms.codes.lists.decoder import cost_limit
from sage_bms.codes.lists.plans import first, interpolation_cost, least_degree
from sage_bms.codes.lists.sudan import Sudan
from sage_bms.codes.soft.decoder import SoftDecoder
from sage_bms.codes.soft.search import SoftSearch
from sage_bms.kernels.confinement import cached_property

#: The probabilities of one word are written out, so their number is bounded.
_MOST_PROBABILITIES = 1 << 25


class KoetterVardyDecoder(SoftDecoder):
    r"""
    Guruswami and Sudan's interpolation through every likely symbol, with multiplicities by probability.

    A symbol of probability `p` has the multiplicity `\lfloor (m + 0.99) p \rfloor`. The time grows as `m^5`.

    INPUT:

    - ``code`` -- a generalized Reed--Solomon code
    - ``multiplicity`` -- (default: 4) the greatest multiplicity `m`
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES:

    Every hard decision is wrong::

        sage: import sage_bms
        sage: C = codes.GeneralizedReedSolomonCode(list(GF(7)), 2)
        sage: likelihoods = [[4 * (j == 0) + 5 * (j == i) for j in range(7)] for i in (1, 1, 2, 2, 4, 3, 3)]
        sage: C.decoder("KoetterVardy").decode_soft(likelihoods)
        (0, 0, 0, 0, 0, 0, 0)
    """

    _name = "KoetterVardy"

    def __init__(
        self, code: GeneralizedReedSolomonCode, multiplicity: int = 4, algorithm: str | None = None
    ) -> None:
        if not isinstance(code, GeneralizedReedSolomonCode):
            raise ValueError(f"the code must be a GeneralizedReedSolomonCode, and {code} is not")
        super().__init__(code, "BMS", algorithm)
        self._multiplicity = read_count("the multiplicity", multiplicity, 1, 1 << 16)
        self._options = {"multiplicity": self._multiplicity}
        n, k, each = self._length, int(code.dimension()), comb(self._multiplicity + 1, 2)
        self._weight = max(k - 1, 1)
        if n * self._order > _MOST_PROBABILITIES:
            raise ValueError(
                f"a word has {n * self._order} probabilities, and the limit is {_MOST_PROBABILITIES}"
            )
        cost = interpolation_cost(self._degree(n * each) + 1, max(n - k, 1) * each)
        if cost > (limit := cost_limit(self._arithmetic)):
            raise ValueError(
                f"the multiplicity {multiplicity} would cost about {cost:.1e} field operations a word, "
                f"and the limit is {limit:.0e}"
            )

    @cached_property
    def _sudan(self) -> Sudan:
        return Sudan(self._hard._alternant_engine())

    def _degree(self, conditions: int) -> int:
        r"""Return the degree in `y` that lets `Q` have the least weighted degree."""
        zeros = first(lambda z: least_degree(conditions, z, self._weight) is not None, 1, conditions + 1)
        return max(1, (zeros - 1) // self._weight)

    def _releases_gil(self) -> bool:
        return False

    def _explore(self, search: SoftSearch) -> None:
        A = self._arithmetic
        for row in search.open:
            scaled = (self._multiplicity + 0.99) * search.beliefs.probabilities(slice(row, row + 1))[0]
            places, symbols = np.nonzero(scaled >= 1)
            if len(places):
                multiplicities = scaled[places, symbols].astype(int)
                degree = self._degree(int(multiplicities @ (multiplicities + 1)) // 2)
                found = self._sudan.codewords(places, A.from_integers(symbols), multiplicities, degree)
                search.offer(np.full(len(found), row), A.to_integers(found))
