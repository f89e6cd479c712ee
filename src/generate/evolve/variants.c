#include "generate/evolve/variants.h"

#include "generate/transform/mutator.h"

#include <limits.h>

struct variant {
    int violations; /* Unsolvable levels in a row, in its line of descent. */
    int rounds;     /* Of the program, since the first level. */
    word planes[];
};

static int plane_words(const pzs_board *board)
{
    return board->game->objects.count * board_words(board);
}

/* The objectives are the score, and few changes. The second keeps simple levels to start afresh
 * from, so that the population does not all follow one line. */
static void make_child(struct worker *worker, const pzs_board *parent, struct variant *child,
                       struct fitness *fitness)
{
    const pzs_board *first = worker->generation->board;
    bool goes_on = worker->status == PZS_OK && keep_working(worker->generation, 0);
    struct candidate level = {.board =
                                  goes_on ? apply_program(worker, parent, &worker->dice) : NULL};
    double score = level.board ? score_board(worker, level.board) : NO_SCORE;
    int changes = level.board ? count_changed_cells(first, level.board) : 0;
    bits_copy(child->planes, (level.board ? level.board : parent)->planes, plane_words(first));
    child->violations = score == NO_SCORE ? child->violations + 1 : 0;
    child->rounds++;
    *fitness = (struct fitness){child->violations, {score, -changes}};
    if (changes && score != NO_SCORE && is_worth_offering(worker, score))
        offer_level(worker, &level, score);
    else
        pzs_board_free(level.board);
}

static void spawn(struct worker *worker, void *genome, struct fitness *fitness)
{
    *(struct variant *)genome = (struct variant){0};
    make_child(worker, worker->generation->board, genome, fitness);
}

static void breed(struct worker *worker, const void *mother, const void *father, void *child,
                  struct fitness *fitness)
{
    const struct variant *variant = mother;
    pzs_board parent = *worker->generation->board;
    (void)father;
    if (variant->rounds >= parameter_int(worker->generation, "depth", INT_MAX, 1, INT_MAX)) {
        spawn(worker, child, fitness);
        return;
    }
    parent.planes = (word *)variant->planes;
    *(struct variant *)child = *variant;
    make_child(worker, &parent, child, fitness);
}

struct species variant_species(const struct generation *generation)
{
    size_t size = sizeof(struct variant) + (size_t)plane_words(generation->board) * sizeof(word);
    return (struct species){size, spawn, breed};
}
