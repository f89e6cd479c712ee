#include "search/heuristics/novelty.h"

#include "base/hash.h"

#include <string.h>

enum {
    /* The tables should stay in the processor's last cache; larger ones solved no more levels. */
    COUNT_BITS = 17,
    PAIR_TABLE_BYTES = 2 << 20,
    MIN_ROW_BITS = 6,
    MOST_FACTS = 8, /* Whose pairs are looked at, of the avatar and of the rest. Each is a row. */
};

struct novelty {
    struct region counts; /* By kind and fact: how often a move has made it true. */
    struct region pairs;  /* By kind and fact: a row of the atoms that were set along with it. */
    int row_words, row_bits, era;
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

/* Once no state is novel, the pairs are forgotten, so that a new wave of novel states can spread
 * from those that other orders pick. */
static struct novelty *tables_for(void *knowledge, int worker, int era)
{
    struct novelty *novelty = &((struct novelties *)knowledge)->at[worker];
    if (novelty->era != era)
        memset(novelty->pairs.at, 0, novelty->pairs.bytes);
    novelty->era = era;
    return novelty;
}

/* Only what the move changed can be new, since the parent's facts were recorded with the parent. */
static int record(void *knowledge, int worker, const struct evaluation *evaluation, word kind,
                  int *rarity)
{
    const struct views *views = ((struct novelties *)knowledge)->views;
    struct novelty *novelty = tables_for(knowledge, worker, evaluation->era);
    const word *state = evaluation->facts, *parent = evaluation->before;
    uint32_t *counts = novelty->counts.at, rarest = INT32_MAX;
    word base = hash_mix(kind + 1), new_pairs = 0, row_mask = bit_of(novelty->row_bits) - 1;
    word *rows[2 * MOST_FACTS];
    int first = views->program->has_chance; /* That word only counts random numbers. */
    int words = views->words, row_count = 0, taken[2] = {0};
    for (int i = first; i < words; i++) {
        word is_set = state[i] ^ views->flips[i];
        word avatar = evaluation->area ? evaluation->area->avatar[i] : 0;
        for (word changed = state[i] ^ parent[i]; changed; changed &= changed - 1) {
            int bit = lowest_bit(changed);
            word atom = base + (word)(i * 64 + bit);
            uint32_t count = counts[(2 * atom + (is_set >> bit & 1)) & ((1 << COUNT_BITS) - 1)]++;
            rarest = MIN(rarest, count);
            if (is_set >> bit & 1 && taken[avatar >> bit & 1]++ < MOST_FACTS) {
                rows[row_count] =
                    plane_at(novelty->pairs.at, novelty->row_words, (int)(atom & row_mask));
                __builtin_prefetch(rows[row_count++], 1);
            }
        }
    }
    for (int n = 0; n < row_count; n++) {
        word *row = rows[n];
        for (int i = first; i < words; i++) {
            new_pairs |= state[i] & ~row[i];
            row[i] |= state[i];
        }
    }
    *rarity = (int)rarest;
    return !rarest ? NOVEL_FACT : new_pairs ? NOVEL_PAIR : NOT_NOVEL;
}

static void evaluate_by_distance(void *knowledge, int worker, struct evaluation *evaluation)
{
    evaluation->width[BY_DISTANCE] =
        record(knowledge, worker, evaluation, (word)evaluation->distance, &evaluation->rarity);
}

static void evaluate_by_census(void *knowledge, int worker, struct evaluation *evaluation)
{
    int rarity;
    evaluation->width[BY_CENSUS] = record(knowledge, worker, evaluation,
                                          evaluation->census + (word)evaluation->unmet, &rarity);
}

const struct heuristic novelty_by_distance = {sizeof(struct novelties), init, prepare,
                                              evaluate_by_distance, release};
const struct heuristic novelty_by_census = {sizeof(struct novelties), init, prepare,
                                            evaluate_by_census, release};
