/* SPDX-License-Identifier: GPL-2.0-only */
/* Long paths and crowded cells. */
#include "harness/state.h"
#include "mechanisms/clusters/hello.h"
#include "unicast/fsr/messages.h"

#include <stdio.h>

#define CROWD 300
#define FIRST_STRANGER 0x0b000001

static size_t delivered_over(const char *protocol, size_t hops)
{
    net *n = net_new(protocol, "n0");
    for (size_t i = 0; i < hops; i++) {
        char link[48];
        snprintf(link, sizeof link, "n%zu-n%zu", i, i + 1);
        net_link(n, link);
    }
    net_send_with_ttl(n, "n0", net_name(n, hops), UINT8_MAX);
    net_run_for(n, HC_SECONDS(20));
    size_t delivered = net_delivered(n);
    net_free(n);
    return delivered;
}

static void aodv_reaches_as_far_as_the_rfcs_net_diameter(void **state)
{
    (void)state;
    assert_int_equal(delivered_over("aodv-ll", 35), 1);
    assert_int_equal(delivered_over("aodv-ll", 36), 0);
    assert_int_equal(delivered_over("aomdv", 35), 1);
}

static void a_flooded_search_reaches_beyond_the_usual_ttl(void **state)
{
    (void)state;
    assert_int_equal(delivered_over("nvsp", NET_MAX_NODES - 1), 1);
    assert_int_equal(delivered_over("minhop", NET_MAX_NODES - 1), 1);
}

/* From a node outside the network. */
static void hear(net *n, const char *name, hc_addr from, const hc_writer *message)
{
    net_start(n);
    hc_node_receive_control(net_station(n, name)->node, n->now, from, message->bytes,
                            message->length);
}

/* A link state has room for 255 of them, so A and B must list different ones for S. */
static void under_fsr_a_crowd_is_reached_from_within_and_from_outside(void **state)
{
    (void)state;
    net *n = net_new("fsr", "A-S B-S");
    uint8_t bytes[HC_LINK_STATES_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_link_states_begin(&message, HC_UNPLACED);
    for (hc_addr from = FIRST_STRANGER; from < FIRST_STRANGER + CROWD; from++) {
        hear(n, "A", from, &message);
        hear(n, "B", from, &message);
    }
    net_run_for(n, HC_SECONDS(2));
    for (hc_addr to = FIRST_STRANGER; to < FIRST_STRANGER + CROWD; to++) {
        assert_int_equal(net_route_length(n, "A", to), 1);
        assert_int_equal(net_route_length(n, "S", to), 2);
    }
    net_free(n);
}

static void a_cluster_has_a_crowd_of_members(void **state)
{
    (void)state;
    const uint8_t cluster_update = 2;
    net *n = net_new("cgsr", "A");
    uint8_t bytes[HC_CLUSTER_HELLO_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_write_u8(&message, cluster_update);
    hc_write_u16(&message, 0);
    hc_cluster_hello_encode(&(hc_cluster_hello){.role = HC_ROLE_UNDECIDED}, &message);
    for (hc_addr from = FIRST_STRANGER; from < FIRST_STRANGER + CROWD; from++) {
        hear(n, "A", from, &message);
        assert_int_equal(hc_node_standing(n->stations[0].node, from).role, HC_ROLE_UNDECIDED);
    }
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(aodv_reaches_as_far_as_the_rfcs_net_diameter),
        cmocka_unit_test(a_flooded_search_reaches_beyond_the_usual_ttl),
        cmocka_unit_test(under_fsr_a_crowd_is_reached_from_within_and_from_outside),
        cmocka_unit_test(a_cluster_has_a_crowd_of_members),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
