/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/token/protocols.h"

#include "mac/token/discovery.h"
#include "mac/token/head.h"
#include "mac/token/member.h"
#include "mac/token/queue.h"

static const hc_param_field params[] = {
    {offsetof(hc_token_config, has_priorities),
     {"Pts", HC_PARAM_BOOL, "", 1, 0, 1,
      "Priority token scheduling: a member that has had data to send is polled more often"}},
    {offsetof(hc_token_config, schedules_codes),
     {"Gcs", HC_PARAM_BOOL, "", 1, 0, 1,
      "Gateway code scheduling: a gateway follows its traffic, and not chance, from code to code"}},
    {offsetof(hc_token_config, top_priority),
     {"TopPriority", HC_PARAM_COUNT, "", 8, 1, 16,
      "Under Pts, how many times as often as an idle member a busy one may be polled"}},
    {offsetof(hc_token_config, bit_rate),
     {"BitRate", HC_PARAM_REAL, "b/s", 2e6, 1e5, 1e9, "The rate of every frame"}},
    {offsetof(hc_token_config, token_bits),
     {"TokenLength", HC_PARAM_COUNT, "bits", 2500, 100, 1e5,
      "The length of a token, with its preamble; no frame but an acknowledgment is shorter"}},
    {offsetof(hc_token_config, ack_bits),
     {"AckLength", HC_PARAM_COUNT, "bits", 500, 100, 1e5, "The length of an acknowledgment"}},
    {offsetof(hc_token_config, code_count),
     {"Codes", HC_PARAM_COUNT, "", HC_CODE_COUNT - 1, 1, HC_CODE_COUNT - 1,
      "How many codes the clusters choose from"}},
    {offsetof(hc_token_config, interval),
     {"DiscoveryInterval", HC_PARAM_TIME, "s", 0.25, 0.01, 3600,
      "Time between discovery phases; it is made at least twice as long as one"}},
    {offsetof(hc_token_config, slot_count),
     {"DiscoverySlots", HC_PARAM_COUNT, "", 32, 2, 64,
      "Slots in a discovery phase; best more than there are nodes within two hops"}},
    {offsetof(hc_token_config, allowed_losses),
     {"AllowedHelloLosses", HC_PARAM_COUNT, "", 0, 0, 100,
      "How many HELLOs in a row may be lost from a neighbour that is not heard otherwise"}},
    {offsetof(hc_token_config, visit_time),
     {"VisitTime", HC_PARAM_TIME, "s", 0.025, 0.0001, 60,
      "How long a gateway listens for its partner in a pair; for a token it waits four times "
      "that"}},
    {offsetof(hc_token_config, retry_limit),
     {"RetryLimit", HC_PARAM_COUNT, "attempts", 64, 1, 1e4,
      "How often a frame is sent to a station that does not acknowledge it"}},
    {offsetof(hc_token_config, queue_limit),
     {"QueueSize", HC_PARAM_COUNT, "frames", 200, 1, 1e4, "How many frames may wait"}},
};

static void take_step(void *context)
{
    hc_token *mac = context;
    void (*step)(hc_token *) = mac->step;
    mac->step = NULL;
    step(mac);
}

static void acknowledge(void *context)
{
    hc_token *mac = context;
    hc_token_signal(mac, HC_TOKEN_ACK, mac->ack_to);
}

static void start(void *state, hc_node *node)
{
    hc_token *mac = state;
    mac->node = node;
    mac->token_time = hc_token_airtime(mac, mac->config.token_bits);
    mac->ack_time = hc_token_airtime(mac, mac->config.ack_bits);
    mac->sequence = hc_node_first_sequence(node);
    hc_timer_init(&mac->step_timer, &node->timers, take_step, mac);
    hc_timer_init(&mac->ack_timer, &node->timers, acknowledge, mac);
    hc_discovery_start(mac);
}

static void stop(void *state)
{
    hc_clusters_stop(&((hc_token *)state)->clusters);
}

static void send_frame(void *state, const hc_frame *frame)
{
    hc_token *mac = state;
    hc_queue_add(mac, frame);
    if (hc_token_is_head(mac) && !mac->is_discovering)
        hc_head_resume(mac);
}

static bool receive_frame(void *state, hc_reader *reader)
{
    hc_token *mac = state;
    hc_token_header header;
    if (!hc_token_header_decode(&header, reader) ||
        hc_addr_equal(header.from, mac->node->address) ||
        (header.type == HC_TOKEN_HELLO && !hc_discovery_receive(mac, header.from, reader))) {
        hc_node_report(mac->node, HC_EVENT_MALFORMED_MESSAGE, HC_NO_ADDRESS);
        return false;
    }
    hc_station *from = hc_token_find(mac, header.from);
    if (!from || mac->is_discovering || header.type == HC_TOKEN_HELLO)
        return false;
    from->heard = mac->node->now;
    size_t place = 0;
    while (place < header.receiver_count &&
           !hc_addr_equal(header.receivers[place], mac->node->address))
        place++;
    bool is_for_it = place < header.receiver_count;
    bool is_new = is_for_it && hc_token_has_payload(header.type) &&
                  hc_queue_receive(mac, from, &header, place);
    if (is_for_it && header.type == HC_TOKEN_ACK)
        hc_queue_take_ack(mac, from);
    if (hc_token_is_head(mac))
        hc_head_hear(mac, from, &header);
    else
        hc_member_hear(mac, &header, is_for_it);
    return is_new;
}

static hc_standing standing(const void *state, hc_addr address)
{
    return hc_clusters_standing(&((const hc_token *)state)->clusters, address);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_token),
    .start = start,
    .stop = stop,
    .standing = standing,
    .send_frame = send_frame,
    .receive_frame = receive_frame,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(params, offsetof(hc_token, config)),
    HC_PARAM_GROUP(hc_cluster_params, offsetof(hc_token, clusters.config)),
    {0},
};

const hc_protocol hc_token_mac = {
    .info = {"token", "TokenNetDevice",
             .summary = "Polling by clusterheads, with a code for each cluster"},
    .behaviour = &behaviour,
    .groups = groups,
};
