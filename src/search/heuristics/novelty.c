#include "search/heuristics/novelty.h"

#include "base/hash.h"

enum { COUNT_BITS = 17, PAIR_TABLE_BYTES = 2 << 20, MIN_ROW_BITS = 6, MOST_FACTS = 12 };

bool novelty_prepare(struct novelty *novelty, struct allowance *memory, int words)
{
    if (!novelty->counts.at &&
        !region_fill(&novelty->counts, memory, sizeof(uint32_t) << COUNT_BITS))
        return false;
    if (words <= novelty->row_words)
        return true;
    size_t bytes = MIN((size_t)PAIR_TABLE_BYTES, memory->limit / 32);
    novelty->row_words = words + words / 2;
    size_t row_bytes = (size_t)novelty->row_words * sizeof(word);
    for (novelty->row_bits = MIN_ROW_BITS; row_bytes << (novelty->row_bits + 1) <= bytes;)
        novelty->row_bits++;
    region_release(&novelty->pairs, memory);
    return region_fill(&novelty->pairs, memory, row_bytes << novelty->row_bits);
}

void novelty_release(struct novelty *novelty, struct allowance *memory)
{
    region_release(&novelty->counts, memory);
    region_release(&novelty->pairs, memory);
}

struct newness novelty_judge(struct novelty *novelty, const struct views *views, int kind,
                             const word *state, const word *parent)
{
    uint32_t *counts = novelty->counts.at, rarest = INT32_MAX;
    word base = hash_mix((word)kind + 1), new_pairs = 0;
    int first = views->program->has_chance; /* That word only counts random numbers. */
    for (int i = first, rows = 0; i < views->words; i++) {
        word is_set = state[i] ^ views->flips[i];
        for (word changed = state[i] ^ parent[i]; changed; changed &= changed - 1) {
            int bit = lowest_bit(changed);
            word atom = base + (word)(i * 64 + bit);
            uint32_t count = counts[(2 * atom + (is_set >> bit & 1)) & ((1 << COUNT_BITS) - 1)]++;
            rarest = MIN(rarest, count);
            if (!(is_set >> bit & 1) || rows++ >= MOST_FACTS)
                continue;
            word *row = plane_at(novelty->pairs.at, novelty->row_words,
                                 (int)(atom & (bit_of(novelty->row_bits) - 1)));
            for (int j = first; j < views->words; j++) {
                new_pairs |= state[j] & ~row[j];
                row[j] |= state[j];
            }
        }
    }
    return (struct newness){!rarest ? NOVEL_FACT : new_pairs ? NOVEL_PAIR : NOT_NOVEL, (int)rarest};
}
