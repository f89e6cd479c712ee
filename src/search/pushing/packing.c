/* Plans backward from the win, on an easier puzzle in which a piece vanishes once it has been
 * pulled to a cell where some piece starts. Each such source takes one piece.
 *
 * In each round we take the farthest source that some piece can be pulled to, and remove all the
 * pieces that can. None of them needed another to go first, so going forward they may be placed in
 * any order. If no piece can leave, a small search pulls pieces aside until one can; going forward,
 * those pieces are parked there. The plan only guides the search, so it may be wrong. */
#include "search/pushing/packing.h"

#include <string.h>

enum {
    PARKING_EXPANSIONS = 400, /* For each search. Each takes some tens of microseconds. */
    PARKING_POSITIONS = 8192,
    PARKING_SLOTS = 2 * PARKING_POSITIONS,
    MAX_PARKINGS = 48,
    MAX_PULL_WORK = 4000000, /* In cells visited: under a tenth of a second for all parking. */
};

struct parking {
    struct cells pieces;
    int player, parent, depth, cost;
};

struct planner {
    struct arena arena;
    const struct floor *floor;
    struct cells pieces, sources;
    int player;
    int remoteness[WALL + 1];  /* By cell: the steps to the nearest goal. */
    VEC(struct cells) history; /* The pieces after each round, from the win backward. */
    VEC(struct parking) parkings;
    uint64_t seen[PARKING_SLOTS];
    int parked;
    long work;
    struct obstacles obstacles;
    struct regions regions;
    struct routes routes;
};

static void measure_remoteness(struct planner *planner)
{
    const struct floor *floor = planner->floor;
    int queue[WALL + 1], end = 0;
    planner->remoteness[WALL] = 1;
    FOR_EACH_BIT (goal, floor->goals.bits, floor->words) {
        planner->remoteness[goal.index] = 1;
        queue[end++] = goal.index;
    }
    for (int next = 0; next < end; next++) {
        for (int way = 0; way < DIRECTION_COUNT; way++) {
            int cell = floor->next[queue[next]][way];
            if (!planner->remoteness[cell]) {
                planner->remoteness[cell] = planner->remoteness[queue[next]] + 1;
                queue[end++] = cell;
            }
        }
    }
}

static void look_at(struct planner *planner, const word *pieces, int player)
{
    place_obstacles(planner->floor, pieces, &planner->obstacles);
    find_regions(planner->floor, &planner->obstacles, player, false, &planner->regions);
}

/* Pulls one piece about, and gives its stop on the farthest source, or NULL. */
static const struct route_stop *pull_to_source(struct planner *planner, int cell)
{
    const struct route_stop *best = NULL;
    unsigned sides = reached_sides(planner->floor, &planner->regions, cell);
    planner->routes.count = 0;
    planner->work += sides ? planner->floor->count : 0;
    if (sides)
        find_routes(planner->floor, &planner->obstacles, NULL, cell, sides, true, &planner->routes);
    FOR_EACH_IN (stop, planner->routes.stops, 0, planner->routes.count)
        if (bit_test(planner->sources.bits, stop->cell) &&
            (!best || planner->remoteness[stop->cell] > planner->remoteness[best->cell]))
            best = stop;
    return best;
}

/* The remoteness of the farthest source that any piece can be pulled to, or 0. */
static int find_farthest(struct planner *planner, const word *pieces)
{
    int farthest = 0;
    FOR_EACH_BIT (cell, pieces, planner->floor->words) {
        const struct route_stop *stop = pull_to_source(planner, cell.index);
        farthest = MAX(farthest, stop ? planner->remoteness[stop->cell] : 0);
    }
    return farthest;
}

static void remove_round(struct planner *planner, int farthest)
{
    const struct floor *floor = planner->floor;
    struct cells leaving = {0};
    FOR_EACH_BIT (cell, planner->pieces.bits, floor->words) {
        const struct route_stop *stop = pull_to_source(planner, cell.index);
        if (stop && planner->remoteness[stop->cell] == farthest)
            bit_set(leaving.bits, cell.index);
    }
    FOR_EACH_BIT (cell, leaving.bits, floor->words) {
        const struct route_stop *stop = pull_to_source(planner, cell.index);
        if (!stop)
            continue;
        bit_clear(planner->sources.bits, stop->cell);
        bit_clear(planner->pieces.bits, cell.index);
        planner->player = stop->cell;
    }
    VEC_PUSH(&planner->arena, planner->history, planner->pieces);
}

static bool is_new_parking(struct planner *planner, const word *pieces, int place)
{
    uint64_t hash = hash_mix((uint64_t)place + 1);
    for (int i = 0; i < planner->floor->words; i++)
        hash = hash_mix(hash ^ pieces[i]) | 1;
    size_t slot = (hash >> 1) % PARKING_SLOTS;
    while (planner->seen[slot] && planner->seen[slot] != hash)
        slot = (slot + 1) % PARKING_SLOTS;
    bool is_new = !planner->seen[slot];
    planner->seen[slot] = hash;
    return is_new;
}

/* Adds the positions after each pull of the piece whose routes were just found. Few pulls, few
 * closed areas and few pieces left on goals make a position promising. */
static void add_parkings(struct planner *planner, int index, int cell)
{
    const struct floor *floor = planner->floor;
    const struct routes *routes = &planner->routes;
    for (int i = 1; i < routes->count && planner->parkings.count < PARKING_POSITIONS; i++) {
        const struct route_stop *stop = &routes->stops[i];
        struct parking child = planner->parkings.at[index];
        bit_clear(child.pieces.bits, cell);
        bit_set(child.pieces.bits, stop->cell);
        if (!is_new_parking(planner, child.pieces.bits,
                            stop->cell << DIRECTION_COUNT | stop->sides))
            continue;
        int on_goals = 0;
        for (int w = 0; w < floor->words; w++)
            on_goals += __builtin_popcountll(child.pieces.bits[w] & floor->goals.bits[w]);
        child.player = floor->next[stop->cell][stop->side];
        child.parent = index;
        child.depth++;
        child.cost = child.depth + 2 * on_goals +
                     2 * (planner->regions.count - parts_around(&routes->cuts, cell) +
                          parts_around(&routes->cuts, stop->cell));
        VEC_PUSH(&planner->arena, planner->parkings, child);
    }
}

static void record_parkings(struct planner *planner, int index)
{
    if (!index)
        return;
    record_parkings(planner, planner->parkings.at[index].parent);
    planner->pieces = planner->parkings.at[index].pieces;
    planner->player = planner->parkings.at[index].player;
    planner->parked++;
    VEC_PUSH(&planner->arena, planner->history, planner->pieces);
}

/* Best-first search for pulls after which some piece can get to a source beyond `farthest`. */
static bool park(struct planner *planner, int farthest)
{
    memset(planner->seen, 0, sizeof planner->seen);
    planner->parkings.count = 0;
    VEC_PUSH(&planner->arena, planner->parkings,
             (struct parking){.pieces = planner->pieces, .player = planner->player});
    for (int expanded = 0; expanded < PARKING_EXPANSIONS && planner->work < MAX_PULL_WORK;
         expanded++) {
        int best = -1, least = INT32_MAX;
        for (int i = 0; i < planner->parkings.count; i++)
            if (planner->parkings.at[i].cost < least)
                least = planner->parkings.at[best = i].cost;
        if (best < 0)
            return false;
        struct parking position = planner->parkings.at[best];
        planner->parkings.at[best].cost = INT32_MAX;
        look_at(planner, position.pieces.bits, position.player);
        FOR_EACH_BIT (cell, position.pieces.bits, planner->floor->words) {
            const struct route_stop *stop = pull_to_source(planner, cell.index);
            if (stop && planner->remoteness[stop->cell] > farthest) {
                record_parkings(planner, best);
                return true;
            }
            add_parkings(planner, best, cell.index);
        }
    }
    return false;
}

/* The last push may leave the player in any area. We take the one that frees the best source. */
static void choose_last_area(struct planner *planner)
{
    const struct floor *floor = planner->floor;
    struct cells covered = planner->pieces;
    int best = -1;
    for (int cell = 0; cell < floor->count; cell++) {
        if (bit_test(covered.bits, cell))
            continue;
        look_at(planner, planner->pieces.bits, cell);
        int merit = find_farthest(planner, planner->pieces.bits) * (WALL + 1);
        for (int other = cell; other < floor->count; other++) {
            if (planner->regions.of[other] == PLAYERS_REGION) {
                bit_set(covered.bits, other);
                merit += bit_test(floor->pieces.bits, other) + (other == floor->player);
            }
        }
        if (merit > best) {
            best = merit;
            planner->player = cell;
        }
    }
}

static void take_pieces_off(struct planner *planner, bool is_patient)
{
    const struct floor *floor = planner->floor;
    bool may_park = true;
    measure_remoteness(planner);
    choose_last_area(planner);
    while (bits_any(planner->pieces.bits, floor->words) && !planner->arena.failed) {
        look_at(planner, planner->pieces.bits, planner->player);
        int farthest = find_farthest(planner, planner->pieces.bits), best = 0;
        FOR_EACH_BIT (source, planner->sources.bits, floor->words)
            best = MAX(best, planner->remoteness[source.index]);
        if (farthest < best && (farthest <= 1 || (is_patient && may_park)) &&
            planner->parked < MAX_PARKINGS) {
            if (park(planner, farthest))
                continue;
            may_park = false;
            look_at(planner, planner->pieces.bits, planner->player);
        }
        if (!farthest && bits_equal(planner->sources.bits, floor->pieces.bits, floor->words))
            return;
        if (farthest)
            remove_round(planner, farthest);
        else /* Earlier pieces took the only sources of those that are left. */
            planner->sources = floor->pieces;
    }
}

/* A stage's supply is wherever a piece can come from for any stage after the next. */
static void find_supplies(struct packing_plan *plan, struct planner *planner)
{
    const struct floor *floor = planner->floor;
    struct cells supply = {0};
    for (int index = plan->stages.count - 1; index >= 2; index--) {
        const struct stage *stage = &plan->stages.at[index], *before = stage - 1;
        place_obstacles(floor, before->filled.bits, &planner->obstacles);
        FOR_EACH_BIT (cell, stage->filled.bits, floor->words) {
            if (bit_test(before->filled.bits, cell.index) || stage->count == before->count)
                continue;
            find_routes(floor, &planner->obstacles, NULL, cell.index, (1U << DIRECTION_COUNT) - 1,
                        true, &planner->routes);
            FOR_EACH_IN (stop, planner->routes.stops, 0, planner->routes.count)
                bit_set(supply.bits, stop->cell);
        }
        plan->stages.at[index - 2].supply = supply;
    }
}

static void make_stages(struct packing_plan *plan, struct arena *arena, struct planner *planner)
{
    int words = planner->floor->words;
    struct stage stage = {0};
    VEC_PUSH(arena, plan->stages, stage);
    for (int round = planner->history.count - 1; round >= 0; round--) {
        struct cells added = planner->history.at[round];
        bits_remove(added.bits, stage.filled.bits, words);
        if (!bits_any(added.bits, words))
            continue;
        stage.filled = planner->history.at[round];
        stage.count = bits_count(stage.filled.bits, words);
        stage.steps += bits_count(added.bits, words);
        bits_or(plan->used.bits, added.bits, words);
        VEC_PUSH(arena, plan->stages, stage);
    }
}

bool plan_packing(struct packing_plan *plan, struct arena *arena, const struct floor *floor,
                  bool is_patient)
{
    struct planner *planner = memory_new(1, sizeof *planner);
    *plan = (struct packing_plan){0};
    if (!planner) {
        arena->failed = true;
        return false;
    }
    planner->floor = floor;
    planner->pieces = floor->goals;
    planner->sources = floor->pieces;
    VEC_PUSH(&planner->arena, planner->history, floor->goals);
    if (floor->needed == floor->goal_count)
        take_pieces_off(planner, is_patient);
    make_stages(plan, arena, planner);
    find_supplies(plan, planner);
    arena->failed |= planner->arena.failed;
    arena_release(&planner->arena);
    memory_free(planner);
    return !arena->failed;
}
