/* SPDX-License-Identifier: GPL-2.0-only */
/* The functions through which the core handles addresses. */
#include "base/table.h"
#include "base/wire.h"
#include "harness/state.h"

#define IP(a, b, c, d) HC_FROM_IPV4((uint32_t)(a) << 24 | (b) << 16 | (c) << 8 | (d))

/* Programs and plug-ins rely on it. */
_Static_assert(_Generic(HC_NO_ADDRESS, uint32_t : true, default : false), "hc_addr is a uint32_t");

static void addresses_are_ordered_from_the_first_byte_on(void **state)
{
    (void)state;
    const hc_addr rising[] = {HC_NO_ADDRESS,   IP(10, 0, 0, 255), IP(10, 0, 1, 0),
                              IP(11, 0, 0, 0), IP(192, 0, 2, 1),  HC_BROADCAST};
    size_t count = sizeof rising / sizeof *rising;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++) {
            assert_int_equal(hc_addr_equal(rising[i], rising[j]), i == j);
            assert_int_equal(hc_addr_less(rising[i], rising[j]), i < j);
        }
}

static void no_node_has_none_or_the_broadcast_address(void **state)
{
    (void)state;
    static const hc_addr zeroed;
    assert_true(hc_addr_is_none(zeroed));
    assert_false(hc_addr_is_set(zeroed));
    assert_false(hc_addr_is_none(HC_BROADCAST));
    assert_true(hc_addr_is_set(HC_BROADCAST));
    assert_true(hc_is_broadcast(IP(255, 255, 255, 255)));
    assert_false(hc_is_broadcast(IP(10, 255, 255, 255)));
    assert_true(hc_is_node_address(IP(10, 0, 0, 1)));
    assert_false(hc_is_node_address(HC_NO_ADDRESS));
    assert_false(hc_is_node_address(HC_BROADCAST));
}

static void groups_of_one_link_are_not_routed(void **state)
{
    (void)state;
    assert_false(hc_is_group(IP(223, 255, 255, 255)));
    assert_true(hc_is_group(IP(224, 0, 0, 0)));
    assert_true(hc_is_group(IP(239, 255, 255, 255)));
    assert_false(hc_is_group(IP(240, 0, 0, 0)));
    assert_false(hc_is_routed_group(IP(224, 0, 0, 255)));
    assert_true(hc_is_routed_group(IP(224, 0, 1, 0)));
    assert_false(hc_is_routed_group(IP(240, 0, 0, 0)));
}

static void a_subnet_has_from_one_address_to_all(void **state)
{
    (void)state;
    hc_addr host = IP(10, 1, 3, 7);
    assert_int_equal(hc_subnet_first(host, 9), IP(10, 1, 2, 0));
    assert_int_equal(hc_subnet_last(host, 9), IP(10, 1, 3, 255));
    assert_true(hc_is_in_subnet(IP(10, 1, 2, 0), host, 9));
    assert_false(hc_is_in_subnet(IP(10, 1, 4, 0), host, 9));
    assert_int_equal(hc_subnet_first(host, 0), host);
    assert_int_equal(hc_subnet_last(host, 0), host);
    assert_int_equal(hc_subnet_first(host, HC_ADDRESS_BITS), HC_NO_ADDRESS);
    assert_int_equal(hc_subnet_last(host, HC_ADDRESS_BITS), HC_BROADCAST);
}

static void a_key_gives_its_addresses_back(void **state)
{
    (void)state;
    hc_entry entry = {.key = HC_KEY4(IP(10, 0, 0, 1), IP(225, 0, 0, 2), IP(10, 0, 0, 3), 4)};
    assert_int_equal(hc_entry_address(&entry), IP(10, 0, 0, 1));
    assert_int_equal(hc_key_first(entry.key), IP(10, 0, 0, 1));
    assert_int_equal(hc_key_second(entry.key), IP(225, 0, 0, 2));
    assert_int_equal(hc_addr_from_key(entry.key.c), IP(10, 0, 0, 3));
    assert_int_equal(hc_addr_to_key(IP(10, 0, 0, 3)), entry.key.c);
    assert_int_equal(entry.key.d, 4);
}

static void an_address_is_sent_first_byte_first(void **state)
{
    (void)state;
    uint8_t bytes[HC_ADDRESS_SIZE];
    hc_writer writer = HC_WRITER(bytes);
    hc_write_address(&writer, IP(192, 0, 2, 1));
    assert_false(writer.failed);
    assert_memory_equal(bytes, ((uint8_t[]){192, 0, 2, 1}), sizeof bytes);
    hc_reader reader = HC_READER(bytes, sizeof bytes);
    assert_int_equal(HC_TO_IPV4(hc_read_address(&reader)), 0xc0000201);
    assert_true(hc_reader_is_done(&reader));
    assert_true(hc_addr_is_none(hc_read_address(&reader)));
    assert_true(reader.failed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(addresses_are_ordered_from_the_first_byte_on),
        cmocka_unit_test(no_node_has_none_or_the_broadcast_address),
        cmocka_unit_test(groups_of_one_link_are_not_routed),
        cmocka_unit_test(a_subnet_has_from_one_address_to_all),
        cmocka_unit_test(a_key_gives_its_addresses_back),
        cmocka_unit_test(an_address_is_sent_first_byte_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
