/* The least and the greatest of a[i] - b[i], saturated to 16 bits. */
#ifndef JMA_BOUNDS_H
#define JMA_BOUNDS_H

#include <stdint.h>

#if defined(__aarch64__) || defined(_M_ARM64)
#define JMA_NEON
#include <arm_neon.h>
#elif defined(__SSE2__) || defined(_M_X64)
#define JMA_SSE2
#include <emmintrin.h>
#endif

static void jma_difference_range(const int16_t *a, const int16_t *b, int n, int *least, int *most) {
    int low = INT16_MAX, high = INT16_MIN, i = 0;
#if defined(JMA_NEON)
    int16x8_t lows = vdupq_n_s16(INT16_MAX), highs = vdupq_n_s16(INT16_MIN);
    for (; i + 8 <= n; i += 8) {
        int16x8_t differences = vqsubq_s16(vld1q_s16(a + i), vld1q_s16(b + i));
        lows = vminq_s16(lows, differences);
        highs = vmaxq_s16(highs, differences);
    }
    low = vminvq_s16(lows);
    high = vmaxvq_s16(highs);
#elif defined(JMA_SSE2)
    int16_t lanes[16];
    __m128i lows = _mm_set1_epi16(INT16_MAX), highs = _mm_set1_epi16(INT16_MIN);
    for (; i + 8 <= n; i += 8) {
        __m128i differences = _mm_subs_epi16(_mm_loadu_si128((const __m128i *)(a + i)),
                                             _mm_loadu_si128((const __m128i *)(b + i)));
        lows = _mm_min_epi16(lows, differences);
        highs = _mm_max_epi16(highs, differences);
    }
    _mm_storeu_si128((__m128i *)lanes, lows);
    _mm_storeu_si128((__m128i *)(lanes + 8), highs);
    for (int lane = 0; lane < 8; lane++) {
        if (lanes[lane] < low) low = lanes[lane];
        if (lanes[8 + lane] > high) high = lanes[8 + lane];
    }
#endif
    for (; i < n; i++) {
        int difference = a[i] - b[i];
        low = difference < low ? difference : low;
        high = difference > high ? difference : high;
    }
    *least = low;
    *most = high;
}

#endif
