/* Bit sets of one and two machine words. Needs GCC or Clang on a 64-bit machine. */
#ifndef GTP_BITS_H
#define GTP_BITS_H
#include <stdint.h>
#include <stdlib.h>

typedef unsigned __int128 gtp_two_words;

#define GTP_INLINE static inline __attribute__((always_inline))

/* Defines NAME_chosen, which runs a copy of NAME, with all that it calls, in newer instructions if the
   processor has them. GTP_PLAIN=1 in the environment forbids that, so that tests can compare the two. */
#if defined(__x86_64__)
static int gtp_is_modern;
__attribute__((constructor)) static void gtp_ask_processor(void) {
    __builtin_cpu_init();
    gtp_is_modern = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && !getenv("GTP_PLAIN");
}
#define GTP_CHOSEN(type, name, parameters, arguments)                                          \
    static type name parameters;                                                               \
    __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt"), flatten)) static type name##_modern parameters { \
        return name arguments;                                                                 \
    }                                                                                          \
    static inline type name##_chosen parameters {                                              \
        return gtp_is_modern ? name##_modern arguments : name arguments;                       \
    }
#else
#define GTP_CHOSEN(type, name, parameters, arguments) \
    static type name parameters;                      \
    static inline type name##_chosen parameters { return name arguments; }
#endif

/* The bits of `set` at the places that `among` marks, moved together. */
static inline uint64_t gtp_extract(uint64_t set, uint64_t among) {
    uint64_t packed = 0;
#if defined(__x86_64__)
    if (gtp_is_modern) {
        __asm__("pext %2, %1, %0" : "=r"(packed) : "r"(set), "r"(among));
        return packed;
    }
#endif
    for (uint64_t bit = 1; among; among &= among - 1, bit += bit) packed |= set & among & -among ? bit : 0;
    return packed;
}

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

/* A load is much cheaper than a shift across two words. */
#define GTP_1(i) (gtp_two_words)1 << (i)
#define GTP_4(i) GTP_1(i), GTP_1(i + 1), GTP_1(i + 2), GTP_1(i + 3)
#define GTP_16(i) GTP_4(i), GTP_4(i + 4), GTP_4(i + 8), GTP_4(i + 12)
#define GTP_64(i) GTP_16(i), GTP_16(i + 16), GTP_16(i + 32), GTP_16(i + 48)
static const gtp_two_words gtp_singletons[128] = {GTP_64(0), GTP_64(64)};

static inline void gtp_swap_blocks(uint64_t *rows, int size, int width, uint64_t mask) {
    if (width >= size) return;
    for (int block = 0; block < size; block += 2 * width)
        for (int row = block; row < block + width; row++) {
            uint64_t differing = ((rows[row] >> width) ^ rows[row + width]) & mask;
            rows[row] ^= differing << width;
            rows[row + width] ^= differing;
        }
}

/* Transposes a square of bits in place, by swapping ever smaller blocks. Its size is a power of 2. */
GTP_INLINE void gtp_transpose(uint64_t *rows, int size) {
    gtp_swap_blocks(rows, size, 32, 0x00000000ffffffff);
    gtp_swap_blocks(rows, size, 16, 0x0000ffff0000ffff);
    gtp_swap_blocks(rows, size, 8, 0x00ff00ff00ff00ff);
    gtp_swap_blocks(rows, size, 4, 0x0f0f0f0f0f0f0f0f);
    gtp_swap_blocks(rows, size, 2, 0x3333333333333333);
    gtp_swap_blocks(rows, size, 1, 0x5555555555555555);
}

/* Counts the bits by hand, since the built-in is a library call unless the target has the instruction. */
static inline int gtp_count_of_one(uint64_t set) {
    set -= (set >> 1) & 0x5555555555555555;
    set = (set & 0x3333333333333333) + ((set >> 2) & 0x3333333333333333);
    return (((set + (set >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56;
}
#endif
