#include "generate/learn/agent_file.h"

#include <stdlib.h>
#include <string.h>

#define MAGIC "pzs-network "

enum { FORMAT_VERSION = 1, COUNT_BYTES = 8, FLOAT_BYTES = 4, ARRAY_COUNT = 3, MAX_NAME = 40 };

static float *array_of(const struct agent *agent, int index)
{
    float *const arrays[ARRAY_COUNT] = {agent->parameters, agent->adam.mean, agent->adam.square};
    return arrays[index];
}

static void put_number(struct text *file, uint64_t number, int bytes)
{
    char little_endian[COUNT_BYTES];
    for (int i = 0; i < bytes; i++)
        little_endian[i] = (char)(number >> 8 * i);
    text_add(file, little_endian, (size_t)bytes);
}

static uint64_t take_number(const char **at, int bytes)
{
    uint64_t number = 0;
    for (int i = 0; i < bytes; i++)
        number |= (uint64_t)(unsigned char)*(*at)++ << 8 * i;
    return number;
}

/* FNV-1a, which unlike our own hashes is fixed for good. */
static uint64_t checksum(const char *bytes, size_t length)
{
    uint64_t sum = 0xcbf29ce484222325;
    for (size_t i = 0; i < length; i++)
        sum = (sum ^ (unsigned char)bytes[i]) * 0x100000001b3;
    return sum;
}

pzs_status save_agent(struct generation *generation, const struct agent *agent)
{
    struct text file = {0};
    if (!parameter_text(generation, NETWORK_PARAMETER, NULL))
        return PZS_OK;
    text_printf(&file, MAGIC "%d %s %d\n", FORMAT_VERSION, generation->construction->name,
                agent->environment->view_side(generation));
    put_number(&file, agent->episodes, COUNT_BYTES);
    put_number(&file, agent->adam.steps, COUNT_BYTES);
    for (int array = 0; array < ARRAY_COUNT; array++) {
        FOR_EACH_IN (number, array_of(agent, array), 0, agent->network.parameter_count) {
            uint32_t bits;
            memcpy(&bits, number, sizeof bits);
            put_number(&file, bits, FLOAT_BYTES);
        }
    }
    put_number(&file, checksum(file.bytes, file.length), COUNT_BYTES);
    pzs_status status =
        file.failed ? PZS_NO_MEMORY
                    : save_parameter(generation, NETWORK_PARAMETER, file.bytes, file.length);
    text_release(&file);
    return status;
}

static pzs_status refuse_as_damaged(struct generation *generation)
{
    return refuse(generation, "network: it is damaged or cut short");
}

/* Moves *at past the first line. */
static pzs_status check_heading(struct generation *generation, const struct agent *agent,
                                const char **at, size_t length)
{
    const char *file = *at, *ours = generation->construction->name;
    char *rest;
    if (strncmp(file, MAGIC, strlen(MAGIC)) != 0)
        return refuse(generation, "network: it is not one that pzs wrote");
    long version = strtol(file + strlen(MAGIC), &rest, 10);
    if (version > FORMAT_VERSION)
        return refuse(generation,
                      "network: it is of version %ld, and this pzs knows only "
                      "version %d",
                      version, FORMAT_VERSION);
    const char *sum = file + length - COUNT_BYTES;
    if (version != FORMAT_VERSION || *rest != ' ' ||
        take_number(&sum, COUNT_BYTES) != checksum(file, length - COUNT_BYTES))
        return refuse_as_damaged(generation);
    const char *name = rest + 1;
    size_t name_length = strspn(name, "abcdefghijklmnopqrstuvwxyz-");
    if (name_length != strlen(ours) || strncmp(name, ours, name_length) != 0)
        return refuse(generation, "network: it was trained for the construction %.*s, not %s",
                      (int)MIN(name_length, MAX_NAME), name, ours);
    long side = strtol(name + name_length, &rest, 10);
    if (*rest != '\n' || side < 1 || side > INT16_MAX)
        return refuse_as_damaged(generation);
    if (side != agent->environment->view_side(generation))
        return refuse(generation,
                      "network: it was trained for another size: it sees %ld cells "
                      "across, and this size needs %d",
                      (side + 1) / 2, (agent->environment->view_side(generation) + 1) / 2);
    *at = rest + 1;
    return PZS_OK;
}

pzs_status load_agent(struct generation *generation, struct agent *agent)
{
    size_t length = 0;
    const char *file = parameter_text(generation, NETWORK_PARAMETER, &length), *at = file;
    if (!file || !length)
        return PZS_OK;
    pzs_status status = check_heading(generation, agent, &at, length);
    if (status != PZS_OK)
        return status;
    if (file + length - at !=
        3 * COUNT_BYTES + ARRAY_COUNT * FLOAT_BYTES * agent->network.parameter_count)
        return refuse_as_damaged(generation);
    agent->episodes = take_number(&at, COUNT_BYTES);
    agent->adam.steps = take_number(&at, COUNT_BYTES);
    for (int array = 0; array < ARRAY_COUNT; array++) {
        FOR_EACH_IN (number, array_of(agent, array), 0, agent->network.parameter_count) {
            uint32_t bits = (uint32_t)take_number(&at, FLOAT_BYTES);
            memcpy(number, &bits, sizeof bits);
            if (!isfinite(*number))
                return refuse_as_damaged(generation);
        }
    }
    return PZS_OK;
}
