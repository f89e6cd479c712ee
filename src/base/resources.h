/* The memory and processors that this process may use. */
#ifndef PZS_BASE_RESOURCES_H
#define PZS_BASE_RESOURCES_H

#include <stddef.h>

/* Half of what the machine has, or of what the process's control group allows. */
size_t default_memory_limit(void);
/* Those that it may run on, and no more than its CPU quota can keep busy. */
int count_cores(void);

/* Where the kernel tells of control groups. Tests make their own. */
struct cgroup_files {
    const char *membership, *mount; /* As /proc/self/cgroup and /sys/fs/cgroup. */
};

/* The tightest limit of the process's group and those above it, or infinity. */
double cgroup_memory_bytes(struct cgroup_files files);
double cgroup_cores(struct cgroup_files files);

#endif
