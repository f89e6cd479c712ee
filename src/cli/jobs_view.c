#include "cli/jobs_view.h"

#include "base/clock.h"
#include "cli/answer.h"
#include "cli/output.h"

#include <sys/ioctl.h>
#include <unistd.h>

/* A quick run shows no flicker, and a long one is redrawn about as fast as one can read. */
#define SECONDS_BEFORE_FIRST 0.5
#define SECONDS_BETWEEN 0.2

enum { USUAL_ROWS = 24 };

struct jobs_view jobs_view_new(void)
{
    return (struct jobs_view){.is_wanted = isatty(STDERR_FILENO),
                              .next_time = clock_seconds() + SECONDS_BEFORE_FIRST};
}

void jobs_view_clear(struct jobs_view *view)
{
    if (view->lines > 1)
        fprintf(stderr, "\033[%dA", view->lines - 1);
    if (view->lines) {
        fputs("\r\033[J", stderr);
        fflush(stderr);
    }
    view->lines = 0;
}

/* The cursor cannot go back up past the top of the screen. */
static int rows_for_jobs(void)
{
    struct winsize size;
    return (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row ? size.ws_row
                                                                        : USUAL_ROWS) -
           2;
}

static bool is_shown(const struct job *job)
{
    return job->state != JOB_UNTRIED && !job->is_skipped;
}

static void print_job(const struct job *job, bool with_name)
{
    /* A job's own `run` may be changing its solution on another thread. */
    const pzs_solution *solution = job->run && job->state == JOB_RUNNING ? NULL : job->solution;
    if (with_name) {
        print_line_safely(stderr, job->name);
        fputs(": ", stderr);
    }
    fprintf(stderr, "level %d: ", job->level);
    if (solution && solution->verdict == PZS_SOLVABLE)
        fprintf(stderr, "solvable in %d move%s%s", solution->length,
                solution->length == 1 ? "" : "s", job->state == JOB_DONE ? "" : "; ");
    else if (job->state == JOB_DONE)
        fputs(solution ? verdict_name(solution->verdict) : "done", stderr);
    if (job->state != JOB_DONE)
        fprintf(stderr, "%s %.1f s, %.1f million states, no solution within %d moves",
                job->state == JOB_RUNNING ? "searching," : "waits its turn after",
                job->progress.seconds, (double)job->progress.states / 1e6,
                MAX(job->progress.lower_bound - 1, 0));
    fputc('\n', stderr);
}

void jobs_view_draw(struct jobs_view *view, const struct job *jobs, int count)
{
    if (!view->is_wanted || clock_seconds() < view->next_time)
        return;
    int by_state[JOB_DONE + 1] = {0}, shown = 0, rows = rows_for_jobs();
    bool has_many_games = false;
    FOR_EACH_IN (job, jobs, 0, count) {
        by_state[job->state]++;
        shown += is_shown(job);
        has_many_games |= job->game != jobs->game;
    }
    jobs_view_clear(view);
    fputs("\033[?7l", stderr); /* A line that wrapped could not be drawn over. */
    FOR_EACH_IN (job, jobs, 0, count) {
        if (is_shown(job) && view->lines < rows && (shown <= rows || job->state != JOB_DONE)) {
            print_job(job, has_many_games);
            view->lines++;
        }
    }
    fprintf(stderr, "%d open, %d untried, %d done. Ctrl-C prints what is known.\033[?7h",
            by_state[JOB_RUNNING] + by_state[JOB_WAITING], by_state[JOB_UNTRIED],
            by_state[JOB_DONE]);
    fflush(stderr);
    view->lines++;
    view->next_time = clock_seconds() + SECONDS_BETWEEN;
}
