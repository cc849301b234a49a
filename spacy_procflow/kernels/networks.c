/* The networks' layers, for processors with AVX2.

   Stored weights are small integers with a scale for each input. So a row of inputs is scaled and
   rounded to 16 bits, and the product is taken in integers, at twice the rate of floats. */
#include "kernels.h"

#ifdef WITH_NETWORKS
#include <immintrin.h>
#include <stdlib.h>
#include <string.h>

#define AVX2 __attribute__((target("avx2,fma")))
#define INLINED static inline __attribute__((always_inline))
/* The sums of this many outputs of this many rows fill the registers. */
#define PANEL 16
#define ROWS_AT_A_TIME 6

typedef uint32_t Sums __attribute__((vector_size(32)));

/* `levels` is laid out by `compiled_layers._pack`: (panel, pair of inputs, output, 2). */
typedef struct {
    const int16_t *levels;
    const float *scales;
    ptrdiff_t inputs, outputs, pairs;
} Matrix;

/* Some rows of inputs as integers, and what one step of each row stands for. */
typedef struct {
    int16_t *levels;
    float steps[ROWS_AT_A_TIME];
} Rounded;

static bool read_matrix(Matrix *matrix, Array levels, Array scales, ptrdiff_t row,
                        ptrdiff_t outputs) {
    ptrdiff_t pairs = (scales.columns + 1) / 2, panels = (outputs + PANEL - 1) / PANEL;
    if (row >= levels.rows || row >= scales.rows || levels.columns != panels * pairs * 2 * PANEL)
        return false;
    *matrix = (Matrix){ROW(int16_t, levels, row), ROW(float, scales, row), scales.columns, outputs,
                       pairs};
    return pairs > 0;
}

/* Eight values, with zeros after the first `count`. */
AVX2 static inline __m256i first_lanes(ptrdiff_t count) {
    return _mm256_cmpgt_epi32(_mm256_set1_epi32(count < 0 ? 0 : LEAST(count, 8)),
                              _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
}

AVX2 static inline __m256 load(const float *values, ptrdiff_t count) {
    return count >= 8 ? _mm256_loadu_ps(values) : _mm256_maskload_ps(values, first_lanes(count));
}

AVX2 static inline void store(float *values, ptrdiff_t count, __m256 lanes) {
    if (count >= 8)
        _mm256_storeu_ps(values, lanes);
    else
        _mm256_maskstore_ps(values, first_lanes(count), lanes);
}

static ptrdiff_t rounded_width(const Matrix *matrix) { return (matrix->inputs + 7) / 8 * 8; }

AVX2 static void round_row(const Matrix *matrix, const float *inputs, Rounded *rounded, int row) {
    ptrdiff_t count = matrix->inputs;
    __m256 largest = _mm256_set1_ps(1e-20f);
    for (ptrdiff_t n = 0; n < count; n += 8) {
        __m256 scaled = load(inputs + n, count - n) * load(matrix->scales + n, count - n);
        largest = _mm256_max_ps(largest, _mm256_andnot_ps(_mm256_set1_ps(-0.0f), scaled));
    }
    float top = 0;
    for (int lane = 0; lane < 8; lane++)
        top = largest[lane] > top ? largest[lane] : top;
    /* Few enough steps that no sum can overflow. */
    float step = rounded->steps[row] = top / LEAST(INT16_MAX - 1, INT32_MAX / 128 / count);
    int16_t *levels = rounded->levels + row * rounded_width(matrix);
    for (ptrdiff_t n = 0; n < count; n += 8) {
        __m256 scaled = load(inputs + n, count - n) * load(matrix->scales + n, count - n);
        __m256i wide = _mm256_cvtps_epi32(scaled * (1 / step));
        __m128i low = _mm256_castsi256_si128(wide), high = _mm256_extracti128_si256(wide, 1);
        _mm_storeu_si128((__m128i *)(levels + n), _mm_packs_epi32(low, high));
    }
}

/* VNNI does the same in one instruction. It is assembly so that one loop can serve both. */
AVX2 INLINED Sums add_products(Sums sums, __m256i inputs, __m256i weights, bool vnni) {
    if (vnni)
        __asm__("vpdpwssd %2, %1, %0" : "+x"(sums) : "x"(inputs), "x"(weights));
    else
        sums += (Sums)_mm256_madd_epi16(inputs, weights);
    return sums;
}

AVX2 INLINED void multiply_rows(const Matrix *matrix, const Rounded *rounded, int rows, bool vnni,
                                const float *const *addends, float *const *outputs) {
    const __m256i *weights = (const __m256i *)matrix->levels;
    ptrdiff_t width = rounded_width(matrix), pairs = matrix->pairs;
    for (ptrdiff_t column = 0; column < matrix->outputs; column += PANEL) {
        Sums sums[ROWS_AT_A_TIME][2] = {0};
        for (ptrdiff_t pair = 0; pair < pairs; pair++) {
            __m256i left = _mm256_loadu_si256(weights++), right = _mm256_loadu_si256(weights++);
#pragma GCC unroll 6
            for (int row = 0; row < rows; row++) {
                int32_t two;
                memcpy(&two, rounded->levels + row * width + 2 * pair, sizeof two);
                sums[row][0] = add_products(sums[row][0], _mm256_set1_epi32(two), left, vnni);
                sums[row][1] = add_products(sums[row][1], _mm256_set1_epi32(two), right, vnni);
            }
        }
        ptrdiff_t remaining = matrix->outputs - column;
#pragma GCC unroll 12
        for (int n = 0; n < 2 * rows; n++) {
            int row = n / 2, lane = n % 2 * 8;
            __m256 sum = _mm256_fmadd_ps(_mm256_cvtepi32_ps((__m256i)sums[row][n % 2]),
                                         _mm256_set1_ps(rounded->steps[row]),
                                         load(addends[row] + column + lane, remaining - lane));
            store(outputs[row] + column + lane, remaining - lane, sum);
        }
    }
}

/* For each row: outputs = addends + inputs × matrix. Each case is compiled on its own, with its
   sums in registers. */
AVX2 static void multiply(const Matrix *matrix, const Rounded *rounded, int rows,
                          const float *const *addends, float *const *outputs) {
    bool vnni = __builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512vl");
#define CASE(n)                                                                                    \
    if (rows == n)                                                                                 \
        vnni ? multiply_rows(matrix, rounded, n, true, addends, outputs)                           \
             : multiply_rows(matrix, rounded, n, false, addends, outputs);
    CASE(1) CASE(2) CASE(3) CASE(4) CASE(5) CASE(6)
}

static int16_t *room_to_round(const Matrix *matrix) {
    return malloc(ROWS_AT_A_TIME * rounded_width(matrix) * sizeof(int16_t));
}

/* `Layers.dense`: outputs, inputs, levels, scales, bias. */
AVX2 bool dense(const Array *arguments) {
    Array outputs = arguments[0], inputs = arguments[1], bias = arguments[4];
    Matrix matrix;
    Rounded rounded;
    if (!read_matrix(&matrix, arguments[2], arguments[3], 0, outputs.columns) ||
        !has_shape(inputs, outputs.rows, matrix.inputs) || !has_shape(bias, 1, matrix.outputs) ||
        !(rounded.levels = room_to_round(&matrix)))
        return false;
    const float *addends[ROWS_AT_A_TIME];
    float *results[ROWS_AT_A_TIME];
    for (ptrdiff_t first = 0; first < inputs.rows; first += ROWS_AT_A_TIME) {
        int rows = LEAST(ROWS_AT_A_TIME, inputs.rows - first);
        for (int row = 0; row < rows; row++) {
            round_row(&matrix, ROW(float, inputs, first + row), &rounded, row);
            addends[row] = bias.data;
            results[row] = ROW(float, outputs, first + row);
        }
        multiply(&matrix, &rounded, rows, addends, results);
    }
    free(rounded.levels);
    return true;
}

/* Lambert's continued fraction, to within 1e-5. */
AVX2 static inline __m256 squash(__m256 x) {
    x = _mm256_min_ps(_mm256_max_ps(x, _mm256_set1_ps(-6.2f)), _mm256_set1_ps(6.2f));
    __m256 s = x * x;
    return x * ((((s + 990.f) * s + 135135.f) * s + 4729725.f) * s + 34459425.f) /
           ((((s * 45.f + 13860.f) * s + 945945.f) * s + 16216200.f) * s + 34459425.f);
}

AVX2 static void advance(const float *gates, float *cell, float *state, ptrdiff_t width) {
    for (ptrdiff_t n = 0; n < width; n += 8) {
        ptrdiff_t left = width - n;
        __m256 write = squash(load(gates + n, left)) * 0.5f + 0.5f;
        __m256 keep = squash(load(gates + width + n, left)) * 0.5f + 0.5f;
        __m256 read = squash(load(gates + 2 * width + n, left)) * 0.5f + 0.5f;
        __m256 fresh = squash(load(gates + 3 * width + n, left));
        __m256 kept = write * fresh + keep * load(cell + n, left);
        store(cell + n, left, kept);
        store(state + n, left, read * squash(kept));
    }
}

/* The recurrent half of `Layers.bilstm`: states (item, 2 × width), gates (item, 8 × width), the
   sequences' starts and lengths with the longest first, and levels and scales for each direction. */
AVX2 bool lstm(const Array *arguments) {
    Array states = arguments[0], gates = arguments[1];
    const int64_t *starts = arguments[2].data, *lengths = arguments[3].data;
    ptrdiff_t width = arguments[5].columns, count = arguments[2].columns;
    Matrix matrices[2];
    bool fits = read_matrix(&matrices[0], arguments[4], arguments[5], 0, 4 * width) &&
                read_matrix(&matrices[1], arguments[4], arguments[5], 1, 4 * width) &&
                states.columns == 2 * width && has_shape(gates, states.rows, 8 * width) &&
                are_below(arguments[2], states.rows + 1) && has_shape(arguments[3], 1, count);
    for (ptrdiff_t n = 0; fits && n < count; n++)
        fits = lengths[n] >= 0 && lengths[n] <= states.rows - starts[n] &&
               (!n || lengths[n] <= lengths[n - 1]);
    if (!fits)
        return false;
    Rounded rounded = {room_to_round(matrices)};
    float *cells = malloc(ROWS_AT_A_TIME * 5 * width * sizeof(float));
    fits = rounded.levels && cells;
    const float *inputs[ROWS_AT_A_TIME];
    float *sums[ROWS_AT_A_TIME];
    for (int side = 0; fits && side < 2; side++)
        for (ptrdiff_t first = 0; first < count; first += ROWS_AT_A_TIME) {
            int running = LEAST(ROWS_AT_A_TIME, count - first);
            memset(cells, 0, running * width * sizeof(float));
            for (ptrdiff_t time = 0; time < lengths[first]; time++) {
                while (lengths[first + running - 1] <= time)
                    running--;
                ptrdiff_t items[ROWS_AT_A_TIME];
                for (int n = 0; n < running; n++) {
                    items[n] = starts[first + n] + (side ? lengths[first + n] - 1 - time : time);
                    inputs[n] = ROW(float, gates, items[n]) + side * 4 * width;
                    sums[n] = cells + (ROWS_AT_A_TIME + 4 * n) * width;
                }
                if (time)
                    multiply(&matrices[side], &rounded, running, inputs, sums);
                for (int n = 0; n < running; n++) {
                    float *state = ROW(float, states, items[n]) + side * width;
                    advance(time ? sums[n] : inputs[n], cells + n * width, state, width);
                    round_row(&matrices[side], state, &rounded, n);
                }
            }
        }
    free(rounded.levels);
    free(cells);
    return fits;
}

/* `Layers.add_rows`: totals, table, and the table's row for each of the totals. */
AVX2 bool add_rows(const Array *arguments) {
    Array totals = arguments[0], table = arguments[1], rows = arguments[2];
    if (totals.columns != table.columns || rows.columns != totals.rows ||
        !are_below(rows, table.rows))
        return false;
    for (ptrdiff_t row = 0; row < totals.rows; row++) {
        float *total = ROW(float, totals, row);
        const float *more = ROW(float, table, VECTOR(int64_t, rows)[row]);
        for (ptrdiff_t n = 0; n < totals.columns; n++)
            total[n] += more[n];
    }
    return true;
}

/* `Layers.maxima`: the largest so far (group, column), inputs, and each input's group. */
AVX2 bool maxima(const Array *arguments) {
    Array largest = arguments[0], inputs = arguments[1], groups = arguments[2];
    if (largest.columns != inputs.columns || groups.columns != inputs.rows ||
        !are_below(groups, largest.rows))
        return false;
    for (ptrdiff_t row = 0; row < inputs.rows; row++) {
        float *best = ROW(float, largest, VECTOR(int64_t, groups)[row]);
        const float *values = ROW(float, inputs, row);
        for (ptrdiff_t n = 0; n < inputs.columns; n++)
            best[n] = values[n] > best[n] ? values[n] : best[n];
    }
    return true;
}
#endif
