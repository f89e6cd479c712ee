#include "generate/role_binding.h"

#include "generate/replay.h"
#include "generate/transform/roles.h"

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

struct audition {
    struct generation *generation;
    struct cast named, *found;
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

pzs_board *draw_with_cast(const pzs_game *game, const struct cast *cast, const uint8_t *cells,
                          int width, int height, int stride)
{
    const int_vec *by_bit[] = {&cast->wall, &cast->box, &cast->goal, &cast->player};
    pzs_board *board = board_new(game, width, height, NULL);
    for (int cell = 0; board && cell < width * height; cell++) {
        int holds = cells[cell % height * stride + cell / height];
        if (game->background >= 0)
            bit_set(board_plane(board, game->background), cell);
        put_objects(board, cell, holds & HOLDS_WALL ? &cast->under_walls : &cast->floor);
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

static void try_cast(struct audition *audition, struct cast cast)
{
    const struct cast *named = &audition->named;
    struct arena *arena = &audition->generation->arena;
    if (audition->is_found || audition->status != PZS_OK || audition->trials++ > MOST_TRIALS)
        return;
    cast = (struct cast){.floor = kept(arena, either(named->floor, cast.floor)),
                         .under_walls = kept(arena, cast.under_walls),
                         .wall = kept(arena, either(named->wall, cast.wall)),
                         .player = kept(arena, either(named->player, cast.player)),
                         .box = kept(arena, either(named->box, cast.box)),
                         .goal = kept(arena, either(named->goal, cast.goal))};
    if (!cast.wall.count || !cast.player.count || !cast.box.count || !cast.goal.count)
        return;
    uint8_t cells[sizeof trial_level];
    for (int i = 0; i < COUNT_OF(cells); i++)
        cells[i] = trial_level[i] == '#'   ? HOLDS_WALL
                   : trial_level[i] == '*' ? HOLDS_BOX
                   : trial_level[i] == 'o' ? HOLDS_GOAL
                   : trial_level[i] == 'P' ? HOLDS_PLAYER
                                           : 0;
    pzs_board *board = draw_with_cast(audition->generation->game, &cast, cells, TRIAL_WIDTH,
                                      TRIAL_HEIGHT, TRIAL_WIDTH);
    int to_win = 0, to_lose = 0;
    audition->status = board ? replay_board(board, NULL, winning_moves, &to_win) : PZS_NO_MEMORY;
    if (audition->status == PZS_OK)
        audition->status = replay_board(board, NULL, losing_moves, &to_lose);
    audition->is_found = to_win == COUNT_OF(winning_moves) - 1 && !to_lose;
    *audition->found = cast;
    pzs_board_free(board);
}

static void try_roles(struct audition *audition, struct roles *roles)
{
    struct cast cast = {.floor = roles->ground};
    FOR_EACH (object, roles->ground)
        if (!int_vec_has(&roles->floor, *object))
            VEC_PUSH(&roles->arena, cast.under_walls, *object);
    FOR_EACH (thing, roles->things)
        if (thing->role == ROLE_PLAYER && !cast.player.count)
            cast.player = thing->objects;
    if (roles->wall)
        cast.wall = roles->wall->objects;
    try_cast(audition, cast);
    FOR_EACH (box, roles->things) {
        FOR_EACH (goal, roles->things) {
            cast.box = box->objects;
            cast.goal = goal->objects;
            if (box->role == ROLE_PIECE && goal != box && goal != roles->wall &&
                goal->role != ROLE_PLAYER)
                try_cast(audition, cast);
        }
    }
}

/* Level 0 is the generation's own board. */
static void try_level(struct audition *audition, int level)
{
    const struct generation *generation = audition->generation;
    const pzs_game *game = generation->game;
    struct roles roles = {0};
    pzs_board *board =
        level ? board_of_level(game, &game->levels.at[level - 1]) : board_copy(generation->board);
    bool has_roles = board && find_roles(board, &roles);
    if (has_roles)
        try_roles(audition, &roles);
    if (!has_roles || roles.arena.failed)
        audition->status = PZS_NO_MEMORY;
    arena_release(&roles.arena);
    pzs_board_free(board);
}

pzs_status find_cast(struct generation *generation, struct cast *cast)
{
    const pzs_game *game = generation->game;
    struct audition audition = {.generation = generation,
                                .named = {.floor = named_role(generation, "floor"),
                                          .wall = named_role(generation, "wall"),
                                          .player = named_role(generation, "player"),
                                          .box = named_role(generation, "box"),
                                          .goal = named_role(generation, "goal")},
                                .found = cast};
    for (int level = 0; generation->board && level <= MIN(game->levels.count, MOST_LEVELS) &&
                        !audition.is_found && audition.status == PZS_OK;
         level++)
        try_level(&audition, level);
    int_vec player = game->player.objects;
    player.count = game->player.needs_all ? player.count : MIN(player.count, 1);
    try_cast(&audition, (struct cast){.player = player});
    if (audition.status != PZS_OK || audition.is_found)
        return audition.status;
    return misfit(generation, "no objects play as Sokoban's do; if some should, name them, as "
                              "--roles wall=W,box=B,goal=G,player=P");
}
