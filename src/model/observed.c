/* Plays a level at random and keeps what was true of every move.
 *
 * A plain random walk stays near the start and rarely touches a piece. So the sampler keeps the
 * states that first put some object in some cell, and often goes on from one of them. Each fact
 * starts as a hypothesis that holds for all objects, and each move refutes some. */
#include "model/observed.h"

enum {
    KEPT_STATES = 32,
    MOVES_PER_RUN = 24, /* About the width of a room, after which a walk repeats itself. */
    /* Fuel polls are tens of microseconds apart, so a slow game's sample takes some 20 ms. */
    MOVES_PER_POLL = 2,
    ERASURES_TO_TRUST = 6,
    MAX_ATTACHED_OBJECTS = 64, /* The pairs of more would take longer than the sample. */
};

enum scratch_plane { PLAYERS_BEFORE, PLAYERS_AFTER, WERE, ARE, LEFT, ENTERED, SCRATCH_PLANES };

struct sampler {
    struct arena arena;
    struct observed_facts *facts;
    const struct proved_facts *proved;
    struct machine *machine;
    const struct program *program;
    struct fuel callers_fuel;
    int polls_left, state_words, kept_count;
    struct random random;
    word *kept, *before, *after; /* Machine states, which begin with the varying planes. */
    word *seen;                  /* The union of all those planes. */
    word *scratch;
    int *slots;            /* By object: its place among the varying planes. */
    int *erasures;         /* By object: those that made no difference, or -1 once one has. */
    int *moves_with_input; /* By family. */
    word *strays;          /* The objects seen away from the players, or left behind by them. */
    word *changed;         /* A set of objects for each move that changed a player or a piece. */
    VEC(struct attachment) attachments;
};

static bool has_spent_enough(void *context)
{
    struct sampler *sampler = context;
    const struct fuel *fuel = &sampler->callers_fuel;
    if (fuel->should_stop && fuel->should_stop(fuel->context))
        sampler->polls_left = 0;
    return --sampler->polls_left < 0;
}

static word *scratch(const struct sampler *sampler, enum scratch_plane which)
{
    return plane_at(sampler->scratch, sampler->program->words, (int)which);
}

static word *plane_in(const struct sampler *sampler, const word *state, int object)
{
    return plane_at(state, sampler->program->words, sampler->slots[object]);
}

static void gather(const struct sampler *sampler, const word *state, const int_vec *objects,
                   word *cells)
{
    bits_zero(cells, sampler->program->words);
    FOR_EACH (object, *objects)
        if (is_varying(sampler->program, *object))
            bits_or(cells, plane_in(sampler, state, *object), sampler->program->words);
}

/* Whether the cell on that side of `cell` is one of `cells`. */
static bool is_beside(const struct program *program, const word *cells, int cell, int side)
{
    if (side == SAME_CELL)
        return bit_test(cells, cell);
    return bit_test(program->has_neighbour[side], cell) &&
           bit_test(cells, cell + program->step[side]);
}

static bool are_all_beside(const struct program *program, const word *cells, const word *others,
                           int side)
{
    FOR_EACH_BIT (cell, cells, program->words)
        if (!is_beside(program, others, cell.index, side))
            return false;
    return true;
}

static bool touches(const struct program *program, const word *cells, int cell)
{
    for (int side = 0; side <= SAME_CELL; side++)
        if (is_beside(program, cells, cell, side))
            return true;
    return false;
}

/* How the piece that left a cell seems to have gone, given where pieces have entered. */
static unsigned read_departure(const struct sampler *sampler, int cell, int input, bool *is_along)
{
    const struct program *program = sampler->program;
    int steps = 0, at = cell;
    bool is_row = true;
    while (input < DIRECTION_COUNT && bit_test(program->has_neighbour[input], at)) {
        at += program->step[input];
        steps++;
        if (bit_test(scratch(sampler, ENTERED), at)) {
            const word *players = scratch(sampler, PLAYERS_BEFORE);
            *is_along = true;
            return (steps == 1 ? 0U
                    : is_row   ? TRAVEL_CHAINED
                               : TRAVEL_SLIDES) |
                   (is_beside(program, players, cell, input ^ 1) ? TRAVEL_PUSHED : 0U) |
                   (bit_test(players, at) ? TRAVEL_PULLED : 0U);
        }
        is_row &= bit_test(scratch(sampler, WERE), at);
    }
    return TRAVEL_DRIFTS;
}

static void watch_family(struct sampler *sampler, int index, int input)
{
    const struct family *family = &sampler->proved->families.at[index];
    struct habits *habits = &sampler->facts->habits[index];
    int words = sampler->program->words;
    word *were = scratch(sampler, WERE), *are = scratch(sampler, ARE),
         *left = scratch(sampler, LEFT), *entered = scratch(sampler, ENTERED);
    gather(sampler, sampler->before, &family->objects, were);
    gather(sampler, sampler->after, &family->objects, are);
    int old_count = bits_count(were, words), count = bits_count(are, words);
    habits->least = MIN(habits->least, MIN(count, old_count));
    habits->most = MAX(habits->most, MAX(count, old_count));
    if (count != old_count) {
        habits->travel |= count > old_count ? TRAVEL_APPEARS : TRAVEL_VANISHES;
        return;
    }
    for (int i = 0; i < words; i++) {
        left[i] = were[i] & ~are[i];
        entered[i] = are[i] & ~were[i];
    }
    bool is_along = false;
    FOR_EACH_BIT (cell, left, words) {
        habits->travel |= read_departure(sampler, cell.index, input, &is_along);
        if (is_beside(sampler->program, left, cell.index, MOVE_DOWN) ||
            is_beside(sampler->program, left, cell.index, MOVE_RIGHT))
            habits->travel |= TRAVEL_CHAINED;
    }
    sampler->moves_with_input[index] += is_along;
}

static void watch_objects(struct sampler *sampler, int input)
{
    const struct program *program = sampler->program;
    struct observed_facts *facts = sampler->facts;
    const word *players = scratch(sampler, PLAYERS_AFTER);
    word *changed = plane_at(sampler->changed, program->set_words, facts->changes);
    bool has_player_moved = !bits_equal(scratch(sampler, PLAYERS_BEFORE), players, program->words);
    FOR_EACH (object, program->varying) {
        const word *now = plane_in(sampler, sampler->after, *object);
        bool is_same = bits_equal(plane_in(sampler, sampler->before, *object), now, program->words);
        if (!is_same)
            bit_set(facts->changing, *object);
        if (!is_same && sampler->proved->family_of[*object] >= 0)
            bit_set(changed, *object);
        if (!bit_test(sampler->strays, *object))
            FOR_EACH_BIT (cell, now, program->words)
                if ((is_same && has_player_moved) || !touches(program, players, cell.index))
                    bit_set(sampler->strays, *object);
    }
    if (bits_any(changed, program->set_words)) {
        facts->changes++;
        facts->useful_inputs |= 1U << input;
    }
}

static void suppose_attachments(struct sampler *sampler)
{
    const struct program *program = sampler->program;
    int_vec present = {0};
    FOR_EACH (object, program->varying)
        if (present.count < MAX_ATTACHED_OBJECTS &&
            bits_any(plane_in(sampler, sampler->kept, *object), program->words))
            VEC_PUSH(&sampler->arena, present, *object);
    FOR_EACH (object, present)
        FOR_EACH (other, present)
            for (int side = 0; object != other && side <= SAME_CELL; side++)
                if (are_all_beside(program, plane_in(sampler, sampler->kept, *object),
                                   plane_in(sampler, sampler->kept, *other), side))
                    VEC_PUSH(&sampler->arena, sampler->attachments,
                             (struct attachment){*object, *other, side});
}

static void check_attachments(struct sampler *sampler)
{
    int kept = 0;
    FOR_EACH (pair, sampler->attachments)
        if (are_all_beside(sampler->program, plane_in(sampler, sampler->after, pair->object),
                           plane_in(sampler, sampler->after, pair->other), pair->side))
            sampler->attachments.at[kept++] = *pair;
    sampler->attachments.count = kept;
}

/* Plays the last move again without one object at a time. Only a move in which the player moved
 * will do, since a cancelled one draws nothing afresh. */
static void try_erasures(struct sampler *sampler, int input)
{
    struct machine *machine = sampler->machine;
    int words = machine->words;
    if (bits_equal(scratch(sampler, PLAYERS_BEFORE), scratch(sampler, PLAYERS_AFTER), words))
        return;
    FOR_EACH (object, sampler->program->varying) {
        int *erasures = &sampler->erasures[*object];
        word *plane = plane_in(sampler, sampler->before, *object);
        if (*erasures < 0 || *erasures == ERASURES_TO_TRUST || !bits_any(plane, words))
            continue;
        bits_copy(scratch(sampler, WERE), plane, words);
        bits_zero(plane, words);
        machine_set_state(machine, sampler->before);
        bits_copy(plane, scratch(sampler, WERE), words);
        pzs_status status = machine_move(machine, input);
        if (status == PZS_STOPPED)
            return;
        *erasures =
            status != PZS_OK || machine_differs(machine, sampler->after) ? -1 : *erasures + 1;
    }
}

static word *kept_state(const struct sampler *sampler, int index)
{
    return plane_at(sampler->kept, sampler->state_words, index);
}

/* The first kept state is always the start. */
static void keep_if_novel(struct sampler *sampler)
{
    if (!bits_grow(sampler->seen, sampler->after, sampler->machine->saved_words))
        return;
    int index = sampler->kept_count < KEPT_STATES
                    ? sampler->kept_count++
                    : 1 + random_below(&sampler->random, KEPT_STATES - 1);
    bits_copy(kept_state(sampler, index), sampler->after, sampler->state_words);
}

/* Whether play can go on from the state after the move. */
static bool sample_move(struct sampler *sampler, int input)
{
    struct machine *machine = sampler->machine;
    const int_vec *players = &sampler->program->game->player.objects;
    machine_set_state(machine, sampler->before);
    sampler->facts->moves++;
    if (machine_move(machine, input) != PZS_OK)
        return false;
    sampler->facts->has_won |= machine->is_won;
    if (machine->is_won)
        return false;
    machine_get_state(machine, sampler->after);
    if (!machine_differs(machine, sampler->before))
        return true;
    gather(sampler, sampler->before, players, scratch(sampler, PLAYERS_BEFORE));
    gather(sampler, sampler->after, players, scratch(sampler, PLAYERS_AFTER));
    watch_objects(sampler, input);
    for (int family = 0; family < sampler->proved->families.count; family++)
        watch_family(sampler, family, input);
    check_attachments(sampler);
    try_erasures(sampler, input);
    if (!bits_any(scratch(sampler, PLAYERS_AFTER), machine->words) &&
        bits_any(scratch(sampler, PLAYERS_BEFORE), machine->words))
        return false;
    keep_if_novel(sampler);
    return true;
}

static int draw_input(struct sampler *sampler, int last)
{
    const struct options *options = &sampler->program->game->options;
    /* Repeating one input in three carries a walk further, and a push along. */
    if (last >= 0 && !random_below(&sampler->random, 3))
        return last;
    for (;;) {
        int input = random_below(&sampler->random, INPUT_TICK + 1);
        if ((input != MOVE_ACTION || !options->noaction) &&
            (input != INPUT_TICK || options->is_realtime))
            return input;
    }
}

static void sample(struct sampler *sampler, int moves)
{
    while (sampler->facts->moves < moves && sampler->polls_left >= 0) {
        const word *from = kept_state(sampler, random_below(&sampler->random, sampler->kept_count));
        for (int made = 0, input = -1; made < MOVES_PER_RUN && sampler->facts->moves < moves;
             made++, from = sampler->after) {
            bits_copy(sampler->before, from, sampler->state_words);
            input = draw_input(sampler, input);
            if (!sample_move(sampler, input))
                break;
        }
    }
}

static void conclude(struct sampler *sampler, struct arena *arena)
{
    const struct program *program = sampler->program;
    struct observed_facts *facts = sampler->facts;
    /* A frame of a pushed piece's animation is only seen beside the player, but is no part of it.
     */
    FOR_EACH (family, sampler->proved->families)
        FOR_EACH (look, family->objects)
            if (bit_test(sampler->strays, *look))
                FOR_EACH (other, family->objects)
                    bit_set(sampler->strays, *other);
    FOR_EACH (object, program->varying) {
        bool changes = bit_test(facts->changing, *object);
        if (sampler->proved->roles[*object] == OBJECT_PLAYER ||
            (changes && !bit_test(sampler->strays, *object)))
            bit_set(facts->avatar, *object);
        else if (sampler->erasures[*object] == ERASURES_TO_TRUST)
            bit_set(facts->derived, *object);
    }
    for (int move = 0; move < facts->changes; move++) {
        word *changed = plane_at(sampler->changed, program->set_words, move);
        bits_remove(changed, facts->avatar, program->set_words);
        bits_remove(changed, facts->derived, program->set_words);
        facts->walks += !bits_any(changed, program->set_words);
    }
    for (int index = 0; index < sampler->proved->families.count; index++) {
        const struct family *family = &sampler->proved->families.at[index];
        struct habits *habits = &facts->habits[index];
        if (habits->least > habits->most)
            habits->least = habits->most = family->count;
        if (family->is_player || (2 * sampler->moves_with_input[index] > facts->changes &&
                                  !(habits->travel & TRAVEL_PUSHED)))
            habits->travel |= TRAVEL_STEERED;
    }
    FOR_EACH (pair, sampler->attachments)
        if (bit_test(facts->changing, pair->object) && bit_test(facts->changing, pair->other))
            VEC_PUSH(arena, facts->attachments, *pair);
}

static bool sampler_init(struct sampler *sampler, int moves)
{
    const struct program *program = sampler->program;
    struct arena *arena = &sampler->arena;
    int objects = program->game->objects.count;
    sampler->state_words = machine_state_words(program);
    sampler->kept = arena_alloc(arena, (size_t)sampler->state_words, KEPT_STATES * sizeof(word));
    sampler->before = ARENA_NEW(arena, word, sampler->state_words);
    sampler->after = ARENA_NEW(arena, word, sampler->state_words);
    sampler->seen = ARENA_NEW(arena, word, sampler->state_words);
    sampler->scratch = new_planes(arena, SCRATCH_PLANES, program->words);
    sampler->slots = ARENA_NEW(arena, int, objects);
    sampler->erasures = ARENA_NEW(arena, int, objects);
    sampler->moves_with_input = ARENA_NEW(arena, int, sampler->proved->families.count);
    sampler->strays = ARENA_NEW(arena, word, program->set_words);
    sampler->changed = ARENA_NEW(arena, word, (moves + 1) * program->set_words);
    if (arena->failed)
        return false;
    for (int slot = 0; slot < program->varying.count; slot++)
        sampler->slots[program->varying.at[slot]] = slot;
    machine_get_state(sampler->machine, sampler->kept);
    bits_copy(sampler->seen, sampler->kept, sampler->state_words);
    sampler->kept_count = 1;
    suppose_attachments(sampler);
    return true;
}

bool observe_facts(struct observed_facts *facts, struct arena *arena,
                   const struct proved_facts *proved, struct machine *machine, int moves)
{
    int set_words = machine->program->set_words;
    *facts =
        (struct observed_facts){.changing = ARENA_NEW(arena, word, set_words),
                                .derived = ARENA_NEW(arena, word, set_words),
                                .avatar = ARENA_NEW(arena, word, set_words),
                                .habits = ARENA_NEW(arena, struct habits, proved->families.count)};
    struct sampler sampler = {.facts = facts,
                              .proved = proved,
                              .machine = machine,
                              .program = machine->program,
                              .callers_fuel = machine->fuel,
                              .polls_left = moves / MOVES_PER_POLL};
    if (!arena->failed && sampler_init(&sampler, moves)) {
        bool met_chance = machine->met_chance, is_won = machine->is_won;
        for (int family = 0; family < proved->families.count; family++)
            facts->habits[family].least = INT32_MAX;
        machine->fuel.should_stop = has_spent_enough;
        machine->fuel.context = &sampler;
        sample(&sampler, moves);
        conclude(&sampler, arena);
        machine_set_state(machine, sampler.kept);
        machine->fuel = sampler.callers_fuel;
        machine->met_chance = met_chance;
        machine->is_won = is_won;
    }
    arena->failed |= sampler.arena.failed || machine->arena.failed;
    arena_release(&sampler.arena);
    return !arena->failed;
}
