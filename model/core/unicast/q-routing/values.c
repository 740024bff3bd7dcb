/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/q-routing/values.h"

#include <math.h>

const hc_param_field hc_q_value_params[] = {
    {offsetof(hc_q_values, learning_rate),
     {"LearningRate", HC_PARAM_REAL, "", 0.5, 0, 1, "The weight of each new sample in a value"}},
    {offsetof(hc_q_values, lifetime),
     {"ValueTimeout", HC_PARAM_TIME, "s", 120, 0.01, 86400,
      "How long a node keeps its values for a destination for which it has no packets"}},
};

typedef struct value {
    hc_entry entry;
    double seconds;
} value;

static value *find(const hc_q_values *values, hc_addr destination, hc_addr neighbour)
{
    return hc_table_find(&values->table, HC_KEY2(destination, neighbour));
}

static bool is_neighbour(const hc_q_values *values, hc_addr address)
{
    return hc_table_find(&values->near->table, HC_KEY1(address)) != NULL;
}

double hc_q_value(const hc_q_values *values, hc_addr destination, hc_addr neighbour)
{
    const value *v = find(values, destination, neighbour);
    return v ? v->seconds : 0;
}

static double least_value(const hc_q_values *values, hc_addr destination)
{
    double least = INFINITY;
    for (const hc_entry *n = hc_table_first(&values->near->table); n; n = hc_entry_next(n)) {
        const value *v = find(values, destination, hc_entry_address(n));
        least = v ? fmin(least, v->seconds) : least;
    }
    return isfinite(least) ? least : 0;
}

void hc_q_renew(hc_q_values *values, hc_addr destination)
{
    double least = least_value(values, destination);
    for (const hc_entry *n = hc_table_first(&values->near->table); n; n = hc_entry_next(n)) {
        hc_key key = HC_KEY2(destination, hc_entry_address(n));
        bool is_new = !hc_table_find(&values->table, key);
        value *v = hc_table_put(&values->table, key, values->lifetime);
        if (v && is_new)
            v->seconds = hc_addr_equal(hc_entry_address(n), destination) ? 0 : least;
    }
}

/* A neighbour for which the table has no room comes last. */
hc_addr hc_q_choose(const hc_q_values *values, hc_addr destination, const hc_walk *walk)
{
    if (is_neighbour(values, destination))
        return destination;
    hc_addr best = HC_NO_ADDRESS, way_back = HC_NO_ADDRESS;
    double least = INFINITY;
    for (const hc_entry *n = hc_table_first(&values->near->table); n; n = hc_entry_next(n)) {
        hc_addr neighbour = hc_entry_address(n);
        const value *v = find(values, destination, neighbour);
        if (hc_walk_has_visited(walk, neighbour)) {
            way_back = hc_walk_came_from(walk, neighbour) ? neighbour : way_back;
        } else if (hc_addr_is_none(best) || (v && v->seconds < least)) {
            best = neighbour;
            least = v ? v->seconds : INFINITY;
        }
    }
    return hc_addr_is_set(best) ? best : way_back;
}

void hc_q_learn(hc_q_values *values, hc_addr destination, hc_addr neighbour, double seconds)
{
    value *v = find(values, destination, neighbour);
    if (v)
        v->seconds += values->learning_rate * (seconds - v->seconds);
}

void hc_q_values_start(hc_q_values *values, const hc_q_neighbours *near)
{
    static const hc_table_type type = {.entry_size = sizeof(value)};
    values->near = near;
    hc_table_init(&values->table, near->node, &type, values, near->table_limit);
}

void hc_q_values_stop(hc_q_values *values)
{
    hc_table_clear(&values->table);
}
