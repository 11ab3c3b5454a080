/* Bit sets of one and two machine words. Needs GCC or Clang on a 64-bit machine. */
#ifndef GTP_BITS_H
#define GTP_BITS_H
#include <stdint.h>

typedef unsigned __int128 gtp_two_words;

static inline int gtp_lowest_of_one(uint64_t set) { return __builtin_ctzll(set); }

static inline int gtp_highest_of_one(uint64_t set) { return 63 - __builtin_clzll(set); }

/* These two select by mask, since a branch on the word would be mispredicted half the time. */
static inline int gtp_lowest_of_two(gtp_two_words set) {
    uint64_t low = (uint64_t)set, high = (uint64_t)(set >> 64), use_high = -(uint64_t)(low == 0);
    return __builtin_ctzll(low | (high & use_high)) + (int)(use_high & 64);
}

static inline int gtp_highest_of_two(gtp_two_words set) {
    uint64_t low = (uint64_t)set, high = (uint64_t)(set >> 64), use_low = -(uint64_t)(high == 0);
    return 127 - __builtin_clzll(high | (low & use_low)) - (int)(use_low & 64);
}
#endif
