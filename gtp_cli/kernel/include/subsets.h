/* Tables over the subsets of 8 edges, for closed_support.pxd. Needs GCC or Clang.

   They are in C because each must become straight code on vectors, which Cython cannot ask for. */
#ifndef GTP_SUBSETS_H
#define GTP_SUBSETS_H
#include <stdint.h>
#include <string.h>

#include "bits.h"

/* A family of subsets has 256 bits, one for each subset. */
typedef uint64_t gtp_family __attribute__((vector_size(32)));
typedef double gtp_four_sums __attribute__((vector_size(32)));
typedef uint8_t gtp_sixteen_sets __attribute__((vector_size(16)));

/* For each subset, this has the family of the subsets that have no edge in common with it. */
static gtp_family gtp_avoiding[256];

__attribute__((constructor)) static void gtp_fill_avoiding(void) {
    for (int avoided = 0; avoided < 256; avoided++)
        for (int subset = 0; subset < 256; subset++)
            gtp_avoiding[avoided][subset / 64] |= (uint64_t)!(subset & avoided) << (subset % 64);
}

/* Fills in the sum of each of the 16 subsets of four weights. */
GTP_INLINE void gtp_tabulate_sums(double *sums, const double *weight) {
    gtp_four_sums first = {0, weight[0], weight[1], weight[0] + weight[1]}, second = first + weight[2];
    gtp_four_sums third = first + weight[3], fourth = second + weight[3];
    memcpy(sums, &first, 32);
    memcpy(sums + 4, &second, 32);
    memcpy(sums + 8, &third, 32);
    memcpy(sums + 12, &fourth, 32);
}

/* Fills in the union of each of the 16 subsets of four sets, which are the low four bytes of `sets`. */
GTP_INLINE void gtp_tabulate_unions(uint8_t *unions, uint64_t sets) {
    const gtp_sixteen_sets subset = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    gtp_sixteen_sets found = {0};
#pragma GCC unroll 4
    for (int member = 0; member < 4; member++)
        found |= (gtp_sixteen_sets)((subset & (uint8_t)(1 << member)) != 0) & (uint8_t)(sets >> (8 * member));
    memcpy(unions, &found, 16);
}

/* Writes the family of the closed subsets of side A. Byte e of `graph` holds the opponents of edge e.

   A subset is closed if each edge of A is in it, or has an opponent that the subset leaves unopposed. */
GTP_INLINE void gtp_find_closed(uint64_t *closed, uint64_t graph) {
    /* For each subset of four edges of B, these are the subsets of A that leave one of them unopposed. */
    gtp_family sparing[2][16], family = gtp_avoiding[0];
    sparing[0][0] = sparing[1][0] = ~family;
#pragma GCC unroll 8
    for (int edge = 0; edge < 8; edge++) {
        /* The product gathers one bit from each byte, which gives the edges of A that oppose this one. */
        gtp_family unopposed = gtp_avoiding[(((graph >> edge) & 0x0101010101010101) * 0x0102040810204080) >> 56];
        int known = 1 << (edge % 4);
#pragma GCC unroll 8
        for (int i = 0; i < known; i++) sparing[edge / 4][known + i] = sparing[edge / 4][i] | unopposed;
    }
#pragma GCC unroll 8
    for (int edge = 0; edge < 8; edge++, graph >>= 8)
        family &= ~gtp_avoiding[1 << edge] | sparing[0][graph & 15] | sparing[1][(graph >> 4) & 15];
    memcpy(closed, &family, 32);
}
#endif
