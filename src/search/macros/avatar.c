#include "search/macros/avatar.h"

enum {
    MAX_SAMPLE = 4096,
    TABLE_SIZE = 2 * MAX_SAMPLE,
    /* One look of four changes in a fifth of all moves or more; a key or a door, far less often. */
    LEAST_CHANGE_PERCENT = 10,
    /* Four facings, and two beats of a clock. A piece that moves on its own makes many more. */
    MOST_LOOKS = 8,
    LEAST_WALK_PERCENT = 25,
};

struct survey {
    const struct space *space;
    const struct store *sample;
    int count, objects;
    int *object_of; /* By atom; `objects` if it is no part of the board. */
    int *changes;   /* By object: the moves that changed it. */
    word *chosen, *mask, *table;
};

static void count_changes(struct survey *survey, int *last_change)
{
    const struct store *sample = survey->sample;
    for (int index = 1; index < survey->count; index++) {
        const word *state = store_state(sample, (node)index),
                   *parent = store_state(sample, store_parent(sample, (node)index));
        for (int i = 0; i < sample->words; i++) {
            for (word rest = state[i] ^ parent[i]; rest; rest &= rest - 1) {
                int object = survey->object_of[i * 64 + lowest_bit(rest)];
                survey->changes[object] += last_change[object] != index;
                last_change[object] = index;
            }
        }
    }
}

/* Also leaves the chosen objects' atoms in the mask. */
static int count_placings(struct survey *survey)
{
    int words = survey->sample->words, count = 0;
    bits_zero(survey->mask, words);
    for (int atom = 0; atom < words * 64; atom++)
        if (bit_test(survey->chosen, survey->object_of[atom]))
            bit_set(survey->mask, atom);
    bits_zero(survey->table, TABLE_SIZE);
    for (int index = 0; index < survey->count; index++) {
        word hash = 0;
        for (int i = 0; i < words; i++)
            hash = hash_step(hash, store_state(survey->sample, (node)index)[i] & survey->mask[i]);
        word at = (hash |= 1) >> 32;
        while (survey->table[at %= TABLE_SIZE] && survey->table[at] != hash)
            at++;
        count += !survey->table[at];
        survey->table[at] = hash;
    }
    return count;
}

static int count_walks(const struct survey *survey)
{
    const struct store *sample = survey->sample;
    int walks = 0;
    for (node index = 1; index < (node)survey->count; index++) {
        const word *state = store_state(sample, index),
                   *parent = store_state(sample, store_parent(sample, index));
        word in_world = 0;
        for (int i = 0; i < sample->words; i++)
            in_world |= (state[i] ^ parent[i]) & ~survey->mask[i];
        walks += !in_world;
    }
    return walks;
}

/* Gives each object once, or -1 when the rest change too seldom. */
static int take_busiest(struct survey *survey)
{
    int best = 0;
    for (int object = 0; object < survey->objects; object++)
        best = survey->changes[object] > survey->changes[best] ? object : best;
    if (survey->changes[best] * 100 < survey->count * LEAST_CHANGE_PERCENT)
        return -1;
    survey->changes[best] = 0;
    return best;
}

static bool choose(struct survey *survey)
{
    const struct program *program = survey->space->program;
    for (int i = 0; i < survey->objects; i++) {
        if (int_vec_has(&program->game->player.objects, program->varying.at[i])) {
            bit_set(survey->chosen, i);
            survey->changes[i] = 0;
        }
    }
    int players = count_placings(survey), placings = players;
    for (int object; (object = take_busiest(survey)) >= 0;) {
        bit_set(survey->chosen, object);
        int with_it = count_placings(survey);
        /* Where the player stays put, the first thing that gets about is a cursor. */
        if (players <= MOST_LOOKS && with_it <= program->cells)
            players = with_it;
        if (with_it <= MOST_LOOKS * players && with_it <= MAX(placings, survey->count / 4))
            placings = with_it;
        else
            bit_clear(survey->chosen, object);
    }
    return count_placings(survey) <= MOST_LOOKS * program->cells &&
           count_walks(survey) * 100 >= survey->count * LEAST_WALK_PERCENT;
}

const word *find_avatar(struct arena *arena, const struct space *space, const struct store *sample)
{
    const struct program *program = space->program;
    const int_vec *addresses = &space->atoms.addresses;
    int objects = program->varying.count;
    struct survey survey = {.space = space,
                            .sample = sample,
                            .count = (int)MIN(sample->count, MAX_SAMPLE),
                            .objects = objects,
                            .object_of = ARENA_NEW(arena, int, sample->words * 64),
                            .changes = ARENA_NEW(arena, int, 2 * (objects + 1)),
                            .chosen = ARENA_NEW(arena, word, words_for(objects + 1)),
                            .mask = ARENA_NEW(arena, word, sample->words),
                            .table = ARENA_NEW(arena, word, TABLE_SIZE)};
    if (arena->failed || !objects)
        return NULL;
    for (int atom = 0; atom < sample->words * 64; atom++)
        survey.object_of[atom] = atom < addresses->count
                                     ? MIN(addresses->at[atom] / (program->words * 64), objects)
                                     : objects;
    count_changes(&survey, survey.changes + objects + 1);
    return choose(&survey) ? survey.chosen : NULL;
}
