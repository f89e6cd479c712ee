/* Changes to a word or two of one rule. They reach the mechanics that no template foresees.
 *
 * Authors often write one mechanic several times, once for each direction or colour. A change to
 * one of those alone would be a fault and no mechanic, so rules of one shape that stand close
 * together are changed together. */
#include "generate/mechanics/ideas.h"

#include "analyze/mechanics/live_rules.h"
#include "base/hash.h"

#include <string.h>

enum {
    MAX_SIBLING_GAP = 6, /* Statements. A mechanic for one colour seldom takes more. */
    MAX_IDEAS = 2000,    /* Far more than can be tried; it keeps a huge game from stalling here. */
};

/* One kind of edit, made to each of a set of sibling rules. */
struct joint_edit {
    const char *kind, *name, *effect, *changes;
    int rules;
};

typedef VEC(struct joint_edit) joint_edits;

struct editor {
    joint_edits *edits;
    int sibling; /* How many came before this rule. */
    struct ideas *ideas;
    struct arena *arena;
    const struct statement *rule;
    wording words;      /* An edit changes their texts, and offer() puts those back. */
    const char **texts; /* As written. */
};

/* The name starts with a word for the kind of edit. The first sibling words the edit for all. */
static void join_edit(struct editor *editor, const char *name, const char *effect,
                      const char *change)
{
    const char *kind = arena_format(editor->arena, "%.*s", (int)strcspn(name, " "), name);
    FOR_EACH (edit, *editor->edits) {
        if (edit->rules == editor->sibling && strcmp(edit->kind, kind) == 0) {
            edit->changes = arena_format(editor->arena, "%s\n%s", edit->changes, change);
            edit->rules++;
            return;
        }
    }
    if (!editor->sibling)
        VEC_PUSH(editor->arena, *editor->edits, (struct joint_edit){kind, name, effect, change, 1});
}

static void offer(struct editor *editor, const char *name, const char *effect)
{
    join_edit(
        editor, name, effect,
        replacement(editor->ideas, editor->rule, write_wording(editor->arena, &editor->words)));
    for (int i = 0; i < editor->words.count; i++)
        editor->words.at[i].text = editor->texts[i];
}

static void prepend(struct editor *editor, struct written_word *token, const char *text)
{
    token->text = arena_format(editor->arena, "%s %s", text, token->text);
}

static struct written_word *find_word(const struct editor *editor, enum word_kind kind,
                                      const char *key)
{
    FOR_EACH (token, editor->words)
        if (token->kind == kind && word_is(token, key))
            return token;
    return NULL;
}

static const struct noun *noun_of(const struct editor *editor, const struct written_word *token)
{
    return token->kind == WORD_NAME ? find_noun(editor->ideas->vocabulary, token->key) : NULL;
}

/* Whether a player can see the thing for what it is, as against a marker that rules keep. */
static bool is_evident(const struct editor *editor, const struct written_word *token)
{
    return noun_has(editor->ideas->vocabulary, noun_of(editor, token), TRAIT_SEEN) &&
           noun_has(editor->ideas->vocabulary, noun_of(editor, token),
                    TRAIT_PLAYER | TRAIT_PIECE | TRAIT_OBSTACLE | TRAIT_TERRAIN | TRAIT_GOAL);
}

static void edit_directions(struct editor *editor)
{
    static const char *const opposites[][2] = {
        {"horizontal", "vertical"}, {"vertical", "horizontal"}, {"up", "down"}, {"down", "up"},
        {"left", "right"},          {"right", "left"}};
    bool is_limited = false;
    FOR_EACH_IN (pair, opposites, 0, COUNT_OF(opposites)) {
        struct written_word *token = find_word(editor, WORD_PREFIX, (*pair)[0]);
        if (!token)
            continue;
        is_limited = true;
        token->text = "";
        offer(editor, "any direction",
              arena_format(editor->arena, "acts in every direction, not only %s", (*pair)[0]));
        token->text = (*pair)[1];
        offer(editor, "turned",
              arena_format(editor->arena, "says %s in place of %s", (*pair)[1], (*pair)[0]));
    }
    struct written_word *opening = find_word(editor, WORD_MARK, "[");
    if (is_limited || !opening ||
        !(find_word(editor, WORD_MARK, "|") || find_word(editor, WORD_MODIFIER, ">")))
        return;
    prepend(editor, opening, "horizontal");
    offer(editor, "horizontal", "acts only left and right");
    prepend(editor, opening, "vertical");
    offer(editor, "vertical", "acts only up and down");
}

static void edit_reach(struct editor *editor)
{
    bool has_gap = find_word(editor, WORD_ELLIPSIS, "..."), is_changed = false;
    FOR_EACH (token, editor->words) {
        if (token->kind == WORD_ELLIPSIS && token != &VEC_LAST(editor->words)) {
            token[0].text = token[1].text = "";
            is_changed = true;
        } else if (!has_gap && word_is(token, "|") && !token->cell) {
            token->text = "| ... |";
            is_changed = true;
        }
    }
    if (is_changed)
        offer(editor, has_gap ? "adjacent" : "distant",
              has_gap ? "acts only on neighbours" : "acts at any distance along a line");
}

/* Turns round a movement that the rule gives. */
static void edit_movement(struct editor *editor, struct written_word *name)
{
    struct written_word *given = modifier_of(&editor->words, name);
    const struct written_word *before = counterpart_of(&editor->words, name);
    bool is_forward = word_is(given, ">");
    if (!before || !(is_forward || word_is(given, "<")) ||
        word_is(modifier_of(&editor->words, before), given->key))
        return;
    given->text = is_forward ? "<" : ">";
    offer(editor, "reverse", arena_format(editor->arena, "sends %s the opposite way", name->text));
    given->text = "^";
    offer(editor, "aside", arena_format(editor->arena, "sends %s aside", name->text));
}

/* Makes a push of a pull, or a pull of a push. */
static void edit_arrows(struct editor *editor)
{
    bool has_cause = false, has_effect = false;
    FOR_EACH (token, editor->words) {
        bool is_arrow =
            token->kind == WORD_MODIFIER && (word_is(token, ">") || word_is(token, "<"));
        has_cause |= is_arrow && !token->is_right;
        has_effect |= is_arrow && token->is_right && token->cell;
    }
    if (!has_cause || !has_effect || !find_word(editor, WORD_MARK, "|"))
        return;
    bool pulls = !find_word(editor, WORD_MODIFIER, ">");
    FOR_EACH (token, editor->words)
        if (token->kind == WORD_MODIFIER && (word_is(token, ">") || word_is(token, "<")))
            token->text = word_is(token, ">") ? "<" : ">";
    offer(editor, pulls ? "push" : "pull",
          pulls ? "pushes in place of pulling" : "acts on a step away, not a step towards");
}

static void edit_condition(struct editor *editor, struct written_word *name)
{
    struct written_word *modifier = modifier_of(&editor->words, name);
    if (!word_is(modifier, "no") || !is_evident(editor, name))
        return;
    const char *text = name->text;
    FOR_EACH (token, editor->words)
        if (token->kind == WORD_NAME && token->cell == name->cell && word_is(token, name->key) &&
            word_is(modifier_of(&editor->words, token), "no"))
            token[0].text = token[-1].text = "";
    offer(editor, arena_format(editor->arena, "despite %s", text),
          arena_format(editor->arena, "is no longer stopped by %s", text));
}

/* Keeps a thing that the rule uses up. */
static void edit_loss(struct editor *editor, const struct written_word *name)
{
    if (word_is(modifier_of(&editor->words, name), "no") ||
        !noun_has(editor->ideas->vocabulary, noun_of(editor, name), TRAIT_DRAWN))
        return;
    struct written_word *end = NULL;
    FOR_EACH (token, editor->words) {
        if (token->is_right && nouns_overlap(noun_of(editor, token), noun_of(editor, name)))
            return;
        if (token->is_right && token->cell == name->cell &&
            (word_is(token, "|") || word_is(token, "]")))
            end = token;
    }
    if (!end)
        return;
    prepend(editor, end, name->text);
    offer(editor, arena_format(editor->arena, "keep %s", name->text),
          arena_format(editor->arena, "leaves %s in place", name->text));
}

/* Whether the left side is one row of three or more cells that each hold the same name. */
static bool is_row_of_a_kind(const struct editor *editor)
{
    const struct written_word *first = NULL;
    int cells = 0;
    FOR_EACH (token, editor->words) {
        if (token->is_right || token->kind == WORD_PREFIX || token->kind == WORD_MARK)
            continue;
        first = first ? first : token;
        if (token->kind != WORD_NAME || token->cell != cells++ || !word_is(token, first->key))
            return false;
    }
    return cells >= 3;
}

static void edit_row(struct editor *editor)
{
    if (!is_row_of_a_kind(editor))
        return;
    FOR_EACH (token, editor->words)
        if (token->cell == 0 && (token->kind == WORD_NAME || word_is(token, "|")))
            token->text = "";
    offer(editor, "shorter row", "needs one fewer in a row");
    const char *first = "";
    FOR_EACH (token, editor->words) {
        first = token->kind == WORD_NAME ? token->text : word_is(token, "[") ? "" : first;
        if (token->cell == 0 && word_is(token, "|"))
            token->text = arena_format(editor->arena, "| %s%s|", first, *first ? " " : "");
    }
    offer(editor, "longer row", "needs one more in a row");
}

static void edit_timing(struct editor *editor)
{
    struct written_word *late = find_word(editor, WORD_PREFIX, "late");
    if (late && editor->rule->text[0] != '+') {
        late->text = "";
        offer(editor, "delayed", "acts at the start of the next turn");
    }
}

/* Empty if the rule asks only about markers: a change to it would be a fault, not a mechanic. */
static const char *name_subject(const struct editor *editor)
{
    enum { MOST_NAMED = 3 };
    const struct written_word *named[MOST_NAMED];
    int count = 0;
    FOR_EACH (token, editor->words) {
        bool is_new = !token->is_right && count < MOST_NAMED && is_evident(editor, token) &&
                      !word_is(modifier_of(&editor->words, token), "no");
        for (int i = 0; i < count; i++)
            is_new &= !word_is(token, named[i]->key);
        if (is_new)
            named[count++] = token;
    }
    struct text subject = {0};
    for (int i = 0; i < count; i++)
        text_printf(&subject, "%s%s", !i ? "" : i + 1 < count ? ", " : " and ", named[i]->text);
    return arena_keep(editor->arena, &subject);
}

/* Such a rule is one stage of a mechanism, which merely fails without it or with it out of turn. */
static bool handles_markers(const struct editor *editor)
{
    FOR_EACH (token, editor->words) {
        const struct noun *noun = noun_of(editor, token);
        if (noun && noun->objects.count && !noun_has(editor->ideas->vocabulary, noun, TRAIT_SEEN))
            return true;
    }
    return false;
}

static void edit_rule(struct editor *editor)
{
    editor->texts = ARENA_NEW(editor->arena, const char *, editor->words.count);
    if (editor->arena->failed)
        return;
    for (int i = 0; i < editor->words.count; i++)
        editor->texts[i] = editor->words.at[i].text;
    if (!handles_markers(editor)) {
        join_edit(editor, "without", "is gone",
                  change_line(editor->ideas, "without", editor->rule));
        edit_timing(editor);
    }
    edit_directions(editor);
    edit_arrows(editor);
    edit_reach(editor);
    edit_row(editor);
    FOR_EACH (token, editor->words) {
        if (token->kind == WORD_NAME && token->is_right) {
            edit_movement(editor, token);
        } else if (token->kind == WORD_NAME) {
            edit_condition(editor, token);
            edit_loss(editor, token);
        }
    }
}

/* A hash of a rule without its absolute directions and its commands. Each name stands for the place
 * of its first use. */
static uint64_t shape_of(const wording *words)
{
    uint64_t shape = 1;
    int place = 0;
    FOR_EACH (token, *words) {
        if (token->kind == WORD_COMMAND || word_is(token, "+"))
            continue;
        const struct written_word *first = words->at;
        while (!word_is(first, token->key))
            first++;
        bool is_absolute = word_is(token, "up") || word_is(token, "down") ||
                           word_is(token, "left") || word_is(token, "right");
        shape = hash_step(shape + (uint64_t)place++,
                          token->kind == WORD_NAME ? (uint64_t)(token - first)
                          : is_absolute            ? 0
                                                   : hash_bytes(token->key, strlen(token->key)));
    }
    return shape;
}

static void edit_siblings(struct ideas *ideas, const int_vec *siblings)
{
    struct arena *arena = ideas->arena;
    joint_edits edits = {0};
    const char *subject = "";
    for (int i = 0; i < siblings->count; i++) {
        const struct statement *rule = &ideas->vocabulary->outline.statements.at[siblings->at[i]];
        struct editor editor = {&edits, i, ideas, arena, rule, read_wording(arena, rule->text),
                                NULL};
        subject = i ? subject : name_subject(&editor);
        if (!*subject)
            return;
        edit_rule(&editor);
    }
    const char *others = siblings->count > 1
                             ? arena_format(arena, ", with %d more like it,", siblings->count - 1)
                             : "";
    FOR_EACH (edit, edits)
        if (edit->rules == siblings->count)
            add_idea(ideas, arena_format(arena, "%s %s", edit->name, subject),
                     arena_format(arena, "The rule for %s%s %s", subject, others, edit->effect),
                     edit->changes);
}

void add_rule_edits(struct ideas *ideas, const enum rule_use *uses, enum rule_use wanted)
{
    const struct vocabulary *vocabulary = ideas->vocabulary;
    const struct statement *statements = vocabulary->outline.statements.at;
    int count = vocabulary->outline.statements.count;
    uint64_t *shapes =
        ARENA_NEW(ideas->arena, uint64_t, count); /* 0 for no rule, or a taken one. */
    for (int i = 0; shapes && i < count; i++) {
        if (statements[i].section == SECTION_RULES &&
            rule_on_line(vocabulary->game, statements[i].line) >= 0) {
            wording words = read_wording(ideas->arena, statements[i].text);
            shapes[i] = shape_of(&words);
        }
    }
    for (int first = 0; shapes && first < count && ideas->all.count < MAX_IDEAS; first++) {
        uint64_t shape = shapes[first];
        int_vec siblings = {0};
        enum rule_use use = RULE_IRRELEVANT;
        for (int i = first, last = first; shape && i < count && i <= last + MAX_SIBLING_GAP; i++) {
            if (shapes[i] != shape)
                continue;
            VEC_PUSH(ideas->arena, siblings, i);
            use = MAX(use, uses[rule_on_line(vocabulary->game, statements[i].line)]);
            shapes[last = i] = 0;
        }
        if (use == wanted)
            edit_siblings(ideas, &siblings);
    }
}
