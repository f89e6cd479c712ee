#ifndef PZS_BENCH_SCALING_H
#define PZS_BENCH_SCALING_H

/* Prints how the time for a turn grows from a level of about so many cells to one of ten times as
 * many, with as many things in each cell. Gives an exit status. */
int measure_scaling(int cells);

#endif
