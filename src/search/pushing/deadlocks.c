/* Three tests, each on an easier puzzle than the real one, so that a position which fails is lost.
 *
 * Freeze: pieces that each need another's cell, or a dead cell, to be pushed never move again.
 * Matching: with the frozen pieces as walls, each other piece alone must reach a goal of its own.
 * Corral: an area that the player cannot enter is searched with only the pieces around it. If it
 * cannot be opened, and those pieces cannot be brought onto goals, it stays shut for good. */
#include "search/pushing/deadlocks.h"

#include "model/matching.h"

#include <string.h>

/* A corral that survives this many positions is taken for alive. Nearly all that can be opened are
 * opened within a few pushes, and nearly all that cannot have few positions. */
enum { MAX_CORRAL_POSITIONS = 256, CORRAL_SLOTS = 4 * MAX_CORRAL_POSITIONS };

struct corral_position {
    struct cells pieces;
    int player;
};

struct corral_search {
    struct cells inside; /* The free cells of the corral. */
    struct cells near;   /* A piece that is pushed further away than these is taken off. */
    bool has_bare_goal;
    struct corral_position queue[MAX_CORRAL_POSITIONS];
    int count;
    uint64_t seen[CORRAL_SLOTS];
    struct obstacles obstacles;
    struct regions regions;
};

static uint64_t hash_cells(const struct floor *floor, const word *cells, uint64_t hash)
{
    for (int i = 0; i < floor->words; i++)
        hash = hash_mix(hash + GOLDEN_RATIO) ^ cells[i];
    return hash_mix(hash + GOLDEN_RATIO);
}

/* Pulls a piece away from every goal at once, and carries the set of goals along. */
static void spread_goals(const struct floor *floor, struct goal_reach *reach)
{
    struct obstacles walls;
    struct cells waiting = {0};
    int number = 0;
    place_obstacles(floor, reach->walls.bits, &walls);
    find_cuts(floor, &walls, WALL, &reach->cuts);
    memset(reach->goals, 0, (size_t)floor->count * sizeof *reach->goals);
    FOR_EACH_BIT (goal, floor->goals.bits, floor->words) {
        for (int side = 0; side < DIRECTION_COUNT; side++)
            reach->goals[goal.index][side] = bit_of(number);
        number++;
        if (!walls.at[goal.index])
            bit_set(waiting.bits, goal.index);
    }
    while (bits_any(waiting.bits, floor->words)) {
        FOR_EACH_BIT (cell, waiting.bits, floor->words) {
            bit_clear(waiting.bits, cell.index);
            for (int side = 0; side < DIRECTION_COUNT; side++) {
                int from = floor->next[cell.index][side], player = floor->next[from][side];
                word goals = reach->goals[cell.index][side];
                if (walls.at[from] || walls.at[player] || !(goals & ~reach->goals[from][side]) ||
                    !(floor->pushes[from] >> (side ^ 1) & 1))
                    continue;
                for (word rest = open_sides(floor, &reach->cuts, from, player); rest;
                     rest &= rest - 1)
                    reach->goals[from][lowest_bit(rest)] |= goals;
                bit_set(waiting.bits, from);
            }
        }
    }
}

const struct goal_reach *find_goal_reach(struct push_deadlocks *deadlocks, const word *walls)
{
    const struct floor *floor = deadlocks->floor;
    struct goal_reach **slot = &deadlocks->reaches[hash_cells(floor, walls, 0) % KEPT_REACHES];
    if (*slot && bits_equal((*slot)->walls.bits, walls, floor->words))
        return *slot;
    if (!*slot) {
        struct goal_reach *reach = ARENA_NEW(deadlocks->arena, struct goal_reach, 1);
        void *goals = ARENA_NEW(deadlocks->arena, word, floor->count * DIRECTION_COUNT);
        if (!reach || !goals)
            return NULL;
        reach->goals = goals;
        *slot = reach;
    }
    bits_copy((*slot)->walls.bits, walls, floor->words);
    spread_goals(floor, *slot);
    deadlocks->work += 8;
    return *slot;
}

size_t push_deadlocks_bytes(const struct floor *floor)
{
    size_t reach =
        sizeof(struct goal_reach) + (size_t)floor->count * DIRECTION_COUNT * sizeof(word);
    return KEPT_REACHES * reach + KEPT_CORRALS * sizeof(uint64_t) + sizeof(struct corral_search);
}

bool push_deadlocks_init(struct push_deadlocks *deadlocks, struct arena *arena,
                         const struct floor *floor)
{
    *deadlocks = (struct push_deadlocks){.floor = floor,
                                         .arena = arena,
                                         .corrals = ARENA_NEW(arena, uint64_t, KEPT_CORRALS),
                                         .search = ARENA_NEW(arena, struct corral_search, 1)};
    const struct goal_reach *reach = find_goal_reach(deadlocks, (struct cells){0}.bits);
    for (int cell = 0; reach && floor->needed == floor->piece_count && cell < floor->count; cell++)
        if (!goals_from(reach, cell))
            bit_set(deadlocks->dead_cells.bits, cell);
    return !arena->failed;
}

/* Whether the piece could be pushed that way if only `others` were in the way. */
static bool has_push(const struct push_deadlocks *deadlocks, const word *others, int cell, int way)
{
    const struct floor *floor = deadlocks->floor;
    int to = floor->next[cell][way];
    return floor->pushes[cell] >> way & 1 && !bit_test(others, to) &&
           !bit_test(others, floor->next[cell][way ^ 1]) &&
           !bit_test(deadlocks->dead_cells.bits, to);
}

static void find_frozen(const struct push_deadlocks *deadlocks, const word *pieces, word *frozen)
{
    bits_copy(frozen, pieces, deadlocks->floor->words);
    for (bool has_thawed = true; has_thawed;) {
        has_thawed = false;
        FOR_EACH_BIT (cell, frozen, deadlocks->floor->words) {
            int way = 0;
            while (way < DIRECTION_COUNT && !has_push(deadlocks, frozen, cell.index, way))
                way++;
            if (way < DIRECTION_COUNT) {
                bit_clear(frozen, cell.index);
                has_thawed = true;
            }
        }
    }
}

static word goals_in_reach(const struct floor *floor, const struct goal_reach *reach, int cell,
                           int player)
{
    word goals = 0;
    if (bit_test(reach->walls.bits, cell) || reach->cuts.root[cell] != reach->cuts.root[player])
        return bit_test(floor->goals.bits, cell)
                   ? bit_of(bits_count(floor->goals.bits, cell >> 6) +
                            __builtin_popcountll(floor->goals.bits[cell >> 6] & (bit_of(cell) - 1)))
                   : 0;
    for (word sides = open_sides(floor, &reach->cuts, cell, player); sides; sides &= sides - 1)
        goals |= reach->goals[cell][lowest_bit(sides)];
    return goals;
}

static bool lacks_matching(struct push_deadlocks *deadlocks, const word *pieces, int player)
{
    const struct floor *floor = deadlocks->floor;
    struct cells frozen;
    struct matching matching;
    int spare = floor->piece_count - floor->needed;
    find_frozen(deadlocks, pieces, frozen.bits);
    for (int i = 0; !spare && i < floor->words; i++)
        if (frozen.bits[i] & ~floor->goals.bits[i])
            return true;
    const struct goal_reach *reach = find_goal_reach(deadlocks, frozen.bits);
    if (!reach)
        return false;
    matching_init(&matching);
    FOR_EACH_BIT (cell, pieces, floor->words) {
        if (!match_piece(&matching, goals_in_reach(floor, reach, cell.index, player)) &&
            --spare < 0)
            return true;
    }
    return false;
}

static bool are_on_goals(const struct floor *floor, const word *pieces)
{
    for (int i = 0; i < floor->words; i++)
        if (pieces[i] & ~floor->goals.bits[i])
            return false;
    return true;
}

/* Whether the position is new, in which case it is now seen. */
static bool see(struct corral_search *search, uint64_t hash)
{
    size_t slot = hash % CORRAL_SLOTS;
    while (search->seen[slot] && search->seen[slot] != hash)
        slot = (slot + 1) % CORRAL_SLOTS;
    bool is_new = !search->seen[slot];
    search->seen[slot] = hash;
    return is_new;
}

/* False if the search has run out of room. */
static bool add_corral_pushes(struct push_deadlocks *deadlocks, const word *pieces)
{
    const struct floor *floor = deadlocks->floor;
    struct corral_search *search = deadlocks->search;
    FOR_EACH_BIT (cell, pieces, floor->words) {
        for (word sides = reached_sides(floor, &search->regions, cell.index); sides;
             sides &= sides - 1) {
            int way = lowest_bit(sides) ^ 1, to = floor->next[cell.index][way];
            if (!has_push(deadlocks, pieces, cell.index, way))
                continue;
            if (search->count == MAX_CORRAL_POSITIONS)
                return false;
            struct corral_position *child = &search->queue[search->count];
            struct cells frozen;
            bits_copy(child->pieces.bits, pieces, floor->words);
            bit_clear(child->pieces.bits, cell.index);
            bit_set(child->pieces.bits, to);
            child->player = cell.index;
            find_frozen(deadlocks, child->pieces.bits, frozen.bits);
            if (!bit_test(search->near.bits, to))
                bit_clear(child->pieces.bits, to);
            search->count += are_on_goals(floor, frozen.bits);
        }
    }
    return true;
}

static bool stays_shut(struct push_deadlocks *deadlocks)
{
    const struct floor *floor = deadlocks->floor;
    struct corral_search *search = deadlocks->search;
    memset(search->seen, 0, sizeof search->seen);
    for (int next = 0; next < search->count; next++) {
        const word *pieces = search->queue[next].pieces.bits;
        if (!search->has_bare_goal && are_on_goals(floor, pieces))
            return false;
        place_obstacles(floor, pieces, &search->obstacles);
        find_regions(floor, &search->obstacles, search->queue[next].player, true, &search->regions);
        deadlocks->work++;
        if (!see(search, hash_cells(floor, pieces, (uint64_t)search->regions.lowest) | 1))
            continue;
        FOR_EACH_BIT (cell, search->inside.bits, floor->words)
            if (search->regions.of[cell.index])
                return false;
        if (!add_corral_pushes(deadlocks, pieces))
            return false;
    }
    return true;
}

static void add_neighbours(const struct floor *floor, const word *cells, word *around)
{
    FOR_EACH_BIT (cell, cells, floor->words)
        for (int way = 0; way < DIRECTION_COUNT; way++)
            bit_set(around, floor->next[cell.index][way]);
    bit_clear(around, WALL);
}

static void add_region(const struct floor *floor, const struct regions *regions, int region,
                       word *cells)
{
    for (int cell = 0; cell < floor->count; cell++)
        cells[cell >> 6] |= (word)(regions->of[cell] == region) << (cell & 63);
}

/* The corral is one area, with the other closed areas that touch the pieces around it. Its pieces
 * are those around them all, and their neighbours, which may keep them from being pushed. */
static void enclose(const struct floor *floor, const word *pieces, const struct regions *regions,
                    int region, struct corral_search *search)
{
    struct cells around = {0}, zone, *fence = &search->queue[0].pieces;
    search->inside = search->near = around;
    add_region(floor, regions, region, search->inside.bits);
    add_neighbours(floor, search->inside.bits, around.bits);
    bits_and(around.bits, pieces, floor->words);
    zone = search->inside;
    add_neighbours(floor, around.bits, search->near.bits);
    FOR_EACH_BIT (cell, search->near.bits, floor->words)
        if (regions->of[cell.index] > PLAYERS_REGION && !bit_test(zone.bits, cell.index))
            add_region(floor, regions, regions->of[cell.index], zone.bits);
    *fence = search->near;
    add_neighbours(floor, zone.bits, fence->bits);
    bits_and(fence->bits, pieces, floor->words);
    search->near = zone;
    bits_or(search->near.bits, fence->bits, floor->words);
    add_neighbours(floor, fence->bits, search->near.bits);
    search->has_bare_goal = floor->needed == floor->goal_count &&
                            bits_meet(search->inside.bits, floor->goals.bits, floor->words);
    search->queue[0].player = regions->lowest;
    search->count = 1;
}

static bool has_dead_corral(struct push_deadlocks *deadlocks, const word *pieces,
                            const struct regions *regions)
{
    const struct floor *floor = deadlocks->floor;
    struct corral_search *search = deadlocks->search;
    for (int region = PLAYERS_REGION + 1; region <= regions->count; region++) {
        enclose(floor, pieces, regions, region, search);
        /* The sides that the player reaches stand for where it is. */
        uint64_t hash = (uint64_t)bits_first(search->inside.bits, floor->words);
        FOR_EACH_BIT (cell, search->queue[0].pieces.bits, floor->words)
            hash = hash_step(hash, (uint64_t)cell.index << DIRECTION_COUNT |
                                       reached_sides(floor, regions, cell.index));
        hash = hash_mix(hash);
        uint64_t *known = &deadlocks->corrals[hash % KEPT_CORRALS];
        if ((*known | 1) != (hash | 1))
            *known = (hash & ~(uint64_t)1) | stays_shut(deadlocks);
        if (*known & 1)
            return true;
    }
    return false;
}

bool is_push_deadlock(struct push_deadlocks *deadlocks, const word *pieces,
                      const struct regions *regions)
{
    const struct floor *floor = deadlocks->floor;
    deadlocks->work += 2;
    return lacks_matching(deadlocks, pieces, regions->lowest) ||
           (floor->needed == floor->piece_count && has_dead_corral(deadlocks, pieces, regions));
}

/* How many pushes lead into the area, or -1 unless every push of its fence that could come first
 * leads into it and can be made now. */
static int count_inward_pushes(const struct push_deadlocks *deadlocks, const word *fence,
                               const struct regions *regions, int region)
{
    const struct floor *floor = deadlocks->floor;
    int count = 0;
    FOR_EACH_BIT (cell, fence, floor->words) {
        for (int way = 0; way < DIRECTION_COUNT; way++) {
            int behind = regions->of[floor->next[cell.index][way ^ 1]];
            if (behind == region || !has_push(deadlocks, fence, cell.index, way))
                continue;
            if (behind != PLAYERS_REGION || regions->of[floor->next[cell.index][way]] != region)
                return -1;
            count++;
        }
    }
    return count;
}

/* Such an area is known as a PI-corral. Nothing done elsewhere can help to open it, so if it must
 * be opened at all, that may as well be done first. */
bool find_urgent_corral(const struct push_deadlocks *deadlocks, const word *pieces,
                        const struct regions *regions, word *fence)
{
    const struct floor *floor = deadlocks->floor;
    int fewest = INT32_MAX;
    for (int region = PLAYERS_REGION + 1;
         floor->needed == floor->piece_count && region <= regions->count; region++) {
        struct cells inside = {0}, around = {0};
        add_region(floor, regions, region, inside.bits);
        add_neighbours(floor, inside.bits, around.bits);
        bits_and(around.bits, pieces, floor->words);
        bool must_open = !are_on_goals(floor, around.bits) ||
                         (floor->needed == floor->goal_count &&
                          bits_meet(inside.bits, floor->goals.bits, floor->words));
        int count = must_open ? count_inward_pushes(deadlocks, around.bits, regions, region) : -1;
        if (count >= 0 && count < fewest) {
            fewest = count;
            bits_copy(fence, around.bits, floor->words);
        }
    }
    return fewest < INT32_MAX;
}
