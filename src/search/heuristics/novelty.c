#include "search/heuristics/novelty.h"

#include "base/hash.h"

enum { COUNT_BITS = 17, PAIR_TABLE_BYTES = 2 << 20, MIN_ROW_BITS = 6, MOST_FACTS = 12 };

struct novelty {
    struct region counts; /* By kind and fact: how often a move has made it true. */
    struct region pairs;  /* By kind and fact: a row of the atoms that were set along with it. */
    int row_words, row_bits;
};

/* Each worker has its own tables, so they need no lock. */
struct novelties {
    const struct views *views;
    struct novelty at[MAX_THREADS];
};

static void init(void *knowledge, struct space *space, struct views *views)
{
    (void)space;
    ((struct novelties *)knowledge)->views = views;
}

/* Makes the tables fit states of this length, which forgets the pairs. */
static bool prepare_tables(struct novelty *novelty, struct allowance *memory, int words)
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

static bool prepare(void *knowledge, struct space *space, struct views *views)
{
    struct novelties *novelties = knowledge;
    for (int i = 0; i < space->thread_pool.size; i++)
        if (!prepare_tables(&novelties->at[i], &space->limits->memory, views->words))
            return false;
    return true;
}

static void release(void *knowledge, struct space *space)
{
    FOR_EACH_IN (novelty, ((struct novelties *)knowledge)->at, 0, space->thread_pool.size) {
        region_release(&novelty->counts, &space->limits->memory);
        region_release(&novelty->pairs, &space->limits->memory);
    }
}

static void evaluate(void *knowledge, int worker, struct evaluation *evaluation)
{
    const struct views *views = ((struct novelties *)knowledge)->views;
    struct novelty *novelty = &((struct novelties *)knowledge)->at[worker];
    const word *state = evaluation->state, *parent = evaluation->parent;
    int kind = evaluation->distance;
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
    evaluation->width = !rarest ? NOVEL_FACT : new_pairs ? NOVEL_PAIR : NOT_NOVEL;
    evaluation->rarity = (int)rarest;
}

const struct heuristic novelty_heuristic = {sizeof(struct novelties), init, prepare, evaluate,
                                            release};
