/* Each win condition asks for one count to be at least another. `All X on Y` needs as many cells of
 * Y as of X, `Some X` needs as many of X as 1, and `No X` needs 0 to be as many as X. If the rules
 * never raise the supply and never lower the demand, a state in which the supply falls short is
 * dead. Where Y is one look of a thing, all its looks are the supply. And if the rules remove X
 * only in threes, say, `No X` needs a multiple of three. */
#include "search/pruning/counting.h"

#include "model/counts.h"
#include "model/proved.h"
#include "search/pruning/deadlock.h"
#include "search/pruning/static_proof.h"

struct amount {
    struct selector objects;
    struct view *view; /* NULL for the number below. */
    int number;
};

struct balance {
    const struct win_condition *condition;
    struct amount supply, demand;
    bool can_tip; /* Else it is the same in every state as at the start. */
};

struct counter {
    struct views *views;
    struct proved_facts facts; /* Only once the families are needed. */
    VEC(struct balance) balances;
    const struct win_condition *indivisible; /* One that the start already fails. */
    int step;
};

static struct count_trend trend_of(const struct counter *counter, const struct selector *selector)
{
    const struct program *program = counter->views->program;
    if (is_constant_selector(program, selector))
        return (struct count_trend){0};
    if (selector->needs_all && selector->objects.count > 1)
        return (struct count_trend){true, true, 1};
    return find_count_trend(program, &selector->objects);
}

static struct selector all_looks(struct counter *counter, const struct selector *selector)
{
    struct arena *arena = counter->views->arena;
    const struct proved_facts *facts = &counter->facts;
    struct selector looks = {0};
    if (!facts->program)
        prove_facts(&counter->facts, arena, counter->views->program);
    for (int object = 0; !arena->failed && object < facts->program->game->objects.count; object++) {
        bool is_look = false;
        FOR_EACH (named, selector->objects)
            is_look |= *named == object || (facts->family_of[object] >= 0 &&
                                            facts->family_of[object] == facts->family_of[*named]);
        if (is_look)
            VEC_PUSH(arena, looks.objects, object);
    }
    return looks;
}

/* `supply` and `demand` are NULL for the numbers 0 and 1. */
static void add_balance(struct counter *counter, const struct win_condition *condition,
                        const struct selector *supply, const struct selector *demand)
{
    struct balance balance = {.condition = condition, .demand.number = 1};
    if (demand) {
        struct count_trend trend = trend_of(counter, demand);
        if (trend.may_fall)
            return;
        balance.demand.objects = *demand;
        balance.can_tip = trend.may_rise;
    }
    if (supply) {
        balance.supply.objects =
            trend_of(counter, supply).may_rise ? all_looks(counter, supply) : *supply;
        struct count_trend trend = trend_of(counter, &balance.supply.objects);
        if (trend.may_rise)
            return;
        balance.can_tip |= trend.may_fall;
        balance.supply.view = views_add(counter->views, &balance.supply.objects);
    }
    if (demand)
        balance.demand.view = views_add(counter->views, demand);
    VEC_PUSH(counter->views->arena, counter->balances, balance);
}

static int count_at_start(const struct counter *counter, const struct selector *selector)
{
    int words = counter->views->program->words;
    word *cells = ARENA_NEW(counter->views->arena, word, words);
    if (cells)
        origin_cells(counter->views->atoms, selector, cells);
    return cells ? bits_count(cells, words) : 0;
}

static void read_condition(struct counter *counter, const struct win_condition *condition)
{
    const struct selector *subject = &condition->subject, *place = &condition->place;
    if (condition->quantifier == WIN_SOME)
        add_balance(counter, condition, subject, NULL);
    if (condition->quantifier != WIN_NO && condition->has_place)
        add_balance(counter, condition, place, condition->quantifier == WIN_ALL ? subject : NULL);
    if (condition->quantifier != WIN_NO || condition->has_place)
        return;
    add_balance(counter, condition, NULL, subject);
    int step = trend_of(counter, subject).step;
    if (step > 1 && count_at_start(counter, subject) % step) {
        counter->indivisible = condition;
        counter->step = step;
    }
}

static int start_amount(const struct counter *counter, const struct amount *amount)
{
    return amount->view ? count_at_start(counter, &amount->objects) : amount->number;
}

static bool init(void *knowledge, const struct space *space, struct views *views)
{
    struct counter *counter = knowledge;
    counter->views = views;
    if (!only_conditions_win(space))
        return false;
    FOR_EACH (condition, space->program->game->wins)
        read_condition(counter, condition);
    int kept = 0;
    FOR_EACH (balance, counter->balances)
        if (balance->can_tip ||
            start_amount(counter, &balance->supply) < start_amount(counter, &balance->demand))
            counter->balances.at[kept++] = *balance;
    counter->balances.count = kept;
    return kept || counter->indivisible;
}

static int read_amount(const struct views *views, const struct amount *amount, const word *state,
                       word *scratch)
{
    int words = views->program->words;
    if (amount->view)
        view_read(views, amount->view, state, scratch, scratch + words);
    return amount->view ? bits_count(scratch, words) : amount->number;
}

static bool has_changed(const struct views *views, const struct amount *amount, const word *state,
                        const word *parent)
{
    return !parent || (amount->view && view_differs(views, amount->view, state, parent));
}

static void describe(const struct program *program, const struct balance *balance,
                     struct text *reason)
{
    text_put(reason, balance->supply.view ? "no rule raises the number of "
                                          : "no rule lowers the number of ");
    put_object_names(program,
                     balance->supply.view ? &balance->supply.objects : &balance->demand.objects,
                     reason);
    text_printf(reason, ", which does not fit the win condition on line %d",
                balance->condition->line);
}

static bool is_dead(const void *knowledge, const word *state, const word *parent, word *scratch,
                    struct text *reason)
{
    const struct counter *counter = knowledge;
    const struct views *views = counter->views;
    if (counter->indivisible && reason) {
        text_put(reason, "the number of ");
        put_object_names(views->program, &counter->indivisible->subject, reason);
        text_printf(reason, " only changes by multiples of %d, so it never gets to 0",
                    counter->step);
    }
    if (counter->indivisible)
        return true;
    FOR_EACH (balance, counter->balances) {
        if ((has_changed(views, &balance->supply, state, parent) ||
             has_changed(views, &balance->demand, state, parent)) &&
            read_amount(views, &balance->supply, state, scratch) <
                read_amount(views, &balance->demand, state, scratch)) {
            if (reason)
                describe(views->program, balance, reason);
            return true;
        }
    }
    return false;
}

const struct pruning counting_pruning = {
    .is_sound = true, .size = sizeof(struct counter), .init = init, .is_dead = is_dead};
