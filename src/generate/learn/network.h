/* A convolutional network: three convolutions and two dense layers, with ReLU between them.
 * A dense layer is a convolution as large as its input, so there is one kind of layer. Images are
 * square, and stored by row, then column, then channel. */
#ifndef PZS_GENERATE_LEARN_NETWORK_H
#define PZS_GENERATE_LEARN_NETWORK_H

#include "base/hash.h"
#include "base/memory.h"
#include "generate/learn/blas.h"

enum { LAYER_COUNT = 5, LEAST_INPUT_SIDE = 9 };

struct image_shape {
    int side, channels;
};

struct layer {
    struct image_shape in, out;
    int kernel, stride;
    int first_weight, first_bias; /* Among the parameters. */
};

/* Only the plan. The parameters are an array apart, so that there can be several sets. */
struct network {
    const struct blas *blas;
    struct layer layers[LAYER_COUNT];
    int input_count, output_count, parameter_count;
};

void network_plan(struct network *network, const struct blas *blas, struct image_shape input,
                  int output_count);
void network_randomise(const struct network *network, float *parameters, struct random *dice);

/* Room for one thread to take a batch through the network, and back. */
struct pass {
    const struct network *network;
    int batch;
    float *input;
    float *patches[LAYER_COUNT]; /* A row for each place of the kernel. */
    float *outputs[LAYER_COUNT];
    float *patch_gradients; /* Of one layer at a time. */
};

bool pass_init(struct pass *pass, struct arena *arena, const struct network *network, int batch);
/* From pass->input. Gives the outputs, image by image. */
float *pass_forward(struct pass *pass, const float *parameters);
/* The caller has overwritten those outputs with the slope of the loss at each. */
void pass_backward(struct pass *pass, const float *parameters, float *gradient);

void add_floats(float *restrict to, const float *restrict from, int count);

/* The optimiser's running means of each gradient, and of its square. */
struct adam {
    float *mean, *square;
    uint64_t steps;
};

void adam_step(struct adam *adam, float *parameters, const float *gradient, int count, double rate);

#endif
