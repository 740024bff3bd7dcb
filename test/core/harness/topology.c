/* SPDX-License-Identifier: GPL-2.0-only */
/* The harness's nodes, links and motion. */
#include "state.h"

#include "base/geometry.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_ADDRESS 0x0a000001
#define FIRST_GROUP 0xe1000001
#define SIDE_M 1000
#define PI 3.14159265358979

size_t net_index(const station *s)
{
    return (size_t)(s - s->net->stations);
}

static station *find(const net *n, const char *name)
{
    for (size_t i = 0; i < n->station_count; i++)
        if (strcmp(n->stations[i].name, name) == 0)
            return (station *)&n->stations[i];
    return NULL;
}

station *net_station(const net *n, const char *name)
{
    station *s = find(n, name);
    if (!s)
        fail_msg("there is no node %s", name);
    return s;
}

static size_t find_or_add(net *n, const char *name, size_t length)
{
    station added = {.net = n, .address = FIRST_ADDRESS + (hc_addr)n->station_count};
    assert_in_range(length, 1, NET_NAME_SIZE - 1);
    memcpy(added.name, name, length);
    if (!find(n, added.name) && !n->has_started) {
        assert_true(n->station_count < NET_MAX_NODES);
        n->stations[n->station_count++] = added;
    }
    return net_index(net_station(n, added.name));
}

const char *net_name(const net *n, size_t index)
{
    return n->stations[index].name;
}

hc_addr net_address(const net *n, const char *name)
{
    if (!name)
        return HC_NO_ADDRESS;
    if (name[0] == 'G' && name[1] != 0 && !find(n, name))
        return FIRST_GROUP + 2 + (hc_addr)strtoul(name + 1, NULL, 10);
    bool is_group = !find(n, name) && (strcmp(name, "G") == 0 || strcmp(name, "H") == 0);
    return is_group ? FIRST_GROUP + (hc_addr)(name[0] - 'G') : net_station(n, name)->address;
}

void net_set_delay(net *n, const char *links, hc_time delay)
{
    while (*links) {
        size_t length = strcspn(links, " ->");
        size_t from = find_or_add(n, links, length);
        char kind = links[length];
        links += length;
        if (kind == '-' || kind == '>') {
            length = strcspn(++links, " ");
            size_t to = find_or_add(n, links, length);
            links += length;
            n->delay[from][to] = delay;
            if (kind == '-')
                n->delay[to][from] = delay;
        }
        links += strspn(links, " ");
    }
}

void net_set_delivery(net *n, const char *from, const char *to, double share)
{
    if (!n->loss)
        n->loss = calloc(NET_MAX_NODES, sizeof *n->loss);
    n->loss[net_index(net_station(n, from))][net_index(net_station(n, to))] = (float)(1 - share);
}

bool net_is_linked(const net *n, const char *from, const char *to)
{
    return n->delay[net_index(net_station(n, from))][net_index(net_station(n, to))] != 0;
}

void net_link(net *n, const char *links)
{
    net_set_delay(n, links, NET_LINK_DELAY);
}

void net_unlink(net *n, const char *links)
{
    net_set_delay(n, links, 0);
}

void net_set_motion(net *n, const char *name, hc_motion motion)
{
    station *s = net_station(n, name);
    s->motion = motion;
    s->motion_time = n->now;
}

void net_set_queue_length(net *n, const char *name, uint32_t frames)
{
    net_station(n, name)->queue_length = frames;
}

void net_set_energy_left(net *n, const char *name, double share)
{
    net_station(n, name)->energy_used = 1 - share;
}

void net_place(net *n, const char *name, double x, double y)
{
    net_set_motion(n, name, (hc_motion){.position = {x, y, 0}});
}

void net_set_speed(net *n, const char *name, double speed)
{
    net_set_motion(n, name, (hc_motion){.velocity = {.x = speed}});
}

static void link_within_range(net *n, size_t index)
{
    hc_vector place = n->stations[index].motion.position;
    for (size_t i = 0; i < n->station_count; i++) {
        bool is_linked =
            i != index && hc_distance(n->stations[i].motion.position, place) <= n->range;
        n->delay[index][i] = n->delay[i][index] = is_linked ? NET_LINK_DELAY : 0;
    }
}

void net_link_by_range(net *n, double range)
{
    n->range = range;
    for (size_t i = 0; i < n->station_count; i++)
        link_within_range(n, i);
}

static void place_at_random(net *n, size_t index)
{
    hc_vector *place = &n->stations[index].motion.position;
    place->x = SIDE_M * net_uniform(n);
    place->y = SIDE_M * net_uniform(n);
    link_within_range(n, index);
}

void net_measure_hops(const net *n, size_t from, uint32_t hops[NET_MAX_NODES])
{
    size_t reached[NET_MAX_NODES] = {from}, count = 1;
    memset(hops, 0, NET_MAX_NODES * sizeof *hops);
    for (size_t next = 0; next < count; next++) {
        for (size_t i = 0; i < n->station_count; i++) {
            if (n->delay[reached[next]][i] && hops[i] == 0 && i != from) {
                hops[i] = hops[reached[next]] + 1;
                reached[count++] = i;
            }
        }
    }
}

static bool is_connected(const net *n)
{
    uint32_t hops[NET_MAX_NODES];
    net_measure_hops(n, 0, hops);
    for (size_t i = 1; i < n->station_count; i++)
        if (hops[i] == 0)
            return false;
    return true;
}

void net_move_one(net *n)
{
    size_t index = net_random(n, n->station_count);
    do
        place_at_random(n, index);
    while (!is_connected(n));
}

net *net_new_scattered(const char *protocol, size_t node_count, double degree, uint64_t seed)
{
    net *n = net_new(protocol, "");
    net_seed(n, seed);
    n->range = SIDE_M * sqrt(degree / (PI * (double)node_count));
    for (size_t i = 0; i < node_count; i++) {
        char name[3 * NET_NAME_SIZE];
        snprintf(name, sizeof name, "n%zu", i);
        net_link(n, name);
    }
    do {
        for (size_t i = 0; i < node_count; i++)
            place_at_random(n, i);
    } while (!is_connected(n));
    return n;
}
