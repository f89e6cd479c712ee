#include "generate/transform/sample.h"

#include <string.h>

enum { MAX_ORBIT = 4 };

pzs_transform_options *pzs_transform_options_new(void)
{
    return memory_new(1, sizeof(pzs_transform_options));
}

void pzs_transform_options_free(pzs_transform_options *options)
{
    memory_free(options);
}

pzs_status sampler_init(struct sampler *sampler, const pzs_board *board,
                        const pzs_transform_options *options)
{
    *sampler = (struct sampler){options, memory_new((size_t)board_words(board), sizeof(word))};
    if (!sampler->frozen)
        return PZS_NO_MEMORY;
    for (int i = 0; options->frozen && i < board->width * board->height; i++)
        if (options->frozen[i])
            bit_set(sampler->frozen, i % board->width * board->height + i / board->width);
    bool fits = options->symmetry != PZS_SYMMETRY_QUARTER || board->width == board->height;
    return fits && (unsigned)options->symmetry <= PZS_SYMMETRY_QUARTER ? PZS_OK : PZS_BAD_ARGUMENT;
}

void sampler_release(struct sampler *sampler)
{
    memory_free(sampler->frozen);
}

struct random dice_for_sample(const pzs_transform_options *options, uint64_t index)
{
    const char *seed = options->seed && *options->seed ? options->seed : "0";
    return (struct random){hash_mix(hash_bytes(seed, strlen(seed)) ^ hash_mix(index + 1))};
}

/* The cells that the symmetry takes this one to, and itself; some may repeat. */
static void find_orbit(const pzs_board *board, pzs_symmetry symmetry, int cell, int *orbit)
{
    int h = board->height, x = cell / h, y = cell % h, far_x = board->width - 1 - x,
        far_y = h - 1 - y;
    int mirrored = far_x * h + y, flipped = x * h + far_y, turned = far_x * h + far_y;
    bool has_four = symmetry == PZS_SYMMETRY_BOTH || symmetry == PZS_SYMMETRY_QUARTER;
    orbit[0] = cell;
    orbit[1] = symmetry == PZS_SYMMETRY_MIRROR ? mirrored
               : symmetry == PZS_SYMMETRY_FLIP ? flipped
                                               : turned;
    orbit[2] = !has_four ? cell : symmetry == PZS_SYMMETRY_BOTH ? mirrored : far_y * h + x;
    orbit[3] = !has_four ? cell : symmetry == PZS_SYMMETRY_BOTH ? flipped : y * h + far_x;
}

/* A frozen cell leads its orbit, else the player's, else one that has changed. */
static int rank_as_model(const struct sampler *sampler, const pzs_board *before,
                         const pzs_board *board, int cell)
{
    int rank = bit_test(sampler->frozen, cell) ? 4 : 0;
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

void make_symmetric(const struct sampler *sampler, const pzs_board *before, pzs_board *board)
{
    for (int cell = 0;
         sampler->options->symmetry != PZS_SYMMETRY_NONE && cell < board->width * board->height;
         cell++) {
        int orbit[MAX_ORBIT], model = cell;
        find_orbit(board, sampler->options->symmetry, cell, orbit);
        if (MIN(orbit[1], MIN(orbit[2], orbit[3])) < cell)
            continue;
        for (int i = 1; i < MAX_ORBIT; i++)
            if (rank_as_model(sampler, before, board, orbit[i]) >
                rank_as_model(sampler, before, board, model))
                model = orbit[i];
        for (int i = 0; i < MAX_ORBIT; i++)
            if (!bit_test(sampler->frozen, orbit[i]))
                copy_cell(board, model, orbit[i]);
    }
}

pzs_status sample_with(const struct sampler *sampler, const pzs_board *parent, struct dice dice,
                       pzs_board **out)
{
    pzs_board *board = board_copy(parent);
    bool is_cancelled = false;
    pzs_status status =
        board ? run_transformer(board, sampler->frozen, dice, &is_cancelled) : PZS_NO_MEMORY;
    *out = status == PZS_OK && !is_cancelled ? board : NULL;
    if (*out)
        make_symmetric(sampler, parent, board);
    else
        pzs_board_free(board);
    return status;
}

static double roll(void *random)
{
    return random_fraction(random);
}

pzs_status sample(const struct sampler *sampler, const pzs_board *parent, struct random *dice,
                  pzs_board **out)
{
    return sample_with(sampler, parent, (struct dice){roll, dice}, out);
}

pzs_status pzs_transform(const pzs_board *board, const pzs_transform_options *options,
                         uint64_t index, pzs_board **out)
{
    struct sampler sampler;
    struct random dice = dice_for_sample(options, index);
    *out = NULL;
    pzs_status status = sampler_init(&sampler, board, options);
    if (status == PZS_OK)
        status =
            board->game->has_transformer ? sample(&sampler, board, &dice, out) : PZS_BAD_ARGUMENT;
    sampler_release(&sampler);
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
