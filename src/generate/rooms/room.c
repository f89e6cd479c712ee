/* Lays rooms by rejection sampling: templates are placed at random until they agree at their edges,
 * and a finished room is thrown away if it fails one of the paper's tests. */
#include "generate/rooms/room.h"

#include "base/memory.h"

enum {
    FRAMED_SIDE = TEMPLATE_SIDE + 2,
    SYMMETRIES = 8,
    TRIES_FOR_A_REGION = 40, /* Then its neighbours probably leave it no template. */
    MOST_LAYOUTS = 200000,   /* Ends the search when no room can hold the boxes. */
    FLOORS_FOR_A_BOX = 3,    /* A box, its goal, and a cell to push from. */
};

/* The middle three by three is laid. Around it, '.' must be floor, '#' must be wall or outside the
 * room, and a blank may be either. */
/* clang-format off */
static const char templates[][FRAMED_SIDE][FRAMED_SIDE + 1] = {
    {"     ", " ... ", " ... ", " ... ", "     "}, /* Hall */
    {"     ", " ... ", " .#. ", " ... ", "     "}, /* Pillar */
    {"     ", " #.. ", " ... ", " ... ", "     "}, /* Notch */
    {"     ", " .#. ", " ... ", " ... ", "     "}, /* Tooth */
    {"     ", " ##. ", " ... ", " ... ", "     "}, /* Shelf */
    {"     ", " #.. ", " ... ", " ..# ", "     "}, /* Slant */
    {"     ", " #.. ", " ... ", " .#. ", "     "}, /* Knight */
    {"     ", " ### ", " ... ", " ... ", "     "}, /* Gallery */
    {"     ", " ### ", " #.. ", " #.. ", "     "}, /* Bay */
    {"     ", " ### ", " ... ", " ..# ", "     "}, /* Nook */
    {"     ", " ##. ", " #.. ", " ... ", "     "}, /* Stair */
    {"     ", " ##. ", " ##. ", " ... ", "     "}, /* Block */
    {" .   ", " .#. ", " .#. ", " ... ", "     "}, /* Spur */
    {"     ", " ... ", " .## ", " ....", "     "}, /* Hook */
    {"     ", " ... ", " .#. ", " ..# ", "     "}, /* Chicane */
    {"  .  ", " #.# ", " ... ", " ... ", "     "}, /* Door */
    {"     ", " ### ", ".....", " ### ", "     "}, /* Tunnel */
    {"  .  ", " #.# ", ".....", " ### ", "     "}, /* Junction */
    {"  .  ", " #.# ", " #...", " #.. ", "     "}, /* Porch */
    {"  #  ", " ### ", " ### ", " ... ", "     "}, /* Verge */
    {"     ", " ### ", " ### ", " ### ", "     "}, /* Rock */
};
/* clang-format on */

/* What the templates laid so far have or demand. */
struct site {
    cell_set floor, wall;
};

static char template_cell(int template, int symmetry, int x, int y)
{
    x = symmetry & 1 ? FRAMED_SIDE - 1 - x : x;
    y = symmetry & 2 ? FRAMED_SIDE - 1 - y : y;
    return templates[template][symmetry & 4 ? x : y][symmetry & 4 ? y : x];
}

static bool try_template(const struct room *room, struct site *site, int left, int top,
                         struct random *dice)
{
    int template = random_below(dice, COUNT_OF(templates)),
        symmetry = random_below(dice, SYMMETRIES);
    struct site after = *site;
    for (int i = 0; i < FRAMED_SIDE * FRAMED_SIDE; i++) {
        char cell = template_cell(template, symmetry, i % FRAMED_SIDE, i / FRAMED_SIDE);
        int x = left + i % FRAMED_SIDE - 1, y = top + i / FRAMED_SIDE - 1;
        bool is_inside = x >= 0 && x < room->width && y >= 0 && y < room->height;
        if (!is_inside && cell == '.')
            return false;
        if (is_inside && cell != ' ')
            *(cell == '.' ? &after.floor : &after.wall) |= one_cell(y * room->stride + x);
    }
    if (after.floor & after.wall)
        return false;
    *site = after;
    return true;
}

static bool lay_templates(struct room *room, struct random *dice)
{
    struct site site = {0};
    int across = room->width / TEMPLATE_SIDE, left = across * room->height / TEMPLATE_SIDE,
        regions[MOST_TEMPLATES] = {0};
    for (int i = 0; i < left; i++)
        regions[i] = i;
    while (left) {
        int *region = &regions[random_below(dice, left)], tries = 0;
        while (!try_template(room, &site, *region % across * TEMPLATE_SIDE,
                             *region / across * TEMPLATE_SIDE, dice))
            if (++tries == TRIES_FOR_A_REGION)
                return false;
        *region = regions[--left];
    }
    room->floor = site.floor;
    return true;
}

/* The cells that have floor so far to the right and down. */
static cell_set floor_at(const struct room *room, int right, int down)
{
    int offset = down * room->stride + right;
    return offset >= 0 ? room->floor >> offset : room->floor << -offset;
}

static bool has_clearing(const struct room *room, int width, int height)
{
    cell_set corners = room->floor;
    for (int i = 0; i < width * height; i++)
        corners &= floor_at(room, i % width, i / width);
    return corners;
}

static bool is_in_one_piece(const struct room *room, cell_set cells)
{
    return cells && flood(room, cells, one_cell(first_cell(cells))) == cells;
}

/* Bends of a corridor one cell wide, which the player can pass and a box cannot. */
static cell_set tight_bends(const struct room *room)
{
    cell_set bends = 0;
    for (int x = -1; x <= 1; x += 2)
        for (int y = -1; y <= 1; y += 2)
            bends |= ~floor_at(room, -x, 0) & ~floor_at(room, 0, -y) & ~floor_at(room, x, y);
    return bends & room->floor;
}

cell_set goal_cells(const struct room *room)
{
    cell_set cells = 0;
    for (int way = -1; way <= 1; way += 2)
        cells |= (floor_at(room, way, 0) & floor_at(room, 2 * way, 0)) |
                 (floor_at(room, 0, way) & floor_at(room, 0, 2 * way));
    return cells & room->floor;
}

bool room_passes(const struct room *room, int boxes)
{
    cell_set up = floor_at(room, 0, -1), down = floor_at(room, 0, 1), left = floor_at(room, -1, 0),
             right = floor_at(room, 1, 0),
             has_two_ways = (up & down) | (left & right) | ((up | down) & (left | right));
    return count_cells(room->floor) >= FLOORS_FOR_A_BOX * boxes && !(room->floor & ~has_two_ways) &&
           !has_clearing(room, 3, 4) && !has_clearing(room, 4, 3) &&
           is_in_one_piece(room, room->floor) &&
           is_in_one_piece(room, room->floor & ~tight_bends(room)) &&
           count_cells(goal_cells(room)) >= boxes;
}

bool lay_room(struct room *room, int across, int down, int boxes, struct random *dice)
{
    *room = (struct room){.width = across * TEMPLATE_SIDE,
                          .height = down * TEMPLATE_SIDE,
                          .stride = across * TEMPLATE_SIDE + 1};
    for (int i = 0; i < MOST_LAYOUTS; i++)
        if (lay_templates(room, dice) && room_passes(room, boxes))
            return true;
    return false;
}
