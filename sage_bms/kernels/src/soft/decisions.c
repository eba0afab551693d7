/* One pass over the numbers.  Past the sign, the bits of a double order as its size does, with NaN on top. */
#include "decisions.h"

#include "field/call.h"

static const uint64_t INFINITY_BITS = 0x7ff0000000000000u, SIGN_BIT = 0x8000000000000000u;

static inline uint64_t bits_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

int sb_decide_symbols(const double *probabilities, size_t places, size_t q, uint64_t *first, uint64_t *second,
                      double *ratios) {
    for (size_t i = 0; i < places; i++, probabilities += q) {
        int64_t best = -1, next = -1;
        size_t best_at = 0, next_at = 0;
        for (size_t j = 0; j < q; j++) {
            uint64_t bits = bits_of(probabilities[j]);
            if (bits >= INFINITY_BITS) {
                if (bits != SIGN_BIT) return 0;
                bits = 0;
            }
            if ((int64_t)bits <= next) continue;
            if ((int64_t)bits > best) next = best, next_at = best_at, best = (int64_t)bits, best_at = j;
            else next = (int64_t)bits, next_at = j;
        }
        first[i] = best_at;
        second[i] = next_at;
        ratios[i] = best ? probabilities[next_at] / probabilities[best_at] : 1;
    }
    return 1;
}

int sb_decide_bits(const double *llrs, size_t places, size_t m, uint64_t *first, uint64_t *second,
                   double *gaps) {
    uint64_t largest = 0;
    for (size_t i = 0; i < places; i++, llrs += m) {
        uint64_t symbol = 0, least = UINT64_MAX, least_at = 0;
        for (size_t j = 0; j < m; j++) {
            uint64_t bits = bits_of(llrs[j]), size = bits & ~SIGN_BIT;
            symbol |= (uint64_t)(bits > SIGN_BIT) << j;
            least_at ^= (least_at ^ j) & -(uint64_t)(size < least);
            least = size < least ? size : least;
            largest = size > largest ? size : largest;
        }
        first[i] = symbol;
        second[i] = symbol ^ (uint64_t)1 << least_at;
        memcpy(&gaps[i], &least, sizeof least);
    }
    return largest <= INFINITY_BITS;
}
