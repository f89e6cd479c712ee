/* Groups a level's objects into things, and picks its floor and its wall. The model says what each
 * object can do; which of the obstacles is "the wall" is a matter of number. */
#include "generate/transform/roles.h"

#include "lang/formats/board_text.h"
#include "model/proved.h"

static enum role role_of(const struct proved_facts *facts, int object, const int_vec *floor)
{
    static const enum role roles[] = {[OBJECT_TERRAIN] = ROLE_FIXTURE,
                                      [OBJECT_OBSTACLE] = ROLE_FIXTURE,
                                      [OBJECT_GOAL] = ROLE_GOAL,
                                      [OBJECT_PIECE] = ROLE_PIECE,
                                      [OBJECT_PLAYER] = ROLE_PLAYER};
    return int_vec_has(floor, object) ? ROLE_NONE : roles[facts->roles[object]];
}

static bool is_passable(const pzs_game *game, const int_vec *tile)
{
    FOR_EACH (object, *tile)
        FOR_EACH (player, game->player.objects)
            if (plane_layer(game, *object) == plane_layer(game, *player))
                return false;
    return true;
}

/* The commonest kind of cell with room for the player, with a bias to what it stands on. */
static int_vec find_floor(struct arena *arena, const pzs_board *board)
{
    enum { BENEATH_BIAS = 1000 };
    struct tiling tiling;
    int area = board->width * board->height, best = -1;
    long *votes =
        find_tiles(arena, board, &tiling) ? ARENA_NEW(arena, long, tiling.tiles.count) : NULL;
    if (!votes)
        return (int_vec){0};
    for (int i = 0; i < area; i++)
        votes[tiling.cells[i]]++;
    for (int i = 0; i < area; i++) {
        bool has_player = false;
        FOR_EACH (player, board->game->player.objects)
            has_player |= int_vec_has(&tiling.tiles.at[tiling.cells[i]], *player);
        for (int tile = 0; has_player && tile < tiling.tiles.count; tile++) {
            bool is_beneath = true;
            FOR_EACH (object, tiling.tiles.at[tile])
                is_beneath &= int_vec_has(&tiling.tiles.at[tiling.cells[i]], *object);
            votes[tile] *= is_beneath && votes[tile] < BENEATH_BIAS ? BENEATH_BIAS : 1;
        }
    }
    for (int tile = 0; tile < tiling.tiles.count; tile++)
        if (is_passable(board->game, &tiling.tiles.at[tile]) &&
            (best < 0 || votes[tile] > votes[best]))
            best = tile;
    return best < 0 ? (int_vec){0} : tiling.tiles.at[best];
}

static void add_object(struct roles *roles, const pzs_board *board, int object, enum role role)
{
    const word *cells = board_plane(board, object);
    FOR_EACH (thing, roles->things) {
        if (thing->role == role && bits_equal(thing->cells, cells, board_words(board))) {
            VEC_PUSH(&roles->arena, thing->objects, object);
            return;
        }
    }
    struct thing thing = {
        .role = role, .cells = cells, .count = bits_count(cells, board_words(board))};
    VEC_PUSH(&roles->arena, thing.objects, object);
    VEC_PUSH(&roles->arena, roles->things, thing);
}

/* Whether it takes up half of the level's edge. */
static bool lines_rim(const struct program *program, const struct thing *thing)
{
    int count = 0;
    FOR_EACH_BIT (cell, thing->cells, program->words)
        for (int direction = 0; direction < DIRECTION_COUNT; direction++)
            count += !bit_test(program->has_neighbour[direction], cell.index);
    return count >= program->width + program->height;
}

/* Rules may overwrite a wall, so it need not be constant, but then it must be common, and either
 * never move or line the edge. Being in the way counts for as much as being four times as many. */
static void choose_wall(struct roles *roles, const struct program *program)
{
    enum { LEAST_CHANGING_WALLS = 5, IN_THE_WAY = 4 };
    struct thing *wall = NULL;
    int best = 0;
    FOR_EACH (thing, roles->things) {
        int object = thing->objects.at[0];
        bool may_be_wall = thing->role == ROLE_FIXTURE ||
                           (thing->role == ROLE_PIECE && thing->count >= LEAST_CHANGING_WALLS &&
                            !is_named_by_win(program->game, object) &&
                            (!bit_test(program->movable, object) || lines_rim(program, thing)));
        int merit = thing->count * (is_in_a_movers_way(program, object) ? IN_THE_WAY : 1);
        if (may_be_wall && merit > best) {
            best = merit;
            wall = thing;
        }
    }
    if (wall)
        wall->role = ROLE_WALL;
    roles->wall = wall;
}

/* A thing that cannot move and is only ever drawn on the wall, such as the level's number, is a
 * marking. Rules may test for it, but mostly to keep their own decoration off it. */
static void drop_markings(struct roles *roles, const struct program *program)
{
    const struct thing *wall = roles->wall;
    int kept = 0;
    FOR_EACH (thing, roles->things) {
        int first = thing->objects.at[0];
        bool is_marking =
            wall && (thing->role == ROLE_FIXTURE ||
                     (thing->role == ROLE_PIECE && !bit_test(program->movable, first) &&
                      !is_named_by_win(program->game, first)));
        for (int w = 0; is_marking && w < program->words; w++)
            is_marking = !(thing->cells[w] & ~wall->cells[w]);
        if (is_marking) {
            FOR_EACH (object, thing->objects)
                bit_set(roles->decoration, *object);
            continue;
        }
        roles->things.at[kept] = *thing;
        if (thing->role == ROLE_WALL)
            wall = roles->wall = &roles->things.at[kept];
        kept++;
    }
    roles->things.count = kept;
}

static const struct thing *thing_named(const struct roles *roles, const struct selector *selector)
{
    FOR_EACH (thing, roles->things)
        FOR_EACH (object, thing->objects)
            if (thing->role != ROLE_PLAYER && int_vec_has(&selector->objects, *object))
                return thing;
    return NULL;
}

bool find_roles(const pzs_board *board, struct roles *roles)
{
    const pzs_game *game = board->game;
    *roles = (struct roles){0};
    struct program *program = program_new(game, board, PROGRAM_SLICED);
    struct proved_facts facts;
    roles->decoration = ARENA_NEW(&roles->arena, word, words_for(game->objects.count));
    if (!program || !roles->decoration || !prove_facts(&facts, &roles->arena, program)) {
        program_free(program);
        return false;
    }
    int_vec floor = roles->ground = find_floor(&roles->arena, board);
    for (int object = 0; object < game->objects.count; object++) {
        enum role role = bits_any(board_plane(board, object), board_words(board))
                             ? role_of(&facts, object, &floor)
                             : ROLE_NONE;
        if (facts.roles[object] == OBJECT_DECORATION)
            bit_set(roles->decoration, object);
        if (role != ROLE_NONE)
            add_object(roles, board, object, role);
    }
    if (!roles->arena.failed) {
        choose_wall(roles, program);
        drop_markings(roles, program);
    }
    FOR_EACH (object, floor)
        if (roles->wall &&
            !bits_meet(board_plane(board, *object), roles->wall->cells, board_words(board)))
            VEC_PUSH(&roles->arena, roles->floor, *object);
    FOR_EACH (condition, game->wins) {
        struct pairing pairing = {thing_named(roles, &condition->subject),
                                  thing_named(roles, &condition->place)};
        if (condition->quantifier == WIN_ALL && pairing.subject && pairing.place &&
            pairing.subject != pairing.place)
            VEC_PUSH(&roles->arena, roles->pairings, pairing);
    }
    program_free(program);
    return !roles->arena.failed;
}
