#include "generate/mechanics/wording.h"

#include "lang/formats/outline.h"

#include <string.h>

const char *arena_keep(struct arena *arena, struct text *text)
{
    const char *kept = arena_string(arena, text->bytes, text->length);
    arena->failed |= text->failed;
    text_release(text);
    return kept ? kept : "";
}

const char *arena_format(struct arena *arena, const char *format, ...)
{
    struct text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return arena_keep(arena, &text);
}

static bool is_among(const char *key, const char *const *keys, int count)
{
    FOR_EACH_IN (other, keys, 0, count)
        if (strcmp(key, *other) == 0)
            return true;
    return false;
}

static enum word_kind kind_of(const char *key, bool has_begun, bool is_inside)
{
    static const char *const marks[] = {"[", "]", "|", "->"};
    static const char *const modifiers[] = {
        ">",          "<",          "^",         "v",        "up",       "down",
        "left",       "right",      "moving",    "action",   "no",       "stationary",
        "horizontal", "orthogonal", "randomdir", "parallel", "vertical", "perpendicular",
        "random"};
    if (is_among(key, marks, COUNT_OF(marks)))
        return WORD_MARK;
    if (!is_inside)
        return has_begun ? WORD_COMMAND : WORD_PREFIX;
    if (strcmp(key, "...") == 0)
        return WORD_ELLIPSIS;
    return is_among(key, modifiers, COUNT_OF(modifiers)) ? WORD_MODIFIER : WORD_NAME;
}

static size_t word_length(const char *text)
{
    if (strchr("[]|=+", *text))
        return 1;
    if (strncmp(text, "->", 2) == 0)
        return 2;
    return strcspn(text, "[]|=,( \t");
}

/* A layer may have a comment between its names. */
static const char *skip_gaps(const char *text)
{
    for (int depth = 0; *text && (depth || strchr(", \t(", *text)); text++)
        depth += (*text == '(') - (*text == ')');
    return text;
}

wording read_wording(struct arena *arena, const char *text)
{
    wording words = {0};
    struct written_word token = {0};
    bool has_begun = false, is_inside = false;
    while (*(text = skip_gaps(text)) && !arena->failed) {
        size_t length = word_length(text);
        token.text = arena_format(arena, "%.*s", (int)length, text);
        token.key = *text == '+' ? "+" : statement_key(arena, token.text);
        token.kind = kind_of(token.key, has_begun, is_inside);
        if (token.kind == WORD_COMMAND && word_is(&token, "message")) {
            token.text = text;
            length = strlen(text);
        }
        VEC_PUSH(arena, words, token);
        text += length;
        is_inside = word_is(&token, "[") || (is_inside && !word_is(&token, "]"));
        has_begun |= is_inside;
        token.cell += word_is(&token, "|") || word_is(&token, "]");
        if (word_is(&token, "->"))
            token = (struct written_word){.is_right = true};
    }
    return arena->failed ? (wording){0} : words;
}

const char *write_wording(struct arena *arena, const wording *words)
{
    struct text text = {0};
    FOR_EACH (token, *words)
        if (*token->text)
            text_printf(&text, "%s%s", text.length ? " " : "", token->text);
    return arena_keep(arena, &text);
}

bool word_is(const struct written_word *token, const char *key)
{
    return token && strcmp(token->key, key) == 0;
}

struct written_word *modifier_of(const wording *words, const struct written_word *name)
{
    ptrdiff_t index = name - words->at;
    return index && words->at[index - 1].kind == WORD_MODIFIER ? &words->at[index - 1] : NULL;
}

struct written_word *counterpart_of(const wording *words, const struct written_word *name)
{
    FOR_EACH (token, *words)
        if (token->kind == WORD_NAME && token->is_right != name->is_right &&
            token->cell == name->cell && word_is(token, name->key) &&
            !word_is(modifier_of(words, token), "no"))
            return token;
    return NULL;
}
