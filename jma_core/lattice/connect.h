/* The inner loop of the search: the cheapest predecessor of each word at a position.
 *
 * A predecessor's key is (its total - the least total) << JMA_INDEX_BITS | its index. Costs in
 * the matrix are unsigned, so a minimum of sums finds the cost, and the first index among ties.
 * The matrix is cut into tiles of JMA_TILE left ids, which keeps the ids in common use together.
 */
#ifndef JMA_CONNECT_H
#define JMA_CONNECT_H

#include <stdint.h>

#define JMA_INDEX_BITS 15
#define JMA_TILE 32

typedef struct {
    uint16_t left, right;
    int32_t cost;
    int32_t entry;
    uint16_t n_cells;
    uint16_t n_homographs; /* in the first word of a list: the list's length */
} JmaCandidate;

typedef struct {
    uint32_t key;
    uint32_t row; /* its right id * JMA_TILE */
} JmaPrevious;

/* Reads and writes up to seven items past n_words, whose left ids must be valid. */
typedef void (*JmaConnect)(const uint16_t *matrix, uint32_t tile_size, const JmaPrevious *previous,
                           int n_previous, const JmaCandidate *words, int n_words, uint32_t *best);

static inline uint32_t jma_column(uint32_t left, uint32_t tile_size) {
    return left / JMA_TILE * tile_size + left % JMA_TILE;
}

static inline uint32_t jma_lower(uint32_t best, const uint16_t *column, JmaPrevious previous) {
    uint32_t key = previous.key + ((uint32_t)column[previous.row] << JMA_INDEX_BITS);
    return key < best ? key : best;
}

static void jma_connect_portable(const uint16_t *matrix, uint32_t tile_size,
                                 const JmaPrevious *previous, int n_previous,
                                 const JmaCandidate *words, int n_words, uint32_t *best) {
    for (int w = 0; w < n_words; w += 4) {
        const uint16_t *column0 = matrix + jma_column(words[w].left, tile_size);
        const uint16_t *column1 = matrix + jma_column(words[w + 1].left, tile_size);
        const uint16_t *column2 = matrix + jma_column(words[w + 2].left, tile_size);
        const uint16_t *column3 = matrix + jma_column(words[w + 3].left, tile_size);
        uint32_t best0 = UINT32_MAX, best1 = UINT32_MAX, best2 = UINT32_MAX, best3 = UINT32_MAX;
        for (int p = 0; p < n_previous; p++) {
            best0 = jma_lower(best0, column0, previous[p]);
            best1 = jma_lower(best1, column1, previous[p]);
            best2 = jma_lower(best2, column2, previous[p]);
            best3 = jma_lower(best3, column3, previous[p]);
        }
        best[w] = best0, best[w + 1] = best1, best[w + 2] = best2, best[w + 3] = best3;
    }
}

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>

__attribute__((target("avx2"))) static void jma_connect_avx2(
    const uint16_t *matrix, uint32_t tile_size, const JmaPrevious *previous, int n_previous,
    const JmaCandidate *words, int n_words, uint32_t *best) {
    const __m256i lanes = _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7);
    const __m256i in_order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
    for (int w = 0; w < n_words; w += 8) {
        const __m256i *pairs = (const __m256i *)(words + w);
        __m256i ids = _mm256_unpacklo_epi64(
            _mm256_unpacklo_epi32(_mm256_loadu_si256(pairs), _mm256_loadu_si256(pairs + 1)),
            _mm256_unpacklo_epi32(_mm256_loadu_si256(pairs + 2), _mm256_loadu_si256(pairs + 3)));
        /* Spare lanes read left id 0, which is sure to be in the cache. */
        __m256i used = _mm256_cmpgt_epi32(_mm256_set1_epi32(n_words - w), lanes);
        __m256i lefts = _mm256_and_si256(ids, _mm256_srli_epi32(used, 16));
        __m256i columns = _mm256_add_epi32(
            _mm256_mullo_epi32(_mm256_srli_epi32(lefts, 5), _mm256_set1_epi32((int)tile_size)),
            _mm256_and_si256(lefts, _mm256_set1_epi32(JMA_TILE - 1)));
        __m256i least = _mm256_set1_epi32(-1);
        for (int p = 0; p < n_previous; p++) {
            __m256i costs =
                _mm256_i32gather_epi32((const int *)(matrix + previous[p].row), columns, 2);
            costs = _mm256_srli_epi32(_mm256_slli_epi32(costs, 16), 16 - JMA_INDEX_BITS);
            least = _mm256_min_epu32(
                least, _mm256_add_epi32(costs, _mm256_set1_epi32((int)previous[p].key)));
        }
        _mm256_storeu_si256((__m256i *)(best + w), _mm256_permutevar8x32_epi32(least, in_order));
    }
}

static JmaConnect jma_avx2_kernel(void) {
    return __builtin_cpu_supports("avx2") ? jma_connect_avx2 : 0;
}
#else
static JmaConnect jma_avx2_kernel(void) { return 0; }
#endif

#endif
