/* What a terminal shows of the jobs whose results are not printed yet. It goes to standard error,
 * and is drawn over as it changes. */
#ifndef PZS_CLI_JOBS_VIEW_H
#define PZS_CLI_JOBS_VIEW_H

#include "cli/jobs.h"

struct jobs_view {
    bool is_wanted;
    double next_time;
    int lines; /* On the screen now. */
};

struct jobs_view jobs_view_new(void);
/* Does nothing if it was drawn a moment ago. */
void jobs_view_draw(struct jobs_view *view, const struct job *jobs, int count);
void jobs_view_clear(struct jobs_view *view);

#endif
