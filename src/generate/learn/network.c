/* The forward and backward passes, and Adam.
 *
 * Each convolution is one matrix product (im2col): the input under every place of the kernel is
 * copied into a row of `patches`, which is multiplied by the weights. Going back, the product with
 * the transposed weights gives a gradient for each patch, and overlapping patches are summed.
 * tests/test_network.c holds the gradients to finite differences. */
#include "generate/learn/network.h"

#include <math.h>
#include <string.h>

enum { WHOLE_INPUT = 0 };

static int image_size(struct image_shape shape)
{
    return shape.side * shape.side * shape.channels;
}

static int patch_size(const struct layer *layer)
{
    return layer->kernel * layer->kernel * layer->in.channels;
}

static int place_count(const struct pass *pass, const struct layer *layer)
{
    return pass->batch * layer->out.side * layer->out.side;
}

void network_plan(struct network *network, const struct blas *blas, struct image_shape input,
                  int output_count)
{
    /* A stride shrinks the image as the paper's pooling does, for a quarter of the work. */
    const struct {
        int kernel, stride, channels;
    } plan[LAYER_COUNT] = {
        {3, 1, 16}, {3, 2, 32}, {3, 1, 32}, {WHOLE_INPUT, 1, 96}, {WHOLE_INPUT, 1, output_count}};
    *network = (struct network){
        .blas = blas, .input_count = image_size(input), .output_count = output_count};
    for (int i = 0; i < LAYER_COUNT; i++) {
        struct layer *layer = &network->layers[i];
        layer->in = i ? layer[-1].out : input;
        layer->kernel = plan[i].kernel == WHOLE_INPUT ? layer->in.side : plan[i].kernel;
        layer->stride = plan[i].stride;
        layer->out.side = (layer->in.side - layer->kernel) / layer->stride + 1;
        layer->out.channels = plan[i].channels;
        layer->first_weight = network->parameter_count;
        layer->first_bias = layer->first_weight + patch_size(layer) * layer->out.channels;
        network->parameter_count = layer->first_bias + layer->out.channels;
    }
}

/* He's bounds. The last layer starts small, so that no step is preferred before it is tried. */
void network_randomise(const struct network *network, float *parameters, struct random *dice)
{
    memset(parameters, 0, (size_t)network->parameter_count * sizeof *parameters);
    for (int i = 0; i < LAYER_COUNT; i++) {
        const struct layer *layer = &network->layers[i];
        double bound = sqrt(6.0 / patch_size(layer)) * (i == LAYER_COUNT - 1 ? 0.1 : 1);
        for (int weight = layer->first_weight; weight < layer->first_bias; weight++)
            parameters[weight] = (float)((2 * random_fraction(dice) - 1) * bound);
    }
}

static bool is_dense(const struct layer *layer)
{
    return layer->kernel == layer->in.side;
}

static float *layer_input(const struct pass *pass, int index)
{
    return index ? pass->outputs[index - 1] : pass->input;
}

bool pass_init(struct pass *pass, struct arena *arena, const struct network *network, int batch)
{
    *pass = (struct pass){.network = network, .batch = batch};
    pass->input = ARENA_NEW(arena, float, batch * network->input_count);
    int largest = 0;
    for (int i = 0; i < LAYER_COUNT; i++) {
        const struct layer *layer = &network->layers[i];
        int size = place_count(pass, layer) * patch_size(layer);
        pass->patches[i] = is_dense(layer) ? NULL : ARENA_NEW(arena, float, size);
        pass->outputs[i] = ARENA_NEW(arena, float, batch *image_size(layer->out));
        largest = MAX(largest, size);
    }
    pass->patch_gradients = ARENA_NEW(arena, float, largest);
    return !arena->failed;
}

/* The index, in the layer's input, of the kernel's top left corner. */
static int corner_at(const struct layer *layer, int image, int y, int x)
{
    return image * image_size(layer->in) +
           (y * layer->in.side + x) * layer->stride * layer->in.channels;
}

static void gather_patches(const struct layer *layer, int batch, const float *images, float *patch)
{
    int run = layer->kernel * layer->in.channels, row_size = layer->in.side * layer->in.channels;
    for (int image = 0; image < batch; image++)
        for (int y = 0; y < layer->out.side; y++)
            for (int x = 0; x < layer->out.side; x++)
                for (int row = 0; row < layer->kernel; row++, patch += run)
                    memcpy(patch, images + corner_at(layer, image, y, x) + row * row_size,
                           (size_t)run * sizeof *patch);
}

/* Loops run in blocks of a fixed size, since -O2 makes vector code of no others. */
enum { BLOCK = 8 };

void add_floats(float *restrict to, const float *restrict from, int count)
{
    for (; count >= BLOCK; count -= BLOCK, to += BLOCK, from += BLOCK)
        for (int i = 0; i < BLOCK; i++)
            to[i] += from[i];
    for (int i = 0; i < count; i++)
        to[i] += from[i];
}

/* ReLU, and its derivative: `values` is kept where `gates` is positive. Hidden layers are whole
 * blocks wide. */
static void gate_floats(float *values, const float *gates, int count)
{
    for (; count > 0; count -= BLOCK, values += BLOCK, gates += BLOCK) {
        float block[BLOCK], open[BLOCK];
        memcpy(block, values, sizeof block);
        memcpy(open, gates, sizeof open);
        for (int i = 0; i < BLOCK; i++)
            block[i] = open[i] > 0 ? block[i] : 0;
        memcpy(values, block, sizeof block);
    }
}

static void scatter_patches(const struct layer *layer, int batch, const float *patch, float *images)
{
    int run = layer->kernel * layer->in.channels, row_size = layer->in.side * layer->in.channels;
    memset(images, 0, (size_t)(batch * image_size(layer->in)) * sizeof *images);
    for (int image = 0; image < batch; image++)
        for (int y = 0; y < layer->out.side; y++)
            for (int x = 0; x < layer->out.side; x++)
                for (int row = 0; row < layer->kernel; row++, patch += run)
                    add_floats(images + corner_at(layer, image, y, x) + row * row_size, patch, run);
}

static struct matrix patches_of(const struct pass *pass, int index)
{
    const struct layer *layer = &pass->network->layers[index];
    return (struct matrix){is_dense(layer) ? layer_input(pass, index) : pass->patches[index],
                           place_count(pass, layer), patch_size(layer), false};
}

static struct matrix weights_of(const struct layer *layer, const float *parameters)
{
    return (struct matrix){parameters + layer->first_weight, patch_size(layer), layer->out.channels,
                           false};
}

float *pass_forward(struct pass *pass, const float *parameters)
{
    for (int i = 0; i < LAYER_COUNT; i++) {
        const struct layer *layer = &pass->network->layers[i];
        int places = place_count(pass, layer), channels = layer->out.channels;
        float *output = pass->outputs[i];
        if (!is_dense(layer))
            gather_patches(layer, pass->batch, layer_input(pass, i), pass->patches[i]);
        multiply(pass->network->blas, patches_of(pass, i), weights_of(layer, parameters), output);
        for (int place = 0; place < places; place++)
            add_floats(output + place * channels, parameters + layer->first_bias, channels);
        if (i < LAYER_COUNT - 1)
            gate_floats(output, output, places * channels);
    }
    return pass->outputs[LAYER_COUNT - 1];
}

void pass_backward(struct pass *pass, const float *parameters, float *gradient)
{
    const struct blas *blas = pass->network->blas;
    for (int i = LAYER_COUNT - 1; i >= 0; i--) {
        const struct layer *layer = &pass->network->layers[i];
        int places = place_count(pass, layer), channels = layer->out.channels;
        struct matrix gradients = {pass->outputs[i], places, channels, false};
        multiply(blas, transposed(patches_of(pass, i)), gradients, gradient + layer->first_weight);
        memset(gradient + layer->first_bias, 0, (size_t)channels * sizeof *gradient);
        for (int place = 0; place < places; place++)
            add_floats(gradient + layer->first_bias, gradients.at + place * channels, channels);
        if (!i)
            break;
        multiply(blas, gradients, transposed(weights_of(layer, parameters)), pass->patch_gradients);
        gate_floats(pass->patch_gradients, patches_of(pass, i).at, places * patch_size(layer));
        scatter_patches(layer, pass->batch, pass->patch_gradients, pass->outputs[i - 1]);
    }
}

void adam_step(struct adam *adam, float *parameters, const float *gradient, int count, double rate)
{
    /* The means of an idle weight would decay to subnormal numbers, which are very slow. */
    const float mean_decay = 0.9F, square_decay = 0.999F, floor = 1e-12F;
    double steps = (double)++adam->steps;
    float step = (float)(rate * sqrt(1 - pow(square_decay, steps)) / (1 - pow(mean_decay, steps)));
    for (int i = 0; i < count; i++) {
        float slope = gradient[i] + floor;
        adam->mean[i] = mean_decay * adam->mean[i] + (1 - mean_decay) * slope;
        adam->square[i] = square_decay * adam->square[i] + (1 - square_decay) * slope * slope;
        parameters[i] -= step * adam->mean[i] / (sqrtf(adam->square[i]) + 1e-8F);
    }
}
