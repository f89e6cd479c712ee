#include "generate/transform/mutator.h"

#include "generate/style/edits.h"

#include <string.h>

/* An outcome costs a few microseconds, and judging one a millisecond or so. */
enum { TRIES_TO_KEEP_CONVENTIONS = 50 };

pzs_transform_options *pzs_transform_options_new(void)
{
    return memory_new(1, sizeof(pzs_transform_options));
}

void pzs_transform_options_free(pzs_transform_options *options)
{
    memory_free(options);
}

/* A program works cell by cell, so it would only ever tear a thing of several cells apart. */
static pzs_status adopt_conventions(struct mutator *mutator, const pzs_board *board)
{
    struct conventions *conventions = &mutator->conventions;
    if (!learn_conventions(conventions, board))
        return PZS_NO_MEMORY;
    for (int cell = 0; cell < grid_cells(&conventions->level); cell++) {
        conventions->fixed[cell] |= bit_test(mutator->frozen, cell);
        if (mutator->options->variation == PZS_VARY_WITHIN_CONVENTIONS &&
            (conventions->fixed[cell] ||
             shape_at(conventions, &conventions->level, cell).count != 1))
            bit_set(mutator->frozen, cell);
    }
    return PZS_OK;
}

pzs_status mutator_init(struct mutator *mutator, const pzs_board *board,
                        const pzs_transform_options *options)
{
    *mutator =
        (struct mutator){options, .frozen = memory_new((size_t)board_words(board), sizeof(word))};
    if (!mutator->frozen)
        return PZS_NO_MEMORY;
    for (int i = 0; options->frozen && i < board->width * board->height; i++)
        if (options->frozen[i])
            bit_set(mutator->frozen, i % board->width * board->height + i / board->width);
    bool fits = options->symmetry != PZS_SYMMETRY_QUARTER || board->width == board->height;
    if (!fits || (unsigned)options->symmetry > PZS_SYMMETRY_QUARTER ||
        (unsigned)options->variation > PZS_VARY_AUTO)
        return PZS_BAD_ARGUMENT;
    return options->variation == PZS_VARY_BY_PROGRAM ? PZS_OK : adopt_conventions(mutator, board);
}

void mutator_release(struct mutator *mutator)
{
    conventions_release(&mutator->conventions);
    memory_free(mutator->frozen);
}

struct random dice_for_sample(const pzs_transform_options *options, uint64_t index)
{
    const char *seed = options->seed && *options->seed ? options->seed : "0";
    return (struct random){hash_mix(hash_bytes(seed, strlen(seed)) ^ hash_mix(index + 1))};
}

void find_orbit(const pzs_board *board, pzs_symmetry symmetry, int cell, int *orbit)
{
    int h = board->height, x = cell / h, y = cell % h, far_x = board->width - 1 - x,
        far_y = h - 1 - y;
    int mirrored = far_x * h + y, flipped = x * h + far_y, turned = far_x * h + far_y;
    bool has_four = symmetry == PZS_SYMMETRY_BOTH || symmetry == PZS_SYMMETRY_QUARTER;
    orbit[0] = cell;
    orbit[1] = symmetry == PZS_SYMMETRY_MIRROR ? mirrored
               : symmetry == PZS_SYMMETRY_FLIP ? flipped
               : symmetry == PZS_SYMMETRY_NONE ? cell
                                               : turned;
    orbit[2] = !has_four ? cell : symmetry == PZS_SYMMETRY_BOTH ? mirrored : far_y * h + x;
    orbit[3] = !has_four ? cell : symmetry == PZS_SYMMETRY_BOTH ? flipped : y * h + far_x;
}

/* A frozen cell leads its orbit, else the player's, else one that has changed. */
static int rank_as_model(const struct mutator *mutator, const pzs_board *before,
                         const pzs_board *board, int cell)
{
    int rank = bit_test(mutator->frozen, cell) ? 4 : 0;
    for (int object = 0; object < board->game->objects.count; object++) {
        bool is_here = bit_test(board_plane(board, object), cell);
        if (int_vec_has(&board->game->player.objects, object))
            rank |= is_here ? 2 : 0;
        else
            rank |= is_here != bit_test(board_plane(before, object), cell);
    }
    return rank;
}

static void copy_cell(pzs_board *board, int from, int to)
{
    const pzs_game *game = board->game;
    for (int object = 0; object < game->objects.count; object++) {
        bool is_crowded = false;
        FOR_EACH (player, game->player.objects)
            is_crowded |=
                *player == object || (plane_layer(game, *player) == plane_layer(game, object) &&
                                      bit_test(board_plane(board, *player), to));
        if (!is_crowded)
            (bit_test(board_plane(board, object), from) ? bit_set : bit_clear)(
                board_plane(board, object), to);
    }
}

bool is_symmetric(const struct mutator *mutator, const pzs_board *board)
{
    const pzs_game *game = board->game;
    for (int cell = 0;
         mutator->options->symmetry != PZS_SYMMETRY_NONE && cell < board->width * board->height;
         cell++) {
        int orbit[MAX_ORBIT];
        find_orbit(board, mutator->options->symmetry, cell, orbit);
        FOR_EACH_IN (image, orbit, 1, MAX_ORBIT - 1)
            for (int object = 0; object < game->objects.count; object++)
                if (!int_vec_has(&game->player.objects, object) &&
                    bit_test(board_plane(board, object), cell) !=
                        bit_test(board_plane(board, object), *image))
                    return false;
    }
    return true;
}

void make_symmetric(const struct mutator *mutator, const pzs_board *before, pzs_board *board)
{
    for (int cell = 0;
         mutator->options->symmetry != PZS_SYMMETRY_NONE && cell < board->width * board->height;
         cell++) {
        int orbit[MAX_ORBIT], model = cell;
        find_orbit(board, mutator->options->symmetry, cell, orbit);
        if (MIN(orbit[1], MIN(orbit[2], orbit[3])) < cell)
            continue;
        for (int i = 1; i < MAX_ORBIT; i++)
            if (rank_as_model(mutator, before, board, orbit[i]) >
                rank_as_model(mutator, before, board, model))
                model = orbit[i];
        for (int i = 0; i < MAX_ORBIT; i++)
            if (!bit_test(mutator->frozen, orbit[i]))
                copy_cell(board, model, orbit[i]);
    }
}

/* Makes *board symmetric, and then the parent's copy if it breaks a convention. */
static pzs_status constrain(const struct mutator *mutator, const pzs_board *parent,
                            pzs_board *board)
{
    bool keeps = true;
    make_symmetric(mutator, parent, board);
    pzs_status status = mutator->options->variation == PZS_VARY_BY_PROGRAM
                            ? PZS_OK
                            : board_keeps_conventions(&mutator->conventions, board, &keeps);
    if (!keeps)
        bits_copy(board->planes, parent->planes, board->game->objects.count * board_words(board));
    return status;
}

pzs_status mutate_with(const struct mutator *mutator, const pzs_board *parent, struct dice dice,
                       pzs_board **out)
{
    pzs_board *board = board_copy(parent);
    bool is_cancelled = false;
    pzs_status status =
        board ? run_transformer(board, mutator->frozen, dice, &is_cancelled) : PZS_NO_MEMORY;
    if (status == PZS_OK && !is_cancelled)
        status = constrain(mutator, parent, board);
    *out = status == PZS_OK && !is_cancelled ? board : NULL;
    if (!*out)
        pzs_board_free(board);
    return status;
}

static pzs_status edit(const struct mutator *mutator, const pzs_board *parent, const word *focus,
                       struct random *dice, pzs_board **out)
{
    const struct conventions *conventions = &mutator->conventions;
    pzs_status status = edit_level(
        &(struct edit_request){conventions, &conventions->level, parent, focus, true}, dice, out);
    if (status == PZS_OK && !*out)
        return (*out = board_copy(parent)) ? PZS_OK : PZS_NO_MEMORY;
    if (status == PZS_OK && mutator->options->symmetry != PZS_SYMMETRY_NONE &&
        (status = constrain(mutator, parent, *out)) != PZS_OK) {
        pzs_board_free(*out);
        *out = NULL;
    }
    return status;
}

static double roll(void *random)
{
    return random_fraction(random);
}

pzs_status mutate(const struct mutator *mutator, const pzs_board *parent, const word *focus,
                  struct random *dice, pzs_board **out)
{
    pzs_variation variation = mutator->options->variation;
    for (int tries = variation == PZS_VARY_WITHIN_CONVENTIONS ? TRIES_TO_KEEP_CONVENTIONS : 1;;) {
        pzs_status status = variation == PZS_VARY_AUTO
                                ? edit(mutator, parent, focus, dice, out)
                                : mutate_with(mutator, parent, (struct dice){roll, dice}, out);
        if (!*out || !--tries || count_changed_cells(*out, parent))
            return status;
        pzs_board_free(*out);
    }
}

pzs_status pzs_transform(const pzs_board *board, const pzs_transform_options *options,
                         uint64_t index, pzs_board **out)
{
    struct mutator mutator;
    struct random dice = dice_for_sample(options, index);
    *out = NULL;
    pzs_status status = mutator_init(&mutator, board, options);
    if (status == PZS_OK)
        status = board->game->has_transformer || options->variation == PZS_VARY_AUTO
                     ? mutate(&mutator, board, NULL, &dice, out)
                     : PZS_BAD_ARGUMENT;
    mutator_release(&mutator);
    return status;
}

int count_changed_cells(const pzs_board *a, const pzs_board *b)
{
    int count = 0;
    for (int i = 0; i < board_words(a); i++) {
        word changed = 0;
        for (int object = 0; object < a->game->objects.count; object++)
            changed |= board_plane(a, object)[i] ^ board_plane(b, object)[i];
        count += __builtin_popcountll(changed);
    }
    return count;
}

uint64_t board_hash(const pzs_board *board)
{
    uint64_t hash = 1;
    for (int i = 0; i < board->game->objects.count * board_words(board); i++)
        hash = hash_mix(hash ^ board->planes[i]) + GOLDEN_RATIO;
    return hash;
}
