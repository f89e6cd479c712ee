/* The store of states, against a plain list of them. */
#include "random_game.h"
#include "search/core/store.h"

enum { MOST_STATES = 60000, MOST_WORDS = 20 };

/* Each job is a stored state with a few atoms flipped, so that some are new and some are known. */
static void make_jobs(const struct store *store, struct random *random, struct batch *batch,
                      node *parents)
{
    batch->count = BATCH_JOBS;
    for (int job = 0; job < BATCH_JOBS; job++)
        parents[job] = (node)random_below(random, (int)store->count);
    store_gather(store, parents, BATCH_JOBS, batch->to);
    for (int job = 0; job < BATCH_JOBS; job++) {
        int atoms = random_below(random, 2) ? 6 : store->words * 64;
        for (int flips = random_below(random, 5); flips--;) {
            int atom = store->words * 64 - 1 - random_below(random, atoms);
            batch->to[atom / 64 * BATCH_JOBS + job] ^= bit_of(atom);
        }
        batch->hashes[job] = state_hash(batch->to + job, 0, store->words, BATCH_JOBS);
    }
}

Test(store, holds_each_state_once_as_it_widens_doubles_and_turns_compact)
{
    static word states[MOST_STATES + BATCH_JOBS][MOST_WORDS];
    static struct batch batch;
    struct allowance memory = {.limit = 1 << 28};
    struct random random = {1};
    struct store store;
    word room[MOST_WORDS];
    store_init(&store, &memory);
    store.may_compact = true;
    cr_assert(batch_widen(&batch, MOST_WORDS) && store_reserve(&store, 1, 1, NULL));
    store_add(&store, states[0], 1, state_hash(states[0], 0, 1, 1), 0);
    int known = 0;
    while (store.count < MOST_STATES) {
        node parents[BATCH_JOBS], nodes[BATCH_JOBS], old_count = store.count;
        int words = 2 + (int)(store.count * (MOST_WORDS - 2) / MOST_STATES);
        cr_assert(store_reserve(&store, words, BATCH_JOBS, NULL));
        make_jobs(&store, &random, &batch, parents);
        store_add_jobs(&store, &batch, parents, nodes);
        for (int job = 0; job < BATCH_JOBS; job++) {
            known += nodes[job] < old_count;
            for (int i = 0; i < words; i++) {
                word bits = batch.to[i * BATCH_JOBS + job];
                if (nodes[job] < old_count && states[nodes[job]][i] != bits)
                    cr_assert_fail("a state was taken for node %u", nodes[job]);
                states[nodes[job]][i] = bits;
            }
        }
    }
    for (node index = 0; index < store.count; index++) {
        word hash = state_hash(states[index], 0, store.words, 1);
        if (!bits_equal(store_read(&store, index, room), states[index], store.words) ||
            store_find(&store, states[index], 1, hash) != index)
            cr_assert_fail("node %u is spoilt, lost or stored twice", index);
    }
    cr_expect(known > 10000 && store.whole_count < store.count * 3 / 4 && store.displaced_count);
    store_release(&store);
    arena_release(&batch.arena);
    cr_expect_eq(memory.used, 0);
}

/* Two states with one hash must still be told apart, whether whole or as deltas. */
Test(store, never_trusts_a_hash)
{
    enum { WORDS = 4, COUNT = 200 };
    static struct batch batch;
    struct allowance memory = {.limit = 1 << 24};
    node parents[BATCH_JOBS] = {0}, nodes[BATCH_JOBS];
    struct store store;
    store_init(&store, &memory);
    cr_assert(batch_widen(&batch, WORDS) && store_reserve(&store, WORDS, 1, NULL));
    store_add(&store, batch.to, BATCH_JOBS, 1, 0);
    store.first_delta = store.count;
    cr_assert(store_reserve(&store, WORDS, BATCH_JOBS, NULL));
    for (batch.count = 0; batch.count < 2 * COUNT; batch.count++) {
        int number = batch.count % COUNT;
        batch.to[number % WORDS * BATCH_JOBS + batch.count] = (word)(number + 1) << number % 2 * 32;
        batch.hashes[batch.count] = 1;
    }
    store_add_jobs(&store, &batch, parents, nodes);
    cr_expect_eq(store.count, 1 + COUNT);
    for (int i = 0; i < COUNT; i++)
        cr_expect(nodes[i] == (node)i + 1 && nodes[i + COUNT] == nodes[i]);
    store_release(&store);
    arena_release(&batch.arena);
}
