/* A position has hundreds of macro moves, so the features of each must cost a few instructions. We
 * lift one piece, count what is left, and add what the piece does at each of its stops. */
#include "search/pushing/features.h"

/* Finding the hotspots takes time by the square of the floor, and some 50 ms for this many. */
enum { MAX_HOTSPOT_CELLS = 512 };

static word *cell_set(const struct feature_tables *tables, const word *sets, int cell)
{
    return plane_at(sets, tables->floor->words, cell);
}

/* A door is a cell where a piece leaves no way between two of its sides round a corner. */
static bool is_door(const struct floor *floor, int cell)
{
    int sides = 0, corners = 0;
    for (int way = 0; way < DIRECTION_COUNT; way++)
        sides += floor->next[cell][way] != WALL;
    for (int vertical = MOVE_UP; vertical <= MOVE_DOWN; vertical++)
        for (int across = MOVE_LEFT; across <= MOVE_RIGHT; across++)
            corners += floor->next[cell][across] != WALL &&
                       floor->next[floor->next[cell][vertical]][across] != WALL;
    return sides - corners > 1;
}

/* One cell hinders another if a piece on it keeps a piece on the other from some goal. */
static void find_hotspots(struct feature_tables *tables)
{
    const struct floor *floor = tables->floor;
    word alone[WALL];
    struct cells walls = {0};
    const struct goal_reach *reach = find_goal_reach(tables->deadlocks, walls.bits);
    for (int cell = 0; reach && cell < floor->count; cell++)
        alone[cell] = bit_test(floor->goals.bits, cell) ? 0 : goals_from(reach, cell);
    for (int cell = 0; reach && cell < floor->count; cell++) {
        if (!alone[cell])
            continue;
        bit_set(walls.bits, cell);
        reach = find_goal_reach(tables->deadlocks, walls.bits);
        bit_clear(walls.bits, cell);
        for (int other = 0; reach && other < floor->count; other++) {
            if (other != cell && alone[other] & ~goals_from(reach, other)) {
                bit_set(cell_set(tables, tables->hinders, cell), other);
                bit_set(cell_set(tables, tables->hindered_by, other), cell);
            }
        }
    }
}

bool feature_tables_init(struct feature_tables *tables, struct arena *arena,
                         struct push_deadlocks *deadlocks)
{
    const struct floor *floor = deadlocks->floor;
    tables->floor = floor;
    tables->deadlocks = deadlocks;
    tables->arena = arena;
    tables->hinders = ARENA_NEW(arena, word, floor->count * floor->words);
    tables->hindered_by = ARENA_NEW(arena, word, floor->count * floor->words);
    if (arena->failed)
        return false;
    for (int cell = 0; cell < floor->count; cell++)
        if (is_door(floor, cell) || bit_test(floor->goals.bits, cell))
            bit_set(tables->doors.bits, cell);
    if (floor->count <= MAX_HOTSPOT_CELLS)
        find_hotspots(tables);
    return !arena->failed;
}

void set_position(const struct floor *floor, const word *pieces, int player,
                  struct position *position)
{
    bits_copy(position->pieces.bits, pieces, floor->words);
    place_obstacles(floor, pieces, &position->obstacles);
    find_regions(floor, &position->obstacles, player, false, &position->regions);
}

static uint8_t capped(int count)
{
    return (uint8_t)MIN(count, UINT8_MAX);
}

/* How some pieces stand in the plan. */
struct tally {
    const struct stage *stage, *next;
    int placed;   /* On cells that the next stage adds. */
    int stranded; /* Those, and the others that can serve no later stage. */
    int doors;    /* A piece on a goal out of turn is as much in the way as one in a door. */
};

static inline void tally_piece(const struct feature_tables *tables, struct tally *tally, int cell)
{
    if (bit_test(tally->stage->filled.bits, cell))
        return;
    bool is_placed = bit_test(tally->next->filled.bits, cell);
    tally->placed += is_placed;
    tally->stranded += is_placed | !bit_test(tally->stage->supply.bits, cell);
    tally->doors += !is_placed && bit_test(tables->doors.bits, cell);
}

static struct tally tally_pieces(const struct feature_tables *tables,
                                 const struct packing_plan *plan, const struct stage *stage,
                                 const word *pieces)
{
    struct tally tally = {.stage = stage, .next = stage + (stage < &VEC_LAST(plan->stages))};
    FOR_EACH_BIT (cell, pieces, tables->floor->words)
        tally_piece(tables, &tally, cell.index);
    return tally;
}

static void read_tally(const struct feature_tables *tables, const struct packing_plan *plan,
                       const struct tally *tally, struct features *features)
{
    const struct stage *last = &VEC_LAST(plan->stages);
    bool has_spares = tables->floor->needed < tables->floor->piece_count;
    int wanted = tally->next->count - tally->stage->count;
    features->out_of_plan =
        tally->next == last || has_spares ? 0 : capped(MAX(0, tally->stranded - wanted));
    features->unpacked = capped(last->steps - tally->stage->steps - tally->placed);
    features->doors = capped(tally->doors);
}

/* Fills `hot` with the pieces that hinder another. */
static int find_hot_pieces(const struct feature_tables *tables, const word *pieces, word *hot)
{
    int words = tables->floor->words;
    bits_zero(hot, words);
    FOR_EACH_BIT (cell, pieces, words)
        bits_or(hot, cell_set(tables, tables->hindered_by, cell.index), words);
    bits_and(hot, pieces, words);
    return bits_count(hot, words);
}

struct features find_features(const struct feature_tables *tables, const struct packing_plan *plan,
                              const struct position *position)
{
    const word *pieces = position->pieces.bits;
    struct cells hot;
    struct features features = {.regions = capped(position->regions.count),
                                .hotspots = capped(find_hot_pieces(tables, pieces, hot.bits))};
    for (int cell = 0; cell < tables->floor->count; cell++)
        if (position->regions.of[cell] > PLAYERS_REGION)
            features.confinement++;
    struct tally tally =
        tally_pieces(tables, plan, find_stage(plan, pieces, tables->floor->words), pieces);
    read_tally(tables, plan, &tally, &features);
    return features;
}

/* The sum of `counts` over the cells that the player can reach from a stop. `counts` holds running
 * totals in the order of the tree, in which each subtree is one run. */
static int sum_reached(const struct floor *floor, const struct cuts *cuts,
                       const struct route_stop *stop, const uint16_t *counts)
{
    int subtree = players_subtree(floor, cuts, stop->cell, floor->next[stop->cell][stop->side]);
    int order = cuts->order[stop->cell],
        rest = counts[cuts->count] - counts[order] + counts[order - 1];
    for (unsigned sides = cuts->cut_off[stop->cell]; sides; sides &= sides - 1) {
        int top = floor->next[stop->cell][lowest_bit(sides)], before = cuts->order[top] - 1;
        int sum = counts[before + cuts->size[top]] - counts[before];
        if (lowest_bit(sides) == subtree)
            return sum;
        rest -= sum;
    }
    return rest;
}

static void add_piece_moves(struct feature_tables *tables, const struct packing_plan *plan,
                            const struct position *position, int cell)
{
    const struct floor *floor = tables->floor;
    const struct cuts *cuts = &tables->routes.cuts;
    int words = floor->words;
    uint16_t cells[WALL + 1], closed[WALL + 1];
    cells[0] = closed[0] = 0;
    for (int order = 1; order <= cuts->count; order++) {
        cells[order] = (uint16_t)order;
        closed[order] = (uint16_t)(closed[order - 1] +
                                   (position->regions.of[cuts->visited[order]] > PLAYERS_REGION));
    }
    struct cells pieces = position->pieces, hot;
    bit_clear(pieces.bits, cell);
    struct tally lifted =
        tally_pieces(tables, plan, find_stage(plan, pieces.bits, words), pieces.bits);
    int hotspots = find_hot_pieces(tables, pieces.bits, hot.bits),
        regions = position->regions.count - parts_around(cuts, cell);
    FOR_EACH_IN (stop, tables->routes.stops, 1, tables->routes.count - 1) {
        struct macro_move *move = &tables->moves.at[tables->moves.count++];
        int added = bits_meet(cell_set(tables, tables->hinders, stop->cell), pieces.bits, words);
        for (int i = 0; i < words; i++)
            for (word rest = cell_set(tables, tables->hindered_by, stop->cell)[i] & pieces.bits[i] &
                             ~hot.bits[i];
                 rest; rest &= rest - 1)
                added++;
        *move = (struct macro_move){
            .from = (uint16_t)cell,
            .to = stop->cell,
            .side = stop->side,
            .explores = sum_reached(floor, cuts, stop, closed) > 0,
            .features = {.regions = capped(regions + parts_around(cuts, stop->cell)),
                         .hotspots = capped(hotspots + added),
                         .confinement = (uint16_t)(floor->count - floor->piece_count -
                                                   sum_reached(floor, cuts, stop, cells))}};
        bit_set(pieces.bits, stop->cell);
        const struct stage *stage = bit_test(plan->used.bits, stop->cell)
                                        ? find_stage(plan, pieces.bits, words)
                                        : lifted.stage;
        struct tally tally = lifted;
        if (stage == lifted.stage)
            tally_piece(tables, &tally, stop->cell);
        else
            tally = tally_pieces(tables, plan, stage, pieces.bits);
        read_tally(tables, plan, &tally, &move->features);
        bit_clear(pieces.bits, stop->cell);
    }
}

static bool can_be_pushed(const struct feature_tables *tables, const struct position *position,
                          int cell, unsigned sides)
{
    const struct floor *floor = tables->floor;
    for (; sides; sides &= sides - 1) {
        int way = lowest_bit(sides) ^ 1, to = floor->next[cell][way];
        if (floor->pushes[cell] >> way & 1 && !position->obstacles.at[to] &&
            !bit_test(tables->deadlocks->dead_cells.bits, to))
            return true;
    }
    return false;
}

void list_macro_moves(struct feature_tables *tables, const struct packing_plan *plan,
                      struct position *position)
{
    const struct floor *floor = tables->floor;
    struct cells movers = position->pieces;
    tables->moves.count = 0;
    find_urgent_corral(tables->deadlocks, position->pieces.bits, &position->regions, movers.bits);
    FOR_EACH_BIT (cell, movers.bits, floor->words) {
        unsigned sides = reached_sides(floor, &position->regions, cell.index);
        if (!can_be_pushed(tables, position, cell.index, sides))
            continue;
        find_routes(floor, &position->obstacles, tables->deadlocks->dead_cells.bits, cell.index,
                    sides, false, &tables->routes);
        tables->deadlocks->work += 4;
        if (VEC_RESERVE(tables->arena, tables->moves, tables->moves.count + tables->routes.count))
            add_piece_moves(tables, plan, position, cell.index);
    }
}
