/* SPDX-License-Identifier: GPL-2.0-only */
/* A unicast protocol hears of the packets that end at its node. */
#include "harness/stacks.h"

static void a_destination_of_aodv_keeps_its_route_to_the_source(void **state)
{
    (void)state;
    const char *names[] = {"aodv-ll", "aomdv"};
    for (size_t i = 0; i < 2; i++) {
        net *n = stacks_new(NULL, hc_protocol_find(names[i]), "S-A A-B B-D");
        for (int second = 0; second < 30; second++) {
            stacks_send(n, "S", "D", STACKS_SMALL);
            net_run_for(n, HC_SECONDS(1));
        }
        assert_int_equal(net_route_length(n, "D", net_address(n, "S")), 3);
        net_run_for(n, HC_SECONDS(10));
        assert_int_equal(net_route_length(n, "D", net_address(n, "S")), 0);
        stacks_free(n);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_destination_of_aodv_keeps_its_route_to_the_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
