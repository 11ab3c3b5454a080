/* Loops over rows of numbers, compiled twice: for any processor, and for x86-64 with AVX2 and BMI2.
   Both add in the same order and fuse nothing, so they give the same digits. */
#ifndef GTP_SUMS_H
#define GTP_SUMS_H
#include "bits.h"

typedef double gtp_four __attribute__((vector_size(32), aligned(8), may_alias));
typedef uint64_t gtp_four_words __attribute__((vector_size(32)));

/* Sums the squared or the absolute differences between two rows, whose length is a multiple of 16. */
GTP_INLINE double gtp_changes(const double *a, const double *b, int count, int squared) {
    gtp_four sums[4] = {{0}};
    for (int i = 0; i < count; i += 16)
        _Pragma("GCC unroll 4") for (int k = 0; k < 4; k++) {
            gtp_four change = *(const gtp_four *)(a + i + 4 * k) - *(const gtp_four *)(b + i + 4 * k);
            if (squared) sums[k] += change * change;
            else sums[k] += (gtp_four)((gtp_four_words)change & INT64_MAX);
        }
    gtp_four sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* Counts the bits in which two rows differ. They have an even number of words. */
GTP_INLINE int gtp_differing_bits(const uint64_t *a, const uint64_t *b, int words) {
    int even = 0, odd = 0;
    for (int word = 0; word < words; word += 2) {
        even += __builtin_popcountll(a[word] ^ b[word]);
        odd += __builtin_popcountll(a[word + 1] ^ b[word + 1]);
    }
    return even + odd;
}
#endif
