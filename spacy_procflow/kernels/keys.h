/* The twin of learning/hashing.py. */
#pragma once

#include "kernels.h"

#define BASE UINT64_C(0x9E3779B97F4A7C15)
#define JOIN UINT64_C(0xD6E8FEB86659FD93)
#define SPREAD UINT64_C(0xFF51AFD7ED558CCD)
#define KEYS_AT_A_TIME 1024

typedef struct {
    const int32_t *firsts, *nexts;
    const uint64_t *keys;
    int shift;
    ptrdiff_t unknown; /* the row of every key that isn't there */
} Index;

/* From the three `KeyIndex.tables`. Those are built in memory, so their contents are trusted. */
static inline bool read_index(Index *index, const Array *tables) {
    ptrdiff_t slots = tables[0].columns, rows = tables[1].columns;
    *index = (Index){tables[0].data, tables[1].data, tables[2].data, 64, rows - 1};
    for (ptrdiff_t left = slots; left > 1; left >>= 1)
        index->shift--;
    return tables[0].rows == 1 && slots > 1 && rows > 0 && tables[1].rows == 1 &&
           has_shape(tables[2], 1, rows);
}

/* Of at most KEYS_AT_A_TIME keys. It goes in passes, in which no branch and no place written to
   waits for a read from memory, so that many such reads are under way at once. */
static inline void find_rows(const Index *tables, const uint64_t *keys, int count, int64_t *rows) {
    const Index index = *tables;
    int unsettled[KEYS_AT_A_TIME];
    bool is_wrong[KEYS_AT_A_TIME];
    for (int n = 0; n < count; n++) {
        rows[n] = index.firsts[keys[n] * BASE >> index.shift];
        unsettled[n] = n;
    }
    while (count) {
        for (int place = 0; place < count; place++) {
            int n = unsettled[place];
            is_wrong[place] = (index.keys[rows[n]] != keys[n]) & (rows[n] != index.unknown);
        }
        int wrong = 0;
        for (int place = 0; place < count; place++) {
            unsettled[wrong] = unsettled[place];
            wrong += is_wrong[place];
        }
        for (int place = 0; place < wrong; place++)
            rows[unsettled[place]] = index.nexts[rows[unsettled[place]]];
        count = wrong;
    }
}
