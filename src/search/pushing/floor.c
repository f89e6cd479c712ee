/* A macro move takes one piece anywhere by any number of pushes. After each push we must know which
 * sides of the piece the player can walk to, and a flood fill for each would be slow. But only the
 * one piece moves, so we lift it and find the cut vertices of what is free (Hopcroft and Tarjan).
 * Wherever the piece then stands, two of its sides are connected unless one lies in a subtree that
 * hangs by the piece's cell alone. The same tree gives the number and the sizes of the areas. */
#include "search/pushing/floor.h"

#include <string.h>

static int floor_number(const struct push_puzzle *puzzle, int cell)
{
    return bits_count(puzzle->floor, cell >> 6) +
           __builtin_popcountll(puzzle->floor[cell >> 6] & (bit_of(cell) - 1));
}

bool floor_init(struct floor *floor, const struct push_puzzle *puzzle)
{
    const struct program *program = puzzle->program;
    if (bits_count(puzzle->floor, program->words) > WALL)
        return false;
    memset(floor, 0, sizeof *floor);
    FOR_EACH_BIT (cell, puzzle->floor, program->words) {
        int index = floor->count++;
        floor->level_cells[index] = cell.index;
        for (int way = 0; way < DIRECTION_COUNT; way++) {
            int other = cell.index + program->step[way];
            bool is_floor =
                bit_test(program->has_neighbour[way], cell.index) && bit_test(puzzle->floor, other);
            floor->next[index][way] = (uint16_t)(is_floor ? floor_number(puzzle, other) : WALL);
            floor->pushes[index] |= (uint8_t)(bit_test(puzzle->pushes[way], cell.index) << way);
        }
        if (bit_test(puzzle->pieces, cell.index))
            bit_set(floor->pieces.bits, index);
        if (bit_test(puzzle->goals, cell.index))
            bit_set(floor->goals.bits, index);
    }
    for (int way = 0; way < DIRECTION_COUNT; way++)
        floor->next[WALL][way] = WALL;
    floor->words = words_for(floor->count);
    floor->player = floor_number(puzzle, puzzle->player);
    floor->piece_count = bits_count(floor->pieces.bits, floor->words);
    floor->goal_count = bits_count(floor->goals.bits, floor->words);
    floor->needed = puzzle->piece_count - puzzle->spare;
    for (int i = 0; i < program->words; i++)
        floor->needed -=
            __builtin_popcountll(puzzle->pieces[i] & puzzle->goals[i] & ~puzzle->floor[i]);
    return MAX(floor->piece_count, floor->goal_count) <= MAX_FLOOR_GOALS &&
           floor->needed <= MIN(floor->piece_count, floor->goal_count);
}

void place_obstacles(const struct floor *floor, const word *pieces, struct obstacles *obstacles)
{
    memset(obstacles->at, 0, (size_t)floor->count);
    obstacles->at[WALL] = true;
    FOR_EACH_BIT (cell, pieces, floor->words)
        obstacles->at[cell.index] = true;
}

/* Gives the area's first cell. */
static int flood(const struct floor *floor, const struct obstacles *obstacles, int seed,
                 struct regions *regions)
{
    uint16_t queue[WALL + 1], number = (uint16_t)++regions->count;
    int end = 1, lowest = seed;
    queue[0] = (uint16_t)seed;
    regions->of[seed] = number;
    for (int next = 0; next < end; next++) {
        const uint16_t *neighbours = floor->next[queue[next]];
        lowest = MIN(lowest, queue[next]);
        /* Written without branches, which would be mispredicted half of the time. */
        for (int way = 0; way < DIRECTION_COUNT; way++) {
            int cell = neighbours[way], is_new = !(regions->of[cell] | obstacles->at[cell]);
            regions->of[cell] |= (uint16_t)(number & -is_new);
            queue[end] = (uint16_t)cell;
            end += is_new;
        }
    }
    return lowest;
}

void find_regions(const struct floor *floor, const struct obstacles *obstacles, int player,
                  bool only_players, struct regions *regions)
{
    memset(regions->of, 0, (size_t)floor->count * sizeof *regions->of);
    regions->of[WALL] = 0;
    regions->count = 0;
    regions->lowest = flood(floor, obstacles, player, regions);
    for (int cell = 0; !only_players && cell < floor->count; cell++)
        if (!(regions->of[cell] | obstacles->at[cell]))
            flood(floor, obstacles, cell, regions);
}

unsigned reached_sides(const struct floor *floor, const struct regions *regions, int cell)
{
    unsigned sides = 0;
    for (int side = 0; side < DIRECTION_COUNT; side++)
        sides |= (unsigned)(regions->of[floor->next[cell][side]] == PLAYERS_REGION) << side;
    return sides;
}

/* Gives the lowest order that the cell's subtree touches. */
static int visit(const struct floor *floor, const struct obstacles *obstacles, int cell, int root,
                 struct cuts *cuts)
{
    int order = ++cuts->count, low = order;
    unsigned cut_off = 0;
    cuts->order[cell] = (uint16_t)order;
    cuts->visited[order] = (uint16_t)cell;
    cuts->root[cell] = (uint16_t)root;
    for (int way = 0; way < DIRECTION_COUNT; way++) {
        int other = floor->next[cell][way];
        if (obstacles->at[other])
            continue;
        int reach = cuts->order[other];
        if (!reach) {
            reach = visit(floor, obstacles, other, root, cuts);
            cut_off |= (unsigned)(reach >= order) << way;
        }
        low = MIN(low, reach);
    }
    cuts->cut_off[cell] = (uint8_t)cut_off;
    cuts->size[cell] = (uint16_t)(cuts->count - order + 1);
    return low;
}

void find_cuts(const struct floor *floor, const struct obstacles *obstacles, int root,
               struct cuts *cuts)
{
    memset(cuts->order, 0, (size_t)floor->count * sizeof *cuts->order);
    cuts->order[WALL] = 0;
    cuts->count = 0;
    if (root != WALL)
        visit(floor, obstacles, root, root, cuts);
    for (int cell = 0; root == WALL && cell < floor->count; cell++)
        if (!obstacles->at[cell] && !cuts->order[cell])
            visit(floor, obstacles, cell, cell, cuts);
}

void find_routes(const struct floor *floor, struct obstacles *obstacles, const word *avoided,
                 int cell, unsigned sides, bool pulls, struct routes *routes)
{
    uint8_t seen[WALL + 1]; /* By cell: the sides that the player has been on. */
    bool was_there = obstacles->at[cell];
    memset(seen, 0, (size_t)floor->count);
    obstacles->at[cell] = false;
    find_cuts(floor, obstacles, cell, &routes->cuts);
    routes->stops[0] = (struct route_stop){.cell = (uint16_t)cell, .sides = (uint8_t)sides};
    routes->count = 1;
    seen[cell] = (uint8_t)sides;
    for (int next = 0; next < routes->count; next++) {
        int from = routes->stops[next].cell;
        for (unsigned rest = routes->stops[next].sides; rest; rest &= rest - 1) {
            int side = lowest_bit(rest), to = floor->next[from][pulls ? side : side ^ 1];
            int player = floor->next[to][side];
            if (obstacles->at[to] || obstacles->at[player] || seen[to] >> side & 1 ||
                !(floor->pushes[pulls ? to : from] >> (side ^ 1) & 1) ||
                (avoided && bit_test(avoided, to)))
                continue;
            unsigned reached = open_sides(floor, &routes->cuts, to, player);
            seen[to] |= (uint8_t)reached;
            routes->stops[routes->count++] =
                (struct route_stop){(uint16_t)to, (uint16_t)next, (uint8_t)side, (uint8_t)reached};
        }
    }
    obstacles->at[cell] = was_there;
}
