#include "model/matching.h"

#include <assert.h>

/* Kuhn's search for an augmenting path: take a free goal, or one whose piece can take another. */
static bool augment(struct matching *matching, word goals)
{
    word free = goals & ~matching->taken;
    int goal = free ? lowest_bit(free) : -1;
    for (word rest; goal < 0 && (rest = goals & ~matching->tried);) {
        matching->tried |= bit_of(lowest_bit(rest));
        if (augment(matching, matching->wanted[lowest_bit(rest)]))
            goal = lowest_bit(rest);
    }
    if (goal < 0)
        return false;
    matching->taken |= bit_of(goal);
    matching->wanted[goal] = goals;
    return true;
}

bool match_piece(struct matching *matching, word goals)
{
    matching->tried = 0;
    return augment(matching, goals);
}

/* The Hungarian method. Rows and columns count from 1, and column 0 holds the row being added. */
struct assignment {
    const uint16_t *costs;
    int columns;
    int row_prices[MAX_MATCHED_GOALS + 1], column_prices[MAX_MATCHED_GOALS + 1];
    int owners[MAX_MATCHED_GOALS + 1]; /* By column: its row, or 0. */
};

/* Dijkstra's search for a free column, over costs that the prices keep from being negative. */
static void assign_row(struct assignment *state, int row)
{
    int slack[MAX_MATCHED_GOALS + 1], previous[MAX_MATCHED_GOALS + 1] = {0}, column = 0;
    bool is_reached[MAX_MATCHED_GOALS + 1] = {0};
    for (int other = 0; other <= MAX_MATCHED_GOALS; other++)
        slack[other] = INT32_MAX;
    for (state->owners[0] = row; state->owners[column];) {
        int owner = state->owners[column], nearest = 0, least = INT32_MAX;
        is_reached[column] = true;
        for (int other = 1; other <= state->columns; other++) {
            int cost = state->costs[(owner - 1) * state->columns + other - 1] -
                       state->row_prices[owner] - state->column_prices[other];
            if (!is_reached[other] && cost < slack[other]) {
                slack[other] = cost;
                previous[other] = column;
            }
            if (!is_reached[other] && slack[other] < least)
                least = slack[nearest = other];
        }
        for (int other = 0; other <= state->columns; other++) {
            if (is_reached[other]) {
                state->row_prices[state->owners[other]] += least;
                state->column_prices[other] -= least;
            } else {
                slack[other] -= least;
            }
        }
        column = nearest;
    }
    for (; column; column = previous[column])
        state->owners[column] = state->owners[previous[column]];
}

int least_assignment(const uint16_t *costs, int rows, int columns)
{
    assert(rows <= columns && columns <= MAX_MATCHED_GOALS);
    struct assignment state = {.costs = costs, .columns = columns};
    for (int row = 1; row <= rows; row++)
        assign_row(&state, row);
    return -state.column_prices[0];
}
