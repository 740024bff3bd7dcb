/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/qgeo/values.h"

#include <math.h>

#define FIELD(name) offsetof(hc_qgeo_config, name)
#define VALUE_UNIT 0.001
/* What a node announces where no neighbour is nearer to the destination: the least on the wire. */
#define AT_A_VOID (INT32_MIN * VALUE_UNIT)

const hc_param_field hc_qgeo_params[] = {
    {FIELD(learning_rate),
     {"LearningRate", HC_PARAM_REAL, "", 0.6, 0, 1, "The weight of each new sample in a value"}},
    {FIELD(discount),
     {"Discount", HC_PARAM_REAL, "", 0.6, 0, 0.99,
      "The weight of a neighbour's own value, if it will still be in range at the next beacon"}},
    {FIELD(leaving_discount),
     {"LeavingDiscount", HC_PARAM_REAL, "", 0.4, 0, 0.99, "That weight if it will not"}},
    {FIELD(greatest_reward),
     {"MaxReward", HC_PARAM_REAL, "", 10, 0, 1000,
      "The reward for reaching the destination, and the penalty for a void or a failed frame"}},
    {FIELD(range_m),
     {"Range", HC_PARAM_REAL, "m", 250, 0.001, 1e7,
      "The radio range; a perfect hop with so much progress has a reward of 1"}},
    {FIELD(goal_timeout),
     {"DestinationTimeout", HC_PARAM_TIME, "s", 3, 0.01, 86400,
      "For so long after a packet, a node learns and announces values for its destination"}},
};

typedef struct active_goal {
    hc_entry entry;
    hc_goal goal;
} active_goal;

typedef struct value {
    hc_entry entry;
    double learnt;    /* Q */
    double announced; /* the neighbour's own highest; 0 if its last beacon had none */
    hc_time announced_at;
    bool has_sample;
} value;

static hc_node *node_of(const hc_qgeo_values *table)
{
    return table->near->node;
}

/* Progress over the time that the hop takes, which is reckoned in transmissions. */
static double travel_speed(const hc_qgeo_config *config, const hc_candidate *next)
{
    return next->progress / config->range_m / next->link.cost;
}

static double discount(const hc_qgeo_values *table, const hc_candidate *next)
{
    hc_vector later = hc_motion_after(next->relative, table->near->config.interval).position;
    return hc_vector_length(later) < table->config.range_m ? table->config.discount
                                                           : table->config.leaving_discount;
}

/* The reward for the hop, and the discounted value of the rest of the way. */
static double sample(const hc_qgeo_values *table, const hc_candidate *next, double announced)
{
    if (next->is_destination)
        return table->config.greatest_reward;
    if (announced <= AT_A_VOID)
        return -table->config.greatest_reward;
    return travel_speed(&table->config, next) + discount(table, next) * announced;
}

static void learn(const hc_qgeo_values *table, value *v, double sampled)
{
    v->learnt += (v->has_sample ? table->config.learning_rate : 1) * (sampled - v->learnt);
    v->has_sample = true;
}

static value *put(hc_qgeo_values *table, hc_addr destination, hc_addr neighbour)
{
    return hc_table_put(&table->values, HC_KEY2(destination, neighbour),
                        hc_gpsr_hold_time(table->near));
}

/* Until a beacon has taught the node more, a neighbour is worth its present sample. */
static double value_of(const hc_qgeo_values *table, hc_addr destination, const hc_candidate *next)
{
    const value *v = hc_table_find(&table->values, HC_KEY2(destination, next->link.address));
    return v && v->has_sample ? v->learnt : sample(table, next, v ? v->announced : 0);
}

size_t hc_qgeo_choose(hc_qgeo_values *table, const hc_goal *goal, const hc_choice *choice)
{
    active_goal *active =
        hc_table_put(&table->goals, HC_KEY1(goal->destination), table->config.goal_timeout);
    if (active)
        active->goal = *goal;
    size_t best = 0;
    double highest = -INFINITY;
    for (size_t i = 0; i < choice->allowed_count; i++) {
        double worth = value_of(table, goal->destination, &choice->candidates[i]);
        if (worth > highest) {
            best = i;
            highest = worth;
        }
    }
    return best;
}

void hc_qgeo_punish(hc_qgeo_values *table, hc_addr destination, hc_addr neighbour)
{
    value *v = put(table, destination, neighbour);
    if (v)
        learn(table, v, -table->config.greatest_reward);
}

static double own_value(const hc_qgeo_values *table, const hc_goal *goal)
{
    hc_motion own = hc_own_motion(table->near);
    double highest = -INFINITY;
    bool is_at_a_void = true;
    for (const hc_known_neighbour *n = hc_table_first(&table->near->table); n;
         n = hc_entry_next(n)) {
        hc_candidate next = hc_candidate_of(node_of(table), own, n, goal);
        highest = fmax(highest, value_of(table, goal->destination, &next));
        is_at_a_void = is_at_a_void && next.progress <= 0 && !next.is_destination;
    }
    return is_at_a_void ? AT_A_VOID : highest;
}

/* Destinations that do not fit are left out, the newest first. */
void hc_qgeo_write_news(hc_qgeo_values *table, hc_writer *beacon)
{
    for (const active_goal *active = hc_table_first(&table->goals);
         active && beacon->length + HC_QGEO_NEWS_SIZE <= beacon->capacity;
         active = hc_entry_next(active)) {
        hc_write_address(beacon, active->goal.destination);
        hc_write_fixed(beacon, own_value(table, &active->goal), VALUE_UNIT);
    }
}

static void note_announced(hc_qgeo_values *table, hc_addr neighbour, hc_reader *news)
{
    while (news->left > 0) {
        hc_addr destination = hc_read_address(news);
        double announced = hc_read_fixed(news, VALUE_UNIT);
        value *v = put(table, destination, neighbour);
        if (!v)
            continue;
        v->announced = announced;
        v->announced_at = node_of(table)->now;
        /* What was learnt for packets that have ended is not kept up, and so must not be used. */
        v->has_sample = v->has_sample && hc_table_find(&table->goals, HC_KEY1(destination));
    }
}

void hc_qgeo_take_news(hc_qgeo_values *table, const hc_known_neighbour *from, hc_reader *news)
{
    hc_node *node = node_of(table);
    hc_addr neighbour = hc_entry_address(&from->place.entry);
    note_announced(table, neighbour, news);
    if (table->goals.count == 0)
        return;
    hc_gpsr_take_fix(table->near);
    hc_motion own = hc_own_motion(table->near);
    for (const active_goal *active = hc_table_first(&table->goals); active;
         active = hc_entry_next(active)) {
        value *v = put(table, active->goal.destination, neighbour);
        if (!v)
            continue;
        hc_candidate next = hc_candidate_of(node, own, from, &active->goal);
        v->announced = v->announced_at == node->now ? v->announced : 0;
        learn(table, v, sample(table, &next, v->announced));
    }
}

void hc_qgeo_values_start(hc_qgeo_values *table, hc_gpsr_neighbours *near)
{
    static const hc_table_type goals = {.entry_size = sizeof(active_goal)};
    static const hc_table_type values = {.entry_size = sizeof(value)};
    table->near = near;
    hc_table_init(&table->goals, near->node, &goals, table, near->config.table_limit);
    hc_table_init(&table->values, near->node, &values, table, near->config.table_limit);
}

void hc_qgeo_values_stop(hc_qgeo_values *table)
{
    hc_table_clear(&table->values);
    hc_table_clear(&table->goals);
}
