/* Between boxes and boards: which objects play which role in a game like Longcat. */
#include "generate/longcat/box.h"

#include "lang/formats/board_text.h"
#include "search/solve.h"

enum {
    DEFAULT_SIDE = 8,
    MAX_TILES_TRIED = 8,
    PROBE_SIDE = 3,
    PROBE_LENGTH = 4,
    PROBE_STATES = 100
};

static pzs_board *board_of_box(const pzs_game *game, const struct cat_plan *plan,
                               const struct box *box)
{
    pzs_board *board = board_new(game, plan->width, plan->height, NULL);
    for (int x = 0; board && x < plan->width; x++)
        for (int y = 0; y < plan->height; y++)
            FOR_EACH (object, plan->tiles[box->cells[box_cell_at(x, y)]])
                bit_set(board_plane(board, *object), x * plan->height + y);
    return board;
}

void draw_cat_level(struct worker *worker, const struct cat_level *cat, struct candidate *level)
{
    if (!cat->length)
        return;
    level->board = board_of_box(worker->generation->game, worker->generation->plan, &cat->box);
    text_add(&level->moves, cat->moves, (size_t)cat->length);
    if (!level->board || level->moves.failed)
        worker->status = PZS_NO_MEMORY;
}

/* With the right roles, a cat in the corner of a ring fills it in four moves and no fewer. */
static pzs_status probe(const pzs_game *game, struct cat_plan plan, bool *fits)
{
    pzs_solve_options options = {
        .algorithm = PZS_BFS, .max_states = PROBE_STATES, .memory_limit = 64 << 20, .threads = 1};
    pzs_solution *solution = NULL;
    struct box ring;
    plan.width = plan.height = PROBE_SIDE;
    box_clear(&ring, &plan);
    ring.cells[box_cell_at(0, 0)] = BOX_HEAD;
    ring.cells[box_cell_at(1, 1)] = BOX_WALL;
    pzs_board *board = board_of_box(game, &plan, &ring);
    pzs_status status =
        board ? solve_board(game, board, NULL, &options, FOR_SOLUTION, &solution) : PZS_NO_MEMORY;
    *fits = solution && solution->verdict == PZS_SOLVABLE && solution->length == PROBE_LENGTH;
    pzs_solution_free(solution);
    pzs_board_free(board);
    return status == PZS_NO_MEMORY ? status : PZS_OK;
}

typedef VEC(int_vec) tile_vec;

static bool has_player(const pzs_game *game, const int_vec *tile)
{
    FOR_EACH (object, *tile)
        if (int_vec_has(&game->player.objects, *object))
            return true;
    return false;
}

/* What the user names for a role, or else the kinds of cell in the sample that could play it. */
static tile_vec list_candidates(struct generation *generation, const struct tiling *sample,
                                const char *role, bool is_player)
{
    const pzs_game *game = generation->game;
    tile_vec candidates = {0};
    int_vec named = named_role(generation, role), tile = {0};
    if (named.count) {
        bool has_background = game->background < 0;
        FOR_EACH (object, named)
            has_background |= plane_layer(game, *object) == game->background_layer;
        VEC_APPEND(&generation->arena, tile, named);
        if (!has_background)
            VEC_PUSH(&generation->arena, tile, game->background);
        VEC_PUSH(&generation->arena, candidates, tile);
        return candidates;
    }
    FOR_EACH (drawn, sample->tiles)
        if (has_player(game, drawn) == is_player && candidates.count < MAX_TILES_TRIED)
            VEC_PUSH(&generation->arena, candidates, *drawn);
    return candidates;
}

static pzs_status find_tiles_by_trial(struct generation *generation, struct cat_plan *plan)
{
    struct tiling sample = {0};
    if (generation->board)
        find_tiles(&generation->arena, generation->board, &sample);
    tile_vec heads = list_candidates(generation, &sample, "player", true),
             floors = list_candidates(generation, &sample, "floor", false),
             walls = list_candidates(generation, &sample, "wall", false);
    if (generation->arena.failed)
        return PZS_NO_MEMORY;
    if (!heads.count)
        return misfit(generation, "its level has no player");
    plan->tiles[BOX_HEAD] = heads.at[0];
    FOR_EACH (floor, floors) {
        FOR_EACH (wall, walls) {
            bool fits;
            plan->tiles[BOX_OPEN] = *floor;
            plan->tiles[BOX_WALL] = *wall;
            pzs_status status = probe(generation->game, *plan, &fits);
            if (status != PZS_OK || fits)
                return status;
        }
    }
    return misfit(generation, "it has no player that stretches from wall to wall and wins by "
                              "filling the floor, as in longcat.pzs");
}

pzs_status open_cat_plan(struct generation *generation)
{
    struct cat_plan *plan = ARENA_NEW(&generation->arena, struct cat_plan, 1);
    if (!plan)
        return PZS_NO_MEMORY;
    pzs_status status = find_tiles_by_trial(generation, plan);
    if (status != PZS_OK)
        return status;
    plan->width = plan->height = DEFAULT_SIDE;
    parameter_size(generation, "size", LEAST_BOX_SIDE, MAX_BOX_SIDE, &plan->width, &plan->height);
    generation->plan = plan;
    generation->default_objective = "predicted";
    generation->typical_steps = plan->width * plan->height / 2;
    return PZS_OK;
}
