/* A kernel takes NumPy arrays and fills the first. It returns false, and never reads or writes
   out of bounds, if their shapes or indexes don't fit: weights may come from any file. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) && defined(__x86_64__)
#define WITH_NETWORKS
#endif

/* A vector is one row. */
typedef struct {
    void *data;
    ptrdiff_t rows, columns;
    ptrdiff_t stride; /* items from one row to the next */
} Array;

#define ROW(type, array, row) ((type *)(array).data + (row) * (array).stride)
#define VECTOR(type, array) ((type *)(array).data)
#define LEAST(a, b) ((a) < (b) ? (a) : (b))

static inline bool has_shape(Array array, ptrdiff_t rows, ptrdiff_t columns) {
    return array.rows == rows && array.columns == columns;
}

/* Whether it is a vector of int64 that are all at least 0 and less than the limit. */
static inline bool are_below(Array indexes, ptrdiff_t limit) {
    bool fit = indexes.rows == 1;
    for (ptrdiff_t n = 0; fit && n < indexes.columns; n++)
        fit = VECTOR(uint64_t, indexes)[n] < (uint64_t)limit;
    return fit;
}

typedef bool Kernel(const Array *arguments);

Kernel look_up, sum_weights; /* keys.c */
Kernel gap_scores, word_cuts; /* gaps.c */
Kernel dense, lstm, add_rows, maxima; /* networks.c */
