/* Boards that are the same, or nearly so, under the eight symmetries of a square.
 *
 * An album compares a new board cell by cell with a bounded number of earlier ones, so that filling
 * it takes linear time. They are the latest boards, and those that share the most windows with the
 * new one. A window is a small square of tiles, hashed so that turning it makes no difference, and
 * boards that differ in few cells have most of their windows in common. So a likeness that is
 * reported is always true, a duplicate is found by the hash of the whole, and only a distant
 * likeness in a large album can be missed. */
#include "base/hash.h"
#include "lang/board.h"
#include "pzs/analyze.h"

#include <stdlib.h>

/* A symmetry is a set of these. */
enum { REVERSE_X = 1, REVERSE_Y = 2, TRANSPOSE = 4, SYMMETRIES = 8 };

enum { LEAST_TOLERANCE = 2, MOST_SIZE_DIFFERENCE = 2, CENSUS_SLOTS = 32 };

/* Few games have more levels than LATEST_COMPARED, so theirs are all compared. The other bounds
 * hold the work for one board to about that of measuring a small level. */
enum {
    LATEST_COMPARED = 128,
    BEST_VOTED_COMPARED = 32,
    LONGEST_CHAIN = 32, /* A window that more boards have says little. */
    BUCKETS = 1 << 16,
    LARGEST_WINDOW = 6,
};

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
    int votes;                /* Windows that it shares with the board being added. */
    int census[CENSUS_SLOTS]; /* Of its tiles, by hash. */
};

struct posting {
    uint32_t check; /* More bits of the window's hash. */
    int picture;
    int earlier; /* In its bucket, from 1; or 0. */
};

struct pzs_album {
    struct arena arena;
    double share;
    VEC(struct picture) pictures;
    VEC(struct posting) postings;
    int buckets[BUCKETS]; /* The latest posting of each, from 1. */
    int_vec voted;        /* The pictures that have votes. */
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

/* Gives votes to the earlier pictures that have this window, and records that the new one has it.
 */
static void post_window(pzs_album *album, uint64_t hash, int votes)
{
    int *bucket = &album->buckets[hash % BUCKETS], own = album->pictures.count;
    uint32_t check = (uint32_t)(hash >> 32);
    for (int at = *bucket, left = LONGEST_CHAIN; at && left; left--) {
        const struct posting *posting = &album->postings.at[at - 1];
        at = posting->earlier;
        if (posting->check != check)
            continue;
        if (posting->picture == own)
            return;
        if (!album->pictures.at[posting->picture].votes)
            VEC_PUSH(&album->arena, album->voted, posting->picture);
        album->pictures.at[posting->picture].votes += votes;
    }
    VEC_PUSH(&album->arena, album->postings, (struct posting){check, own, *bucket});
    *bucket = album->postings.count;
}

/* Windows reach halfway over the border. Gives the sum of their hashes. */
static uint64_t post_windows(pzs_album *album, const struct picture *picture, int side)
{
    uint64_t weights[LARGEST_WINDOW * LARGEST_WINDOW][SYMMETRIES], total = 0;
    for (int i = 0; i < side * side; i++) {
        for (int symmetry = 0; symmetry < SYMMETRIES; symmetry++) {
            struct point to =
                turned((struct point){i / side, i % side}, (struct point){side, side}, symmetry);
            weights[i][symmetry] = object_key(to.x * side + to.y) | 1;
        }
    }
    for (int x = -side / 2; x <= picture->size.x - side / 2; x++) {
        for (int y = -side / 2; y <= picture->size.y - side / 2; y++) {
            uint64_t sums[SYMMETRIES] = {0}, least = UINT64_MAX;
            for (int i = 0; i < side * side; i++) {
                uint64_t tile = tile_at(picture, (struct point){x + i / side, y + i % side});
                for (int symmetry = 0; symmetry < SYMMETRIES; symmetry++)
                    sums[symmetry] += tile * weights[i][symmetry];
            }
            for (int symmetry = 0; symmetry < SYMMETRIES; symmetry++)
                least = MIN(least, sums[symmetry]);
            post_window(album, hash_mix(least), 1);
            total += hash_mix(least);
        }
    }
    return total;
}

/* Lists the pictures with the most votes, the earliest first among equals, and clears the votes. */
static int take_best_voted(pzs_album *album, int *best)
{
    struct picture *pictures = album->pictures.at;
    int count = 0;
    FOR_EACH (index, album->voted) {
        int place = count++, votes = pictures[*index].votes;
        for (; place && (pictures[best[place - 1]].votes < votes ||
                         (pictures[best[place - 1]].votes == votes && best[place - 1] > *index));
             place--)
            best[place] = best[place - 1];
        best[place] = *index;
        count = MIN(count, (int)BEST_VOTED_COMPARED);
    }
    FOR_EACH (index, album->voted)
        pictures[*index].votes = 0;
    album->voted.count = 0;
    return count;
}

pzs_status pzs_album_add(pzs_album *album, const pzs_board *board, pzs_likeness *nearest)
{
    enum { VOTES_FOR_WHOLE = 1 << 22 }; /* More than a board has windows. */
    struct picture picture;
    *nearest = (pzs_likeness){.board = -1, .cells = INT32_MAX};
    if (!VEC_RESERVE(&album->arena, album->pictures, album->pictures.count + 1) ||
        !take_picture(album, board, &picture))
        return PZS_NO_MEMORY;
    uint64_t whole =
        post_windows(album, &picture, 4) + post_windows(album, &picture, LARGEST_WINDOW);
    post_window(album, whole, VOTES_FOR_WHOLE);
    int best[BEST_VOTED_COMPARED + 1],
        count = take_best_voted(album, best),
        first_latest = MAX(0, album->pictures.count - LATEST_COMPARED);
    for (int i = 0; i < count && nearest->cells; i++)
        if (best[i] < first_latest)
            compare(&picture, &album->pictures.at[best[i]], best[i], nearest);
    for (int i = first_latest; i < album->pictures.count && nearest->cells; i++)
        compare(&picture, &album->pictures.at[i], i, nearest);
    VEC_PUSH(&album->arena, album->pictures, picture);
    return album->arena.failed ? PZS_NO_MEMORY : PZS_OK;
}
