/* Finds which of a game's objects play Sokoban's wall, floor, player, box and goal.
 *
 * Names prove nothing, so each guess is tested by play: a fixed trial level is drawn with it, and
 * one sequence of moves must win on its last move while another must not win. A game that passes
 * may still have rules that the trial does not meet. That cannot give a wrong solution, because
 * every level is replayed on the engine before it is kept. */
#include "generate/role_binding.h"

#include "generate/replay.h"
#include "generate/transform/roles.h"

/* The first two bound the time that it takes to refuse a game that is not like Sokoban. */
enum { MOST_LEVELS = 30, MOST_TRIALS = 300, TRIAL_WIDTH = 7, TRIAL_HEIGHT = 7 };

/* The first moves bump into a wall, push a box over a goal and back, and walk away from it. They
 * win with the last of two pushes. The others touch every box and goal, and must not win. */
static const char trial_level[] = "#######"
                                  "#P*o..#"
                                  "#.....#"
                                  "#..*..#"
                                  "#.....#"
                                  "#..o..#"
                                  "#######";
static const char winning_moves[] = "urrdrrulrdlldd", losing_moves[] = "rrdlddruudrddl";

struct binding_search {
    struct generation *generation;
    struct role_binding named, *found;
    int trials;
    bool is_found;
    pzs_status status;
};

static void put_objects(pzs_board *board, int cell, const int_vec *objects)
{
    FOR_EACH (object, *objects) {
        FOR_EACH (other, board->game->layers.at[plane_layer(board->game, *object)])
            bit_clear(board_plane(board, *other), cell);
        bit_set(board_plane(board, *object), cell);
    }
}

pzs_board *draw_with_roles(const pzs_game *game, const struct role_binding *binding,
                           const uint8_t *cells, int width, int height, int stride)
{
    const int_vec *by_bit[] = {&binding->wall, &binding->box, &binding->goal, &binding->player};
    pzs_board *board = board_new(game, width, height, NULL);
    for (int cell = 0; board && cell < width * height; cell++) {
        int holds = cells[cell % height * stride + cell / height];
        if (game->background >= 0)
            bit_set(board_plane(board, game->background), cell);
        put_objects(board, cell, holds & HOLDS_WALL ? &binding->under_walls : &binding->floor);
        for (int bit = 0; bit < COUNT_OF(by_bit); bit++)
            if (holds >> bit & 1)
                put_objects(board, cell, by_bit[bit]);
    }
    return board;
}

static int_vec either(int_vec named, int_vec found)
{
    return named.count ? named : found;
}

static int_vec kept(struct arena *arena, int_vec objects)
{
    int_vec copy = {0};
    VEC_APPEND(arena, copy, objects);
    return copy;
}

static void try_binding(struct binding_search *search, struct role_binding binding)
{
    const struct role_binding *named = &search->named;
    struct arena *arena = &search->generation->arena;
    if (search->is_found || search->status != PZS_OK || search->trials++ > MOST_TRIALS)
        return;
    binding = (struct role_binding){.floor = kept(arena, either(named->floor, binding.floor)),
                                    .under_walls = kept(arena, binding.under_walls),
                                    .wall = kept(arena, either(named->wall, binding.wall)),
                                    .player = kept(arena, either(named->player, binding.player)),
                                    .box = kept(arena, either(named->box, binding.box)),
                                    .goal = kept(arena, either(named->goal, binding.goal))};
    if (!binding.wall.count || !binding.player.count || !binding.box.count || !binding.goal.count)
        return;
    uint8_t cells[sizeof trial_level];
    for (int i = 0; i < COUNT_OF(cells); i++)
        cells[i] = trial_level[i] == '#'   ? HOLDS_WALL
                   : trial_level[i] == '*' ? HOLDS_BOX
                   : trial_level[i] == 'o' ? HOLDS_GOAL
                   : trial_level[i] == 'P' ? HOLDS_PLAYER
                                           : 0;
    pzs_board *board = draw_with_roles(search->generation->game, &binding, cells, TRIAL_WIDTH,
                                       TRIAL_HEIGHT, TRIAL_WIDTH);
    int to_win = 0, to_lose = 0;
    search->status = board ? replay_board(board, NULL, winning_moves, &to_win) : PZS_NO_MEMORY;
    if (search->status == PZS_OK)
        search->status = replay_board(board, NULL, losing_moves, &to_lose);
    search->is_found = to_win == COUNT_OF(winning_moves) - 1 && !to_lose;
    *search->found = binding;
    pzs_board_free(board);
}

static void try_roles(struct binding_search *search, struct roles *roles)
{
    struct role_binding binding = {.floor = roles->ground};
    FOR_EACH (object, roles->ground)
        if (!int_vec_has(&roles->floor, *object))
            VEC_PUSH(&roles->arena, binding.under_walls, *object);
    FOR_EACH (thing, roles->things)
        if (thing->role == ROLE_PLAYER && !binding.player.count)
            binding.player = thing->objects;
    if (roles->wall)
        binding.wall = roles->wall->objects;
    try_binding(search, binding);
    FOR_EACH (box, roles->things) {
        FOR_EACH (goal, roles->things) {
            binding.box = box->objects;
            binding.goal = goal->objects;
            if (box->role == ROLE_PIECE && goal != box && goal != roles->wall &&
                goal->role != ROLE_PLAYER)
                try_binding(search, binding);
        }
    }
}

/* Level 0 is the generation's own board. */
static void try_level(struct binding_search *search, int level)
{
    const struct generation *generation = search->generation;
    const pzs_game *game = generation->game;
    struct roles roles = {0};
    pzs_board *board =
        level ? board_of_level(game, &game->levels.at[level - 1]) : board_copy(generation->board);
    bool has_roles = board && find_roles(board, &roles);
    if (has_roles)
        try_roles(search, &roles);
    if (!has_roles || roles.arena.failed)
        search->status = PZS_NO_MEMORY;
    arena_release(&roles.arena);
    pzs_board_free(board);
}

pzs_status bind_roles(struct generation *generation, struct role_binding *binding)
{
    const pzs_game *game = generation->game;
    struct binding_search search = {.generation = generation,
                                    .named = {.floor = named_role(generation, "floor"),
                                              .wall = named_role(generation, "wall"),
                                              .player = named_role(generation, "player"),
                                              .box = named_role(generation, "box"),
                                              .goal = named_role(generation, "goal")},
                                    .found = binding};
    for (int level = 0; generation->board && level <= MIN(game->levels.count, MOST_LEVELS) &&
                        !search.is_found && search.status == PZS_OK;
         level++)
        try_level(&search, level);
    int_vec player = game->player.objects;
    player.count = game->player.needs_all ? player.count : MIN(player.count, 1);
    try_binding(&search, (struct role_binding){.player = player});
    if (search.status != PZS_OK || search.is_found)
        return search.status;
    return misfit(generation, "no objects play as Sokoban's do; if some should, name them, as "
                              "--roles wall=W,box=B,goal=G,player=P");
}
