/* The macro moves of a position, each with the features of the position that it leads to. */
#ifndef PZS_SEARCH_PUSHING_FEATURES_H
#define PZS_SEARCH_PUSHING_FEATURES_H

#include "search/pushing/deadlocks.h"
#include "search/pushing/packing.h"

/* Less is better in each, and they rank positions in this order. */
struct features {
    uint8_t out_of_plan;  /* Pieces that the next stage of the plan would cut off. */
    uint8_t unpacked;     /* Steps of the plan still to make. */
    uint8_t regions;      /* Connectivity: the areas of free cells. */
    uint8_t doors;        /* Room connectivity: pieces that stand in a passage. */
    uint8_t hotspots;     /* Pieces that keep another from some goal. */
    uint16_t confinement; /* Free cells that the player cannot reach. */
};

/* One piece is pushed any number of times. The player ends on `side` of it. */
struct macro_move {
    uint16_t from, to;
    uint8_t side;
    uint8_t advisors; /* For the search to fill, like the key. */
    uint64_t key;
    bool explores; /* The player can then reach cells that were closed. */
    struct features features;
};

/* A position, with what several tests need to know of it. */
struct position {
    struct cells pieces;
    struct obstacles obstacles;
    struct regions regions;
};

struct feature_tables {
    const struct floor *floor;
    struct push_deadlocks *deadlocks;
    struct cells doors;
    word *hinders, *hindered_by; /* By cell, a set of cells each: see find_hotspots. */
    struct routes routes;
    VEC(struct macro_move) moves;
    struct arena *arena;
};

/* False if the arena fails. */
bool feature_tables_init(struct feature_tables *tables, struct arena *arena,
                         struct push_deadlocks *deadlocks);
void set_position(const struct floor *floor, const word *pieces, int player,
                  struct position *position);
struct features find_features(const struct feature_tables *tables, const struct packing_plan *plan,
                              const struct position *position);
/* Fills tables->moves. */
void list_macro_moves(struct feature_tables *tables, const struct packing_plan *plan,
                      struct position *position);

#endif
