/* Slurm, systemd and containers limit a process through its control group. A limit binds every
 * group below it, so the walk goes from the process's own group up to the root. That also serves a
 * container which mounts its own group as the root, where the deeper folders do not exist. Both
 * versions are read, at their standard mount points, since a machine may mix them. */
#include "base/resources.h"

#include "base/memory.h"

#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static const struct cgroup_files system_files = {"/proc/self/cgroup", "/sys/fs/cgroup"};

/* Leaves an empty string if there is no such file. */
static void read_small_file(const char *path, char *text, size_t room)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t length = descriptor < 0 ? 0 : read(descriptor, text, room - 1);
    text[MAX(length, 0)] = '\0';
    if (descriptor >= 0)
        close(descriptor);
}

/* A file's first or second number. "max", -1 and a missing file all mean no limit. */
static double read_limit(const char *folder, const char *name, int index)
{
    char path[PATH_MAX + NAME_MAX], text[64];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    read_small_file(path, text, sizeof text);
    long long number = strtoll(index ? text + strcspn(text, " ") : text, NULL, 10);
    return number > 0 ? (double)number : INFINITY;
}

static double memory_of_group(const char *folder, bool is_version_2)
{
    return is_version_2
               ? fmin(read_limit(folder, "memory.max", 0), read_limit(folder, "memory.high", 0))
               : read_limit(folder, "memory.limit_in_bytes", 0);
}

static double cores_of_group(const char *folder, bool is_version_2)
{
    double quota = read_limit(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
    if (isinf(quota))
        return quota;
    return quota / read_limit(folder, is_version_2 ? "cpu.max" : "cpu.cfs_period_us", is_version_2);
}

static bool lists(char *controllers, const char *controller)
{
    while (controllers)
        if (strcmp(strsep(&controllers, ","), controller) == 0)
            return true;
    return false;
}

/* Lines are ID:CONTROLLERS:GROUP, and that of version 2 lists no controllers. */
static double tightest_limit(struct cgroup_files files, const char *controller,
                             double (*limit_of_group)(const char *folder, bool is_version_2))
{
    char membership[4096], folder[PATH_MAX];
    double tightest = INFINITY;
    read_small_file(files.membership, membership, sizeof membership);
    for (char *rest = membership; rest;) {
        char *group = strsep(&rest, "\n");
        strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        bool is_version_2 = controllers && !*controllers;
        if (!group || !(is_version_2 || lists(controllers, controller)))
            continue;
        for (char *end = group + (strcmp(group, "/") != 0 ? strlen(group) : 0); end;
             end = strrchr(group, '/')) {
            *end = '\0';
            snprintf(folder, sizeof folder, "%s/%s%s", files.mount, is_version_2 ? "" : controller,
                     group);
            tightest = fmin(tightest, limit_of_group(folder, is_version_2));
        }
    }
    return tightest;
}

double cgroup_memory_bytes(struct cgroup_files files)
{
    return tightest_limit(files, "memory", memory_of_group);
}

double cgroup_cores(struct cgroup_files files)
{
    return tightest_limit(files, "cpu", cores_of_group);
}

size_t default_memory_limit(void)
{
    double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    size_t bytes = (size_t)fmin(physical, cgroup_memory_bytes(system_files));
    struct rlimit addresses;
    if (getrlimit(RLIMIT_AS, &addresses) == 0) /* Each region asks for addresses up to the limit. */
        bytes = MIN(bytes, addresses.rlim_cur / 8);
    return bytes / 2;
}

int count_cores(void)
{
    cpu_set_t cores;
    int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return (int)fmax(1, fmin(count, ceil(cgroup_cores(system_files))));
}
