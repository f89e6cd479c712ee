/* No single estimate says how near a position is to the win: a piece on its goal may be just what
 * blocks the rest. So FESS sorts positions into cells by several features, and takes a move from
 * each cell in turn. Progress in any feature opens a new cell, which gets its share of the work
 * however large the others have grown. A position that is worse than an ancestor stays in that
 * ancestor's cell, so making things worse earns no share. Most cells soon fall behind some
 * other in every feature. They keep a small share, since the other may be lost without our knowing.
 *
 * Within a cell the lightest move goes first. A move weighs as much as the path to it, plus one
 * unless an advisor picked it. Each advisor picks the best move that improves one feature. */
#include "search/pushing/fess.h"

#include <assert.h>

/* A node keeps only its best moves, and lists them again in the rare case that it needs more. */
enum { KEPT_MOVES = 12, FIRST_SEEN_SLOTS = 1 << 10 };

/* A move is a number that sorts as its rank. From the top it has this bit unless it is advised,
 * then its features, its two cells and the player's side. */
#define UNADVISED ((uint64_t)1 << 63)
enum {
    PLAN_BITS = 6,
    PACKING_BITS = 8,
    REGION_BITS = 5,
    DOOR_BITS = 5,
    HOTSPOT_BITS = 6,
    PLACE_BITS = 2 * CELL_BITS + 2
};
static_assert(PLAN_BITS + PACKING_BITS + REGION_BITS + DOOR_BITS + HOTSPOT_BITS + CELL_BITS +
                      PLACE_BITS <
                  64,
              "a move is one word");

/* A beaten cell has a turn in one of this many sweeps. On the classic levels, anything from 6 to 30
 * needs about half the work of equal shares. */
enum { SWEEPS_PER_BEATEN_TURN = 12 };

struct fess_node {
    uint32_t parent, left, right; /* The last two are its children in its cell's skew heap. */
    uint32_t weight;
    uint32_t best;     /* The features of its cell. */
    uint16_t from, to; /* The move that led here. */
    uint16_t player;
    uint8_t next, count; /* Of its moves. */
    bool has_more;
    uint64_t moves[KEPT_MOVES];
    word pieces[];
};

static struct fess_node *node_at(const struct fess *search, uint32_t index)
{
    return (struct fess_node *)((char *)search->nodes.at + index * search->node_size);
}

static uint64_t append(uint64_t key, int value, int bits)
{
    return key << bits | (uint64_t)MIN(value, (1 << bits) - 1);
}

static uint32_t cell_features(struct features features)
{
    uint64_t key =
        append(append(0, features.out_of_plan, PLAN_BITS), features.unpacked, PACKING_BITS);
    return (uint32_t)append(append(key, features.regions, REGION_BITS), features.doors, DOOR_BITS);
}

static uint64_t move_key(const struct macro_move *move)
{
    uint64_t key = append(cell_features(move->features), move->features.hotspots, HOTSPOT_BITS);
    key = append(key, move->features.confinement, CELL_BITS);
    key = append(append(key, move->from, CELL_BITS), move->to, CELL_BITS);
    return append(key, move->side, 2);
}

static struct macro_move move_of(uint64_t key)
{
    return (struct macro_move){
        .from = key >> (CELL_BITS + 2) & WALL, .to = key >> 2 & WALL, .side = key & 3};
}

static uint32_t next_weight(const struct fess_node *node)
{
    return node->weight + (node->moves[node->next] >= UNADVISED);
}

static bool goes_before(const struct fess_node *a, const struct fess_node *b)
{
    if (next_weight(a) != next_weight(b))
        return next_weight(a) < next_weight(b);
    uint64_t first = (a->moves[a->next] & ~UNADVISED) >> PLACE_BITS,
             second = (b->moves[b->next] & ~UNADVISED) >> PLACE_BITS;
    return first != second ? first < second : a < b;
}

static uint32_t merge_heaps(const struct fess *search, uint32_t a, uint32_t b)
{
    uint32_t top = 0, *hook = &top;
    while (a && b) {
        bool is_a = goes_before(node_at(search, a), node_at(search, b));
        struct fess_node *node = node_at(search, *hook = is_a ? a : b);
        b = is_a ? b : a;
        a = node->right;
        node->right = node->left;
        hook = &node->left;
    }
    *hook = a ? a : b;
    return top;
}

static void enqueue(struct fess *search, uint32_t index)
{
    struct fess_node *node = node_at(search, index);
    int at = search->cells.count - 1;
    if (node->next == node->count)
        return;
    while (at >= 0 && search->cells.at[at].features != node->best)
        at--;
    node->left = node->right = 0;
    search->are_ranks_stale |= at < 0;
    if (at >= 0)
        search->cells.at[at].heap = merge_heaps(search, search->cells.at[at].heap, index);
    else
        VEC_PUSH(search->tables->arena, search->cells,
                 (struct feature_cell){node->best, index, false});
}

static uint64_t *seen_slot(const struct fess *search, uint64_t hash)
{
    uint64_t *slots = search->seen.at;
    size_t slot = (hash >> 1) & (search->seen_slots - 1);
    while (slots[slot] && slots[slot] != hash)
        slot = (slot + 1) & (search->seen_slots - 1);
    return &slots[slot];
}

static bool grow_seen(struct fess *search)
{
    struct region old = search->seen, larger = {0};
    size_t old_slots = search->seen_slots, slots = MAX(2 * old_slots, FIRST_SEEN_SLOTS);
    if (!region_fill(&larger, search->memory, slots * sizeof(uint64_t))) {
        region_release(&larger, search->memory);
        return false;
    }
    search->seen = larger;
    search->seen_slots = slots;
    FOR_EACH_IN (hash, (uint64_t *)old.at, 0, old_slots)
        if (*hash)
            *seen_slot(search, *hash) = *hash;
    region_release(&old, search->memory);
    return true;
}

static uint64_t position_hash(const struct fess *search, const struct position *position)
{
    uint64_t hash = (uint64_t)position->regions.lowest;
    for (int i = 0; i < search->floor->words; i++)
        hash = hash_mix(hash + GOLDEN_RATIO) ^ position->pieces.bits[i];
    return hash_mix(hash) | 1;
}

static void mark_seen(struct fess *search, const struct position *position)
{
    if (2 * search->seen_count >= search->seen_slots && !grow_seen(search)) {
        search->is_full = true;
        return;
    }
    uint64_t hash = position_hash(search, position);
    *seen_slot(search, hash) = hash;
    search->seen_count++;
}

/* Sets search->child to the position after the move, and tells whether it is new and alive. */
static bool try_move(struct fess *search, const word *pieces, struct macro_move move)
{
    struct position *child = &search->child;
    struct cells after;
    bits_copy(after.bits, pieces, search->floor->words);
    bit_clear(after.bits, move.from);
    bit_set(after.bits, move.to);
    set_position(search->floor, after.bits, search->floor->next[move.to][move.side], child);
    search->tables->deadlocks->work++;
    if (*seen_slot(search, position_hash(search, child)))
        return false;
    if (!is_push_deadlock(search->tables->deadlocks, after.bits, &child->regions))
        return true;
    mark_seen(search, child);
    return false;
}

enum advisor { PACKER, CONNECTOR, DOORKEEPER, COOLER, EXPLORER, RESCUER, ADVISOR_COUNT };

/* A bit for each advisor that would pick the move if it had no better one. */
static unsigned find_advisors(struct features now, const struct macro_move *move)
{
    struct features then = move->features;
    bool keeps_plan = then.unpacked <= now.unpacked && then.out_of_plan <= now.out_of_plan,
         keeps_regions = then.regions <= now.regions;
    const bool likes[ADVISOR_COUNT] = {
        [PACKER] = then.unpacked < now.unpacked,
        [CONNECTOR] = then.regions < now.regions && keeps_plan,
        [DOORKEEPER] = then.doors < now.doors && keeps_plan && keeps_regions,
        [COOLER] = then.hotspots < now.hotspots && keeps_plan && keeps_regions,
        [EXPLORER] = move->explores && keeps_plan,
        [RESCUER] = then.out_of_plan < now.out_of_plan};
    unsigned advisors = 0;
    for (int advisor = 0; advisor < ADVISOR_COUNT; advisor++)
        advisors |= (unsigned)likes[advisor] << advisor;
    return advisors;
}

static void keep_move(struct fess_node *node, uint64_t key)
{
    if (node->count == KEPT_MOVES) {
        node->has_more = true;
        if (key > node->moves[KEPT_MOVES - 1])
            return;
        node->count--;
    }
    int at = node->count++;
    for (; at && node->moves[at - 1] > key; at--)
        node->moves[at] = node->moves[at - 1];
    node->moves[at] = key;
}

/* Each advisor takes the best of the moves that it likes which leads somewhere new and alive. */
static void advise(struct fess *search, struct fess_node *node)
{
    enum { MAX_TRIES = 12 }; /* An advisor whose best moves all fail has little to offer. */
    uint64_t tried = 0;
    unsigned waiting = (1U << ADVISOR_COUNT) - 1;
    for (int tries = 0; waiting && tries < MAX_TRIES; tries++) {
        uint64_t best = UNADVISED;
        unsigned advisors = 0;
        FOR_EACH (move, search->tables->moves) {
            if (move->advisors & waiting && move->key < best && move->key > tried) {
                best = move->key;
                advisors = move->advisors;
            }
        }
        if (!advisors)
            return;
        tried = best;
        if (try_move(search, node->pieces, move_of(best))) {
            waiting &= ~advisors;
            keep_move(node, best);
        }
    }
}

/* Keeps the node's best moves that rank after `after`, for search->position. */
static void list_moves(struct fess *search, struct fess_node *node, uint64_t after)
{
    struct feature_tables *tables = search->tables;
    struct features now = find_features(tables, &search->plan, &search->position);
    list_macro_moves(tables, &search->plan, &search->position);
    node->next = node->count = 0;
    node->has_more = false;
    FOR_EACH (move, tables->moves) {
        move->key = move_key(move);
        move->advisors = (uint8_t)find_advisors(now, move);
        if ((move->key | UNADVISED) > after)
            keep_move(node, move->key | UNADVISED);
    }
    node->best = MIN(node->best, cell_features(now) & search->cell_mask);
    if (!after)
        advise(search, node);
}

/* Makes search->child a node. */
static enum fess_result add_node(struct fess *search, struct fess_node made)
{
    const struct floor *floor = search->floor;
    mark_seen(search, &search->child);
    if (search->is_full ||
        !region_grow(&search->nodes, search->memory, (search->node_count + 2) * search->node_size))
        return FESS_FULL;
    uint32_t index = ++search->node_count;
    struct fess_node *node = node_at(search, index);
    int placed = 0;
    *node = made;
    for (int i = 0; i < floor->words; i++) {
        node->pieces[i] = search->child.pieces.bits[i];
        placed += __builtin_popcountll(node->pieces[i] & floor->goals.bits[i]);
    }
    if (placed >= floor->needed) {
        search->winner = index;
        return FESS_SOLVED;
    }
    search->position = search->child;
    list_moves(search, node, 0);
    enqueue(search, index);
    return FESS_GOES_ON;
}

void fess_init(struct fess *search, struct feature_tables *tables, struct allowance *memory,
               struct fess_style style)
{
    const struct floor *floor = tables->floor;
    search->tables = tables;
    search->floor = floor;
    search->memory = memory;
    search->cell_mask = style.sorts_by_doors ? UINT32_MAX : UINT32_MAX << DOOR_BITS;
    if (!plan_packing(&search->plan, tables->arena, floor, style.is_patient))
        return;
    search->node_size = sizeof(struct fess_node) + (size_t)floor->words * sizeof(word);
    set_position(floor, floor->pieces.bits, floor->player, &search->child);
    search->is_full =
        add_node(search, (struct fess_node){.best = UINT32_MAX,
                                            .player = (uint16_t)floor->player}) == FESS_FULL;
}

void fess_release(struct fess *search)
{
    region_release(&search->nodes, search->memory);
    region_release(&search->seen, search->memory);
}

/* Takes the lightest move of a cell that has one, and gives its node. */
static uint32_t take_move(struct fess *search, struct feature_cell *cell, uint64_t *move)
{
    uint32_t index = cell->heap;
    struct fess_node *node = node_at(search, index);
    cell->heap = merge_heaps(search, node->left, node->right);
    node->left = node->right = 0;
    *move = node->moves[node->next++];
    if (node->next == node->count && node->has_more) {
        set_position(search->floor, node->pieces, node->player, &search->position);
        list_moves(search, node, *move);
    }
    if (node->next < node->count)
        cell->heap = merge_heaps(search, cell->heap, index);
    return index;
}

static bool is_as_good(uint32_t features, uint32_t other)
{
    static const int widths[] = {DOOR_BITS, REGION_BITS, PACKING_BITS, PLAN_BITS};
    FOR_EACH_IN (width, widths, 0, COUNT_OF(widths)) {
        uint32_t mask = (1U << *width) - 1;
        if ((features & mask) > (other & mask))
            return false;
        features >>= *width;
        other >>= *width;
    }
    return true;
}

/* Drops the cells that have no moves left, and finds which of the others are beaten. A new node
 * joins its parent's cell or a better one, so a dropped cell is simply made again. */
static void rank_cells(struct fess *search)
{
    int kept = 0;
    FOR_EACH (cell, search->cells)
        if (cell->heap)
            search->cells.at[kept++] = *cell;
    search->cells.count = kept;
    FOR_EACH (cell, search->cells) {
        cell->is_beaten = false;
        for (int other = kept - 1; other >= 0 && !cell->is_beaten; other--)
            cell->is_beaten = &search->cells.at[other] != cell &&
                              is_as_good(search->cells.at[other].features, cell->features);
    }
    search->are_ranks_stale = false;
}

/* NULL once no cell has a move. */
static struct feature_cell *take_turn(struct fess *search)
{
    while (search->cells.count) {
        if (search->next_cell >= search->cells.count) {
            search->next_cell = 0;
            search->sweeps++;
            if (search->are_ranks_stale)
                rank_cells(search);
            continue;
        }
        struct feature_cell *cell = &search->cells.at[search->next_cell++];
        search->are_ranks_stale |= !cell->heap;
        if (cell->heap && (!cell->is_beaten ||
                           (search->sweeps + search->next_cell) % SWEEPS_PER_BEATEN_TURN == 0))
            return cell;
    }
    return NULL;
}

enum fess_result fess_step(struct fess *search)
{
    enum { MAX_TRIES = 16 }; /* Of moves that lead nowhere new, before the next cell's turn. */
    struct feature_cell *cell = take_turn(search);
    if (!cell)
        return search->is_full ? FESS_FULL : FESS_EXHAUSTED;
    for (int tries = 0; cell->heap && tries < MAX_TRIES; tries++) {
        uint64_t key;
        uint32_t index = take_move(search, cell, &key);
        const struct fess_node *node = node_at(search, index);
        struct macro_move move = move_of(key);
        if (try_move(search, node->pieces, move))
            return add_node(search,
                            (struct fess_node){.parent = index,
                                               .weight = node->weight + (key >= UNADVISED),
                                               .best = node->best,
                                               .from = move.from,
                                               .to = move.to,
                                               .player = search->floor->next[move.to][move.side]});
    }
    return search->is_full ? FESS_FULL : FESS_GOES_ON;
}

/* Appends the pushes of the move that led to the node, last first. */
static void trace_move(struct fess *search, const struct fess_node *node, push_vec *pushes)
{
    const struct floor *floor = search->floor;
    const struct fess_node *parent = node_at(search, node->parent);
    struct routes *routes = &search->tables->routes;
    struct position *position = &search->position;
    set_position(floor, parent->pieces, parent->player, position);
    find_routes(floor, &position->obstacles, search->tables->deadlocks->dead_cells.bits, node->from,
                reached_sides(floor, &position->regions, node->from), false, routes);
    const struct route_stop *stop = &routes->stops[1];
    while (stop->cell != node->to || floor->next[stop->cell][stop->side] != node->player)
        stop++;
    for (; stop != routes->stops; stop = &routes->stops[stop->previous])
        VEC_PUSH(
            search->tables->arena, *pushes,
            (struct push){floor->level_cells[routes->stops[stop->previous].cell], stop->side ^ 1});
}

void fess_trace(struct fess *search, push_vec *pushes)
{
    for (const struct fess_node *node = node_at(search, search->winner); node->parent;
         node = node_at(search, node->parent))
        trace_move(search, node, pushes);
    reverse_pushes(pushes);
}
