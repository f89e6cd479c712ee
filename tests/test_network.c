/* The network's arithmetic, held to plain sums and to finite differences. */
#include "support.h"

#include "generate/learn/network.h"

#include <math.h>

enum { SIDE = 11, CHANNELS = 3, OUTPUTS = 5, BATCH = 3 };

static struct arena arena;
static struct blas blas;
static struct network network;
static struct pass pass;
static struct random dice = {1};
static float *parameters, *gradient, targets[BATCH * OUTPUTS];

static void set_up(void)
{
    cr_assert(blas_open(&blas));
    network_plan(&network, &blas, (struct image_shape){SIDE, CHANNELS}, OUTPUTS);
    parameters = ARENA_NEW(&arena, float, network.parameter_count);
    gradient = ARENA_NEW(&arena, float, network.parameter_count);
    cr_assert(pass_init(&pass, &arena, &network, BATCH));
    network_randomise(&network, parameters, &dice);
    FOR_EACH_IN (parameter, parameters, 0, network.parameter_count)
        *parameter += (float)(random_fraction(&dice) - 0.5) / 50;
    FOR_EACH_IN (input, pass.input, 0, BATCH * network.input_count)
        *input = (float)random_fraction(&dice);
    FOR_EACH_IN (target, targets, 0, BATCH * OUTPUTS)
        *target = (float)random_fraction(&dice);
}

static void tear_down(void)
{
    arena_release(&arena);
    blas_close(&blas);
}

TestSuite(network, .init = set_up, .fini = tear_down);

static double plain_unit(const struct layer *layer, const double *in, int y, int x, int channel)
{
    double sum = parameters[layer->first_bias + channel];
    const float *weight = parameters + layer->first_weight + channel;
    for (int row = y * layer->stride; row < y * layer->stride + layer->kernel; row++)
        for (int column = x * layer->stride; column < x * layer->stride + layer->kernel; column++)
            for (int i = 0; i < layer->in.channels; i++, weight += layer->out.channels)
                sum += *weight * in[(row * layer->in.side + column) * layer->in.channels + i];
    return sum;
}

/* In double precision and with no BLAS, so that small differences of it mean something. */
static double plain_loss(void)
{
    static double images[2][SIDE * SIDE * 32];
    double loss = 0;
    for (int image = 0; image < BATCH; image++) {
        for (int i = 0; i < network.input_count; i++)
            images[0][i] = pass.input[image * network.input_count + i];
        for (int i = 0; i < LAYER_COUNT; i++) {
            const struct layer *layer = &network.layers[i];
            int side = layer->out.side, channels = layer->out.channels;
            for (int at = 0; at < side * side * channels; at++) {
                double sum = plain_unit(layer, images[i % 2], at / channels / side,
                                        at / channels % side, at % channels);
                images[!(i % 2)][at] = i < LAYER_COUNT - 1 && sum < 0 ? 0 : sum;
            }
        }
        for (int i = 0; i < OUTPUTS; i++)
            loss += pow(images[LAYER_COUNT % 2][i] - targets[image * OUTPUTS + i], 2) / 2;
    }
    return loss;
}

static double find_loss_and_gradient(void)
{
    float *outputs = pass_forward(&pass, parameters);
    double loss = 0;
    for (int i = 0; i < BATCH * OUTPUTS; i++) {
        outputs[i] -= targets[i];
        loss += pow(outputs[i], 2) / 2;
    }
    pass_backward(&pass, parameters, gradient);
    return loss;
}

Test(network, the_forward_pass_equals_plain_sums)
{
    cr_expect_float_eq(find_loss_and_gradient(), plain_loss(), 1e-4);
}

static double slope_by_differences(int index)
{
    float kept = parameters[index], high = kept + 1e-6F, low = kept - 1e-6F;
    parameters[index] = high;
    double rise = plain_loss();
    parameters[index] = low;
    rise -= plain_loss();
    parameters[index] = kept;
    return rise / ((double)high - low);
}

Test(network, gradients_equal_finite_differences_in_every_layer)
{
    enum { CHECKS = 24 };
    find_loss_and_gradient();
    FOR_EACH_IN (layer, network.layers, 0, LAYER_COUNT) {
        int telling = 0;
        for (int i = 0; i < CHECKS; i++) {
            int index = i % 3 ? layer->first_weight +
                                    random_below(&dice, layer->first_bias - layer->first_weight)
                              : layer->first_bias + random_below(&dice, layer->out.channels);
            double slope = slope_by_differences(index);
            cr_expect_float_eq(gradient[index], slope, 1e-5 + fabs(slope) * 1e-3,
                               "parameter %d: %g, not %g", index, gradient[index], slope);
            telling += fabs(slope) > 1e-3;
        }
        cr_expect_geq(telling, CHECKS / 6);
    }
}

Test(network, adam_fits_a_batch)
{
    struct adam adam = {ARENA_NEW(&arena, float, network.parameter_count),
                        ARENA_NEW(&arena, float, network.parameter_count), 0};
    double first = find_loss_and_gradient(), last = first;
    for (int i = 0; i < 150; i++) {
        adam_step(&adam, parameters, gradient, network.parameter_count, 0.001);
        last = find_loss_and_gradient();
    }
    cr_expect_lt(last, first / 1000);
}
