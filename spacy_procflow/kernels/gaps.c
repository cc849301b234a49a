/* The twin of `GapModel.scores` and of tokenizer/features.py. One recipe is too short for NumPy,
   whose calls would take far longer than their work. */
#include <stdlib.h>

#include "keys.h"

enum { OTHER = 0, DIGIT = 5, SPACE = 6, TYPE_COUNT = 7, TYPE_WINDOWS = 7 * 7 * 7 * 7 * 7 * 7 };
enum { WINDOW = 6, NGRAM_PLACES = 15, LONGEST_WORD = 12, WORD_TEMPLATES = 19 };
enum { STARTS_AT_A_TIME = KEYS_AT_A_TIME / LONGEST_WORD };
enum { GAPS_AT_A_TIME = KEYS_AT_A_TIME / WORD_TEMPLATES };

#define STEP (1.0f / 128)
#define LAST_IN_TABLES 0xFFFF

typedef struct {
    const int64_t *shapes, *types;
    ptrdiff_t length;
} Text;

/* What the words of one list say of a gap: see `features._matches`. */
typedef struct {
    uint64_t ending, starting, spanning, left, right;
} Matches;

static int64_t padded(const int64_t *values, ptrdiff_t length, ptrdiff_t place, int64_t fill) {
    place -= WINDOW / 2;
    return place >= 0 && place < length ? values[place] : fill;
}

static void note_word(Matches *matches, ptrdiff_t start, int length, uint64_t value) {
    uint64_t bit = 1 << LEAST(length - 1, 4), described = value << 5 | bit;
    matches[start].starting |= bit;
    matches[start].right = described;
    matches[start + length].ending |= bit;
    if (!matches[start + length].left)
        matches[start + length].left = described;
    for (int inside = 1; inside < length; inside++)
        matches[start + inside].spanning |= bit;
}

/* `values` has a value for each row of the index, or 0. */
static void match_words(Matches *matches, Text text, bool kana_alike, const Index *index,
                        const uint64_t *values) {
    uint64_t keys[STARTS_AT_A_TIME * LONGEST_WORD];
    int64_t rows[STARTS_AT_A_TIME * LONGEST_WORD];
    int lengths[STARTS_AT_A_TIME];
    for (ptrdiff_t first = 0; first < text.length; first += STARTS_AT_A_TIME) {
        ptrdiff_t count = 0, last = LEAST(first + STARTS_AT_A_TIME, text.length);
        for (ptrdiff_t start = first; start < last; start++) {
            uint64_t key = 0, power = SPREAD;
            ptrdiff_t end = start, stop = LEAST(start + LONGEST_WORD, text.length);
            for (; end < stop && text.types[end] != SPACE && text.types[end] != OTHER; end++) {
                uint64_t code = text.shapes[end];
                bool is_katakana = code >= 0x30A1 && code <= 0x30F4;
                keys[count++] = key += (code - 0x60 * (kana_alike && is_katakana)) * power;
                power *= BASE;
            }
            lengths[start - first] = end - start;
        }
        find_rows(index, keys, count, rows);
        const int64_t *row = rows;
        for (ptrdiff_t start = first; start < last; start++)
            for (int length = 1; length <= lengths[start - first]; length++, row++)
                if (values[*row])
                    note_word(matches, start, length, values[*row]);
    }
}

static uint64_t together(Matches m) { return m.spanning << 10 | (m.left & 31) << 5 | (m.right & 31); }

static void word_keys(uint64_t *keys, Text text, ptrdiff_t gap, Matches known, Matches listed) {
    ptrdiff_t previous = gap ? gap - 1 : text.length - 1;
    uint64_t before = text.shapes[previous], after = text.shapes[gap];
    uint64_t type_before = text.types[previous], type_after = text.types[gap];
    uint64_t types = type_before << 3 | type_after;
    uint64_t templates[WORD_TEMPLATES] = {
        known.ending, known.starting, known.spanning, known.left, known.right, together(known),
        listed.ending, listed.starting, listed.spanning, listed.left, listed.right, together(listed),
        together(known) << 6 | types,
        together(listed) << 6 | types,
        known.left << 21 | after,
        known.right << 21 | before,
        listed.left << 21 | after,
        type_after << 21 | before,
        type_before << 21 | after,
    };
    for (int n = 0; n < WORD_TEMPLATES; n++)
        keys[n] = templates[n] + (2 * NGRAM_PLACES + 1 + n) * SPREAD;
}

static void add_word_scores(int64_t *totals, Text text, Array gaps, const Matches *known,
                            const Matches *listed, const Index *index, Array weights) {
    uint64_t keys[GAPS_AT_A_TIME * WORD_TEMPLATES];
    int64_t rows[GAPS_AT_A_TIME * WORD_TEMPLATES];
    for (ptrdiff_t first = 0; first < gaps.columns; first += GAPS_AT_A_TIME) {
        const int64_t *some = VECTOR(int64_t, gaps) + first;
        int count = LEAST(GAPS_AT_A_TIME, gaps.columns - first);
        for (int n = 0; n < count; n++)
            word_keys(keys + n * WORD_TEMPLATES, text, some[n], known[some[n]], listed[some[n]]);
        find_rows(index, keys, count * WORD_TEMPLATES, rows);
        for (int n = 0; n < count; n++) {
            int64_t sum = 0;
            for (int template = 0; template < WORD_TEMPLATES; template++)
                sum += *ROW(int16_t, weights, rows[n * WORD_TEMPLATES + template]);
            totals[some[n]] += sum;
        }
    }
}

/* Each n-gram is looked up once, and adds a weight to each gap whose window holds it. */
static void add_ngram_scores(int64_t *totals, Text text, const Index *index, Array weights) {
    uint64_t keys[3 * STARTS_AT_A_TIME];
    int64_t rows[3 * STARTS_AT_A_TIME];
    for (ptrdiff_t first = 0; first < text.length + WINDOW; first += STARTS_AT_A_TIME) {
        ptrdiff_t count = LEAST(STARTS_AT_A_TIME, text.length + WINDOW - first);
        for (ptrdiff_t n = 0; n < count; n++) {
            uint64_t key = 0;
            for (int more = 0; more < 3; more++)
                keys[3 * n + more] = key =
                    key * JOIN + padded(text.shapes, text.length, first + n + more, '\n');
        }
        find_rows(index, keys, 3 * count, rows);
        for (ptrdiff_t n = 0; n < 3 * count; n++)
            for (int place = 0; place < WINDOW - n % 3; place++) {
                ptrdiff_t gap = first + n / 3 - place;
                if (gap >= 0 && gap < text.length)
                    totals[gap] += ROW(int16_t, weights, rows[n])[place];
            }
    }
}

static ptrdiff_t type_window(Text text, ptrdiff_t gap) {
    ptrdiff_t window = 0;
    for (int place = WINDOW - 1; place >= 0; place--)
        window = window * TYPE_COUNT + padded(text.types, text.length, gap + place, SPACE);
    return window;
}

/* Scores, codes and types, each by position; then `GapModel._tables`. */
static bool score_gaps(Array scores, Array codes, Array types, const Array *tables) {
    Array fixed = tables[0], type_weights = tables[1], gram_weights = tables[2];
    Array word_weights = tables[6], classes = tables[10], tags = tables[14];
    ptrdiff_t length = scores.columns;
    Index grams, features, dictionary, word_list;
    bool fits = scores.rows == 1 && has_shape(codes, 1, length) && has_shape(types, 1, length) &&
                are_below(types, TYPE_COUNT) && has_shape(fixed, 1, TYPE_COUNT * TYPE_COUNT) &&
                has_shape(type_weights, 1, TYPE_WINDOWS) &&
                read_index(&grams, tables + 3) && read_index(&features, tables + 7) &&
                read_index(&dictionary, tables + 11) && read_index(&word_list, tables + 15) &&
                has_shape(gram_weights, grams.unknown + 1, WINDOW) &&
                has_shape(word_weights, features.unknown + 1, 1) &&
                has_shape(classes, 1, dictionary.unknown + 1) &&
                has_shape(tags, 1, word_list.unknown + 1);
    Matches *known = fits ? calloc(length + 1, 2 * sizeof(Matches) + 3 * sizeof(int64_t)) : NULL;
    if (!known)
        return false;
    Matches *listed = known + length + 1;
    int64_t *shapes = (int64_t *)(listed + length + 1), *totals = shapes + length;
    Text text = {shapes, types.data, length};
    Array undecided = {totals + length, 1, 0};
    for (ptrdiff_t gap = 0; gap < length; gap++) {
        int64_t before = gap ? text.types[gap - 1] : SPACE, after = text.types[gap];
        float score = VECTOR(float, scores)[gap] = VECTOR(float, fixed)[before * TYPE_COUNT + after];
        VECTOR(int64_t, undecided)[undecided.columns] = gap;
        undecided.columns += score == 0;
        shapes[gap] = after == DIGIT ? '0' : VECTOR(int32_t, codes)[gap];
        totals[gap] = VECTOR(int16_t, type_weights)[type_window(text, gap)];
    }
    match_words(known, text, false, &dictionary, classes.data);
    match_words(listed, text, true, &word_list, tags.data);
    add_word_scores(totals, text, undecided, known, listed, &features, word_weights);
    add_ngram_scores(totals, text, &grams, gram_weights);
    for (ptrdiff_t gap = 0; gap < length; gap++)
        VECTOR(float, scores)[gap] += totals[gap] * STEP;
    free(known);
    return true;
}

bool gap_scores(const Array *arguments) {
    return score_gaps(arguments[0], arguments[1], arguments[2], arguments + 3);
}

/* `GapModel.cuts` of a text with no clusters, folding it as `FoldedText` does: flags, all 0 so far,
   and code points, each by offset; `characters.TABLES`; then `GapModel._tables`. */
bool word_cuts(const Array *arguments) {
    Array cuts = arguments[0], text = arguments[1], folded = arguments[2], type_of = arguments[3];
    ptrdiff_t size = text.columns, length = 0;
    bool fits = text.rows == 1 && has_shape(cuts, 1, size + 1) &&
                has_shape(folded, 1, LAST_IN_TABLES + 1) && has_shape(type_of, 1, folded.columns);
    int64_t *starts = fits ? calloc(size + 1, 3 * sizeof(int64_t)) : NULL;
    if (!starts)
        return false;
    int64_t *types = starts + size;
    int32_t *codes = (int32_t *)(types + size);
    float *scores = (float *)(codes + size);
    for (ptrdiff_t offset = 0; offset < size; offset++) {
        uint32_t code = VECTOR(uint32_t, text)[offset];
        code = code > LAST_IN_TABLES ? code : VECTOR(uint32_t, folded)[code];
        int64_t type = VECTOR(int64_t, type_of)[LEAST(code, LAST_IN_TABLES)];
        if (type == SPACE && length && types[length - 1] == SPACE) {
            codes[length - 1] = LEAST(codes[length - 1], (int32_t)code);
            continue;
        }
        starts[length] = offset;
        types[length] = type;
        codes[length++] = code;
    }
    fits = score_gaps((Array){scores, 1, length}, (Array){codes, 1, length},
                      (Array){types, 1, length}, arguments + 4);
    for (ptrdiff_t gap = 0; fits && gap < length; gap++)
        VECTOR(bool, cuts)[starts[gap]] = scores[gap] > 0;
    free(starts);
    return fits;
}
