/* Writes De Keyser's four transformers in terms of a level's own things. */
#include "generate/transform/roles.h"

enum { MAX_LINES = 24 }; /* In one group. */

struct writer {
    const pzs_game *game;
    const struct roles *roles;
    struct text out;
    const char *heading; /* For the next line that opens a group. */
    int lines_in_group, rules;
};

static void put_objects(struct writer *writer, const int_vec *objects)
{
    FOR_EACH (object, *objects)
        text_printf(&writer->out, "%s ", writer->game->objects.at[*object].written_name);
}

static bool shares_layer(const struct writer *writer, const int_vec *objects, int object)
{
    FOR_EACH (other, *objects)
        if (plane_layer(writer->game, *other) == plane_layer(writer->game, object))
            return true;
    return false;
}

/* A cell with room for the thing. One that is `bare` has no other thing either. */
static void put_room(struct writer *writer, const struct thing *thing, bool is_bare)
{
    const char *joiner = "no ";
    FOR_EACH (other, writer->roles->things) {
        bool is_solid =
            other->role == ROLE_WALL || other->role == ROLE_PLAYER || other->role == ROLE_PIECE;
        if (!is_bare && !is_solid && !shares_layer(writer, &thing->objects, other->objects.at[0]))
            continue;
        text_printf(&writer->out, "%s%s ", joiner,
                    writer->game->objects.at[other->objects.at[0]].written_name);
        joiner = "or ";
    }
}

/* In the pattern: T the thing, O the other, R room for the thing, B a bare cell, F the floor. */
static void put_line(struct writer *writer, const char *option, const char *pattern,
                     const struct thing *thing, const struct thing *other)
{
    if (writer->lines_in_group == MAX_LINES)
        return;
    text_printf(&writer->out, "%s%s", writer->lines_in_group++ ? "or " : writer->heading, option);
    for (; *pattern; pattern++) {
        if (*pattern == 'T' || *pattern == 'O' || *pattern == 'F')
            put_objects(writer, *pattern == 'F'   ? &writer->roles->floor
                                : *pattern == 'T' ? &thing->objects
                                                  : &other->objects);
        else if (*pattern == 'R' || *pattern == 'B')
            put_room(writer, thing, *pattern == 'B');
        else
            text_add(&writer->out, pattern, 1);
    }
    text_put(&writer->out, "\n");
    writer->rules++;
}

static void open_group(struct writer *writer, const char *heading)
{
    writer->heading = heading;
    writer->lines_in_group = 0;
}

static void put_walls(struct writer *writer, bool is_mixed)
{
    const struct thing *wall = writer->roles->wall;
    if (!wall)
        return;
    open_group(writer, is_mixed ? "(Remove or add a few walls.)\nchoose 0-6 "
                                : "(Remove or add walls.)\nchoose 1-20 ");
    put_line(writer, is_mixed ? "option 0.6 " : "option 0.4 ", "[ T] -> [ F]", wall, NULL);
    put_line(writer, is_mixed ? "option 0.4 " : "option 0.6 ", "[ FB] -> [ T]", wall, NULL);
}

static void put_moves(struct writer *writer, bool is_mixed)
{
    open_group(writer, is_mixed ? "(Move things a little.)\nchoose 0-6 "
                                : "(Move the player and the pieces about.)\nchoose 1-20 ");
    FOR_EACH (thing, writer->roles->things)
        if (thing->role == ROLE_PLAYER || thing->role == ROLE_PIECE ||
            (is_mixed && thing->role != ROLE_WALL))
            put_line(writer, "", "[ T| R] -> [ | T]", thing, NULL);
}

static bool is_paired(const struct roles *roles, const struct thing *thing)
{
    FOR_EACH (pairing, roles->pairings)
        if (pairing->subject == thing || pairing->place == thing)
            return true;
    return false;
}

/* A thing that no win condition pairs with another comes and goes alone. */
static void put_pairs(struct writer *writer, const char *heading, bool adds, bool takes_singles)
{
    const struct roles *roles = writer->roles;
    open_group(writer, heading);
    FOR_EACH (pairing, roles->pairings)
        put_line(writer, "", adds ? "[ B] [ B] -> [ T] [ O]" : "[ T] [ O] -> [ ] [ ]",
                 pairing->subject, pairing->place);
    FOR_EACH (thing, roles->things)
        if (takes_singles && thing->role != ROLE_PLAYER && thing->role != ROLE_WALL &&
            !is_paired(roles, thing))
            put_line(writer, "", adds ? "[ B] -> [ T]" : "[ T] -> [ ]", thing, NULL);
}

static void put_preset(struct writer *writer, pzs_preset preset)
{
    bool is_mixed = preset == PZS_PRESET_MIX;
    if (is_mixed || preset == PZS_PRESET_WALLS)
        put_walls(writer, is_mixed);
    if (is_mixed || preset == PZS_PRESET_MOVE)
        put_moves(writer, is_mixed);
    if (!is_mixed && preset != PZS_PRESET_PAIRS)
        return;
    bool takes_singles = is_mixed || !writer->roles->pairings.count;
    put_pairs(writer,
              is_mixed ? "(Now and then, take something away.)\nchoose 0-1 "
                       : "(Take something away.)\nchoose 1 ",
              false, takes_singles);
    put_pairs(writer,
              is_mixed ? "(Now and then, add something.)\nchoose 0-1 "
                       : "(Add something.)\nchoose 1 ",
              true, takes_singles);
}

pzs_status pzs_preset_program(const pzs_game *game, int level, pzs_preset preset, char **out)
{
    pzs_board *board;
    struct roles roles = {0};
    struct writer writer = {.game = game, .roles = &roles};
    *out = NULL;
    pzs_status status = pzs_board_new(game, level, &board);
    if (status == PZS_OK && !find_roles(board, &roles))
        status = PZS_NO_MEMORY;
    if (status == PZS_OK) {
        put_preset(&writer, preset);
        *out = writer.rules ? text_take(&writer.out) : NULL;
        status = *out ? PZS_OK : writer.rules ? PZS_NO_MEMORY : PZS_BAD_ARGUMENT;
    }
    text_release(&writer.out);
    arena_release(&roles.arena);
    pzs_board_free(board);
    return status;
}
