/* One level built for training, and what each choice in it turned out to be worth. */
#ifndef PZS_GENERATE_LEARN_EPISODE_H
#define PZS_GENERATE_LEARN_EPISODE_H

#include "generate/learn/agent.h"

struct choice {
    int step;
    float best_value; /* Of any step from that state, by the network that played. */
    float reward;     /* Up to the next choice. */
    float target;     /* What the step's value should become. */
};

/* A zeroed episode is ready, and may be used again and again. Release its arena. */
struct episode {
    struct arena arena;
    VEC(struct choice) choices;
    VEC(char) states; /* One for each choice, end to end, and then the finished one. */
    double score;
};

/* `exploration` is the share of steps that are random. It sets all of the choices but their
 * targets.
 */
pzs_status play_episode(struct generation *generation, struct actor *actor, struct random dice,
                        double exploration, struct episode *episode);

/* Scores differ in scale by thousands from measure to measure, and a network learns best from
 * rewards of about 1. So a level's utility is held against that of random levels. */
struct baseline {
    double mean, unit;
};

double utility_of(double score);
void set_targets(struct episode *episode, struct baseline baseline, double discount);

#endif
