#include "generate/evolve/profile.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    FORMAT_VERSION = 1,
    FIRST_LENGTH = 3,
    LENGTH_STEP = 2,
    MOST_TRIES_TO_ADVANCE = 2,
    MAX_DIGITS = 9
};

void record_tries(struct arena *arena, struct profile *profile, int tries)
{
    struct route_target *target = &profile->target;
    VEC_PUSH(arena, profile->played, (struct played_puzzle){*target, tries});
    if (tries > MOST_TRIES_TO_ADVANCE)
        return;
    target->length = MIN(target->length + LENGTH_STEP, MAX_TARGET_LENGTH);
    if (target->length > 5 * target->loops + 3)
        target->loops++;
}

static void skip_blanks(const char **at)
{
    *at += strspn(*at, " \t");
}

static bool take_word(const char **at, const char *expected)
{
    skip_blanks(at);
    size_t length = strlen(expected);
    if (strncasecmp(*at, expected, length) != 0 || isalpha((unsigned char)(*at)[length]))
        return false;
    *at += length;
    return true;
}

static bool take_field(const char **at, const char *name, int *value)
{
    if (!take_word(at, name))
        return false;
    skip_blanks(at);
    size_t digits = strspn(*at, "0123456789");
    if (!digits || digits > MAX_DIGITS)
        return false;
    *value = (int)strtol(*at, NULL, 10);
    *at += digits;
    return true;
}

static bool take_target(const char **at, struct route_target *target)
{
    return take_field(at, "length", &target->length) && take_field(at, "loops", &target->loops);
}

static bool is_line_end(const char **at)
{
    skip_blanks(at);
    return !**at || **at == '\n';
}

/* Gives what is wrong with the line, or NULL. */
static const char *read_line(struct arena *arena, const char **at, struct profile *profile)
{
    struct played_puzzle puzzle;
    struct route_target *target = &profile->target;
    if (take_word(at, "played")) {
        if (!take_target(at, &puzzle.target) || !take_field(at, "tries", &puzzle.tries) ||
            !is_line_end(at))
            return "expected 'played length N loops N tries N'";
        VEC_PUSH(arena, profile->played, puzzle);
    } else if (take_word(at, "target")) {
        if (!take_target(at, target) || !is_line_end(at))
            return "expected 'target length N loops N'";
        if (target->length < 1 || target->length > MAX_TARGET_LENGTH ||
            target->loops > most_loops(target->length))
            return "no puzzle has that length and that many loops";
        if (!profile->is_new)
            return "there is a target already";
        profile->is_new = false;
    } else if (!is_line_end(at)) {
        return "expected 'played' or 'target'";
    }
    return NULL;
}

static pzs_status read_profile(struct generation *generation, const char *at,
                               struct profile *profile)
{
    int version, line = 1;
    if (!take_field(&at, "pzs-profile", &version) || !version)
        return refuse(generation, "profile:1: expected 'pzs-profile %d'", FORMAT_VERSION);
    if (version > FORMAT_VERSION)
        return refuse(generation,
                      "profile:1: it is of version %d, and this pzs knows only version %d", version,
                      FORMAT_VERSION);
    for (; *at; line++, at += *at == '\n') {
        const char *fault = read_line(&generation->arena, &at, profile);
        if (fault)
            return refuse(generation, "profile:%d: %s", line, fault);
    }
    if (profile->is_new)
        return refuse(generation, "profile:%d: it ends with no 'target' line", line);
    return generation->arena.failed ? PZS_NO_MEMORY : PZS_OK;
}

pzs_status load_profile(struct generation *generation, struct profile *profile)
{
    size_t length = 0;
    const char *file = parameter_text(generation, PROFILE_PARAMETER, &length);
    struct text text = {0};
    pzs_status status = PZS_OK;
    *profile = (struct profile){.is_new = true, .target.length = FIRST_LENGTH};
    if (file && !text_decode(&text, file, length) && !text.failed)
        status = refuse(generation, "profile: it is not text");
    else if (text.failed)
        status = PZS_NO_MEMORY;
    else if (text.length)
        status = read_profile(generation, text.bytes, profile);
    text_release(&text);
    return status;
}

pzs_status save_profile(struct generation *generation, const struct profile *profile)
{
    struct text file = {0};
    if (!parameter_text(generation, PROFILE_PARAMETER, NULL))
        return PZS_OK;
    text_printf(&file, "pzs-profile %d\n", FORMAT_VERSION);
    FOR_EACH (puzzle, profile->played)
        text_printf(&file, "played length %d loops %d tries %d\n", puzzle->target.length,
                    puzzle->target.loops, puzzle->tries);
    text_printf(&file, "target length %d loops %d\n", profile->target.length,
                profile->target.loops);
    pzs_status status =
        file.failed ? PZS_NO_MEMORY
                    : save_parameter(generation, PROFILE_PARAMETER, file.bytes, file.length);
    text_release(&file);
    return status;
}
