/* The list of ideas, and those that change layers and win conditions. */
#include "generate/mechanics/ideas.h"

#include <string.h>

enum { MAX_NAME_LENGTH = 48 };

static bool is_name_taken(const struct ideas *ideas, const char *name)
{
    FOR_EACH (idea, ideas->all)
        if (strcmp(idea->name, name) == 0)
            return true;
    return false;
}

static const char *make_file_name(const struct ideas *ideas, const char *words)
{
    char name[MAX_NAME_LENGTH + 1];
    int length = 0;
    for (const char *c = statement_key(ideas->arena, words); *c && length < MAX_NAME_LENGTH; c++) {
        if ((*c >= 'a' && *c <= 'z') || (*c >= '0' && *c <= '9'))
            name[length++] = *c;
        else if (length && name[length - 1] != '-')
            name[length++] = '-';
    }
    length -= length && name[length - 1] == '-';
    const char *unique = arena_format(ideas->arena, "%.*s", length, name);
    for (int number = 2; !ideas->arena->failed && is_name_taken(ideas, unique); number++)
        unique = arena_format(ideas->arena, "%.*s-%d", length, name, number);
    return unique;
}

void add_idea(struct ideas *ideas, const char *name, const char *description, const char *changes)
{
    struct idea idea = {make_file_name(ideas, name), description, changes};
    VEC_PUSH(ideas->arena, ideas->all, idea);
}

const char *change_line(const struct ideas *ideas, const char *verb,
                        const struct statement *statement)
{
    struct text line = {0};
    text_printf(&line, "%-7s ", verb);
    outline_quote(&ideas->vocabulary->outline, statement, &line);
    text_put(&line, "\n");
    return arena_keep(ideas->arena, &line);
}

const char *replacement(const struct ideas *ideas, const struct statement *statement,
                        const char *with)
{
    return arena_format(ideas->arena, "%swith    %s\n", change_line(ideas, "replace", statement),
                        with);
}

/* The layer's words but one, or only those of them that have a trait. */
static const char *list_layer(const struct ideas *ideas, const wording *words,
                              const struct written_word *except, unsigned traits, int most)
{
    struct text list = {0};
    FOR_EACH (token, *words)
        if (token != except &&
            (!traits ||
             noun_has(ideas->vocabulary, find_noun(ideas->vocabulary, token->key), traits)) &&
            most-- > 0)
            text_printf(&list, "%s%s", list.length ? ", " : "", token->text);
    return arena_keep(ideas->arena, &list);
}

static void split_layer(struct ideas *ideas, const struct statement *layer)
{
    enum { MOST_NAMED = 4 }; /* In a description, which is one line. */
    const struct vocabulary *vocabulary = ideas->vocabulary;
    const unsigned moves = TRAIT_PLAYER | TRAIT_MOBILE;
    struct arena *arena = ideas->arena;
    wording words = read_wording(arena, layer->text);
    FOR_EACH (token, words) {
        const struct noun *noun = find_noun(vocabulary, token->key);
        const char *met =
            list_layer(ideas, &words, token,
                       noun_has(vocabulary, noun, moves) ? TRAIT_DRAWN : moves, MOST_NAMED);
        if (!noun_has(vocabulary, noun, TRAIT_DRAWN) || !*met)
            continue;
        add_idea(ideas, arena_format(arena, "own layer %s", token->text),
                 arena_format(arena, "%s has its own layer, so it can share a cell with %s",
                              token->text, met),
                 arena_format(
                     arena, "%swith    %s\n",
                     replacement(ideas, layer, list_layer(ideas, &words, token, 0, words.count)),
                     token->text));
    }
}

void add_layer_edits(struct ideas *ideas)
{
    FOR_EACH (statement, ideas->vocabulary->outline.statements)
        if (statement->section == SECTION_LAYERS)
            split_layer(ideas, statement);
}

static void offer_win(struct ideas *ideas, const struct statement *old, const char *with)
{
    add_idea(ideas, arena_format(ideas->arena, "win %s", with),
             arena_format(ideas->arena, "A win takes '%s' in place of '%s'", with, old->text),
             replacement(ideas, old, with));
}

static void vary_win(struct ideas *ideas, const struct statement *win, bool has_others)
{
    struct arena *arena = ideas->arena;
    wording words = read_wording(arena, win->text);
    if (has_others)
        add_idea(ideas, arena_format(arena, "win without %s", win->text),
                 arena_format(arena, "A win no longer takes '%s'", win->text),
                 change_line(ideas, "without", win));
    if (words.count != 4 || word_is(words.at, "no"))
        return;
    const char *subject = words.at[1].text, *place = words.at[3].text;
    bool is_all = word_is(words.at, "all");
    offer_win(ideas, win,
              arena_format(arena, "%s %s on %s", is_all ? "Some" : "All", subject, place));
    offer_win(ideas, win, arena_format(arena, "All %s on %s", place, subject));
}

void add_win_edits(struct ideas *ideas)
{
    const struct vocabulary *vocabulary = ideas->vocabulary;
    FOR_EACH (statement, vocabulary->outline.statements)
        if (statement->section == SECTION_WINS)
            vary_win(ideas, statement, vocabulary->game->wins.count > 1);
    FOR_EACH (mover, vocabulary->movers) {
        FOR_EACH (goal, vocabulary->goals) {
            const char *added =
                arena_format(ideas->arena, "No %s on %s", (*mover)->text, (*goal)->text);
            add_idea(ideas, arena_format(ideas->arena, "win %s", added),
                     arena_format(ideas->arena, "A win also takes '%s'", added),
                     arena_format(ideas->arena, "add     %s\n", added));
        }
    }
}
