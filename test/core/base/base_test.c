/* SPDX-License-Identifier: GPL-2.0-only */
/* The shared mechanisms, each on its own. */
#include "base/geometry.h"
#include "base/rate_limit.h"
#include "base/table.h"
#include "harness/state.h"

#include <math.h>
#include <string.h>

enum {
    MANY = 500
};

typedef struct fired_log {
    hc_timer timers[MANY];
    hc_time deadlines[MANY];
    size_t order[MANY], count;
} fired_log;

static fired_log fired;

static void note_firing(void *context)
{
    fired.order[fired.count++] = (size_t)((hc_timer *)context - fired.timers);
}

static void timers_fire_in_order_whatever_was_moved_or_cancelled(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "");
    hc_timers heap = {0};
    for (size_t i = 0; i < MANY; i++) {
        hc_timer_init(&fired.timers[i], &heap, note_firing, &fired.timers[i]);
        fired.deadlines[i] = HC_NEVER;
    }
    for (size_t i = 0; i < 20 * (size_t)MANY; i++) {
        size_t which = net_random(n, MANY);
        fired.deadlines[which] = net_random(n, 4) ? (hc_time)net_random(n, 100) : HC_NEVER;
        hc_timer_arm(&fired.timers[which], fired.deadlines[which]);
    }
    size_t armed = 0;
    for (size_t i = 0; i < MANY; i++)
        armed += fired.deadlines[i] != HC_NEVER;

    hc_timers_fire(&heap, 49);
    assert_int_equal(hc_timers_deadline(&heap), 50);
    hc_timers_fire(&heap, 100);
    assert_int_equal(fired.count, armed);
    for (size_t i = 1; i < fired.count; i++) {
        size_t a = fired.order[i - 1], b = fired.order[i];
        assert_true(fired.deadlines[a] < fired.deadlines[b] ||
                    (fired.deadlines[a] == fired.deadlines[b] &&
                     fired.timers[a].order < fired.timers[b].order));
    }
    net_free(n);
}

static void a_table_is_bounded_ordered_and_forgets(void **state)
{
    (void)state;
    static const hc_table_type type = {.entry_size = sizeof(hc_entry)};
    net *n = net_new("nvsp", "A");
    net_run_for(n, 0);
    hc_table table;
    hc_table_init(&table, net_station(n, "A")->node, &type, NULL, MANY);
    for (uint32_t i = 0; i < MANY; i++)
        assert_true(hc_table_put_new(&table, HC_KEY2(7, i), HC_SECONDS(1 + i % 2)));
    assert_false(hc_table_put_new(&table, HC_KEY2(7, 3), HC_SECONDS(9)));
    assert_null(hc_table_put(&table, HC_KEY2(3, 7), HC_SECONDS(1)));
    assert_int_equal(net_events(n, HC_EVENT_TABLE_OVERFLOW), 1);

    net_run_for(n, HC_SECONDS(1));
    assert_null(hc_table_find(&table, HC_KEY2(7, 0)));
    uint32_t expected = 1;
    for (hc_entry *e = hc_table_first(&table); e; e = hc_entry_next(e), expected += 2)
        assert_ptr_equal(e, hc_table_find(&table, HC_KEY2(7, expected)));
    assert_int_equal(expected, MANY + 1);

    hc_table_put(&table, HC_KEY2(7, 1), HC_SECONDS(5));
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(table.count, 1);
    hc_table_clear(&table);
    net_free(n);
}

static void the_wire_is_big_endian_and_stops_at_the_end(void **state)
{
    (void)state;
    uint8_t bytes[11];
    hc_writer writer = HC_WRITER(bytes);
    hc_write_u16(&writer, 0x0102);
    hc_write_fixed(&writer, -0.026, 0.01);
    hc_write_fixed(&writer, 1e30, 0.01);
    assert_false(writer.failed);
    hc_write_u16(&writer, 1);
    assert_true(writer.failed);
    assert_memory_equal(bytes, "\x01\x02\xff\xff\xff\xfd\x7f\xff\xff\xff", 10);

    hc_reader reader = {.bytes = bytes, .left = writer.length};
    assert_int_equal(hc_read_u16(&reader), 0x0102);
    assert_float_equal(hc_read_fixed(&reader, 0.01), -0.03, 1e-6);
    assert_false(hc_reader_is_done(&reader));
    assert_int_equal(hc_read_u32(&reader), INT32_MAX);
    assert_true(hc_reader_is_done(&reader));
    assert_int_equal(hc_read_u8(&reader), 0);
    assert_false(hc_reader_is_done(&reader));
}

static void sequence_numbers_wrap(void **state)
{
    (void)state;
    assert_true(hc_sequence_is_newer(2, 1));
    assert_true(hc_sequence_is_newer(0, UINT16_MAX));
    assert_false(hc_sequence_is_newer(UINT16_MAX, 0));
    assert_false(hc_sequence_is_newer(5, 5));
}

static void link_expiry_follows_equation_1(void **state)
{
    (void)state;
    hc_motion still = {.position = {0, 0, 0}};
    assert_float_equal(hc_link_expiry_s(still, (hc_motion){{100, 0, 0}, {10, 0, 0}}, 250), 15,
                       1e-6);
    assert_float_equal(hc_link_expiry_s(still, (hc_motion){{100, 0, 0}, {-10, 0, 0}}, 250), 35,
                       1e-6);
    assert_float_equal(hc_link_expiry_s(still, (hc_motion){{0, 150, 0}, {10, 0, 0}}, 250), 20,
                       1e-6);
    hc_motion convoy = {{0, 0, 0}, {3, 4, 0}};
    assert_true(isinf(hc_link_expiry_s(convoy, (hc_motion){{9, 9, 0}, {3, 4, 0}}, 250)));
    assert_true(hc_link_expiry_s(still, (hc_motion){{0, 300, 0}, {10, 0, 0}}, 250) == 0);
    assert_true(hc_link_expiry_s(still, (hc_motion){{300, 0, 0}, {10, 0, 0}}, 250) == 0);
}

static void a_rate_limit_allows_one_burst_and_then_its_rate(void **state)
{
    (void)state;
    hc_rate_limit limit = {0};
    size_t taken = 0;
    for (int i = 0; i < 100; i++)
        taken += hc_rate_limit_take(&limit, HC_SECONDS(5), 10);
    assert_int_equal(taken, 10);
    for (int ms = 1; ms <= 2000; ms++)
        taken += hc_rate_limit_take(&limit, HC_SECONDS(5) + HC_MILLISECONDS(ms), 10);
    assert_int_equal(taken, 30);
}

static void every_parameter_is_unique_and_accepts_its_default(void **state)
{
    (void)state;
    for (size_t i = 0; i < hc_protocol_count(); i++) {
        const hc_protocol *protocol = hc_protocol_at(i);
        size_t index;
        assert_ptr_equal(hc_protocol_find(hc_protocol_describe(protocol)->name), protocol);
        for (size_t j = 0; j < hc_protocol_param_count(protocol); j++) {
            hc_param param = hc_protocol_param(protocol, j);
            assert_true(hc_param_accepts(&param, param.initial));
            assert_false(hc_param_accepts(&param, NAN));
            assert_true(hc_protocol_find_param(protocol, param.name, &index));
            assert_int_equal(index, j);
        }
        for (const hc_param_default *d = protocol->defaults; d && d->name; d++)
            assert_true(hc_protocol_find_param(protocol, d->name, &index));
    }
    assert_null(hc_protocol_find("nvps"));
}

static void a_node_refuses_a_parameter_out_of_bounds(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "A");
    hc_node_config config = {n->protocol, n->params, 1, &net_host, net_station(n, "A")};
    net_set_param(n, "MaxHops", 256);
    assert_null(hc_node_new(&config, 0));
    net_set_param(n, "MaxHops", 2.5);
    assert_null(hc_node_new(&config, 0));
    net_free(n);
}

static void every_drop_reason_and_event_has_a_name(void **state)
{
    (void)state;
    for (int reason = 0; reason < HC_DROP_REASON_COUNT; reason++)
        assert_non_null(hc_drop_reason_name((hc_drop_reason)reason));
    for (int event = 0; event < HC_EVENT_COUNT; event++)
        assert_non_null(hc_event_name((hc_event)event));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timers_fire_in_order_whatever_was_moved_or_cancelled),
        cmocka_unit_test(a_table_is_bounded_ordered_and_forgets),
        cmocka_unit_test(the_wire_is_big_endian_and_stops_at_the_end),
        cmocka_unit_test(sequence_numbers_wrap),
        cmocka_unit_test(link_expiry_follows_equation_1),
        cmocka_unit_test(a_rate_limit_allows_one_burst_and_then_its_rate),
        cmocka_unit_test(every_parameter_is_unique_and_accepts_its_default),
        cmocka_unit_test(a_node_refuses_a_parameter_out_of_bounds),
        cmocka_unit_test(every_drop_reason_and_event_has_a_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
