/* Mechanics that block-pushing games are known for, as rules with gaps for a game's own names.
 *
 * A rule that takes over the player's move goes before the game's rules, and uses the movement up,
 * so it works however those are worded. Where the game has the plain pushing rule, that is replaced
 * instead, which is the change that a designer would make. A rule that acts on a moving piece goes
 * after the rule that sets the piece moving. */
#include "generate/mechanics/ideas.h"

#include <string.h>

enum place {
    PLACE_FIRST,    /* Before the game's rules. */
    PLACE_FOR_PUSH, /* In place of the plain pushing rule; or first, with `elsewhere` before it. */
    PLACE_REACTING, /* After the last rule that sets the mover moving. */
    PLACE_LAST,     /* At the end of the rules. */
};

/* $P is the player, $M a mover, $W a fixture and $G a goal. $p and $m are a cell that is free for
 * the player and for the mover. Each template is tried for every choice of the names that it has.
 */
static const struct template
{
    const char *name, *description;
    enum place place;
    const char *rules, *elsewhere;
    bool needs_push; /* It makes no sense for a mover that the player does not push. */
}
templates[] = {
    /* clang-format off */
    {"pull $M", "$P pulls $M and cannot push it", PLACE_FOR_PUSH,
     "[ < $P | $M ] -> [ < $P | < $M ]", "[ > $P | $M ] -> [ $P | $M ]", true},
    {"chain $M", "$M pushes $M, so a whole chain of them moves", PLACE_REACTING,
     "[ > $M | $M ] -> [ > $M | > $M ]", NULL, false},
    {"slide $M", "$M slides until it hits something", PLACE_REACTING,
     "[ > $M | $m ] -> [ | > $M ]", NULL, false},
    {"slide $M to $G", "$M slides until it hits something or reaches $G", PLACE_REACTING,
     "[ > $M | $m no $G ] -> [ | > $M ]", NULL, false},
    {"also pull $M", "$P also pulls $M when it steps away", PLACE_FIRST,
     "[ < $P | $M ] -> [ < $P | < $M ]", NULL, false},
    {"swap places $M", "$P swaps places with $M", PLACE_FOR_PUSH,
     "[ > $P | $M ] -> [ $M | $P ]", NULL, false},
    {"push $M", "$P pushes $M", PLACE_FIRST,
     "[ > $P | $M ] -> [ > $P | > $M ]", NULL, false},
    {"horizontal $M", "$P pushes $M only left and right", PLACE_FOR_PUSH,
     "horizontal [ > $P | $M ] -> [ > $P | > $M ]", "vertical [ > $P | $M ] -> [ $P | $M ]", true},
    {"vertical $M", "$P pushes $M only up and down", PLACE_FOR_PUSH,
     "vertical [ > $P | $M ] -> [ > $P | > $M ]", "horizontal [ > $P | $M ] -> [ $P | $M ]", true},
    {"kick $M", "$P kicks $M one cell and stays where it is", PLACE_FOR_PUSH,
     "[ > $P | $M ] -> [ $P | > $M ]", NULL, true},
    {"recoil $M", "$P recoils a step when it pushes $M", PLACE_FOR_PUSH,
     "[ > $P | $M ] -> [ < $P | > $M ]", NULL, true},
    {"deflect $M", "A push turns $M aside, to the left of $P", PLACE_FOR_PUSH,
     "[ > $P | $M ] -> [ $P | ^ $M ]", NULL, true},
    {"throw $M", "$P throws $M over its shoulder when there is room behind", PLACE_FIRST,
     "[ $m | > $P | $M ] -> [ $M | $P | ]", NULL, false},
    {"two cells $M", "$M moves two cells at a time where there is room", PLACE_REACTING,
     "[ > $M | $m | $m ] -> [ | | $M ]", NULL, false},
    {"slide horizontally $M", "$M slides when it goes left or right", PLACE_REACTING,
     "horizontal [ > $M | $m ] -> [ | > $M ]", NULL, false},
    {"slide vertically $M", "$M slides when it goes up or down", PLACE_REACTING,
     "vertical [ > $M | $m ] -> [ | > $M ]", NULL, false},
    {"pull horizontally $M", "$P also pulls $M, but only left and right", PLACE_FIRST,
     "horizontal [ < $P | $M ] -> [ < $P | < $M ]", NULL, false},
    {"pull vertically $M", "$P also pulls $M, but only up and down", PLACE_FIRST,
     "vertical [ < $P | $M ] -> [ < $P | < $M ]", NULL, false},
    {"drag $M", "$P drags $M along when it walks past", PLACE_FIRST,
     "[ perpendicular $P | $M ] -> [ perpendicular $P | perpendicular $M ]", NULL, false},
    {"swap horizontally $M", "$P swaps places with $M, but only left and right", PLACE_FIRST,
     "horizontal [ > $P | $M ] -> [ $M | $P ]", NULL, false},
    {"swap vertically $M", "$P swaps places with $M, but only up and down", PLACE_FIRST,
     "vertical [ > $P | $M ] -> [ $M | $P ]", NULL, false},
    {"hop horizontally $M", "$P hops over $M, but only left and right", PLACE_FIRST,
     "horizontal [ > $P | $M | $p ] -> [ | $M | $P ]", NULL, false},
    {"hop vertically $M", "$P hops over $M, but only up and down", PLACE_FIRST,
     "vertical [ > $P | $M | $p ] -> [ | $M | $P ]", NULL, false},
    {"swap when stuck $M $W", "$P swaps places with $M that is against $W", PLACE_FIRST,
     "[ > $P | $M | $W ] -> [ $M | $P | $W ]", NULL, false},
    {"push from afar $M", "$P also pushes $M from two cells away", PLACE_FIRST,
     "[ > $P | $p | $M ] -> [ > $P | | > $M ]", NULL, true},
    {"sticky $M", "$M takes along any $M that it touches", PLACE_REACTING,
     "[ moving $M | stationary $M ] -> [ moving $M | moving $M ]", NULL, false},
    {"cradle $M", "$M that hits $M stops, and sends that one on", PLACE_REACTING,
     "[ > $M | stationary $M ] -> [ $M | > $M ]", NULL, false},
    {"together $M", "When one $M moves, they all do", PLACE_REACTING,
     "[ > $M ] [ stationary $M ] -> [ > $M ] [ > $M ]", NULL, false},
    {"lock $M $G", "$M cannot leave $G once it is there", PLACE_REACTING,
     "[ > $M $G ] -> [ $M $G ]", NULL, false},
    {"vault $M $W", "$M jumps over a single $W", PLACE_REACTING,
     "[ > $M | $W | $m ] -> [ | $W | $M ]", NULL, false},
    {"gravity $M", "$M falls one cell a turn", PLACE_LAST,
     "down [ stationary $M | $m ] -> [ down $M | ]", NULL, false},
    {"ice $P", "$P slides until it hits something", PLACE_FIRST,
     "[ > $P | $p ] -> [ | > $P ]", NULL, false},
    {"ice horizontally $P", "$P slides when it goes left or right", PLACE_FIRST,
     "horizontal [ > $P | $p ] -> [ | > $P ]", NULL, false},
    {"ice vertically $P", "$P slides when it goes up or down", PLACE_FIRST,
     "vertical [ > $P | $p ] -> [ | > $P ]", NULL, false},
    {"stride $P", "$P takes two steps at once where there is room", PLACE_FIRST,
     "[ > $P | $p | $p ] -> [ | | $P ]", NULL, false},
    {"hop over $W", "$P hops over a single $W", PLACE_FIRST,
     "[ > $P | $W | $p ] -> [ | $W | $P ]", NULL, false},
    {"push $W", "$P pushes $W", PLACE_FIRST,
     "[ > $P | $W ] -> [ > $P | > $W ]", NULL, false},
    {"pull $W", "$P pulls $W when it steps away", PLACE_FIRST,
     "[ < $P | $W ] -> [ < $P | < $W ]", NULL, false},
    {"trail of $W", "$P leaves $W behind wherever it walks", PLACE_FIRST,
     "[ > $P | $p ] -> [ $W | $P ]", NULL, false},
    {"keep off $G", "$P cannot step onto an empty $G", PLACE_FIRST,
     "[ > $P | $G $p ] -> [ $P | $G ]", NULL, false},
    {"push $G", "$P pushes an empty $G", PLACE_FIRST,
     "[ > $P | $G $p | $p no $G ] -> [ > $P | | $G ]", NULL, false},
    {"never up $P", "$P cannot move up", PLACE_FIRST, "[ up $P ] -> [ $P ]", NULL, false},
    {"never left $P", "$P cannot move left", PLACE_FIRST, "[ left $P ] -> [ $P ]", NULL, false},
    /* clang-format on */
};

/* The names for one use of a template. Those that it lacks are NULL. */
struct filling {
    struct ideas *ideas;
    const struct noun *mover, *fixture, *goal;
};

static const char *fill(const struct filling *filling, const char *pattern)
{
    const struct vocabulary *vocabulary = filling->ideas->vocabulary;
    struct text text = {0};
    for (const char *at = pattern; *at; at++) {
        if (*at != '$') {
            text_add(&text, at, 1);
            continue;
        }
        char gap = *++at;
        const struct noun *noun = gap == 'P' || gap == 'p'   ? vocabulary->player
                                  : gap == 'M' || gap == 'm' ? filling->mover
                                  : gap == 'W'               ? filling->fixture
                                                             : filling->goal;
        if (noun)
            text_put(&text,
                     gap == 'p' || gap == 'm' ? free_cell_for(vocabulary, noun) : noun->text);
    }
    return arena_keep(filling->ideas->arena, &text);
}

static bool is_direction(const struct written_word *modifier)
{
    return modifier && !word_is(modifier, "no") && !word_is(modifier, "stationary") &&
           !word_is(modifier, "action") && !word_is(modifier, "random");
}

static bool sets_moving(const struct filling *filling, const struct statement *rule)
{
    wording words = read_wording(filling->ideas->arena, rule->text);
    FOR_EACH (token, words) {
        if (token->kind != WORD_NAME || !token->is_right ||
            !is_direction(modifier_of(&words, token)) ||
            !nouns_overlap(find_noun(filling->ideas->vocabulary, token->key), filling->mover))
            continue;
        const struct written_word *before = counterpart_of(&words, token);
        if (before && !is_direction(modifier_of(&words, before)))
            return true;
    }
    return false;
}

/* The rule `[ > Player | Mover ] -> [ > Player | > Mover ]`, in a group of its own. */
static const struct statement *find_plain_push(const struct filling *filling)
{
    const struct outline *outline = &filling->ideas->vocabulary->outline;
    const char *key =
        statement_key(filling->ideas->arena, fill(filling, "[ > $P | $M ] -> [ > $P | > $M ]"));
    FOR_EACH (rule, outline->statements)
        if (strcmp(rule->key, key) == 0 && rule->text[0] != '+' &&
            (rule == &VEC_LAST(outline->statements) || rule[1].text[0] != '+'))
            return rule;
    return NULL;
}

/* The end of the group of the last rule that sets the mover moving, or NULL. */
static const struct statement *find_last_cause(const struct filling *filling)
{
    const struct statement *last = NULL;
    FOR_EACH (rule, filling->ideas->vocabulary->outline.statements)
        if (rule->section == SECTION_RULES &&
            ((last && last + 1 == rule && rule->text[0] == '+') || sets_moving(filling, rule)))
            last = rule;
    return last;
}

static const struct statement *find_first_rule(const struct outline *outline)
{
    FOR_EACH (rule, outline->statements)
        if (rule->section == SECTION_RULES)
            return rule;
    return NULL;
}

/* What find_plain_push and find_last_cause give, since each is a pass over all the rules. */
struct anchors {
    const struct statement *push, *cause;
};

static void use_template(const struct filling *filling, const struct template *template,
                         struct anchors anchors)
{
    struct ideas *ideas = filling->ideas;
    const struct statement *first = find_first_rule(&ideas->vocabulary->outline);
    bool is_pushed = anchors.push || noun_has(ideas->vocabulary, filling->mover, TRAIT_PUSHED);
    if ((template->needs_push && !is_pushed) ||
        (template->place == PLACE_REACTING && !anchors.cause))
        return;
    const char *rules = fill(filling, template->rules), *changes;
    if (template->place == PLACE_FOR_PUSH && anchors.push) {
        changes = replacement(ideas, anchors.push, rules);
    } else {
        const char *anchor =
            template->place == PLACE_REACTING        ? change_line(ideas, "after", anchors.cause)
            : template->place != PLACE_LAST && first ? change_line(ideas, "before", first)
                                                     : "";
        const char *guard = template->elsewhere ? arena_format(ideas->arena, "add     %s\n",
                                                               fill(filling, template->elsewhere))
                                                : "";
        changes = arena_format(ideas->arena, "%s%sadd     %s\n", anchor, guard, rules);
    }
    add_idea(ideas, fill(filling, template->name), fill(filling, template->description), changes);
}

static void use_with_scenery(struct filling filling, const struct template *template,
                             struct anchors anchors)
{
    const struct vocabulary *vocabulary = filling.ideas->vocabulary;
    bool has_fixture = strstr(template->rules, "$W"), has_goal = strstr(template->rules, "$G");
    if (!has_fixture && !has_goal) {
        use_template(&filling, template, anchors);
        return;
    }
    FOR_EACH (noun, has_fixture ? vocabulary->fixtures : vocabulary->goals) {
        *(has_fixture ? &filling.fixture : &filling.goal) = *noun;
        use_template(&filling, template, anchors);
    }
}

static void use_templates(struct ideas *ideas, const struct noun *mover)
{
    struct filling filling = {.ideas = ideas, .mover = mover};
    struct anchors anchors = {0};
    if (mover)
        anchors = (struct anchors){find_plain_push(&filling), find_last_cause(&filling)};
    FOR_EACH_IN (template, templates, 0, COUNT_OF(templates))
        if ((strstr(template->rules, "$M") != NULL) == (mover != NULL))
            use_with_scenery(filling, template, anchors);
}

void add_mechanics(struct ideas *ideas)
{
    const noun_vec *movers = &ideas->vocabulary->movers;
    if (!ideas->vocabulary->player)
        return;
    if (movers->count)
        use_templates(ideas, movers->at[0]);
    use_templates(ideas, NULL);
    for (int i = 1; i < movers->count; i++)
        use_templates(ideas, movers->at[i]);
}
