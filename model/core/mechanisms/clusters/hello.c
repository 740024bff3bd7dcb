/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/clusters/hello.h"

bool hc_cluster_hello_lists(const hc_cluster_hello *hello, hc_addr head)
{
    for (size_t i = 0; i < hello->head_count; i++)
        if (hc_addr_equal(hello->heads[i].address, head))
            return true;
    return false;
}

void hc_cluster_hello_add(hc_cluster_hello *hello, hc_head head)
{
    if (hello->head_count < HC_MAX_HEADS && !hc_cluster_hello_lists(hello, head.address))
        hello->heads[hello->head_count++] = head;
}

void hc_cluster_hello_encode(const hc_cluster_hello *hello, hc_writer *writer)
{
    hc_write_u8(writer, (uint8_t)hello->role);
    hc_write_u8(writer, hello->is_pinned);
    hc_write_u8(writer, hello->degree);
    hc_write_u8(writer, (uint8_t)hello->head_count);
    for (size_t i = 0; i < hello->head_count; i++) {
        hc_write_address(writer, hello->heads[i].address);
        hc_write_u8(writer, hello->heads[i].code);
    }
}

bool hc_cluster_hello_decode(hc_cluster_hello *hello, hc_reader *reader, hc_addr from)
{
    uint8_t role = hc_read_u8(reader);
    hello->is_pinned = hc_read_u8(reader) != 0;
    hello->degree = hc_read_u8(reader);
    hello->head_count = hc_read_u8(reader);
    if (role < HC_ROLE_UNDECIDED || role > HC_ROLE_HEAD || hello->head_count > HC_MAX_HEADS ||
        (role == HC_ROLE_UNDECIDED) != (hello->head_count == 0))
        return false;
    hello->role = (hc_cluster_role)role;
    for (size_t i = 0; i < hello->head_count; i++) {
        hello->heads[i].address = hc_read_address(reader);
        hello->heads[i].code = hc_read_u8(reader);
        if (hello->heads[i].code >= HC_CODE_COUNT)
            return false;
    }
    return !reader->failed &&
           (role != HC_ROLE_HEAD || hc_addr_equal(hello->heads[0].address, from));
}
