#include "lang/check/names.h"

#include "base/hash.h"

#include <stdio.h>
#include <string.h>

enum { FIRST_SLOT_COUNT = 512 };

static int *find_slot(const struct names *names, const char *text)
{
    size_t mask = (size_t)names->slot_count - 1, at = hash_bytes(text, strlen(text)) & mask;
    while (names->slots[at] && strcmp(names->all.at[names->slots[at]].text, text) != 0)
        at = (at + 1) & mask;
    return &names->slots[at];
}

static bool grow_slots(struct names *names)
{
    int count = MAX(FIRST_SLOT_COUNT, 4 * names->slot_count);
    int *slots = ARENA_NEW(names->arena, int, count);
    if (!slots)
        return false;
    names->slots = slots;
    names->slot_count = count;
    for (int name = 1; name < names->all.count; name++)
        *find_slot(names, names->all.at[name].text) = name;
    return true;
}

void names_init(struct names *names, struct arena *arena)
{
#define AS_TEXT(name, text) text,
    static const char *const keywords[] = {KEYWORDS(AS_TEXT)};
#undef AS_TEXT
    *names = (struct names){.arena = arena};
    for (int i = 0; i < KEYWORD_COUNT; i++)
        VEC_PUSH(arena, names->all, (struct name){.text = keywords[i]});
    grow_slots(names);
}

void names_release(struct names *names)
{
    text_release(&names->scratch);
}

int names_find(const struct names *names, const char *text)
{
    return *find_slot(names, text);
}

int names_add(struct names *names, const char *text)
{
    if (!*text || (2 * names->all.count > names->slot_count && !grow_slots(names)))
        return KW_NONE;
    int *slot = find_slot(names, text);
    if (!*slot) {
        const char *copy = arena_string(names->arena, text, strlen(text));
        if (!copy || !VEC_RESERVE(names->arena, names->all, names->all.count + 1))
            return KW_NONE;
        names->all.at[names->all.count] = (struct name){.text = copy};
        *slot = names->all.count++;
    }
    return *slot;
}

static const char *spell(struct names *names, const struct source *source, struct span span,
                         bool keeps_case)
{
    const char *start = source_bytes(source, span.start);
    names->scratch.length = 0;
    if (keeps_case)
        text_add(&names->scratch, start, (size_t)(source_bytes(source, span.end) - start));
    else
        source_put_lower(source, span, &names->scratch);
    names->arena->failed |= names->scratch.failed;
    return names->scratch.failed ? NULL : names->scratch.bytes;
}

const char *names_spell(struct names *names, const struct source *source, struct span span)
{
    return spell(names, source, span, names->keeps_case);
}

int names_read(struct names *names, const struct source *source, struct span span)
{
    const char *text = names_spell(names, source, span);
    return text ? names_add(names, text) : KW_NONE;
}

int names_read_lower(struct names *names, const struct source *source, struct span span)
{
    const char *text = spell(names, source, span, false);
    return text ? names_add(names, text) : KW_NONE;
}

bool has_word(const char *words, const char *wanted)
{
    size_t length = strlen(wanted);
    if (!length || strchr(wanted, ' '))
        return false;
    for (const char *at = words; (at = strstr(at, wanted)); at++)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate)
{
    int length = (int)strlen(suggestion->misspelt), tolerance = (length + 1) / 3;
    if (length < 3 || (int)strlen(candidate) > length + tolerance)
        return;
    int distance = edit_distance(suggestion->misspelt, candidate);
    if (distance > 0 && distance <= MIN(tolerance, 3) &&
        (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

const char *suggestion_phrase(struct suggestion *suggestion)
{
    if (!suggestion->best)
        return "";
    snprintf(suggestion->phrase, sizeof suggestion->phrase, "; did you mean '%s'?",
             suggestion->best);
    return suggestion->phrase;
}
