#include "analyze/measures.h"

static const struct {
    const char *name;
    enum origin origin;
    const char *description;
} measures[MEASURE_COUNT] = {
    [PZS_MEASURE_DIFFICULTY] = {"difficulty", FROM_TRIALS,
                                "the fewest states that bfs, astar or greedy expands"},
    [PZS_MEASURE_EFFORT] = {"effort", FROM_SOLUTION,
                            "states expanded to prove the shortest length, or that none wins"},
    [PZS_MEASURE_LENGTH] = {"length", FROM_SOLUTION, "moves of a shortest solution"},
    [PZS_MEASURE_PUSHES] = {"pushes", FROM_REPLAY, "times that it moves a piece"},
    [PZS_MEASURE_BOX_LINES] = {"box_lines", FROM_REPLAY,
                               "runs of pushes of one piece in one direction"},
    [PZS_MEASURE_BOX_CHANGES] = {"box_changes", FROM_REPLAY,
                                 "times that it starts on another piece"},
    [PZS_MEASURE_RULES] = {"rules", FROM_REPLAY, "written rules that it fires"},
    [PZS_MEASURE_SIZE] = {"size", FROM_BOARD, "cells of the level"},
    [PZS_MEASURE_STATES] = {"states", FROM_GRAPH, "states that moves can reach"},
    [PZS_MEASURE_BRANCHES] = {"branches", FROM_GRAPH,
                              "choices: each state's successors after the first"},
    [PZS_MEASURE_SOLUTIONS] = {"solutions", FROM_GRAPH, "different won boards"},
    [PZS_MEASURE_FAILS] = {"fails", FROM_GRAPH, "states with no move left"},
    [PZS_MEASURE_SOLUTION_STATES] = {"solution_states", FROM_GRAPH,
                                     "states from which the level can be won"},
    [PZS_MEASURE_SOLUTION_BRANCHES] = {"solution_branches", FROM_GRAPH,
                                       "branches of the solution states"},
    [PZS_MEASURE_DEAD_STATES] = {"dead_states", FROM_GRAPH, "states that are visibly lost"},
    [PZS_MEASURE_NON_DEAD_STATES] = {"non_dead_states", FROM_GRAPH, "all the other states"},
    [PZS_MEASURE_INDETERMINATE_STATES] = {"indeterminate_states", FROM_GRAPH,
                                          "states that are lost, but not visibly"},
    [PZS_MEASURE_INDETERMINATE_BRANCHES] = {"indeterminate_branches", FROM_GRAPH,
                                            "branches of the indeterminate states"},
    [PZS_MEASURE_TRAPS] = {"traps", FROM_GRAPH, "moves from a solution state to a lost one"},
    [PZS_MEASURE_PREDICTED] = {"predicted", FROM_PREDICTOR,
                               "seconds that a model expects a player to take"},
    [PZS_MEASURE_CHALLENGE] =
        {"challenge", FROM_MAIN_LINE,
         "points for the decisions that a solution takes, and for the ways to get them wrong"},
};

int pzs_measure_count(void)
{
    return MEASURE_COUNT;
}

const char *pzs_measure_name(int measure)
{
    return measure >= 0 && measure < MEASURE_COUNT ? measures[measure].name : NULL;
}

const char *pzs_measure_description(int measure)
{
    return pzs_measure_name(measure) ? measures[measure].description : NULL;
}

static int fold(char c)
{
    return c == '-' || c == ' ' ? '_' : c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

int pzs_measure_find(const char *name)
{
    for (int measure = 0; measure < MEASURE_COUNT; measure++) {
        const char *own = measures[measure].name, *given = name;
        for (; *own && *own == fold(*given); own++)
            given++;
        if (!*own && !*given)
            return measure;
    }
    return -1;
}

uint64_t measures_from(enum origin origin)
{
    uint64_t set = 0;
    for (int measure = 0; measure < MEASURE_COUNT; measure++)
        set |= measures[measure].origin == origin ? PZS_MEASURE_BIT(measure) : 0;
    return set;
}
