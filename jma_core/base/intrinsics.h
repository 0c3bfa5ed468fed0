/* Compiler built-ins under one name each. */
#ifndef JMA_INTRINSICS_H
#define JMA_INTRINSICS_H

#include <stdint.h>

#if defined(__GNUC__)
#define jma_count_trailing_zeros(bits) __builtin_ctzll(bits)
static inline void jma_prefetch(const void *address) {
    __builtin_prefetch(address);
    __asm__ volatile(""); /* or GCC deletes a loop that only prefetches */
}
#else
static inline int jma_count_trailing_zeros(uint64_t bits) {
    int count = 0;
    for (; !(bits & 1); bits >>= 1) count++;
    return count;
}
#define jma_prefetch(address) ((void)(address))
#endif

#endif
