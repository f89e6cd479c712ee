#include "search/heuristics/census.h"

#include "model/proved.h"

enum { CLASS_BITS = 8, CLASS_COUNT = 1 << CLASS_BITS }; /* Any more classes share these. */

struct census {
    const struct views *views;
    word *grounds;          /* By cell: a hash of the constant objects there that matter. */
    word *kinds;            /* By varying object; 0 for one that is not counted. */
    VEC(uint8_t) classes;   /* By atom; 0 for none. */
    word keys[CLASS_COUNT]; /* By class. */
    int class_count;
};

static bool is_tested(const pzs_game *game, int object)
{
    FOR_EACH (op, game->code.ops)
        if (op->operand == object && op->code <= OP_OR)
            return true;
    return is_named_by_win(game, object);
}

static void init(void *knowledge, struct space *space, struct views *views)
{
    struct census *census = knowledge;
    const struct program *program = space->program;
    const pzs_game *game = program->game;
    census->views = views;
    census->class_count = 1;
    census->grounds = ARENA_NEW(views->arena, word, program->words * 64);
    census->kinds = ARENA_NEW(views->arena, word, program->varying.count + 1);
    if (views->arena->failed)
        return;
    for (int object = 0; object < game->objects.count; object++)
        if (program->kinds[object] == PLANE_CONSTANT && is_tested(game, object))
            FOR_EACH_BIT (cell, start_plane(program, object), program->words)
                census->grounds[cell.index] += hash_mix((word)object + 1);
    for (int i = 0; i < program->varying.count; i++)
        if (!int_vec_has(&game->player.objects, program->varying.at[i]))
            census->kinds[i] = hash_mix(~(word)i);
}

static int class_of(struct census *census, int atom)
{
    const struct program *program = census->views->program;
    int object = census->views->atoms->addresses.at[atom] / (program->words * 64);
    if (object >= program->varying.count || !census->kinds[object])
        return 0;
    word key = hash_mix(census->kinds[object] + census->grounds[census->views->cells.at[atom]]);
    for (int i = 1; i < census->class_count; i++)
        if (census->keys[i] == key)
            return i;
    if (census->class_count == CLASS_COUNT)
        return 1 + (int)(key % (CLASS_COUNT - 1));
    census->keys[census->class_count] = key;
    return census->class_count++;
}

static bool prepare(void *knowledge, struct space *space, struct views *views)
{
    struct census *census = knowledge;
    (void)space;
    while (census->classes.count < views->cells.count && !views->arena->failed)
        VEC_PUSH(views->arena, census->classes, (uint8_t)class_of(census, census->classes.count));
    return !views->arena->failed;
}

static void evaluate(void *knowledge, int worker, struct evaluation *evaluation)
{
    const struct census *census = knowledge;
    const struct views *views = census->views;
    int counts[CLASS_COUNT];
    (void)worker;
    for (int i = 0; i < census->class_count; i++)
        counts[i] = 0;
    for (int i = 0; i < views->words; i++) {
        word differs = evaluation->state[i] & ~(evaluation->area ? evaluation->area->avatar[i] : 0);
        for (; differs; differs &= differs - 1) {
            int bit = lowest_bit(differs);
            counts[census->classes.at[i * 64 + bit]] += views->flips[i] >> bit & 1 ? -1 : 1;
        }
    }
    for (int i = 1; i < census->class_count; i++) {
        evaluation->census += census->keys[i] * (word)counts[i];
        evaluation->change += counts[i] < 0 ? -counts[i] : counts[i];
    }
}

const struct heuristic census_heuristic = {sizeof(struct census), init, prepare, evaluate, NULL};
