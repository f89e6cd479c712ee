/* Boards that are the same, or nearly so, under the eight symmetries of a square. */
#include "base/hash.h"
#include "lang/board.h"
#include "pzs/analyze.h"

#include <stdlib.h>

/* A symmetry is a set of these. */
enum { REVERSE_X = 1, REVERSE_Y = 2, TRANSPOSE = 4, SYMMETRIES = 8 };

enum { LEAST_TOLERANCE = 2, MOST_SIZE_DIFFERENCE = 2, CENSUS_SLOTS = 32 };

struct point {
    int x, y;
};

static struct point turned_size(struct point size, int symmetry)
{
    return symmetry & TRANSPOSE ? (struct point){size.y, size.x} : size;
}

static struct point turned(struct point at, struct point size, int symmetry)
{
    at.x = symmetry & REVERSE_X ? size.x - 1 - at.x : at.x;
    at.y = symmetry & REVERSE_Y ? size.y - 1 - at.y : at.y;
    return turned_size(at, symmetry);
}

static uint64_t object_key(int object)
{
    return hash_mix(~(uint64_t)object);
}

/* A sum over the objects in their cells needs no turned copy of the board. */
uint64_t pzs_board_canonical_hash(const pzs_board *board)
{
    struct point size = {board->width, board->height};
    uint64_t sums[SYMMETRIES] = {0}, least = UINT64_MAX;
    for (int object = 0; object < board->game->objects.count; object++) {
        uint64_t key = object_key(object);
        FOR_EACH_BIT (cell, board_plane(board, object), board_words(board)) {
            struct point at = {cell.index / size.y, cell.index % size.y};
            for (int symmetry = 0; symmetry < SYMMETRIES; symmetry++) {
                struct point to = turned(at, size, symmetry);
                sums[symmetry] += hash_mix(key ^ ((uint64_t)to.x << 32 | (uint64_t)to.y));
            }
        }
    }
    for (int symmetry = 0; symmetry < SYMMETRIES; symmetry++) {
        struct point to = turned_size(size, symmetry);
        least = MIN(least, hash_step(hash_step(sums[symmetry], (uint64_t)to.x), (uint64_t)to.y));
    }
    return hash_mix(least);
}

/* A board without its border. A tile is a hash of a cell's objects. */
struct picture {
    const uint64_t *tiles;
    int stride; /* From one column to the next. */
    struct point size;
    uint64_t border; /* The tile that lies all around. */
    int tolerance;
    int census[CENSUS_SLOTS]; /* Of its tiles, by hash. */
};

struct pzs_album {
    struct arena arena;
    double share;
    VEC(struct picture) pictures;
};

pzs_album *pzs_album_new(double share)
{
    pzs_album *album = memory_new(1, sizeof *album);
    if (album)
        album->share = share;
    return album;
}

void pzs_album_free(pzs_album *album)
{
    if (album)
        arena_release(&album->arena);
    memory_free(album);
}

static uint64_t tile_at(const struct picture *picture, struct point at)
{
    bool is_inside = at.x >= 0 && at.y >= 0 && at.x < picture->size.x && at.y < picture->size.y;
    return is_inside ? picture->tiles[at.x * picture->stride + at.y] : picture->border;
}

/* Shrinks it to the cells that differ from `border`, if there are any. */
static void crop(struct picture *picture, uint64_t border)
{
    struct point low = picture->size, high = {-1, -1};
    for (int x = 0; x < picture->size.x; x++) {
        for (int y = 0; y < picture->size.y; y++) {
            if (tile_at(picture, (struct point){x, y}) == border)
                continue;
            low = (struct point){MIN(low.x, x), MIN(low.y, y)};
            high = (struct point){MAX(high.x, x), MAX(high.y, y)};
        }
    }
    picture->border = border;
    if (high.x < 0)
        return;
    picture->tiles += low.x * picture->stride + low.y;
    picture->size = (struct point){high.x - low.x + 1, high.y - low.y + 1};
}

static bool has_plain_rim(const struct picture *picture)
{
    struct point size = picture->size;
    for (int x = 0; x < size.x; x++)
        for (int y = 0; y < size.y; y += x == 0 || x == size.x - 1 ? 1 : MAX(size.y - 1, 1))
            if (tile_at(picture, (struct point){x, y}) != picture->tiles[0])
                return false;
    return true;
}

static bool take_picture(pzs_album *album, const pzs_board *board, struct picture *picture)
{
    const pzs_game *game = board->game;
    uint64_t *tiles = ARENA_NEW(&album->arena, uint64_t, board->width * board->height);
    if (!tiles)
        return false;
    for (int object = 0; object < game->objects.count; object++)
        FOR_EACH_BIT (cell, board_plane(board, object), board_words(board))
            tiles[cell.index] += object_key(object);
    *picture = (struct picture){tiles, board->height, {board->width, board->height}, .border = 0};
    crop(picture, game->background < 0 ? 0 : object_key(game->background));
    if (has_plain_rim(picture))
        crop(picture, picture->tiles[0]);
    int cells = picture->size.x * picture->size.y, commonest = 0;
    for (int cell = 0; cell < cells; cell++) {
        uint64_t tile =
            tile_at(picture, (struct point){cell / picture->size.y, cell % picture->size.y});
        int count = ++picture->census[tile % CENSUS_SLOTS];
        commonest = MAX(commonest, count);
    }
    if (album->share > 0)
        picture->tolerance =
            MAX(LEAST_TOLERANCE, (int)(MIN(album->share, 1) * (cells - commonest)));
    return true;
}

/* Each cell that differs upsets the census by two at most. Of a border there is no end. */
static bool may_be_within(const struct picture *a, const struct picture *b, int most)
{
    int upset = 0;
    for (uint64_t slot = 0; slot < CENSUS_SLOTS; slot++)
        if (slot != a->border % CENSUS_SLOTS && slot != b->border % CENSUS_SLOTS)
            upset += abs(a->census[slot] - b->census[slot]);
    return upset <= 2 * most;
}

/* With `b` turned and laid on `a` at `shift`. It stops counting past `most`. */
static int count_differences(const struct picture *a, const struct picture *b, int symmetry,
                             struct point shift, int most)
{
    struct point size = turned_size(b->size, symmetry);
    int count = 0;
    for (int x = MIN(0, shift.x); x < MAX(a->size.x, shift.x + size.x) && count <= most; x++) {
        for (int y = MIN(0, shift.y); y < MAX(a->size.y, shift.y + size.y); y++) {
            struct point in_b = turned((struct point){x - shift.x, y - shift.y}, size, symmetry);
            count += tile_at(a, (struct point){x, y}) != tile_at(b, in_b);
        }
    }
    return count;
}

/* Improves on `nearest` if it can. */
static void compare(const struct picture *a, const struct picture *b, int index,
                    pzs_likeness *nearest)
{
    int most = MIN(MIN(a->tolerance, b->tolerance), nearest->cells - 1);
    if (!may_be_within(a, b, most))
        return;
    for (int symmetry = 0; symmetry < SYMMETRIES; symmetry++) {
        struct point size = turned_size(b->size, symmetry),
                     slack = {a->size.x - size.x, a->size.y - size.y};
        if (abs(slack.x) > MOST_SIZE_DIFFERENCE || abs(slack.y) > MOST_SIZE_DIFFERENCE)
            continue;
        for (int x = MIN(0, slack.x); x <= MAX(0, slack.x); x++) {
            for (int y = MIN(0, slack.y); y <= MAX(0, slack.y); y++) {
                int cells = count_differences(a, b, symmetry, (struct point){x, y}, most);
                if (cells > most)
                    continue;
                bool is_mirrored = __builtin_parity((unsigned)symmetry);
                *nearest = (pzs_likeness){
                    index, cells, is_mirrored ? symmetry & TRANSPOSE : symmetry, is_mirrored};
                most = cells - 1;
            }
        }
    }
}

pzs_status pzs_album_add(pzs_album *album, const pzs_board *board, pzs_likeness *nearest)
{
    struct picture picture;
    *nearest = (pzs_likeness){.board = -1, .cells = INT32_MAX};
    if (!take_picture(album, board, &picture))
        return PZS_NO_MEMORY;
    for (int i = 0; i < album->pictures.count && nearest->cells; i++)
        compare(&picture, &album->pictures.at[i], i, nearest);
    VEC_PUSH(&album->arena, album->pictures, picture);
    return album->arena.failed ? PZS_NO_MEMORY : PZS_OK;
}
