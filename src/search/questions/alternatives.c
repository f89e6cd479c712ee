/* Solutions that differ in what they do. One is new if, for each that is known, it leaves out some
 * deed of that one. So another walk, another order, or a needless extra push is nothing new.
 *
 * They are found by forbidding deeds, in Reiter's hitting-set tree. A node is a set of forbidden
 * deeds. If a known solution does none of them, the node gets a child for each deed of that
 * solution; otherwise the solver is asked for one. Any new solution leaves out a deed of each known
 * one, so some path of the tree forbids nothing that it does, and that path cannot end in
 * "unsolvable". If every path does, there is no new solution.
 *
 * The tree is walked breadth first, and the weightier deeds come first. More solutions are gathered
 * than were asked for, and those that differ most are kept. */
#include "search/questions/alternatives.h"

#include "search/questions/deeds.h"

#include <string.h>

enum {
    CANDIDATES_FOR_EACH = 3,
    /* A forbidden deed should leave a level about as hard as it was. Nodes that this does not
     * settle are tried again with more, once the others are done. */
    LEAST_NODE_STATES = 20000,
    NODE_STATES_GROWTH = 8,
    /* Under no limit, the search ends after this many times the first allowance of a node. */
    ALLOWANCES_IN_ALL = 200,
    /* Even the smallest search takes as long to set up as this many states do. */
    STATES_PER_SETUP = 2000,
    MOST_NODES = 1 << 16,
    MOST_FORBIDDEN = 16,
    DEEDS_DESCRIBED = 3,
};

/* Doing without a rule says more than leaving a piece alone, and that more than another route. */
static const int weights[] = {[DEED_USES_RULE] = 16, [DEED_TAKES] = 4, [DEED_PUTS] = 1};

struct candidate {
    const char *moves;
    int length;
    deed_vec deeds;
    int number; /* Among those that are chosen, from 1; or 0. */
};

struct tree_node {
    int parent; /* -1 at the root, which has no deed. */
    struct deed deed;
    enum { NODE_OPEN, NODE_SETTLED, NODE_REFUTED, NODE_GIVEN_UP } state;
};

struct tree {
    struct budget *budget;
    struct arena arena;
    struct witness witness;
    VEC(struct candidate) candidates; /* The first solution comes first. */
    VEC(struct tree_node) nodes;
    int_vec refuted;
    deed_vec forbidden; /* At the node in hand. */
    int wanted;
    uint64_t work, most_work; /* In states. */
};

static bool is_forbidden(const struct tree *tree, struct deed deed)
{
    FOR_EACH (other, tree->forbidden)
        if (other->kind == deed.kind && other->subject == deed.subject && other->cell == deed.cell)
            return true;
    return false;
}

static bool forbids_all_of(const struct tree *tree, int index)
{
    for (; index > 0; index = tree->nodes.at[index].parent)
        if (!is_forbidden(tree, tree->nodes.at[index].deed))
            return false;
    return true;
}

static bool is_refuted_already(const struct tree *tree)
{
    FOR_EACH (index, tree->refuted)
        if (forbids_all_of(tree, *index))
            return true;
    return false;
}

static bool is_allowed(const struct tree *tree, const deed_vec *deeds)
{
    FOR_EACH (deed, tree->forbidden)
        if (has_deed(deeds, *deed))
            return false;
    return true;
}

static const struct candidate *allowed_candidate(const struct tree *tree)
{
    FOR_EACH (candidate, tree->candidates)
        if (is_allowed(tree, &candidate->deeds))
            return candidate;
    return NULL;
}

/* Only if it wins in the game itself, and does nothing forbidden there. */
static pzs_status add_candidate(struct tree *tree, const pzs_solution *solution)
{
    struct candidate candidate = {.length = solution->length};
    bool wins;
    pzs_status status =
        list_deeds(&tree->witness, &tree->arena, solution->moves, &candidate.deeds, &wins);
    candidate.moves = arena_string(&tree->arena, solution->moves, strlen(solution->moves));
    if (wins && candidate.moves && is_allowed(tree, &candidate.deeds))
        VEC_PUSH(&tree->arena, tree->candidates, candidate);
    return status;
}

static pzs_status search_node(struct tree *tree, int index, uint64_t states)
{
    pzs_solution *solution = NULL;
    pzs_status status = solve_without(tree->budget, tree->witness.start, &tree->forbidden,
                                      (struct portion){states, 1}, &solution);
    if (status != PZS_OK)
        return status;
    tree->work += MAX(solution->states, STATES_PER_SETUP);
    if (solution->verdict == PZS_UNSOLVABLE) {
        tree->nodes.at[index].state = NODE_REFUTED;
        VEC_PUSH(&tree->arena, tree->refuted, index);
    } else if (solution->verdict == PZS_SOLVABLE || solution->states < states) {
        tree->nodes.at[index].state = NODE_GIVEN_UP; /* Unless the solution proves to be good. */
    }
    if (solution->verdict == PZS_SOLVABLE)
        status = add_candidate(tree, solution);
    pzs_solution_free(solution);
    return status;
}

static pzs_status visit_node(struct tree *tree, int index, uint64_t states)
{
    pzs_status status = PZS_OK;
    tree->forbidden.count = 0;
    for (int i = index; i > 0; i = tree->nodes.at[i].parent)
        VEC_PUSH(&tree->arena, tree->forbidden, tree->nodes.at[i].deed);
    if (is_refuted_already(tree)) {
        tree->nodes.at[index].state = NODE_REFUTED;
        return PZS_OK;
    }
    if (!allowed_candidate(tree))
        status = search_node(tree, index, states);
    const struct candidate *candidate = allowed_candidate(tree);
    if (!candidate)
        return status;
    bool has_room = tree->forbidden.count < MOST_FORBIDDEN &&
                    tree->nodes.count + candidate->deeds.count <= MOST_NODES;
    tree->nodes.at[index].state = has_room ? NODE_SETTLED : NODE_GIVEN_UP;
    for (int i = 0; has_room && i < candidate->deeds.count; i++)
        VEC_PUSH(&tree->arena, tree->nodes,
                 (struct tree_node){index, candidate->deeds.at[i], NODE_OPEN});
    return status;
}

static bool wants_more(struct tree *tree)
{
    return !tree->arena.failed && tree->work < tree->most_work &&
           tree->candidates.count <= CANDIDATES_FOR_EACH * tree->wanted &&
           budget_allows(tree->budget, 1);
}

static int count_nodes(const struct tree *tree, unsigned state)
{
    int count = 0;
    FOR_EACH (node, tree->nodes)
        count += node->state == state;
    return count;
}

static pzs_status grow_tree(struct tree *tree, uint64_t states)
{
    pzs_status status = PZS_OK;
    VEC_PUSH(&tree->arena, tree->nodes, (struct tree_node){.parent = -1});
    do {
        for (int i = 0; status == PZS_OK && i < tree->nodes.count && wants_more(tree); i++)
            if (tree->nodes.at[i].state == NODE_OPEN)
                status = visit_node(tree, i, states);
        states *= NODE_STATES_GROWTH;
    } while (status == PZS_OK && count_nodes(tree, NODE_OPEN) && wants_more(tree) &&
             tree->candidates.count <= tree->wanted);
    return status;
}

static int weight_left_out(const struct candidate *known, const struct candidate *candidate)
{
    int weight = 0;
    FOR_EACH (deed, known->deeds)
        weight += has_deed(&candidate->deeds, *deed) ? 0 : weights[deed->kind];
    return weight;
}

/* The one that is farthest from its nearest chosen one, or NULL if none is new. */
static struct candidate *most_different(struct tree *tree)
{
    struct candidate *best = NULL;
    int greatest = 0;
    FOR_EACH (candidate, tree->candidates) {
        int distance = INT32_MAX;
        FOR_EACH (known, tree->candidates)
            if (known->number)
                distance = MIN(distance, weight_left_out(known, candidate));
        if (distance > greatest ||
            (best && distance == greatest && candidate->length < best->length)) {
            best = candidate;
            greatest = distance;
        }
    }
    return best;
}

static void describe_omissions(const struct tree *tree, const struct candidate *known,
                               const struct candidate *candidate, struct text *text)
{
    int count = 0;
    FOR_EACH (deed, known->deeds) {
        if (has_deed(&candidate->deeds, *deed) || ++count > DEEDS_DESCRIBED)
            continue;
        text_put(text, count > 1 ? ", " : "");
        describe_omission(&tree->witness, *deed, text);
    }
    if (count > DEEDS_DESCRIBED)
        text_printf(text, ", and %d more", count - DEEDS_DESCRIBED);
}

/* An earlier choice that leaves out the same deeds of the first solution, or NULL. */
static const struct candidate *find_lookalike(const struct tree *tree,
                                              const struct candidate *candidate)
{
    FOR_EACH (known, tree->candidates) {
        bool is_alike = known->number && known != candidate;
        FOR_EACH (deed, tree->candidates.at->deeds)
            is_alike &= has_deed(&known->deeds, *deed) == has_deed(&candidate->deeds, *deed);
        if (is_alike)
            return known;
    }
    return NULL;
}

static const char *describe_difference(struct tree *tree, const struct candidate *candidate)
{
    struct text text = {0};
    const struct candidate *lookalike = find_lookalike(tree, candidate);
    describe_omissions(tree, tree->candidates.at, candidate, &text);
    if (lookalike) {
        text_printf(&text, "; unlike solution %d, it ", lookalike->number);
        describe_omissions(tree, lookalike, candidate, &text);
    }
    const char *kept = arena_string(&tree->arena, text.bytes, text.length);
    tree->arena.failed |= text.failed;
    text_release(&text);
    return kept;
}

static pzs_status conclude(struct tree *tree, const pzs_solution *first, pzs_solution **out)
{
    const pzs_alternative **pointers =
        ARENA_NEW(&tree->arena, const pzs_alternative *, tree->wanted);
    pzs_alternative *alternatives = ARENA_NEW(&tree->arena, pzs_alternative, tree->wanted);
    if (tree->arena.failed)
        return PZS_NO_MEMORY;
    pzs_solution fields = *first;
    tree->candidates.at->number = 1;
    for (int i = 0; i < tree->wanted && most_different(tree); i++) {
        struct candidate *next = most_different(tree);
        next->number = i + 2;
        alternatives[i] =
            (pzs_alternative){next->moves, next->length, describe_difference(tree, next)};
        pointers[fields.alternative_count++] = &alternatives[i];
    }
    fields.alternatives = pointers;
    /* How lingering movements are forgotten depends on the number of layers, which markers raise.
     */
    fields.has_no_other = !count_nodes(tree, NODE_OPEN) && !count_nodes(tree, NODE_GIVEN_UP) &&
                          !most_different(tree) && !tree->witness.start->program->lingers;
    return tree->arena.failed ? PZS_NO_MEMORY : budget_conclude(tree->budget, &fields, out);
}

pzs_status find_alternatives(struct budget *budget, const pzs_play *play, const pzs_solution *first,
                             pzs_solution **out)
{
    const pzs_solve_options *options = budget->limits.options;
    uint64_t states = MAX(LEAST_NODE_STATES, 2 * first->states);
    bool has_limit = options->time_limit > 0 || options->max_states;
    struct tree tree = {.budget = budget,
                        .wanted = options->solutions - 1,
                        .most_work = has_limit ? UINT64_MAX : ALLOWANCES_IN_ALL * states};
    pzs_status status = witness_init(&tree.witness, &tree.arena, play) ? add_candidate(&tree, first)
                                                                       : PZS_NO_MEMORY;
    if (status == PZS_OK && !tree.candidates.count)
        status = tree.arena.failed ? PZS_NO_MEMORY : PZS_INTERNAL_ERROR;
    if (status == PZS_OK)
        status = grow_tree(&tree, states);
    if (status == PZS_OK)
        status = conclude(&tree, first, out);
    arena_release(&tree.arena);
    return status;
}
