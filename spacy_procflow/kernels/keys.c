/* Looking up feature keys. */
#include "keys.h"

#define TEMPLATES_AT_A_TIME 8
#define ITEMS_AT_A_TIME 256

/* `KeyIndex.__call__`: rows, keys, index. */
bool look_up(const Array *arguments) {
    Array rows = arguments[0], keys = arguments[1];
    Index index;
    if (!read_index(&index, arguments + 2) || keys.rows != 1 || !has_shape(rows, 1, keys.columns))
        return false;
    for (ptrdiff_t first = 0; first < keys.columns; first += KEYS_AT_A_TIME)
        find_rows(&index, VECTOR(uint64_t, keys) + first,
                  LEAST(KEYS_AT_A_TIME, keys.columns - first), VECTOR(int64_t, rows) + first);
    return true;
}

static inline void add_weights(int16_t *totals, Array weights, const int16_t *const *rows) {
    ptrdiff_t n = 0;
#ifdef __GNUC__
    typedef uint16_t Lanes __attribute__((vector_size(16), aligned(2), may_alias));
    for (; n + 8 <= weights.columns; n += 8) {
        Lanes sum = *(Lanes *)(totals + n);
        for (int template = 0; template < TEMPLATES_AT_A_TIME; template++)
            sum += *(const Lanes *)(rows[template] + n);
        *(Lanes *)(totals + n) = sum;
    }
#endif
    for (; n < weights.columns; n++)
        for (int template = 0; template < TEMPLATES_AT_A_TIME; template++)
            totals[n] += rows[template][n];
}

/* `LinearModel.scores`: totals (item, class), keys (template, item), weights (row, class), index. */
bool sum_weights(const Array *arguments) {
    Array totals = arguments[0], keys = arguments[1], weights = arguments[2];
    Index index;
    if (!read_index(&index, arguments + 3) || totals.rows != keys.columns ||
        !has_shape(weights, index.unknown + 1, totals.columns))
        return false;
    int64_t rows[TEMPLATES_AT_A_TIME][ITEMS_AT_A_TIME];
    /* A few templates over all the items, as their weights then stay in the cache. */
    for (ptrdiff_t template = 0; template < keys.rows; template += TEMPLATES_AT_A_TIME)
        for (ptrdiff_t first = 0; first < keys.columns; first += ITEMS_AT_A_TIME) {
            int count = LEAST(ITEMS_AT_A_TIME, keys.columns - first);
            for (int t = 0; t < TEMPLATES_AT_A_TIME; t++)
                if (template + t < keys.rows)
                    find_rows(&index, ROW(uint64_t, keys, template + t) + first, count, rows[t]);
                else
                    for (int n = 0; n < count; n++)
                        rows[t][n] = index.unknown; /* whose weights are 0 */
            for (int n = 0; n < count; n++) {
                const int16_t *found[TEMPLATES_AT_A_TIME];
                for (int t = 0; t < TEMPLATES_AT_A_TIME; t++)
                    found[t] = ROW(int16_t, weights, rows[t][n]);
                add_weights(ROW(int16_t, totals, first + n), weights, found);
            }
        }
    return true;
}
