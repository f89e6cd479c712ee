/* Applies a list of changes to a game's text, and compiles the result.
 *
 * A change names its statement by what it says and not by its line, so it survives edits elsewhere.
 * The changes are made to the text because the text is what a designer adopts. Each line of the new
 * text remembers where it came from, so that a diagnostic points into a file that the user has. */
#include "lang/formats/changes.h"

#include "base/recode.h"
#include "lang/formats/outline.h"
#include "lang/game.h"
#include "pzs/swap.h"

#include <stdlib.h>
#include <string.h>

enum verb { VERB_REPLACE, VERB_WITH, VERB_WITHOUT, VERB_ADD, VERB_AFTER, VERB_BEFORE, VERB_COUNT };

static const char *const verbs[VERB_COUNT] = {"replace", "with",  "without",
                                              "add",     "after", "before"};

/* Edits at one place are made in this order. */
enum placing { PLACE_BEFORE, PLACE_INSTEAD, PLACE_AFTER };

struct edit {
    size_t start, end; /* In the game's text. */
    enum placing placing;
    int order;
    const char *text;
    struct span from; /* In the list of changes; empty for an edit that follows from another. */
    bool is_rule;
};

/* A line of the new text is a line of the game, or else the text of an edit. */
struct origin {
    int game_line;
    const struct edit *edit;
};

struct changer {
    pzs_dialect dialect;
    bool is_fork; /* Before the changes. */
    struct arena arena;
    struct source list;
    struct report report;
    struct outline outline;
    VEC(struct edit) edits;
    bool *is_changed, *is_removed; /* By statement. */
    /* The last `replace`, `after` or `before`, while lines may still follow it. */
    enum verb open_verb;
    const struct statement *anchor;
    struct span opened_at;
    int followers;
    struct text text;
    VEC(struct origin) origins;
    size_t copied; /* Of the game's text. */
    int game_line;
};

/* The next line that is not blank, a comment or a row of '='; empty at the end. */
static struct span next_line(const struct source *list, int *at)
{
    for (int depth = 0; *at < list->shape.count; ++*at) {
        unsigned char c = list->shape.at[*at];
        if (!depth && !strchr("(= \n", c)) {
            struct span line = {*at, source_whole_line(list, *at).end};
            *at = line.end;
            return source_trim(list, line);
        }
        depth += (c == '(') - (c == ')' && depth);
    }
    return (struct span){0, 0};
}

/* Takes the word off the front of the line, if it stands there. */
static bool take_word(const struct source *list, struct span *line, const char *expected)
{
    int end = line->start + (int)strlen(expected);
    if (end > line->end || memcmp(list->shape.at + line->start, expected, strlen(expected)) != 0 ||
        !strchr(" \n([", list->shape.at[end]))
        return false;
    *line = source_trim(list, (struct span){end, line->end});
    return true;
}

static bool has_changes_heading(const struct source *list, int *at)
{
    struct span line = next_line(list, at);
    return take_word(list, &line, "changes");
}

int find_changes(const pzs_source *sources, int count)
{
    int found = 0;
    for (int i = 1; i < count && !found; i++) {
        if (sources[i].kind != PZS_SOURCE_VARIANT || sources[i].length > PZS_MAX_SOURCE_BYTES)
            continue;
        struct arena arena = {0};
        struct source list = {0};
        int at = 0;
        source_add(&list, &arena, sources[i].text, sources[i].length);
        found = arena.failed ? -1 : has_changes_heading(&list, &at) ? i : 0;
        source_release(&list);
        arena_release(&arena);
    }
    return found;
}

/* Takes "#2" off the front of a quotation, and gives its number; 0 if it has none. */
static long take_ordinal(const char **text)
{
    if (**text != '#' || (*text)[1] < '1' || (*text)[1] > '9')
        return 0;
    char *end;
    long ordinal = strtol(*text + 1, &end, 10);
    *text = end;
    return ordinal;
}

static const struct statement *find_statement(struct changer *changer, struct span at)
{
    const char *text = source_copy(&changer->list, &changer->arena, at);
    if (!text)
        return NULL;
    long ordinal = take_ordinal(&text), count = 0;
    const char *key = statement_key(&changer->arena, text);
    const struct statement *found = NULL, *second = NULL;
    FOR_EACH (statement, changer->outline.statements) {
        if (strcmp(statement->key, key) != 0)
            continue;
        found = ++count == MAX(ordinal, 1) ? statement : found;
        second = count == 2 ? statement : second;
    }
    if (found && second && !ordinal) {
        report_fatal(&changer->report, at,
                     "the game says this on line %d and again on line %d; put #1 or #2 before it",
                     found->line, second->line);
        return NULL;
    }
    if (!found && count)
        report_fatal(&changer->report, at, "the game does not say this %ld times", ordinal);
    else if (!found)
        report_fatal(&changer->report, at,
                     "the game has no such rule, win condition, layer, legend line or option");
    return found;
}

static void add_edit(struct changer *changer, struct edit edit)
{
    edit.order = changer->edits.count;
    if (edit.text)
        VEC_PUSH(&changer->arena, changer->edits, edit);
}

/* Where a line can go after a statement: past its comment, unless that goes on to the next line. */
static size_t place_after(const struct outline *outline, const struct statement *statement)
{
    size_t end = statement->end;
    int depth = 0;
    for (; outline->text[end] != '\n'; end++)
        depth += (outline->text[end] == '(') - (outline->text[end] == ')' && depth);
    return depth ? statement->end : end;
}

static void place_line(struct changer *changer, const struct statement *statement,
                       enum placing placing, struct span from)
{
    size_t start =
        placing == PLACE_AFTER ? place_after(&changer->outline, statement) : statement->start;
    add_edit(changer, (struct edit){.start = start,
                                    .end = placing == PLACE_INSTEAD ? statement->end : start,
                                    .placing = placing,
                                    .text = source_copy(&changer->list, &changer->arena, from),
                                    .from = from,
                                    .is_rule = statement->section == SECTION_RULES});
}

static enum section section_for(const struct source *list, struct span line)
{
    size_t length = (size_t)(line.end - line.start);
    const unsigned char *text = list->shape.at + line.start;
    if (memchr(text, '[', length) || memchr(text, '>', length))
        return SECTION_RULES;
    if (take_word(list, &line, "all") || take_word(list, &line, "some") ||
        take_word(list, &line, "any") || take_word(list, &line, "no"))
        return SECTION_WINS;
    return memchr(text, '=', length) ? SECTION_LEGEND : SECTION_RULES;
}

static void add_at_end(struct changer *changer, struct span line)
{
    enum section section = section_for(&changer->list, line);
    size_t end = changer->outline.heading_ends[section];
    struct statement last = {.section = section, .start = end, .end = end};
    FOR_EACH (statement, changer->outline.statements)
        if (statement->section == section)
            last = *statement;
    if (last.end)
        place_line(changer, &last, PLACE_AFTER, line);
    else
        report_fatal(&changer->report, line, "the game lacks the section that this belongs in");
}

static void close_change(struct changer *changer)
{
    if (changer->open_verb != VERB_COUNT && !changer->followers)
        report_fatal(&changer->report, changer->opened_at, "'%s' needs a line '%s ...' below it",
                     verbs[changer->open_verb],
                     verbs[changer->open_verb == VERB_REPLACE ? VERB_WITH : VERB_ADD]);
    changer->open_verb = VERB_COUNT;
}

static void open_change(struct changer *changer, enum verb verb, struct span line)
{
    close_change(changer);
    changer->anchor = find_statement(changer, line);
    changer->open_verb = verb == VERB_WITHOUT ? VERB_COUNT : verb;
    changer->opened_at = line;
    changer->followers = 0;
    if (!changer->anchor || verb == VERB_AFTER || verb == VERB_BEFORE)
        return;
    ptrdiff_t index = changer->anchor - changer->outline.statements.at;
    if (changer->is_changed[index])
        report_fatal(&changer->report, line, "line %d of the game is changed twice",
                     changer->anchor->line);
    changer->is_changed[index] = true;
    changer->is_removed[index] = verb == VERB_WITHOUT;
    if (verb == VERB_WITHOUT)
        place_line(changer, changer->anchor, PLACE_INSTEAD, (struct span){0, 0});
}

/* `is_joined` says that the line stands right below the one before it. */
static void read_change(struct changer *changer, struct span line, bool is_joined)
{
    struct span whole = line;
    enum verb verb = 0;
    while (verb < VERB_COUNT && !take_word(&changer->list, &line, verbs[verb]))
        verb++;
    bool is_placed = changer->open_verb == VERB_AFTER || changer->open_verb == VERB_BEFORE;
    if (verb == VERB_COUNT) {
        report_fatal(&changer->report, whole,
                     "a change starts with replace, with, without, add, after or before");
    } else if (line.start == line.end) {
        report_fatal(&changer->report, whole, "expected a rule after '%s'", verbs[verb]);
    } else if (verb == VERB_WITH && changer->open_verb != VERB_REPLACE) {
        report_fatal(&changer->report, whole, "'with' needs a line 'replace ...' above it");
    } else if (verb == VERB_WITH ||
               (verb == VERB_ADD && is_placed && (is_joined || !changer->followers))) {
        enum placing placing = changer->open_verb == VERB_BEFORE          ? PLACE_BEFORE
                               : verb == VERB_WITH && !changer->followers ? PLACE_INSTEAD
                                                                          : PLACE_AFTER;
        changer->followers++;
        if (changer->anchor)
            place_line(changer, changer->anchor, placing, line);
    } else if (verb == VERB_ADD) {
        close_change(changer);
        add_at_end(changer, line);
    } else {
        open_change(changer, verb, line);
    }
}

/* When a group loses its first rule, the next one opens it, so it takes over `random`. */
static void mend_groups(struct changer *changer)
{
    const char *opening = NULL;
    for (int i = 0; i < changer->outline.statements.count; i++) {
        const struct statement *rule = &changer->outline.statements.at[i];
        if (rule->section != SECTION_RULES)
            continue;
        if (rule->text[0] != '+') {
            const char *random = strstr(rule->key, "random");
            bool is_random = random && random < rule->key + strcspn(rule->key, "[");
            opening = !changer->is_removed[i] ? NULL : is_random ? "random " : "";
        } else if (opening && !changer->is_removed[i]) {
            if (!changer->is_changed[i])
                add_edit(changer, (struct edit){.start = rule->start,
                                                .end = rule->start + strspn(rule->text, "+ \t"),
                                                .placing = PLACE_INSTEAD,
                                                .text = opening});
            opening = NULL;
        }
    }
}

static void read_changes(struct changer *changer)
{
    int at = 0, last_line = 0;
    changer->open_verb = VERB_COUNT;
    if (!has_changes_heading(&changer->list, &at)) {
        report_fatal(&changer->report, (struct span){0, 0}, "expected the heading CHANGES");
        return;
    }
    struct span heading = source_whole_line(&changer->list, at);
    for (struct span line; (line = next_line(&changer->list, &at)).end && !changer->arena.failed &&
                           !report_is_full(&changer->report);) {
        int number = source_line_at(&changer->list, line.start);
        read_change(changer, line, number == last_line + 1);
        last_line = number;
    }
    close_change(changer);
    if (!last_line)
        report_fatal(&changer->report, heading, "no change follows this heading");
    mend_groups(changer);
}

static int compare_edits(const void *a, const void *b)
{
    const struct edit *x = a, *y = b;
    if (x->start != y->start)
        return x->start < y->start ? -1 : 1;
    return x->placing != y->placing ? (int)x->placing - (int)y->placing : x->order - y->order;
}

static void start_line(struct changer *changer)
{
    VEC_PUSH(&changer->arena, changer->origins, (struct origin){changer->game_line, NULL});
}

static void copy_game_up_to(struct changer *changer, size_t end)
{
    const char *text = changer->outline.text;
    text_add(&changer->text, text + changer->copied, end - changer->copied);
    for (; changer->copied < end; changer->copied++) {
        if (text[changer->copied] == '\n') {
            changer->game_line++;
            start_line(changer);
        }
    }
}

static void make_edit(struct changer *changer, const struct edit *edit)
{
    copy_game_up_to(changer, edit->start);
    if (edit->placing == PLACE_AFTER) {
        text_put(&changer->text, "\n");
        start_line(changer);
    }
    text_put(&changer->text, edit->text);
    if (edit->from.end && changer->origins.count)
        VEC_LAST(changer->origins).edit = edit;
    if (edit->placing == PLACE_BEFORE) {
        text_put(&changer->text, "\n");
        start_line(changer);
    }
    changer->copied = edit->end;
}

/* Leaves the new text in the changer, unless its report is fatal or its arena has failed. */
static void apply_changes(struct changer *changer, pzs_source game, pzs_source list)
{
    struct arena *arena = &changer->arena;
    changer->report = (struct report){.source = &changer->list, .arena = arena};
    source_add(&changer->list, arena, list.text, list.length);
    arena->failed |= !outline_read(&changer->outline, game.text, game.length, changer->is_fork);
    changer->is_changed = ARENA_NEW(arena, bool, changer->outline.statements.count + 1);
    changer->is_removed = ARENA_NEW(arena, bool, changer->outline.statements.count + 1);
    if (!arena->failed)
        read_changes(changer);
    if (arena->failed || changer->report.fatal)
        return;
    qsort(changer->edits.at, (size_t)changer->edits.count, sizeof(struct edit), compare_edits);
    changer->game_line = 1;
    start_line(changer);
    FOR_EACH (edit, changer->edits)
        make_edit(changer, edit);
    copy_game_up_to(changer, strlen(changer->outline.text));
    arena->failed |= changer->text.failed;
}

/* Points a diagnostic of the new text at the file that the line came from. Unlike a game of old, a
 * change has no players who depend on its errors being borne with. */
static void carry_back(struct changer *changer, pzs_diag diag, int changes)
{
    if (diag.source) {
        diag.source += diag.source >= changes;
    } else if (diag.line >= 1 && diag.line <= changer->origins.count) {
        struct origin origin = changer->origins.at[diag.line - 1];
        diag.line = origin.game_line;
        if (origin.edit) {
            int start = origin.edit->from.start;
            int shift = start - source_whole_line(&changer->list, start).start -
                        (diag.text_column == 1 ? (int)strspn(diag.line_text, " \t") : 0);
            diag.source = changes;
            diag.line = source_line_at(&changer->list, start);
            diag.column = MAX(1, diag.column + shift);
            diag.text_column += shift;
            changer->report.fatal |= diag.is_error;
        }
    }
    VEC_PUSH(&changer->arena, changer->report.items, diag);
}

/* The compiler drops some misshapen rules with only a warning. */
static void check_rules_were_kept(struct changer *changer, const pzs_game *game)
{
    for (int line = 1; line <= changer->origins.count; line++) {
        const struct edit *edit = changer->origins.at[line - 1].edit;
        bool is_kept = !edit || !edit->is_rule || !strchr(edit->text, '[');
        for (int i = 0; !is_kept && i < game->written_rules.count; i++)
            is_kept = game->written_rules.at[i].line == line;
        if (!is_kept)
            report_fatal(&changer->report, edit->from,
                         "the game would ignore this rule, since its brackets do not pair");
    }
}

static pzs_status compile_new_text(struct changer *changer, const pzs_source *sources, int count,
                                   int changes, pzs_diags *found, pzs_game **out)
{
    pzs_source rest[PZS_MAX_SOURCES] = {
        {PZS_SOURCE_GAME, changer->text.bytes, changer->text.length}};
    for (int i = 1; i < count - 1; i++)
        rest[i] = sources[i + (i >= changes)];
    pzs_status status = pzs_compile_dialect(rest, count - 1, changer->dialect, found, out);
    if (status == PZS_OK)
        check_rules_were_kept(changer, *out);
    return status;
}

static pzs_status change_and_compile(struct changer *changer, const pzs_source *sources, int count,
                                     int changes, pzs_diags *diags, pzs_game **out)
{
    char *unwrapped = NULL;
    pzs_diags *found = pzs_diags_new();
    pzs_source game = sources[0];
    pzs_status status = pzs_page_source(game.text, game.length, &unwrapped);
    changer->arena.failed |= !found || status == PZS_NO_MEMORY;
    if (unwrapped)
        game = (pzs_source){PZS_SOURCE_GAME, unwrapped, strlen(unwrapped)};
    apply_changes(changer, game, sources[changes]);
    status = PZS_UNPLAYABLE;
    if (!changer->arena.failed && !changer->report.fatal)
        status = compile_new_text(changer, sources, count, changes, found, out);
    FOR_EACH (own, changer->report.items)
        own->source = changes;
    for (int i = 0; found && i < pzs_diags_count(found); i++)
        carry_back(changer, *pzs_diags_at(found, i), changes);
    if (changer->arena.failed || !report_publish(&changer->report, diags))
        status = PZS_NO_MEMORY;
    else if (status == PZS_OK && changer->report.fatal)
        status = PZS_UNPLAYABLE;
    if (status != PZS_OK) {
        pzs_game_free(*out);
        *out = NULL;
    }
    pzs_diags_free(found);
    pzs_string_free(unwrapped);
    return status;
}

static void changer_release(struct changer *changer)
{
    text_release(&changer->text);
    source_release(&changer->list);
    arena_release(&changer->outline.arena);
    arena_release(&changer->arena);
}

pzs_status compile_with_changes(const pzs_source *sources, int count, int changes,
                                pzs_dialect dialect, pzs_diags *diags, pzs_game **out)
{
    if (sources[0].length > PZS_MAX_SOURCE_BYTES)
        return pzs_compile_sources(sources, 1, diags, out); /* It words the refusal. */
    pzs_game *unchanged = NULL;
    if (dialect == PZS_DIALECT_AUTO &&
        pzs_compile_dialect(sources, 1, dialect, NULL, &unchanged) == PZS_NO_MEMORY)
        return PZS_NO_MEMORY;
    struct changer changer = {.is_fork =
                                  unchanged ? unchanged->is_fork : dialect == PZS_DIALECT_NEXT};
    changer.dialect = changer.is_fork ? PZS_DIALECT_NEXT : dialect;
    pzs_game_free(unchanged);
    pzs_status status = change_and_compile(&changer, sources, count, changes, diags, out);
    changer_release(&changer);
    return status;
}

pzs_status pzs_game_change(const pzs_game *game, const char *changes, size_t changes_length,
                           pzs_diags *diags, char **out, size_t *length)
{
    *out = NULL;
    *length = 0;
    if (changes_length > PZS_MAX_SOURCE_BYTES)
        return PZS_BAD_ARGUMENT;
    const pzs_source sources[] = {{PZS_SOURCE_GAME, game->layout.bytes, game->layout.length},
                                  {PZS_SOURCE_VARIANT, changes, changes_length}};
    struct changer changer = {.dialect = game->is_fork ? PZS_DIALECT_NEXT : PZS_DIALECT_AUTO,
                              .is_fork = game->is_fork};
    struct text text = {0};
    pzs_game *changed = NULL;
    pzs_status status = change_and_compile(&changer, sources, 2, 1, diags, &changed);
    if (status == PZS_OK &&
        !text_recode(&text, game->layout.bytes, game->layout.length, changer.text.bytes))
        status = text.failed ? PZS_NO_MEMORY : PZS_BAD_ARGUMENT;
    if (status == PZS_OK) {
        *length = text.length;
        *out = text_take(&text);
        status = *out ? PZS_OK : PZS_NO_MEMORY;
    }
    text_release(&text);
    pzs_game_free(changed);
    changer_release(&changer);
    return status;
}

pzs_status pzs_game_quote_line(const pzs_game *game, int line, char **out)
{
    struct outline outline;
    struct text text = {0};
    bool is_read = outline_read(&outline, game->layout.bytes, game->layout.length, game->is_fork);
    const struct statement *statement = is_read ? outline_at_line(&outline, line) : NULL;
    if (statement)
        outline_quote(&outline, statement, &text);
    *out = statement ? text_take(&text) : NULL;
    text_release(&text);
    arena_release(&outline.arena);
    return *out ? PZS_OK : is_read && !statement ? PZS_BAD_ARGUMENT : PZS_NO_MEMORY;
}
