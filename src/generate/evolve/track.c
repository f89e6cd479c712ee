/* Between routes and the game: binds the game's objects to roles, sets the target, and draws the
 * course that comes nearest to it. */
#include "generate/evolve/track.h"

#include "generate/evolve/course.h"
#include "generate/evolve/evolve.h"
#include "pzs/edit.h"

#include <limits.h>
#include <stdlib.h>

enum {
    DEFAULT_LENGTH = 7,
    MAX_COURSES_BUILT = 300, /* A short cut spoils a course, so another is tried. */
    TIGHT_COURSES =
        10, /* The first tries are compact; later ones are roomy, with fewer short cuts. */
    ROUTES_TRIED = 30, /* The best ones take turns, as some routes cannot be laid at all. */
};

/* The objects that play each role, unless the user names others. */
static const struct {
    const char *name, *objects[2];
} default_roles[TRACK_ROLE_COUNT] = {
    {"wall", {"wall"}},
    {"floor", {NULL}},
    {"flag", {"flag"}},
    {"goal", {"goal"}},
    {"tray", {"tray"}},
    {"car-up", {"carup", "chalkup"}},
    {"car-right", {"carright", "chalkright"}},
    {"car-down", {"cardown", "chalkdown"}},
    {"car-left", {"carleft", "chalkleft"}},
    {"spare-up", {"spareup"}},
    {"spare-right", {"spareright"}},
    {"spare-down", {"sparedown"}},
    {"spare-left", {"spareleft"}},
};

static pzs_status find_track_roles(struct generation *generation, struct track_plan *plan)
{
    for (int role = 0; role < TRACK_ROLE_COUNT; role++) {
        int_vec *objects = &plan->roles[role];
        *objects = named_role(generation, default_roles[role].name);
        if (objects->count)
            continue;
        if (role == TRACK_FLOOR && generation->game->background >= 0)
            VEC_PUSH(&generation->arena, *objects, generation->game->background);
        FOR_EACH_IN (name, default_roles[role].objects, 0, 2) {
            int object = *name ? pzs_game_find_object(generation->game, *name) : 0;
            if (object < 0)
                return misfit(generation, "it has no object %s for the role %s, as toycar.pzs has",
                              *name, default_roles[role].name);
            if (*name)
                VEC_PUSH(&generation->arena, *objects, object);
        }
    }
    return generation->arena.failed ? PZS_NO_MEMORY : PZS_OK;
}

static pzs_status take_result(struct generation *generation, struct profile *profile)
{
    int tries = parameter_int(generation, "tries", 0, 1, INT16_MAX);
    if (!tries)
        return PZS_OK;
    if (profile->is_new)
        return refuse(generation, "--tries tells how the last puzzle went, so it needs a --profile "
                                  "for which one has been made");
    if (generation->options->shard_count > 1)
        return refuse(generation, "--tries cannot go with --shard, as each shard would record it");
    record_tries(&generation->arena, profile, tries);
    return generation->arena.failed ? PZS_NO_MEMORY : PZS_OK;
}

static pzs_status set_target(struct generation *generation, struct profile *profile)
{
    struct route_target *target = &profile->target;
    if (!parameter_text(generation, PROFILE_PARAMETER, NULL))
        *target = (struct route_target){DEFAULT_LENGTH, 1};
    target->length = parameter_int(generation, "length", target->length, 1, MAX_TARGET_LENGTH);
    target->loops = parameter_int(
        generation, "loops", MIN(target->loops, most_loops(target->length)), 0, MAX_TARGET_LENGTH);
    if (target->loops > most_loops(target->length))
        return refuse(generation, "--loops %d needs a length of at least %d, not %d", target->loops,
                      HEADING_COUNT * target->loops + 1, target->length);
    return PZS_OK;
}

static pzs_status open_track(struct generation *generation)
{
    struct track_plan *plan = ARENA_NEW(&generation->arena, struct track_plan, 1);
    pzs_status status = plan ? find_track_roles(generation, plan) : PZS_NO_MEMORY;
    if (status == PZS_OK)
        status = load_profile(generation, &plan->profile);
    if (status == PZS_OK)
        status = take_result(generation, &plan->profile);
    if (status == PZS_OK)
        status = set_target(generation, &plan->profile);
    if (status == PZS_OK)
        generation->plan = plan;
    return status;
}

static void put(pzs_board *board, int x, int y, const int_vec *objects)
{
    FOR_EACH (object, *objects)
        pzs_board_set(board, x, y, *object, true);
}

static int role_at(const struct course *course, int x, int y)
{
    static const int roles[] = {[GROUND_WALL] = TRACK_WALL,
                                [GROUND_BARE] = TRACK_FLOOR,
                                [GROUND_FLAG] = TRACK_FLAG,
                                [GROUND_GOAL] = TRACK_GOAL};
    if (x >= COURSE_SIDE)
        return TRACK_WALL;
    int ground = course->ground[y * COURSE_SIDE + x];
    return ground == GROUND_START ? TRACK_CAR + course->heading : roles[ground];
}

/* The course within a wall, and the tray beneath. Tiles lie there by heading, since the order of
 * their use is the answer. */
static pzs_board *draw_course(const struct generation *generation, const struct course *course)
{
    const struct track_plan *plan = generation->plan;
    const struct route *route = &course->drive.route;
    int width = course->right - course->left + 3, tray = course->bottom - course->top + 3;
    int height = tray + (route->length + width - 1) / width, laid = 0;
    pzs_board *board = board_new(generation->game, width, height, NULL);
    if (!board)
        return NULL;
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            int role =
                y < tray ? role_at(course, course->left - 1 + x, course->top - 1 + y) : TRACK_TRAY;
            put(board, x, y, &plan->roles[TRACK_FLOOR]);
            put(board, x, y, &plan->roles[role]);
        }
    }
    for (int heading = 0; heading < HEADING_COUNT; heading++) {
        FOR_EACH_IN (tile, route->tiles, 0, route->length) {
            if (*tile == heading) {
                put(board, laid % width, tray + laid / width, &plan->roles[TRACK_SPARE + heading]);
                laid++;
            }
        }
    }
    return board;
}

/* The chalk need go no further than to lay the last tile. */
static void write_moves(const struct course *course, struct text *moves)
{
    const struct drive *drive = &course->drive;
    for (int leg = 0; leg <= drive->route.length; leg++)
        for (int i = 0; i < (leg < drive->route.length ? drive->legs[leg] : 1); i++)
            text_add(moves, &"urdl"[leg_heading(course, drive, leg)], 1);
    text_put(moves, "x");
}

static int miss_of(const struct course *course, struct route_target target)
{
    const struct route *route = &course->drive.route;
    return abs(route->length - target.length) + abs(count_loops(route) - target.loops);
}

/* Gives the best one's miss, or INT_MAX if none could be built. */
static int build_best_course(struct worker *worker, const struct population *routes,
                             struct course *best)
{
    const struct track_plan *plan = worker->generation->plan;
    int least = INT_MAX, choices = MIN(routes->feasible_count, ROUTES_TRIED);
    for (int i = 0; choices && i < MAX_COURSES_BUILT && (least || !best->is_minimal); i++) {
        struct course course;
        if (least < INT_MAX && !keep_working(worker->generation, 0))
            break;
        if (!build_course(genome_at(routes, i % choices), i >= TIGHT_COURSES, &worker->dice,
                          &course))
            continue;
        remove_superfluous_tiles(&course);
        int miss = miss_of(&course, plan->profile.target);
        if (miss < least || (miss == least && course.is_minimal && !best->is_minimal)) {
            *best = course;
            least = miss;
        }
    }
    return least;
}

void offer_track(struct worker *worker, const struct population *routes)
{
    struct course course = {0};
    if (build_best_course(worker, routes, &course) < INT_MAX)
        offer_state(worker, &course, score_state(worker, &course));
}

static void draw(struct worker *worker, const void *state, struct candidate *level)
{
    const struct course *course = state;
    if (!(level->board = draw_course(worker->generation, course)))
        worker->status = PZS_NO_MEMORY;
    write_moves(course, &level->moves);
    add_fact(level, "tiles", course->drive.route.length);
    add_fact(level, "loops", count_loops(&course->drive.route));
    add_fact(level, "all_tiles_needed", course->is_minimal);
}

static double score(struct worker *worker, const void *state)
{
    const struct track_plan *plan = worker->generation->plan;
    return -miss_of(state, plan->profile.target);
}

static const pzs_parameter parameters[] = {
    {"length", "N", "track: tiles in the solution, up to 40 (default 7, or as the profile says)",
     PZS_PARAMETER_TEXT},
    {"loops", "N", "track: loops in the solution (default 1, or as the profile says)",
     PZS_PARAMETER_TEXT},
    {PROFILE_PARAMETER, "FILE",
     "track: a player's record, which sets the target; it is made if need be",
     PZS_PARAMETER_KEPT_FILE},
    {"tries", "N", "track: how many that player needed for the last puzzle", PZS_PARAMETER_TEXT},
    {0},
};

const struct construction track_construction = {
    .name = "track",
    .parameters = parameters,
    .score_name = "nearness",
    .open = open_track,
    .draw = draw,
    .score = score,
};
